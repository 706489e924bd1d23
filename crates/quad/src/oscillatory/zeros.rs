//! An oscillating tail of unknown period: its lobes lie between the zeros of the integrand.

use super::{FiniteRule, falls, sum_of_lobes};
use crate::job::Job;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// The search for a first zero starts this many bits below the distance from the origin. That is short
/// of the period of a chirp such as sin x³, 2⁶⁰ times as far out as it was found.
const FIRST_STEP_BITS: u32 = 300;

/// A wave that is one with its amplitude needs one round. The others allow for an amplitude that changes fast.
const ROUNDS: u32 = 3;

/// Steps of the Illinois method, which gains 40% more bits at each once it is near.
const MAX_STEPS: u32 = 100;

/// The zeros of one part of the integrand, going outwards.
struct Zeros<'a, V> {
    job: &'a Job<'a, V>,
    part: usize,
    /// ±∞.
    end: f64,
    bits: u32,
    latest: Float,
    /// The distance from the zero before, once there is one.
    spacing: Option<Float>,
}

impl<V: Value> Zeros<'_, V> {
    /// The point `offset` further out than the latest zero.
    fn point(&self, offset: &Float) -> Float {
        let shared = Magnitude::of(&self.latest).whole_bits_above(Magnitude::of(offset));
        Float::with_val(self.bits + shared, &self.latest + &(offset.clone() * self.end.signum()))
    }

    fn at(&self, offset: &Float) -> Result<Float, Error<V>> {
        Ok(self
            .job
            .sample(&self.point(offset))?
            .parts()
            .nth(self.part)
            .cloned()
            .unwrap_or_else(|| Float::new(2)))
    }

    /// The next lobe, or before the first zero what is left of one.
    fn next_lobe(&mut self) -> Result<Span, Error<V>> {
        let scale = Float::with_val(self.bits, self.latest.abs_ref()) + 1u32;
        let mut offset =
            self.spacing.clone().map_or(scale.clone() >> FIRST_STEP_BITS, |last| last / 3u32);
        let mut inner = (offset.clone(), self.at(&offset)?);
        // A step that doubles cannot pass two zeros before it has passed one.
        let outer = loop {
            offset *= 2u32;
            let value = self.at(&offset)?;
            if offset > scale.clone() << 4u32 || inner.1.is_zero() {
                return Err(Error::Oscillation { end: self.end });
            } else if value.cmp0() != inner.1.cmp0() {
                break (offset, value);
            }
            inner = (offset.clone(), value);
        };
        let offset = self.root(inner, outer)?;
        let zero = self.point(&offset);
        let before = std::mem::replace(&mut self.latest, zero.clone());
        self.spacing = Some(offset);
        let (low, high) = if self.end > 0.0 { (before, zero) } else { (zero, before) };
        Ok(Span { low: low.into(), high: high.into() })
    }

    /// The Illinois method, between two offsets with values of opposite signs.
    fn root(&self, mut a: (Float, Float), mut b: (Float, Float)) -> Result<Float, Error<V>> {
        for _ in 0..MAX_STEPS {
            let share = Float::with_val(self.bits, &b.1 / (b.1.clone() - &a.1));
            let step = share * (b.0.clone() - &a.0);
            if Magnitude::of(&step) < Magnitude::of(&b.0) >> (self.bits - 8) {
                break;
            }
            let offset = b.0.clone() - step;
            let next = (offset.clone(), self.at(&offset)?);
            if next.1.cmp0() == b.1.cmp0() {
                a.1 >>= 1u32;
            } else {
                a = b;
            }
            b = next;
        }
        Ok(b.0)
    }

    /// The mass of a whole lobe 2^`doublings` times as far out as `start`.
    fn far_mass(
        &self,
        start: &Float,
        doublings: u32,
        floor: Magnitude,
        rule: FiniteRule<V>,
    ) -> Result<Magnitude, Error<V>> {
        let latest = (start.clone() + self.end.signum()) << doublings;
        if Magnitude::of(&self.job.sample(&latest)?) * Magnitude::of(&latest) <= floor >> 64 {
            return Ok(Magnitude::ZERO);
        }
        let mut far = Zeros { latest, spacing: None, bits: 64, ..*self };
        far.next_lobe()?;
        Ok(rule(&far.next_lobe()?, Goal::new(40, floor))?.mass)
    }
}

/// The integral from `start` to `end`, which is ±∞, of a wave that shows in the given `part` of the values.
pub fn between_zeros<V: Value>(
    job: &Job<V>,
    (start, end): (&Float, f64),
    part: usize,
    goal: Goal,
    rule: FiniteRule<V>,
) -> Result<Part<V>, Error<V>> {
    let mut zeros = Zeros {
        job,
        part,
        end,
        bits: goal.working_bits() + 16,
        latest: start.clone(),
        spacing: None,
    };
    let sum = sum_of_lobes(|_, goal| rule(&zeros.next_lobe()?, goal), goal, ROUNDS)?;
    let floor = goal.floor >> 16;
    if !goal.is_met(&sum) {
        return Err(if job.remaining() == 0 {
            Error::spent(None)
        } else {
            Error::Oscillation { end }
        });
    }
    if !falls(
        zeros.far_mass(start, 30, floor, rule)?,
        zeros.far_mass(start, 60, floor, rule)?,
        floor,
    ) {
        return Err(Error::Divergent { end });
    }
    Ok(sum)
}
