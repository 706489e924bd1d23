//! Typed numbers, read and written exactly.

use crate::Decimal;
use rug::{Integer, Rational, ops::Pow};

/// Keeps a short text such as `1e999999999` from asking for gigabytes.
const MAX_EXPONENT: u32 = 100_000;

/// Why a text is not a number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// It has none of the accepted forms.
    #[error("not a number; write it like 12, 0.5, 1e6 or 1/3")]
    Syntax,
    /// A fraction with denominator zero.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// The exponent is beyond ±100,000.
    #[error("the exponent must lie between -{MAX_EXPONENT} and {MAX_EXPONENT}")]
    Exponent,
}

/// Reads `12`, `-0.1`, `1e6`, `1_000_000` or `1/3` as the fraction it denotes.
///
/// # Errors
/// See [`ParseError`].
pub fn parse_exact(text: &str) -> Result<Rational, ParseError> {
    let Some((top, bottom)) = text.split_once('/') else { return decimal(text) };
    let (top, bottom) = (decimal(top)?, decimal(bottom)?);
    if bottom.is_zero() { Err(ParseError::ZeroDenominator) } else { Ok(top / bottom) }
}

/// Writes `x` so that [`parse_exact`] reads it back: as a decimal where that ends, else as `p/q`.
///
/// ```
/// use recwalk_precision::{format_exact, parse_exact};
/// for typed in ["2.1", "-7/3", "1500", "1e400"] {
///     assert_eq!(format_exact(&parse_exact(typed).unwrap()), typed);
/// }
/// ```
pub fn format_exact(x: &Rational) -> String {
    /// A whole number with more digits than half a line gets an exponent in place of its last zeros.
    const LONG: usize = 40;
    let twos = x.denom().find_one(0).unwrap_or(0);
    let fives = x.denom().clone().remove_factor(&5.into()).1;
    let scaled = x.clone() * Integer::from(10).pow(twos.max(fives));
    if !scaled.is_integer() {
        return x.to_string();
    }
    let digits = scaled.abs().to_string();
    let shown = if digits.len() > LONG { digits.trim_end_matches('0') } else { &digits };
    Decimal::from_rational(x, shown.len() as u32).to_string()
}

fn decimal(text: &str) -> Result<Rational, ParseError> {
    let text = text.trim();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if fraction.contains(['+', '-']) {
        return Err(ParseError::Syntax);
    }
    let places = fraction.bytes().filter(u8::is_ascii_digit).count() as i64;
    let mantissa = integer(&format!("{whole}{fraction}"))?;
    let exponent =
        integer(exponent)?.to_i64().filter(|e| e.unsigned_abs() <= u64::from(MAX_EXPONENT));
    let exponent = exponent.ok_or(ParseError::Exponent)? - places;
    let power = Integer::from(10).pow(exponent.unsigned_abs() as u32);
    Ok(if exponent < 0 { (mantissa, power).into() } else { (mantissa * power).into() })
}

fn integer(text: &str) -> Result<Integer, ParseError> {
    let body = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !body.split('_').all(|group| !group.is_empty() && group.bytes().all(|b| b.is_ascii_digit()))
    {
        return Err(ParseError::Syntax);
    }
    text.parse().map_err(|_| ParseError::Syntax)
}
