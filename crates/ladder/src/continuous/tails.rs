//! The errors of a law that was computed in doubles, and what can be done for its tail.

use super::tilted;
use crate::Estimate;
use crate::parallel::in_parallel;
use crate::rug::Float;

/// Rows with fewer digits than this are computed again with a tilt.
const WANTED_DIGITS: u32 = 12;

/// Gives each value of a law the largest error of its neighbours, or where all of them have digits their
/// largest relative error, if that is less. Two runs may agree by chance at one value.
pub fn spread_errors(law: &mut [Estimate]) {
    const NEIGHBOURS: usize = 4;
    /// Products are flushed to zero a little below this.
    const FLUSHED: f64 = 1e-140;
    let own = law.to_vec();
    for (k, x) in law.iter_mut().enumerate() {
        let near = &own[k.saturating_sub(NEIGHBOURS)..own.len().min(k + NEIGHBOURS + 1)];
        let largest = |error: &dyn Fn(&Estimate) -> Float| {
            near.iter().map(error).fold(Float::new(53), |a, b| a.max(&b))
        };
        let mut error = largest(&|y| y.error.clone());
        if near.iter().all(|y| y.has_digits(2) && y.value > 0) {
            error.min_mut(&largest(&|y| y.error.clone() / &y.value * &x.value));
        }
        x.error = error + FLUSHED;
    }
}

/// Adds the rounding errors that two runs in doubles share: a random walk over the steps and some
/// 16 fixed operations, on terms of order 1/4. In a tail the terms are small too, or else the runs differ.
pub fn add_shared_rounding(estimates: &mut [Estimate], steps: u32) {
    /// The terms of a tail whose runs agree are taken to be at most this many times their sum.
    const CANCELLATION: u32 = 4096;
    for x in estimates {
        let size = x.value.clone().abs();
        let terms = (size.clone() * CANCELLATION).min(&Float::with_val(2, 0.25)).max(&size);
        x.error += terms * f64::EPSILON * f64::from(steps + 16).sqrt();
    }
}

fn keep_the_better(row: &mut Estimate, other: Estimate) {
    if other.error < row.error {
        *row = other;
    }
}

/// Row m is Pr(R = m) of the Gaussian bridge of n steps.
pub fn tilt_record_law(law: &mut [Estimate], n: usize) {
    /// With fewer records the integrand dies out slowly.
    const LEAST: usize = 6;
    let Some(first) = (LEAST.max(n.isqrt())..=n).find(|&m| !law[m].has_digits(WANTED_DIGITS))
    else {
        return;
    };
    // The rows of a block share a saddle point, which moves the faster the fewer steps are spare.
    let block = |start: usize| {
        let length = (4 * (n + 1 - start) / n.isqrt()).clamp(1, n.isqrt());
        (start <= n).then_some(start..(start + length).min(n + 1))
    };
    let blocks: Vec<_> = std::iter::successors(block(first), |rows| block(rows.end)).collect();
    let tilted: Vec<_> = in_parallel(blocks, |rows| tilted::record_law(n, rows));
    for (row, other) in law[first..].iter_mut().zip(tilted.concat()) {
        keep_the_better(row, other);
    }
}

/// Row ℓ is Pr(ℓ_max = ℓ) of the Gaussian bridge of n steps.
pub fn tilt_longest_age_law(law: &mut [Estimate], n: usize) {
    /// From here on the rows have nine digits as they are.
    const TAIL: f64 = 1e-5;
    let caps = (1..=n / 5).take_while(|&cap| law[cap].value < TAIL).count();
    let cdf: Vec<_> = in_parallel(1..=caps, |cap| tilted::ages_at_most(n, cap));
    for (k, at_most) in cdf.iter().enumerate() {
        let row = match k.checked_sub(1).map(|k| &cdf[k]) {
            Some(below) => Estimate::new(
                at_most.value.clone() - &below.value,
                at_most.error.clone() + &below.error,
            ),
            None => at_most.clone(),
        };
        keep_the_better(&mut law[k + 1], row);
    }
}
