//! The binomial probabilities from which the solvable laws are made.

use crate::rug::Rational;

pub use recwalk_ladder::exact::binomial_mass;

/// uₖ = C(2k, k)/4ᵏ.
pub fn central(k: u32) -> Rational {
    binomial_mass(2 * k, k)
}

/// uₖ uₙ₋ₖ/uₙ.
pub fn arcsine(k: u32, n: u32) -> Rational {
    central(k) * central(n - k) / central(n)
}
