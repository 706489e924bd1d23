//! Walks with any symmetric integer jumps, and bridges of uniform jumps.

mod counts;
mod uniform;

pub use uniform::{
    MAX_UNIFORM_FRACTION_STEPS, MAX_UNIFORM_STEPS, estimate_uniform_bridge, of_uniform_bridge,
};

use crate::rug::{Integer, Rational};
use crate::{Error, Progress, Result};
use counts::{Counts, Ties};

/// The most that (range × steps²)² may be, summed over all n. It takes about a minute.
const MAX_WORK: f64 = 1.5e11;

/// What to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statistic {
    /// ⟨R⟩, Q and ⟨ℓ_max⟩.
    Means,
    /// Pr(R = m), from m = 0.
    Records,
    /// Pr(ℓ_max = ℓ), from ℓ = 0.
    LongestAge,
    /// Pr(last age = a), from a = 0.
    LastAge,
    /// The probability of a record at step k, from k = 0.
    RecordRate,
}

/// Checks the size of the work for a largest jump `range` and each n in `steps`.
///
/// # Errors
/// If it is past the limit: 620 steps for a range of 1, 359 for a range of 3, and 196 for a range of 10.
pub fn check_work(range: usize, steps: &[u32]) -> Result<()> {
    let work: f64 = steps.iter().map(|&n| (range as f64 * f64::from(n).powi(2)).powi(2)).sum();
    if work <= MAX_WORK {
        return Ok(());
    }
    let most = most_steps(range);
    Err(Error::Invalid(format!(
        "jumps up to {range} allow at most {most} steps, and fewer in a list; `simulate` goes further"
    )))
}

/// The most steps of one walk whose jumps go up to `range`.
pub fn most_steps(range: usize) -> u32 {
    (MAX_WORK.sqrt() / range as f64).sqrt() as u32
}

/// For jumps k and −k of the weight `weights[k]` each, none negative. Ties are no records.
///
/// # Errors
/// Those of [`check_work`], or if there is no such path.
///
/// # Cost
/// About K²n⁴/30 products of integers, for a largest jump K.
pub fn of_integer_jumps(
    weights: &[Integer],
    is_bridge: bool,
    steps: u32,
    statistic: Statistic,
    progress: Progress,
) -> Result<Vec<Rational>> {
    if weights.len() < 2 || weights.iter().any(Integer::is_negative) {
        return Err(Error::Invalid("there must be at least two weights, none negative".into()));
    }
    check_work(weights.len() - 1, &[steps])?;
    let counts = Counts::new(weights, Ties::Never, is_bridge, steps as usize);
    let total = counts.all_paths();
    if total.is_zero() {
        return Err(Error::Invalid(format!("these jumps make no bridge of {steps} steps")));
    }
    Ok(counts.of(statistic, progress).into_iter().map(|count| (count, &total).into()).collect())
}
