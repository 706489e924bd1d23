//! What can be asked for, and the numbers that answer.

use crate::Decimal;
use crate::rug::Rational;
use std::fmt;

/// A fraction, or a correctly rounded decimal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// Prints as `p/q`.
    Exact(Rational),
    /// Prints with all its digits.
    Rounded(Decimal),
    /// A positive probability of which only this upper bound is known. Prints as `<1e-14`.
    Below(Decimal),
}

impl Number {
    /// The nearest double, or next to it; of the bound, if only that is known.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(x) => x.to_f64(),
            Self::Rounded(x) | Self::Below(x) => x.to_f64(),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(x) => x.fmt(f),
            Self::Rounded(x) => x.fmt(f),
            Self::Below(x) => write!(f, "<{x}"),
        }
    }
}

/// A list of probabilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// Pr(R = m), from m = 1.
    Records,
    /// Pr(ℓ_max = ℓ), from ℓ = 1, or at n = 0 from ℓ = 0.
    LongestAge,
    /// Pr(last age = a), from a = 0.
    LastAge,
    /// The probability of a record at step k, from k = 0. These sum to ⟨R⟩.
    RecordRate,
}
