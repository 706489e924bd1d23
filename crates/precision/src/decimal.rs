//! Correctly rounded decimals.

use crate::{Estimate, Magnitude};
use rug::{Float, Integer, Rational, float::Round, ops::Pow};
use std::{cmp::Ordering, fmt};

/// With g further digits, one value in about 10ᵍ is still too near a boundary to round. The first
/// two steps serve single values and tables; the rest are for values that are nearly ties.
const GUARD_DIGITS: [u32; 5] = [2, 4, 12, 50, 200];

/// A number rounded to a given count of significant digits: to nearest, ties to even, unless stated.
///
/// It prints in positional form from 10⁻⁵ up to where zeros would have to be appended, and with
/// an exponent (`3.56e-22`) elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    digits: String,
    /// The power of ten of the leading digit.
    exponent: i64,
}

impl Decimal {
    fn zero() -> Self {
        Self { negative: false, digits: "0".into(), exponent: 0 }
    }

    /// Rounds a float, taken as exact, to at least one digit. `None` if it is infinite or NaN.
    pub fn from_float(x: &Float, digits: u32) -> Option<Self> {
        Self::from_float_towards(x, digits, Round::Nearest)
    }

    /// As [`from_float`](Self::from_float), in the direction `round`.
    pub fn from_float_towards(x: &Float, digits: u32, round: Round) -> Option<Self> {
        if x.is_zero() {
            return Some(Self::zero());
        }
        let (negative, digits, exponent) =
            x.to_sign_string_exp_round(10, Some(digits.max(1) as usize), round);
        Some(Self { negative, digits, exponent: i64::from(exponent?) - 1 })
    }

    /// Rounds a fraction to at least one digit.
    pub fn from_rational(x: &Rational, digits: u32) -> Self {
        if x.is_zero() {
            return Self::zero();
        }
        let count = digits.max(1) as usize;
        let bits =
            i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits());
        // Start below the true exponent and go up until the integer part has `count` digits.
        let mut exponent = ((bits - 1) as f64 * std::f64::consts::LOG10_2).floor() as i64 - 1;
        loop {
            let shift = count as i64 - 1 - exponent;
            let power = Integer::from(10).pow(shift.unsigned_abs() as u32);
            let mut top = x.numer().clone().abs();
            let mut bottom = x.denom().clone();
            if shift >= 0 {
                top *= power;
            } else {
                bottom *= power;
            }
            let (mut whole, rest) = top.div_rem(bottom.clone());
            match (rest << 1u32).cmp(&bottom) {
                Ordering::Greater => whole += 1,
                Ordering::Equal if whole.is_odd() => whole += 1,
                _ => {}
            }
            let digits = whole.to_string();
            if digits.len() == count {
                return Self { negative: x.is_negative(), digits, exponent };
            }
            exponent += 1;
        }
    }

    /// The digits on which the whole error bar agrees; `None` if it holds a rounding boundary.
    pub fn from_estimate(x: &Estimate, digits: u32) -> Option<Self> {
        let bits = x.value.prec() + 8;
        let low = Float::with_val_round(bits, &x.value - &x.error, Round::Down).0;
        let high = Float::with_val_round(bits, &x.value + &x.error, Round::Up).0;
        let rounded = Self::from_float(&low, digits)?;
        (rounded == Self::from_float(&high, digits)?).then_some(rounded)
    }

    /// The numbers one unit of the last digit below and above it. Whatever rounds to it lies between them.
    pub fn neighbours(&self) -> [Self; 2] {
        if *self == Self::zero() {
            return [Self::zero(), Self::zero()];
        }
        let whole: Integer = self.digits.parse().expect("it holds digits only");
        let moved = |by: i32| match Integer::from(&whole + by).to_string() {
            digits if digits == "0" => Self::zero(),
            digits => {
                let gained = digits.len() as i64 - self.digits.len() as i64;
                Self { digits, exponent: self.exponent + gained, ..*self }
            }
        };
        if self.negative { [1, -1] } else { [-1, 1] }.map(moved)
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    /// Rounds every result of `compute`, which is called with more and more working digits until
    /// no error bar holds a rounding boundary.
    ///
    /// Gives `Ok(None)` if 200 further digits do not settle it, as for an exact tie or a zero.
    ///
    /// # Errors
    /// Those of `compute`.
    pub fn settle<E>(
        digits: u32,
        mut compute: impl FnMut(u32) -> Result<Vec<Estimate>, E>,
    ) -> Result<Option<Vec<Self>>, E> {
        for guard in GUARD_DIGITS {
            let estimates = compute(digits.saturating_add(guard))?;
            let rounded: Option<_> =
                estimates.iter().map(|x| Self::from_estimate(x, digits)).collect();
            if rounded.is_some() {
                return Ok(rounded);
            }
        }
        Ok(None)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { digits, exponent, .. } = self;
        let point = |at: usize| match digits.split_at(at) {
            (whole, "") => whole.to_owned(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let text = match *exponent {
            -5..0 => format!("0.{}{digits}", "0".repeat((-1 - exponent) as usize)),
            e if (0..digits.len() as i64).contains(&e) => point(e as usize + 1),
            e => format!("{}e{e}", point(1)),
        };
        write!(f, "{}{text}", if self.negative { "-" } else { "" })
    }
}

impl<const IS_PROVED: bool> fmt::Display for Estimate<Float, IS_PROVED> {
    /// Writes `value ± error`, leaving out the digits of the value that the error swamps.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = Magnitude::of(&self.error).bits_below(Magnitude::of(&self.value));
        let known = known.min(self.value.prec().into());
        let digits = (known * std::f64::consts::LOG10_2).max(1.0) as u32;
        let show = |x: &Float, digits| {
            Decimal::from_float(x, digits).map_or_else(|| x.to_f64().to_string(), |d| d.to_string())
        };
        write!(f, "{} ± {}", show(&self.value, digits), show(&self.error, 2))
    }
}
