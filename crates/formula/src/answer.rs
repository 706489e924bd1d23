//! Results, and the loop that raises the precision until their digits are certain.

use crate::error::{Error, Result};
use crate::exact::Number;
use crate::rug::{Rational, float::Round};
use recwalk_precision::{Decimal, Guarantee, Magnitude, bits_for};
use std::fmt;

/// The real or the imaginary part of a result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A coefficient that is known exactly.
    Fraction(Rational),
    /// Correctly rounded to the digits asked for.
    Digits(Decimal),
    /// It cannot be told from 0, and its modulus is at most this.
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

/// With these, one result in thousands is still too near a boundary to round.
const GUARD_BITS: u32 = 14;

/// A result that is this many bits from a rounding boundary is taken to lie on it.
const TIE_BITS: u32 = 400;

/// The most bits that cancellation may add to those of the digits.
pub const MAX_EXTRA_BITS: u32 = 1 << 18;

/// What one pass at a precision gives.
pub struct Pass {
    pub numbers: Vec<Number>,
    /// A result is looked for with this many bits beyond twice the digits, before it is taken for a zero.
    pub patience: u32,
}

pub struct Goal {
    pub digits: u32,
    pub guarantee: Guarantee,
    /// Whether a fraction is given as such.
    pub keeps_fractions: bool,
}

/// What a part still lacks.
enum Lack {
    Bits(u32),
    /// Its first digit; the bound stands in for it at the end.
    Digit(Option<Part>),
    /// Nothing but the side of a rounding boundary.
    Side,
}

impl Goal {
    pub fn new(digits: u32, guarantee: Guarantee) -> Self {
        Self { digits, guarantee, keeps_fractions: false }
    }

    fn part(&self, x: &Number) -> std::result::Result<Part, Lack> {
        match x.as_fraction() {
            Some(x) if self.keeps_fractions => return Ok(Part::Fraction(x.clone())),
            Some(x) => return Ok(Part::Digits(Decimal::from_rational(x, self.digits))),
            None => {}
        }
        let ball = x.ball(x.bits());
        let ball = ball.real();
        if ball.contains_zero() {
            let bound = Decimal::from_float_towards(&ball.abs().upper(), 2, Round::Up);
            return Err(Lack::Digit(bound.map(Part::Below)));
        }
        Decimal::from_estimate(&ball.to_estimate(), self.digits).map(Part::Digits).ok_or_else(
            || {
                let known = Magnitude::of(&ball.radius()).bits_below(ball.size());
                match f64::from(bits_for(self.digits)) - known {
                    missing if missing < -f64::from(TIE_BITS) => Lack::Side,
                    missing => Lack::Bits(
                        missing.abs() as u32 * if missing < 0.0 { 3 } else { 1 } + 2 * GUARD_BITS,
                    ),
                }
            },
        )
    }

    /// The answers of `pass`, which is run with more and more bits.
    pub fn reach(&self, mut pass: impl FnMut(u32) -> Result<Pass>) -> Result<Vec<Answer>> {
        let wanted = bits_for(self.digits) + GUARD_BITS;
        let mut bits = wanted;
        loop {
            let Pass { numbers, patience } = pass(bits)?;
            let (blind_limit, limit) =
                (2 * wanted + patience.min(MAX_EXTRA_BITS), 2 * wanted + MAX_EXTRA_BITS);
            let mut needed = bits;
            let mut settled = |x: &Number| match self.part(x) {
                Ok(part) => Ok(Some(part)),
                Err(Lack::Digit(Some(bound))) if bits >= blind_limit => Ok(Some(bound)),
                Err(Lack::Digit(_)) if bits < blind_limit => {
                    needed = needed.max(blind_limit.min(4 * bits));
                    Ok(None)
                }
                Err(Lack::Bits(missing)) if bits < limit => {
                    needed = needed
                        .max(limit.min(bits.saturating_add(missing.max((bits - wanted) / 2))));
                    Ok(None)
                }
                Err(Lack::Side) => Err(Error::Unresolved(format!(
                    "the result, about {x}, lies halfway between two numbers of {} digits; ask for one more",
                    self.digits
                ))),
                Err(_) => Err(Error::Unresolved(format!(
                    "the result is not settled by {bits} bits of precision"
                ))),
            };
            let mut answers = Vec::new();
            for x in &numbers {
                let [real, imag] = x.parts();
                let (value, imaginary) = (settled(&real)?, settled(&imag)?);
                let imaginary = imaginary.filter(|_| !imag.is_zero());
                let is_exact = matches!(
                    (&value, &imaginary),
                    (Some(Part::Fraction(_)), None | Some(Part::Fraction(_)))
                );
                let guarantee = if is_exact { Guarantee::Exact } else { self.guarantee };
                answers.extend(value.map(|value| Answer { value, imaginary, guarantee }));
            }
            if needed == bits {
                return Ok(answers);
            }
            bits = needed;
        }
    }

    /// The same for one number.
    pub fn reach_one(&self, mut pass: impl FnMut(u32) -> Result<(Number, u32)>) -> Result<Answer> {
        let one =
            |bits| pass(bits).map(|(number, patience)| Pass { numbers: vec![number], patience });
        Ok(self.reach(one)?.swap_remove(0))
    }
}
