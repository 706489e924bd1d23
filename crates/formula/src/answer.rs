//! Results, as they are given to the caller.

use crate::rug::Rational;
use recwalk_precision::{Decimal, Guarantee};
use std::fmt;

/// The real or the imaginary part of a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A coefficient that is known exactly.
    Fraction(Rational),
    /// Correctly rounded to the digits asked for.
    Digits(Decimal),
    /// All the bits allowed for cancellation cannot tell it from 0. Its modulus is at most this, which is
    /// negligible beside the parts that cancelled.
    Below(Decimal),
}

/// A value, an integral, an inverse or a coefficient. It prints as `1.50`, `0.5 - 2.0i` or `0 ± 1e-99`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The real part.
    pub value: Part,
    /// The imaginary part, unless the result is known to be real.
    pub imaginary: Option<Part>,
    /// What stands behind the digits.
    pub guarantee: Guarantee,
    /// A lower and an upper bound with the digits asked for, if the result is real and proved.
    pub bounds: Option<[Decimal; 2]>,
}

impl Answer {
    /// Whether every rounding and truncation is inside a bound that settles the digits.
    pub fn is_proved(&self) -> bool {
        self.guarantee <= Guarantee::Proved
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fraction(x) => x.fmt(f),
            Self::Digits(x) => x.fmt(f),
            Self::Below(bound) => write!(f, "0 ± {bound}"),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        match (&self.imaginary, self.imaginary.as_ref().map(Part::to_string)) {
            (Some(Part::Below(_)), Some(text)) => write!(f, " + ({text})i"),
            (_, Some(text)) if text.starts_with('-') => write!(f, " - {}i", &text[1..]),
            (_, Some(text)) => write!(f, " + {text}i"),
            (_, None) => Ok(()),
        }
    }
}
