//! What each jump law is like. The samplers and the exact methods choose by this, and by no name.

#[cfg(feature = "formulas")]
use crate::CharacteristicFunction;
use crate::{IntegerJumps, Jumps};
use recwalk_precision::rug::Rational;

/// The laws, as they are typed.
pub const HELP: &str = "lattice, exponential, gaussian, cauchy, stable:MU, student:NU, uniform, discrete:W0,W1,..., integer:K=W,K=W,... or cf:FORMULA";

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
