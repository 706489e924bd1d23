//! The weights of ages from the chances, by the recurrence m uₘ = Σ kⱼ uₘ₋ⱼ of u = exp Σ kₙzⁿ/n.
//!
//! Every k and u lies between 0 and 1. So the error of uₘ is at most the mean of the earlier errors, plus that of
//! the chances and one rounding. By induction it is at most 1 + ln m times those two.

use super::chances::Chances;
use crate::fixed_row::FixedRow;
use crate::renewal::{Renewal, Row};
use crate::rug::Integer;
use recwalk_precision::Magnitude;
use recwalk_precision::stop::checkpoint;
use recwalk_series::convolve;

/// Completes the terms from `start` on. On entry `terms` holds the part of each sum that is due to earlier ones.
fn fill(k: &[Integer], terms: &mut [Integer], start: usize, bits: u32) {
    /// Below this length a product is no faster than its sums.
    const SHORT: usize = 16;
    if terms.len() <= SHORT {
        for m in usize::from(start == 0)..terms.len() {
            let (earlier, [sum, ..]) = terms.split_at_mut(m) else { return };
            k[1..].iter().zip(earlier.iter().rev()).for_each(|(k, u)| *sum += k * u);
            *sum >>= bits;
            *sum /= start + m;
            sum.shrink_to_fit();
        }
        return;
    }
    checkpoint();
    let length = terms.len();
    let (low, high) = terms.split_at_mut(length / 2);
    fill(k, low, start, bits);
    let carried = convolve(&k[..length], low, low.len()..length);
    high.iter_mut().zip(carried).for_each(|(sum, more)| *sum += more);
    fill(k, high, start + low.len(), bits);
}

fn exponential(k: &[Integer], chances: &Chances) -> FixedRow {
    let mut terms = vec![Integer::new(); k.len()];
    terms[0] = Integer::from(1) << chances.bits;
    fill(k, &mut terms, 0, chances.bits);
    let each = chances.error + (Magnitude::ONE >> chances.bits);
    FixedRow::from_places(terms, chances.bits, each * (2.0 + (k.len() as f64).ln()))
}

/// The probability of a record at each step.
pub fn record_at(chances: &Chances) -> FixedRow {
    exponential(&chances.above, chances)
}

pub fn renewal(chances: &Chances) -> Renewal<FixedRow> {
    let one = Integer::from(1) << chances.bits;
    let not_above: Vec<Integer> = chances.above.iter().map(|k| (&one - k).into()).collect();
    let (record_at, last_piece) =
        rayon::join(|| record_at(chances), || exponential(&not_above, chances));
    // f = 1 − (1 − z) g.
    let ages = last_piece.length() - 1;
    let first_passage =
        last_piece.window(0..ages).sum(&last_piece.window(1..ages + 1).negated(), 0);
    let first_passage = FixedRow::from_places(vec![Integer::new()], chances.bits, Magnitude::ZERO)
        .sum(&first_passage, 1);
    Renewal { first_passage, last_piece, record_at }
}
