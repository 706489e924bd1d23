//! Closes in on a kink, a jump or another singular point, by keeping the stencil with the largest difference.

use crate::job::Job;
use crate::part::{Goal, Part};
use crate::rug::Float;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// The sixth difference. A smooth function's falls by 6 bits at a halving, and that of |x|³ by 3.
const DIFFERENCE: [i32; 7] = [1, -6, 15, -20, 15, -6, 1];
const INTERVALS: usize = DIFFERENCE.len() - 1;

/// The rule of Newton and Cotes on the same points, in 840ths of their span.
const RULE: [i32; 7] = [41, 216, 27, 272, 27, 216, 41];

/// A difference that falls by this many bits over so many halvings belongs to a smooth function.
const SMOOTH_FALL: (f64, usize) = (15.0, 3);

/// The mass of |x|^−0.99 between the samples is at most this many times the difference and the span.
const SAFETY: f64 = 16.0;

/// A gap is so much shorter than its panel that the panels beside it keep clear of it.
const LEAST_HALVINGS: usize = 9;

/// Halvings for each bit of the goal, which serve singularities up to |x|^−0.9.
const MAX_HALVINGS: usize = 12;

/// A stretch around a singular point that is short enough for its integral to be settled.
pub struct Gap<V> {
    pub low: Float,
    pub high: Float,
    pub part: Part<V>,
}

fn combination<V: Value>(values: &[V], weights: [i32; 7]) -> Part<V> {
    let terms = values
        .iter()
        .zip(weights)
        .map(|(value, weight)| Part::term(value.clone().scaled(&Float::with_val(16, weight))));
    Part::sum(terms).expect("a stencil has points")
}

/// Equally spaced samples.
struct Stencil<V> {
    low: Float,
    step: Float,
    values: Vec<V>,
}

impl<V: Value> Stencil<V> {
    fn point(&self, k: usize, goal: Goal) -> Float {
        let shared = Magnitude::of(&self.low).whole_bits_above(Magnitude::of(&self.step));
        // A step that underflows has no bits to keep.
        let shared = if self.step.is_zero() { 0 } else { shared };
        // With the bits of a short step to spare, every point is exact.
        Float::with_val(goal.working_bits() + shared + 16, &self.low + &(self.step.clone() * k))
    }

    /// Halves the step, keeps the stencil with the largest difference, and gives that difference.
    fn narrow(&mut self, job: &Job<V>, goal: Goal) -> Result<Magnitude, Error<V>> {
        self.step >>= 1u32;
        let points: Vec<_> = (0..INTERVALS).map(|k| self.point(2 * k + 1, goal)).collect();
        if job.remaining() < INTERVALS as u64 {
            return Err(Error::spent(None));
        }
        for (k, x) in points.iter().enumerate() {
            self.values.insert(2 * k + 1, job.sample(x)?);
        }
        let differences = self
            .values
            .windows(DIFFERENCE.len())
            .map(|window| Magnitude::of(&combination(window, DIFFERENCE).value));
        let (first, largest) = differences
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((0, Magnitude::ZERO));
        self.low = self.point(first, goal);
        self.values = self.values.drain(first..=first + INTERVALS).collect();
        Ok(largest)
    }
}

/// The gap around the singular point between two `ends`; `None` if the integrand is smooth there after all.
pub fn locate<V: Value>(
    job: &Job<V>,
    ends: [Float; 2],
    goal: Goal,
) -> Result<Option<Gap<V>>, Error<V>> {
    let [a, b] = ends;
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    // A little short, so that no point lies outside.
    let step = (Float::with_val(32, high - &low) * 0.166_666f64).with_bits(64);
    let mut stencil = Stencil { low, step, values: Vec::new() };
    let points: Vec<_> = (0..=INTERVALS).map(|k| stencil.point(k, goal)).collect();
    stencil.values = job.each(&points, |x| job.sample(x))?;

    let mut errors: Vec<Magnitude> = Vec::new();
    loop {
        let difference = stencil.narrow(job, goal)?;
        let span = Float::with_val(128, &stencil.step * INTERVALS);
        let error = difference * Magnitude::of(&span) * SAFETY;
        let (bits, halvings) = SMOOTH_FALL;
        let earlier = errors.len().checked_sub(halvings).map(|k| errors[k]);
        if difference.is_zero()
            || earlier.is_some_and(|earlier| error.bits_below(earlier) > bits + halvings as f64)
        {
            return Ok(None);
        }
        // Two in a row, as a difference may be small by chance. Thousands of gaps share the floor.
        if errors.len() >= LEAST_HALVINGS
            && errors.last().is_some_and(|&last| last.max(error) <= goal.floor >> 14)
        {
            let part = combination(&stencil.values, RULE)
                .scaled(&(Float::with_val(goal.working_bits(), span) / 840u32));
            return Ok(Some(Gap {
                high: stencil.point(INTERVALS, goal),
                low: stencil.low,
                part: Part { error, ..part },
            }));
        }
        errors.push(error);
        if is_pole(&errors, goal) {
            return Err(Error::Pole { at: stencil.point(INTERVALS / 2, goal) });
        }
    }
}

/// Whether the error has not begun to fall long after the narrowest peak that the goal could resolve.
fn is_pole(errors: &[Magnitude], goal: Goal) -> bool {
    /// The error jumps up whenever a sample falls near the point, so the least of so many is taken.
    const RUN: usize = 8;
    let bits = goal.bits as usize;
    let least =
        |errors: &[Magnitude]| errors.iter().copied().fold(Magnitude::INFINITE, Magnitude::min);
    let is_stalled =
        || least(&errors[errors.len() - RUN..]) > least(&errors[errors.len() / 2..][..RUN]) >> 4;
    errors.len() > MAX_HALVINGS * (bits + 32) || (errors.len() == 2 * bits + 128 && is_stalled())
}
