//! The number of records R in the solvable models: sections 2 and 3.
//!
//! Every function fails on steps that [`Model::check`] refuses.

use crate::Model::{self, *};
use crate::Result;
use crate::masses::{arcsine, binomial_mass, central};
use crate::rug::Rational;

/// The steps of the lattice bridge whose records have the same law: 2n − 2 for exponential jumps.
fn lattice_steps(model: Model, n: u32) -> u32 {
    if model == ExponentialBridge { 2 * n.saturating_sub(1) } else { n }
}

/// r(k, n), the probability of a record at step k, for k from 0 to n: (2.3).
///
/// # Cost
/// O(n) operations on numbers of O(n) bits.
pub fn rates(model: Model, n: u32) -> Result<Vec<Rational>> {
    model.check(n)?;
    let later = |k: u32| match model {
        // The sum over x of (A.8) times (A.3), which telescopes.
        LatticeBridge => arcsine(k / 2, n / 2) * (n / 2 - k / 2) / n,
        // The integral over x of (2.12) times (2.13).
        ExponentialBridge if k == n => Rational::new(),
        ExponentialBridge => (arcsine(k, n) * (n - k) * (2 * n - 1) / n + 1u32) / (2 * n),
        FreeLattice => central(k / 2) / 2u32,
        _ => central(k),
    };
    Ok(std::iter::once(1.into()).chain((1..=n).map(later)).collect())
}

/// ⟨R(n)⟩: (2.10) and (2.17) for the bridges.
///
/// ```
/// use recwalk::{Model, records};
/// assert_eq!(records::mean(Model::LatticeBridge, 4)?.to_string(), "11/6");
/// # Ok::<(), recwalk::Error>(())
/// ```
pub fn mean(model: Model, n: u32) -> Result<Rational> {
    model.check(n)?;
    Ok(match model {
        FreeLattice => (central(n.div_ceil(2)) * (2 * n + 1 + n % 2) + 1u32) / 2u32,
        FreeContinuous => central(n) * (2 * n + 1),
        _ => (central(lattice_steps(model, n) / 2).recip() + 1u32) / 2u32,
    })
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
    if m == 0 || m - 1 > n {
        return Ok(Rational::new());
    }
    Ok(match model {
        FreeLattice => binomial_mass(n, (n + 1 - m) / 2),
        FreeContinuous => binomial_mass(2 * n + 1 - m, n),
        _ => {
            let n = lattice_steps(model, n);
            let reaches = |level: u32| binomial_mass(n, n / 2 + level);
            (reaches(m - 1) - reaches(m)) / reaches(0)
        }
    })
}

/// P(m, n) for m from 0 to the most records that a path can have.
pub fn law(model: Model, n: u32) -> Result<Vec<Rational>> {
    model.check(n)?;
    let most = 1 + if model.is_bridge() { lattice_steps(model, n) / 2 } else { n };
    (0..=most).map(|m| probability(model, m, n)).collect()
}
