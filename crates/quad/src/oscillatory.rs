//! Oscillating tails: the integrals over successive half-periods form an alternating series.

use crate::job::{GUARD, Goal, Part, within_budget};
use crate::real::Span;
use crate::rug::{Float, Integer};
use crate::{Error, Real, Value};
use recwalk_precision::magnitude;

/// log₂(3 + √8), the gain of each term.
const BITS_PER_TERM: f64 = 2.543;

/// The two sums that are compared start this many terms apart.
const SHIFT: usize = 3;

/// Integrates over a half-infinite `span`; `finite` integrates over one half-period.
pub fn integrate<V: Value>(
    span: &Span,
    half_period: &Real,
    goal: Goal,
    finite: impl Fn(&Span, Goal) -> Result<Part<V>, Error<V>>,
) -> Result<Part<V>, Error<V>> {
    let upwards = span.low.is_finite();
    let (start, end) =
        if upwards { (&span.low, f64::INFINITY) } else { (&span.high, f64::NEG_INFINITY) };
    let point = |k: u64| {
        let (start, step) = (start.clone(), half_period.clone());
        Real::computed(move |bits| {
            start.plus(&(step.at(bits).with_bits(bits + 64) * k * end.signum()), bits)
        })
    };
    let lobe = |k: u64, goal: Goal| {
        let (low, high) = if upwards { (k, k + 1) } else { (k + 1, k) };
        finite(
            &Span {
                low: if low == 0 { start.clone() } else { point(low) },
                high: if high == 0 { start.clone() } else { point(high) },
            },
            goal,
        )
    };

    let count = (f64::from(goal.bits) / BITS_PER_TERM) as usize + 8;
    let mut fine = Goal { bits: goal.bits + 8, floor: goal.floor - 2.0 * (count as f64).log2() };
    let mut terms = vec![lobe(0, fine)?];
    let mut head = 1;
    let mut best = None;
    loop {
        while terms.len() < head + SHIFT + count {
            fine.floor = fine.floor.max(fine.tolerance(terms[terms.len() - 1].mass) - 16.0);
            let Some(term) = within_budget(lobe(terms.len() as u64, fine))? else {
                return best.ok_or(Error::Budget { best: None });
            };
            terms.push(term);
        }
        let first = accelerated(&terms[..head + count], count, goal.bits + GUARD);
        let mut sum = accelerated(&terms, count, goal.bits + GUARD);
        // If the terms do not alternate, what is missing is about the gap times their number.
        let gap = sum.value.distance(&first.value) + (terms.len() as f64).log2() + 2.0;
        sum.error = magnitude::add(sum.error, gap);
        if goal.is_met(&sum) {
            // Acceleration would also give a value to ∫ sin x dx, so look at the amplitude far out.
            let rough = Goal { bits: 40, floor: fine.floor };
            let (far, farther) = (lobe(1 << 30, rough)?.mass, lobe(1 << 60, rough)?.mass);
            return if farther < far - 0.5 || farther < fine.floor {
                Ok(sum)
            } else {
                Err(Error::Divergent { end })
            };
        }
        best = Some(Part { error: f64::INFINITY, ..sum });
        head = 2 * head + count;
    }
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
