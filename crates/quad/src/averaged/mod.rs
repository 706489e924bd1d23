//! A tail of several waves, or of waves about a mean, as that of sin²x/x². For any weights wⱼ with sum 1,
//!
//! ```text
//! ∫₀^∞ f(y) dy = ∫₀^h Σⱼ Wⱼ f(y + jh) dy + ∫₀^∞ Σⱼ wⱼ f(y + jh) dy,      Wⱼ = Σ_{i>j} wᵢ.
//! ```
//!
//! Gaussian weights remove the waves from the last integrand, so an ordinary rule sums it. The identity
//! is exact, so a wave that they let through stalls that rule, and cannot bias it.

mod frequency;

pub use frequency::highest_frequency;

use crate::job::Job;
use crate::oscillatory::falls;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::rug::{Assign, Float};
use crate::rules::Rules;
use crate::{Error, Method, Value};
use frequency::differences;
use recwalk_precision::Magnitude;
use std::f64::consts::LN_2;
use std::sync::atomic::AtomicU64;

/// Radians of the fastest wave in a step h. Near π the fewest weights remove it.
const PHASE_PER_STEP: f64 = 3.0;

/// The slowest waves that are removed, in radians to the step, as they are tried. The last is a
/// fortieth of the fastest.
const SLOWEST: [f64; 6] = [2.4, 1.2, 0.6, 0.3, 0.15, 0.075];

/// Waves are damped by this many bits beyond the goal, as the rule magnifies what is left of them far out.
const SPARE_BITS: u32 = 48;

/// What is left of them lies at most this many bits above that damping.
const LEAK_BITS: u32 = 8;

/// Averages that a rule may take, for each bit of the goal. A Gauss rule takes about 2, and a
/// double-exponential one 8.
const AVERAGES_PER_BIT: u64 = 24;

/// Samples for all of it, unless the caller has set a budget: seconds at 40 digits, and enough for 200.
const MAX_SAMPLES: u64 = 4_000_000;

/// The tail as a function of y, the distance from its start.
struct Tail<'a, V> {
    job: &'a Job<'a, V>,
    start: &'a Float,
    /// ±∞.
    end: f64,
    /// h.
    step: Float,
    /// The bits by which waves are damped.
    bits: u32,
}

impl<V: Value> Tail<'_, V> {
    /// Σⱼ `weights`ⱼ f(y + jh), to the precision of y or more.
    fn comb(&self, weights: &[Float], y: &Float) -> Result<Part<V>, Error<V>> {
        let far = Magnitude::of(y) + Magnitude::of(self.start);
        let shared = far.whole_bits_above(Magnitude::of(&self.step));
        let bits = y.prec().max(self.bits) + shared + u32::BITS;
        let teeth: Vec<_> = weights.iter().enumerate().collect();
        let terms = self.job.each(&teeth, |&(j, weight)| {
            let distance = Float::with_val(bits, &self.step) * j + y;
            let value = self.job.sample(&(distance * self.end.signum() + self.start))?;
            Ok(Part::term(value).scaled(weight))
        })?;
        Part::sum(terms).ok_or(Error::spent(None))
    }

    /// The wⱼ that remove all waves of more than `slowest` radians to the step. With k² = 2 `bits` ln 2,
    /// they have the deviation k/`slowest` and end k deviations out.
    fn gaussian(&self, slowest: f64) -> Vec<Float> {
        let k = (2.0 * f64::from(self.bits) * LN_2).sqrt();
        let deviation = k / slowest;
        let reach = (k * deviation).ceil() as i32;
        let bell =
            |j: i32| (-(Float::with_val(2 * self.bits, j) / deviation).square() / 2u32).exp();
        let bell: Vec<_> = (-reach..=reach).map(bell).collect();
        let total = Float::with_val(2 * self.bits, Float::sum(bell.iter()));
        bell.into_iter().map(|weight| weight / &total).collect()
    }

    /// The distance over which the `weights` reach, or that of the start from the origin if it is more.
    fn length(&self, weights: &[Float]) -> Float {
        (self.step.clone() * weights.len()).max(&Float::with_val(53, self.start.abs_ref()))
    }

    /// Whether no wave is left, as seen so far out that the mean is flat to the last bit.
    fn removes_the_waves(&self, weights: &[Float]) -> Result<bool, Error<V>> {
        let far = Float::with_val(2 * self.bits, self.length(weights)) << self.bits;
        // The shift is no simple fraction of any period.
        let shifted = self.step.clone() * 0.618;
        let here = self.comb(weights, &far)?;
        let there = self.comb(weights, &(far + shifted))?;
        Ok(here.gap_to(&there) <= self.leak(&here))
    }

    /// Whether a wave that dies sooner than the others, or a chirp, is left nearer in and above the `floor`.
    /// That takes nine averages, where the rule would stall after thousands.
    fn leaves_a_wave(&self, weights: &[Float], floor: Magnitude) -> Result<bool, Error<V>> {
        const ORDER: u32 = 8;
        /// In steps h. It is in tune with no harmonic, and long enough for the slowest wave to change.
        const SPACING: f64 = 5.309;
        /// A wave's differences fall by less than this many bits with each order, and the mean's by more.
        const SMOOTH_FALL: u32 = 5;
        let place = Float::with_val(2 * self.bits, self.length(weights)) << (self.bits / ORDER / 2);
        let average = |k: u32| {
            self.comb(weights, &(Float::with_val(place.prec(), &self.step) * SPACING * k + &place))
        };
        let averages = (0..=ORDER).map(average).collect::<Result<Vec<_>, _>>()?;
        let leak = self.leak(&averages[0]) << ORDER;
        let sizes = differences(averages.into_iter().map(|average| average.value).collect());
        let [before, last] = [ORDER - 1, ORDER].map(|order| sizes[order as usize]);
        let matters = (last >> ORDER) * Magnitude::of(&place) > floor << 16;
        Ok(last > leak && last > before >> SMOOTH_FALL && matters)
    }

    /// The most that the waves leave in an `average`.
    fn leak(&self, average: &Part<V>) -> Magnitude {
        average.mass >> (self.bits - LEAK_BITS)
    }

    /// The mean at y, without what is left of the waves: that need not have an integral.
    fn mean_at(&self, weights: &[Float], y: &Float) -> Result<Part<V>, Error<V>> {
        let mut average = self.comb(weights, y)?;
        let leak = self.leak(&average);
        average.value.parts_mut().filter(|x| Magnitude::of(*x) <= leak).for_each(|x| x.assign(0));
        Ok(average)
    }

    /// Whether the waves die out, and the mean falls faster than 1/y. Averaging would also give a value
    /// to ∫ (sin x + sin 2x) dx.
    fn converges(&self, weights: &[Float], floor: Magnitude) -> Result<bool, Error<V>> {
        let [y, z] = [30, 60].map(|doublings| self.length(weights) << doublings);
        let (far, farther) = (self.mean_at(weights, &y)?, self.mean_at(weights, &z)?);
        let of_waves = |average: &Part<V>| average.mass * Magnitude::of(&self.step);
        let of_mean = |average: &Part<V>, y| Magnitude::of(&average.value) * Magnitude::of(y);
        Ok(falls(of_waves(&far), of_waves(&farther), floor)
            && falls(of_mean(&far, &y), of_mean(&farther, &z), floor))
    }

    /// The integral with the Wⱼ.
    fn head(&self, weights: &[Float], goal: Goal) -> Result<Part<V>, Error<V>> {
        let mut left = Float::with_val(2 * self.bits, 1);
        let mut partial_sums = Vec::new();
        for weight in weights {
            left -= weight;
            partial_sums.push(left.clone());
        }
        self.over_unit_range(goal, &|t| {
            let y = t.clone() * &self.step;
            Ok(self.comb(&partial_sums, &y)?.value.scaled(&self.step))
        })
    }

    /// The integral with the wⱼ. With y = L (1/t² − 1), whole and half powers of y are smooth in t.
    fn mean(&self, weights: &[Float], goal: Goal) -> Result<Part<V>, Error<V>> {
        let length = self.length(weights);
        self.over_unit_range(goal, &|t| {
            let stretched = t.clone().square().recip() * &length;
            let slope = stretched.clone() * 2u32 / t;
            Ok(self.mean_at(weights, &(stretched - &length))?.value.scaled(&slope))
        })
    }

    fn over_unit_range(
        &self,
        goal: Goal,
        f: &(dyn Fn(&Float) -> Result<V, Error<V>> + Sync),
    ) -> Result<Part<V>, Error<V>> {
        let averages = AtomicU64::new(0);
        let job = Job::new(f, None, &averages, self.job.work);
        job.allow(AVERAGES_PER_BIT * u64::from(goal.bits));
        let rules = Rules { job: &job, method: Method::Auto, half_period: None };
        rules.sum(&Span { low: 0.into(), high: 1.into() }, goal)
    }
}

/// The integral from `start` to `end`, which is ±∞, of waves with fixed frequencies about a smooth mean.
pub fn integrate<V: Value>(
    job: &Job<V>,
    (start, end): (&Float, f64),
    goal: Goal,
) -> Result<Part<V>, Error<V>> {
    job.allow(MAX_SAMPLES);
    let frequency = highest_frequency(job, (start, end))?.ok_or(Error::Oscillation { end })?;
    let step = PHASE_PER_STEP / Float::with_val(53, frequency.to_float());
    let tail = Tail { job, start, end, step, bits: goal.bits + SPARE_BITS };
    // The survey has seen the tail, so a mean that is zero at every node is believed.
    let half = Goal { least_nodes: 8, ..Goal::new(goal.bits + 1, goal.floor >> 1) };
    let mut error_before = None;
    for slowest in SLOWEST {
        let weights = tail.gaussian(slowest);
        // No rule takes fewer averages than the goal has bits.
        if weights.len() as u64 * u64::from(goal.bits) > job.remaining() {
            return Err(Error::spent(None));
        }
        if !tail.removes_the_waves(&weights)? {
            continue;
        }
        if !tail.converges(&weights, goal.floor >> 16)? {
            return Err(Error::Divergent { end });
        }
        if tail.leaves_a_wave(&weights, goal.floor)? {
            continue;
        }
        let mean = match tail.mean(&weights, half) {
            Err(Error::Divergent { .. }) => return Err(Error::Divergent { end }),
            mean => mean?,
        };
        if half.is_met(&mean) {
            return Ok(tail.head(&weights, half)?.plus(&mean));
        }
        // A wave that was let through is damped far more by the next weights. Anything else stays.
        if error_before.is_some_and(|before: Magnitude| mean.error >= before >> 8) {
            break;
        }
        error_before = Some(mean.error);
    }
    Err(Error::Oscillation { end })
}
