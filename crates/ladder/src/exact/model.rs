//! The four solvable models, and the weights of their ladder steps.

use crate::error::check_range;
use crate::rug::{Integer, Rational};
use crate::{Error, Result};

/// The most steps of any result for a [`Model`].
pub const MAX_STEPS: u32 = 20_000;

/// A walk whose record laws are rational numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Jumps ±1, (1.2), back at 0 after n steps.
    LatticeBridge,
    /// Jumps of density exp(−|η|)/2, (1.4) with b = 1, back at 0 after n steps.
    ExponentialBridge,
    /// Jumps ±1, ending anywhere.
    FreeLattice,
    /// Any continuous symmetric jumps, ending anywhere.
    FreeContinuous,
}

use Model::*;

/// C(n, k)/2ⁿ.
pub fn binomial_mass(n: u32, k: u32) -> Rational {
    Rational::from(Integer::from(Integer::binomial_u(n, k))) >> n
}

/// The probability that a ±1 walk first reaches `level` at step `n`, by the ballot theorem.
fn hitting(level: u32, n: u32) -> Rational {
    if n == 0 || (n + level) % 2 == 1 {
        return u32::from(n + level == 0).into();
    }
    binomial_mass(n, (n + level) / 2) * level / n
}

impl Model {
    /// Whether the jumps are ±1.
    pub fn is_lattice(self) -> bool {
        matches!(self, LatticeBridge | FreeLattice)
    }

    /// Whether the walk is conditioned to return.
    pub fn is_bridge(self) -> bool {
        matches!(self, LatticeBridge | ExponentialBridge)
    }

    /// Checks that the model has paths of `steps` steps.
    ///
    /// # Errors
    /// For an odd lattice bridge, or more than [`MAX_STEPS`].
    pub fn check(self, steps: u32) -> Result<()> {
        check_range("steps", steps, 0..=MAX_STEPS)?;
        if self == LatticeBridge && steps % 2 == 1 {
            return Err(Error::Invalid(format!(
                "a lattice bridge needs an even number of steps, not {steps}"
            )));
        }
        Ok(())
    }

    /// f(ℓ), the weight of a record that is broken after `age` steps: (3.10), and (3.27) for
    /// continuous jumps.
    ///
    /// # Errors
    /// If `age` is above [`MAX_STEPS`].
    pub fn first_passage(self, age: u32) -> Result<Rational> {
        check_range("an age", age, 0..=MAX_STEPS)?;
        Ok(hitting(1, if self.is_lattice() { age } else { (2 * age).saturating_sub(1) }))
    }

    /// The weight of the last `age` steps of a path with that many `records`: G≥(m − 1, 0, a) in
    /// (3.8), q(m, a) in (3.30), and for a free walk the probability of no further record.
    ///
    /// # Errors
    /// If there are no records, or a number is past [`MAX_STEPS`].
    pub fn last_piece(self, records: u32, age: u32) -> Result<Rational> {
        check_range("an age", age, 0..=MAX_STEPS)?;
        check_range("the number of records", records, 1..=MAX_STEPS + 1)?;
        Ok(match self {
            LatticeBridge => hitting(records, age + 1) * 2u32,
            ExponentialBridge if age == 0 => Rational::new(),
            ExponentialBridge => hitting(records, 2 * age + records - 2),
            FreeLattice => binomial_mass(age, age / 2),
            FreeContinuous => binomial_mass(2 * age, age),
        })
    }

    /// The weight of all paths: G(0, 0, n) for a bridge, and 1 for a free walk. It is 0 for an odd
    /// lattice bridge and, leaving out a delta function, for an exponential bridge of no steps.
    ///
    /// # Errors
    /// If `steps` is above [`MAX_STEPS`].
    pub fn weight(self, steps: u32) -> Result<Rational> {
        check_range("steps", steps, 0..=MAX_STEPS)?;
        Ok(match self {
            LatticeBridge if steps.is_multiple_of(2) => binomial_mass(steps, steps / 2),
            ExponentialBridge if steps > 0 => binomial_mass(2 * steps - 2, steps - 1) / 2u32,
            LatticeBridge | ExponentialBridge => Rational::new(),
            FreeLattice | FreeContinuous => 1.into(),
        })
    }

    /// The steps for each power of the variable in which the generating functions are computed.
    pub(super) fn stride(self) -> usize {
        if self == LatticeBridge { 2 } else { 1 }
    }

    /// The bits by which the denominators grow with each such power.
    pub(super) fn tilt(self) -> u32 {
        if self == FreeLattice { 1 } else { 2 }
    }

    /// The most steps of a path with no age above `cap`. A lattice bridge needs a last age of at
    /// least m − 1 to come down from m records, and its other ages are odd.
    pub(super) fn reach(self, cap: usize) -> usize {
        match self {
            LatticeBridge => cap * (cap + cap % 2),
            _ => usize::MAX,
        }
    }
}
