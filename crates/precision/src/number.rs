//! A real result, as it is shown.

use crate::Decimal;
use rug::Rational;
use std::fmt;

/// A fraction, or a correctly rounded decimal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Number {
    /// Prints as `p/q`.
    Exact(Rational),
    /// Prints with all its digits.
    Rounded(Decimal),
    /// A result of whose size only this upper bound is known. Prints as `<1e-14`.
    Below(Decimal),
    /// A result that was not computed. Prints as nothing.
    Missing,
}

impl Number {
    /// `x`, rounded if there are `digits`.
    pub fn of_fraction(x: Rational, digits: Option<u32>) -> Self {
        match digits {
            Some(digits) => Self::Rounded(Decimal::from_rational(&x, digits)),
            None => Self::Exact(x),
        }
    }

    /// A lower and an upper bound, which are as reliable as its digits.
    pub fn bounds(&self) -> [Self; 2] {
        match self {
            Self::Rounded(x) => x.neighbours().map(Self::Rounded),
            Self::Below(bound) => [Self::Exact(Rational::new()), Self::Rounded(bound.clone())],
            Self::Exact(_) | Self::Missing => [self.clone(), self.clone()],
        }
    }

    /// The nearest double, or next to it; of the bound, if only that is known.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(x) => x.to_f64(),
            Self::Rounded(x) | Self::Below(x) => x.to_f64(),
            Self::Missing => f64::NAN,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(x) => x.fmt(f),
            Self::Rounded(x) => x.fmt(f),
            Self::Below(x) => write!(f, "<{x}"),
            Self::Missing => Ok(()),
        }
    }
}
