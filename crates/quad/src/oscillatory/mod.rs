//! Oscillating tails: the integrals over successive half-periods form an alternating series.

mod zeros;

pub use zeros::between_zeros;

use crate::job::within_budget;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::rug::{Float, Integer};
use crate::{Error, Real, Value};
use recwalk_precision::Magnitude;

/// log₂(3 + √8), the gain of each term.
const BITS_PER_TERM: f64 = 2.543;

/// The two sums that are compared start this many terms apart. It is odd, so their errors differ in sign.
const SHIFT: usize = 3;

/// The lobes whose sizes show whether the amplitude dies out: x^(−1/60) falls by √2 between them.
const FAR_LOBES: [u64; 2] = [1 << 30, 1 << 60];

pub type FiniteRule<'a, V> = &'a dyn Fn(&Span, Goal) -> Result<Part<V>, Error<V>>;

/// A half-infinite range, as a row of lobes.
struct Tail<'a, V> {
    start: &'a Real,
    /// ±∞.
    end: f64,
    half_period: &'a Real,
    rule: FiniteRule<'a, V>,
}

impl<V: Value> Tail<'_, V> {
    fn boundary(&self, k: u64) -> Real {
        let start = self.start.clone();
        if k == 0 {
            return start;
        }
        let step = self.half_period.clone();
        let direction = self.end.signum();
        Real::computed(move |bits| {
            start.plus(&(step.at(bits).with_bits(bits + u64::BITS) * k * direction), bits)
        })
    }

    fn lobe(&self, k: u64, goal: Goal) -> Result<Part<V>, Error<V>> {
        let (low, high) = if self.end > 0.0 { (k, k + 1) } else { (k + 1, k) };
        (self.rule)(&Span { low: self.boundary(low), high: self.boundary(high) }, goal)
    }

    /// Acceleration would also give a value to ∫ sin x dx, so look at the amplitude far out.
    fn dies_out(&self, floor: Magnitude) -> Result<bool, Error<V>> {
        let rough = Goal::new(40, floor);
        let far = self.lobe(FAR_LOBES[0], rough)?.mass;
        let farther = self.lobe(FAR_LOBES[1], rough)?.mass;
        Ok(falls(far, farther, floor))
    }
}

/// Whether the masses of two lobes, 2³⁰ times as far out as each other, show a wave that dies out.
pub fn falls(far: Magnitude, farther: Magnitude, floor: Magnitude) -> bool {
    farther.bits_below(far) > 0.5 || farther <= floor
}

/// Integrates over a half-infinite `span`; `rule` integrates over one half-period.
pub fn with_period<V: Value>(
    span: &Span,
    half_period: &Real,
    goal: Goal,
    rule: FiniteRule<V>,
) -> Result<Part<V>, Error<V>> {
    let tail = if span.low.is_finite() {
        Tail { start: &span.low, end: f64::INFINITY, half_period, rule }
    } else {
        Tail { start: &span.high, end: f64::NEG_INFINITY, half_period, rule }
    };
    let sum = sum_of_lobes(|k, goal| tail.lobe(k, goal), goal, u32::MAX)?;
    if goal.is_met(&sum) && !tail.dies_out(goal.floor >> 16)? {
        return Err(Error::Divergent { end: tail.end });
    }
    Ok(sum)
}

/// The sum of all lobes. Each of the `rounds` starts its acceleration further out than the last.
fn sum_of_lobes<V: Value>(
    mut lobe: impl FnMut(u64, Goal) -> Result<Part<V>, Error<V>>,
    goal: Goal,
    rounds: u32,
) -> Result<Part<V>, Error<V>> {
    // Eight more terms, 20 bits, pay for the factor by which the gap is multiplied below.
    let count = (f64::from(goal.bits) / BITS_PER_TERM) as usize + 8;
    // The errors of hundreds of lobes add up.
    let mut fine = Goal::new(goal.bits + 8, goal.floor / (count * count) as f64);
    let mut lobes = vec![lobe(0, fine)?];
    let mut head = 1;
    let mut best = None;
    for _ in 0..rounds {
        while lobes.len() < head + SHIFT + count {
            let latest = lobes[lobes.len() - 1].mass;
            fine.floor = fine.floor.max(fine.tolerance(latest) >> 16);
            let Some(next) = within_budget(lobe(lobes.len() as u64, fine))? else {
                return best.ok_or(Error::spent(None));
            };
            lobes.push(next);
        }
        let first = accelerated(&lobes[..head + count], count, goal.working_bits());
        let mut sum = accelerated(&lobes, count, goal.working_bits());
        // If the terms do not alternate, what is missing is about the gap times their number.
        sum.error += sum.gap_to(&first) * lobes.len() as f64 * 4.0;
        if goal.is_met(&sum) {
            return Ok(sum);
        }
        best = Some(Part { error: Magnitude::INFINITE, ..sum });
        head = 2 * head + count;
    }
    best.ok_or(Error::spent(None))
}

/// The sum of `terms` and all that would follow, by the weights of Cohen, Rodriguez Villegas and
/// Zagier on the last `n`: the tail sums of the coefficients of Tₙ(1 + 2x), over Tₙ(3).
fn accelerated<V: Value>(terms: &[Part<V>], n: usize, bits: u32) -> Part<V> {
    let mut coefficients = vec![Integer::from(1)];
    for k in 0..n {
        coefficients
            .push(coefficients[k].clone() * (2 * (n + k) * (n - k)) / ((2 * k + 1) * (k + 1)));
    }
    let total: Integer = coefficients.iter().sum();
    let (head, tail) = terms.split_at(terms.len() - n);
    let mut sum = head[1..].iter().fold(head[0].clone(), Part::plus);
    let mut left = total.clone();
    for (term, coefficient) in tail.iter().zip(&coefficients) {
        left -= coefficient;
        sum = sum.plus(&term.clone().scaled(&(Float::with_val(bits, &left) / &total)));
    }
    sum
}
