//! Results, as they are given to the caller.

use recwalk_precision::{Decimal, Guarantee, Number};
use std::fmt;

/// A value, an integral, an inverse or a coefficient. It prints as `1.50`, `0.5 - 2.0i` or `0 ± 1e-99`.
///
/// A part is [`Number::Below`] if all the bits allowed for cancellation cannot tell it from 0, and that bound on its
/// modulus is negligible beside the parts that cancelled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The real part.
    pub value: Number,
    /// The imaginary part, unless the result is known to be real.
    pub imaginary: Option<Number>,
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

fn shown(part: &Number) -> String {
    if let Number::Below(bound) = part { format!("0 ± {bound}") } else { part.to_string() }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shown(&self.value))?;
        match (&self.imaginary, self.imaginary.as_ref().map(shown)) {
            (Some(Number::Below(_)), Some(text)) => write!(f, " + ({text})i"),
            (_, Some(text)) if text.starts_with('-') => write!(f, " - {}i", &text[1..]),
            (_, Some(text)) => write!(f, " + {text}i"),
            (_, None) => Ok(()),
        }
    }
}
