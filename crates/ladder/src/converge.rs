//! Error estimates from two runs of a whole computation, whose every step and cut-off differs.

use crate::rug::Float;
use crate::{Error, Estimate, Result};
use recwalk_precision::magnitude;
use std::f64::consts::LN_10;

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
        let mut estimates = compare(&run(working * LN_10)?, &run((working + 3.0) * LN_10)?);
        // Two runs may agree by chance to many more digits than either has.
        estimates.iter_mut().for_each(|x| {
            x.error += x.value.clone().abs() * Float::with_val(53, -(working + 1.0) * LN_10).exp()
        });
        if estimates.iter().all(|x| x.has_digits(digits)) {
            return Ok(estimates);
        }
        let known = |x: &Estimate| {
            (magnitude::of(&x.value) - magnitude::of(&x.error)) * std::f64::consts::LOG10_2
        };
        let fewest = estimates
            .iter()
            .filter(|x| !x.error.is_zero())
            .map(known)
            .fold(f64::INFINITY, f64::min);
        if working >= f64::from(most) {
            return Err(Error::Inaccurate(format!(
                "{most} working digits do not give {digits}, as happens for very small values"
            )));
        }
        working = (working + if fewest < 1.0 { working } else { f64::from(digits) - fewest + 2.0 })
            .min(most.into());
    }
}

/// The bits for a `goal` as above, with a guard.
pub fn bits(goal: f64) -> u32 {
    (goal * std::f64::consts::LOG2_E) as u32 + 40
}
