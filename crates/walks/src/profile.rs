//! What each jump law is like. The samplers and the exact methods choose by this, and by no name.

#[cfg(feature = "formulas")]
use crate::CharacteristicFunction;
use crate::error::require;
pub use crate::jumps::HELP;
use crate::{IntegerJumps, Jumps, Result};
use recwalk_precision::rug::Rational;

/// What a method may assume of a jump law, up to its scale. It is exhaustive, so that a new one is an error in every
/// method that has not said what to do with it.
pub enum Shape {
    /// ±1.
    Lattice,
    /// Other integers.
    Integers(IntegerJumps),
    /// Density exp(−|η|)/2.
    Exponential,
    /// Uniform on an interval.
    Uniform,
    /// Stable, with this index.
    Stable(Rational),
    /// Student's t, with these degrees of freedom.
    Student(Rational),
    /// Any other, by its characteristic function.
    #[cfg(feature = "formulas")]
    Typed(CharacteristicFunction),
}

impl Jumps {
    /// What methods may assume of it.
    pub fn shape(&self) -> Shape {
        match self {
            Self::Lattice => Shape::Lattice,
            Self::Exponential => Shape::Exponential,
            Self::Gaussian => Shape::Stable(2.into()),
            Self::Cauchy => Shape::Stable(1.into()),
            Self::Stable(mu) => Shape::Stable(mu.clone()),
            Self::Student(nu) => Shape::Student(nu.clone()),
            Self::Uniform => Shape::Uniform,
            Self::Discrete(weights) => Shape::Integers(weights.into()),
            Self::Integer(jumps) if *jumps == IntegerJumps::lattice() => Shape::Lattice,
            Self::Integer(jumps) => Shape::Integers(jumps.clone()),
            #[cfg(feature = "formulas")]
            Self::Characteristic(function) => Shape::Typed(function.clone()),
        }
    }

    /// The jumps with their weights, if they are integers.
    pub fn integers(&self) -> Option<IntegerJumps> {
        match self.shape() {
            Shape::Lattice => Some(IntegerJumps::lattice()),
            Shape::Integers(jumps) => Some(jumps),
            _ => None,
        }
    }

    /// Their variance, if they are Gaussian.
    pub fn gaussian_variance(&self) -> Option<u32> {
        match self {
            Self::Gaussian => Some(1),
            Self::Stable(mu) if *mu == 2 => Some(2),
            _ => None,
        }
    }
}

impl Jumps {
    /// Whether the jumps are integers, so that ties occur.
    pub fn is_discrete(&self) -> bool {
        matches!(self.shape(), Shape::Lattice | Shape::Integers(_))
    }

    /// Checks that it has a bridge of so many `steps`.
    ///
    /// # Errors
    /// If no such path returns to its start.
    pub fn check_bridge(&self, steps: usize) -> Result<()> {
        match self.shape() {
            Shape::Lattice => require(steps.is_multiple_of(2), || {
                format!("a lattice bridge needs an even number of steps, not {steps}")
            }),
            Shape::Integers(weights) => weights.check_bridge(steps, 0),
            _ => Ok(()),
        }
    }
}
