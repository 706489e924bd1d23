//! Record statistics after n steps, for any jump law that can be computed, ready to print.
//!
//! With `digits`, every number is correctly rounded to that many significant digits, or the call
//! fails. Without, the solvable [`Model`]s give fractions, and other bridges give the digits, up to
//! 13, that their error estimates support. A lone digit may then be off by one, and a probability
//! below about 10⁻¹⁴ reads 0.

mod continuous;
mod results;
mod solvable;

pub use recwalk_ladder::continuous::{Bridge, Characteristic};
pub use results::{Law, Number};

use crate::{Jumps, Model, Progress, Result, Walk};

/// The three main statistics.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// n.
    pub steps: u32,
    /// ⟨R(n)⟩.
    pub mean_records: Number,
    /// Q(n).
    pub prob_last_longest: Number,
    /// ⟨ℓ_max(n)⟩.
    pub mean_longest_age: Number,
}

/// The solvable model with the same record statistics, if there is one.
pub fn model(jumps: &Jumps, walk: Walk) -> Option<Model> {
    match (jumps, walk) {
        (Jumps::Lattice, Walk::Bridge) => Some(Model::LatticeBridge),
        (Jumps::Exponential, Walk::Bridge) => Some(Model::ExponentialBridge),
        (Jumps::Lattice, Walk::Free) => Some(Model::FreeLattice),
        (_, Walk::Free) => Some(Model::FreeContinuous),
        _ => None,
    }
}

fn check(jumps: &Jumps, digits: Option<u32>) -> Result<()> {
    recwalk_ladder::check_range("digits", digits.unwrap_or(1), 1..=crate::constants::MAX_DIGITS)?;
    jumps.check().map_err(crate::invalid)
}

/// The statistics for each n in `steps`, which share their work.
///
/// # Errors
/// If a size is past its limit, the bridge does not exist, or the digits cannot be reached.
///
/// ```
/// use recwalk::{Jumps, Walk, finite::summaries};
/// let ten = &summaries(&Jumps::Exponential, Walk::Bridge, &[10], None, &|_| {})?[0];
/// assert_eq!(ten.prob_last_longest.to_string(), "8626/12155");
/// # Ok::<(), recwalk::Error>(())
/// ```
pub fn summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Summary>> {
    check(jumps, digits)?;
    let numbers = match model(jumps, walk) {
        Some(model) => solvable::summaries(model, steps, digits, progress)?,
        None => continuous::summaries(jumps, steps, digits, progress)?,
    };
    let summary = |(&steps, row): (&u32, &[Number])| Summary {
        steps,
        mean_records: row[0].clone(),
        prob_last_longest: row[1].clone(),
        mean_longest_age: row[2].clone(),
    };
    Ok(steps.iter().zip(numbers.chunks(3)).map(summary).collect())
}

/// The pairs (value, probability) of a law.
///
/// # Errors
/// As for [`summaries`].
pub fn law(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<(u32, Number)>> {
    check(jumps, digits)?;
    let numbers = match model(jumps, walk) {
        Some(model) => solvable::law(law, model, steps, digits, progress)?,
        None => continuous::law(law, jumps, steps, digits, progress)?,
    };
    let first = law == Law::Records || (law == Law::LongestAge && steps > 0);
    Ok((0..).zip(numbers).skip(first.into()).collect())
}
