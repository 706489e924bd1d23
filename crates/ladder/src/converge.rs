//! Error estimates from two runs of a whole computation, whose every step and cut-off differs.

use crate::rug::Float;
use crate::{Error, Estimate, Result};
use recwalk_precision::Magnitude;
use std::f64::consts::{LN_10, LOG2_E, LOG10_2};

/// The digits by which the finer run aims beyond the coarser. Its own error is then a thousandth
/// of the gap between them.
const FINER_BY: f64 = 3.0;

/// Covers the rounding of 2²⁰ operations on each of 2²⁰ nodes, more than any grid here has.
const GUARD_BITS: u32 = 40;

/// The significant digits that the error of `x` leaves; negative if it exceeds the value.
pub fn known_digits(x: &Estimate) -> f64 {
    Magnitude::of(&x.error).bits_below(Magnitude::of(&x.value)) * LOG10_2
}

/// The finer values, with twice their distance from the coarser ones as the error.
pub fn compare(coarse: &[Float], fine: &[Float]) -> Vec<Estimate> {
    let estimate = |(coarse, fine): (&Float, &Float)| {
        let mut estimate = Estimate::rounded(fine.clone());
        estimate.error += (fine.clone() - coarse).abs() * 2u32;
        estimate
    };
    coarse.iter().zip(fine).map(estimate).collect()
}

/// Calls `run(goal)`, which aims for an absolute error of exp(−`goal`), with rising goals until two
/// runs agree to `digits` digits. No goal is above `most` digits.
pub fn converge(
    digits: u32,
    most: u32,
    mut run: impl FnMut(f64) -> Result<Vec<Float>>,
) -> Result<Vec<Estimate>> {
    let mut working = f64::from(digits) + 1.0;
    loop {
        let coarse = run(working * LN_10)?;
        let fine = run((working + FINER_BY) * LN_10)?;
        let mut estimates = compare(&coarse, &fine);
        // Two runs may agree by chance to many more digits than either has.
        let least_error = Float::with_val(53, -(working + 1.0) * LN_10).exp();
        for x in &mut estimates {
            x.error += x.value.clone().abs() * &least_error;
        }
        if estimates.iter().all(|x| x.has_digits(digits)) {
            return Ok(estimates);
        }
        if working >= f64::from(most) {
            return Err(Error::Inaccurate(format!(
                "{most} working digits do not give {digits}, as happens for very small values"
            )));
        }
        working = (working + missing_digits(&estimates, digits, working)).min(most.into());
    }
}

/// How many more than the `working` digits the worst of `estimates` needs, to have `digits`.
fn missing_digits(estimates: &[Estimate], digits: u32, working: f64) -> f64 {
    /// Saves a third run when the first guess is a little short.
    const SPARE: f64 = 2.0;
    let inexact = estimates.iter().filter(|x| !x.error.is_zero());
    let fewest = inexact.map(known_digits).fold(f64::INFINITY, f64::min);
    // With no digit known, neither is the size of the value.
    if fewest < 1.0 { working } else { f64::from(digits) - fewest + SPARE }
}

/// The bits for a `goal` as above, with a guard.
pub fn bits(goal: f64) -> u32 {
    (goal * LOG2_E) as u32 + GUARD_BITS
}
