//! What each jump law is like. The samplers and the exact methods choose by this, and by no name.

use crate::{Jumps, Weights};
use recwalk_precision::rug::Rational;

/// The laws, as they are typed.
pub const HELP: &str =
    "lattice, exponential, gaussian, cauchy, stable:MU, student:NU, uniform or discrete:W0,W1,...";

/// What a method may assume of a jump law.
#[non_exhaustive]
pub struct Profile {
    /// Its law, up to the scale.
    pub shape: Shape,
    /// Whether η and −η have the same law.
    pub is_symmetric: bool,
}

/// The shapes that have methods of their own. It is exhaustive, so that a new one is an error in every
/// method that has not said what to do with it.
pub enum Shape {
    /// ±1.
    Lattice,
    /// Other integers.
    Integers(Weights),
    /// Density exp(−|η|)/2.
    Exponential,
    /// Uniform on an interval.
    Uniform,
    /// Stable, with this index.
    Stable(Rational),
    /// Student's t, with these degrees of freedom.
    Student(Rational),
}

impl Jumps {
    /// What methods may assume of it.
    #[doc(hidden)]
    pub fn profile(&self) -> Profile {
        let symmetric = |shape| Profile { shape, is_symmetric: true };
        match self {
            Self::Lattice => symmetric(Shape::Lattice),
            Self::Exponential => symmetric(Shape::Exponential),
            Self::Gaussian => symmetric(Shape::Stable(2.into())),
            Self::Cauchy => symmetric(Shape::Stable(1.into())),
            Self::Stable(mu) => symmetric(Shape::Stable(mu.clone())),
            Self::Student(nu) => symmetric(Shape::Student(nu.clone())),
            Self::Uniform => symmetric(Shape::Uniform),
            Self::Discrete(weights) => symmetric(Shape::Integers(weights.clone())),
        }
    }
}
