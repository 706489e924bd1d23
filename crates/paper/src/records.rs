//! The number of records R in the solvable models: sections 2 and 3.
//!
//! Every function fails on steps that [`Model::check`] refuses.

use crate::Model::{self, *};
use crate::Result;
use crate::masses::{Fractions, Masses, lattice_steps, most_records};
use crate::rug::Rational;

/// r(k, n), the probability of a record at step k, for k from 0 to n: (2.3).
///
/// # Cost
/// O(n) operations on numbers of O(n) bits.
pub fn rates(model: Model, n: u32) -> Result<Vec<Rational>> {
    model.check(n)?;
    Ok((0..=n).map(|k| Fractions.rate(model, k, n)).collect())
}

/// ⟨R(n)⟩: (2.10) and (2.17) for the bridges.
///
/// ```
/// use recwalk_paper::{Model, records};
/// assert_eq!(records::mean(Model::LatticeBridge, 4)?.to_string(), "11/6");
/// # Ok::<(), recwalk_paper::Error>(())
/// ```
pub fn mean(model: Model, n: u32) -> Result<Rational> {
    model.check(n)?;
    Ok(Fractions.mean_records(model, n))
}

/// ⟨R(n)²⟩: (3.14) and (3.36) for the bridges.
pub fn second_moment(model: Model, n: u32) -> Result<Rational> {
    let mean = mean(model, n)?;
    Ok(match model {
        FreeLattice => mean + n,
        FreeContinuous => 2 * n + 2 - mean,
        _ => mean + lattice_steps(model, n) / 2,
    })
}

/// P(m, n) = Pr(R = `m`): for the bridges (3.13) and (3.34), summed by the reflection principle.
pub fn probability(model: Model, m: u32, n: u32) -> Result<Rational> {
    model.check(n)?;
    Ok(Fractions.records(model, m, n))
}

/// P(m, n) for m from 0 to the most records that a path can have.
pub fn law(model: Model, n: u32) -> Result<Vec<Rational>> {
    model.check(n)?;
    Ok((0..=most_records(model, n)).map(|m| Fractions.records(model, m, n)).collect())
}
