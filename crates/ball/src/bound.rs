//! Radii: numbers from 0 to ∞ with a double's digits, any exponent, and rounding in a stated direction.

use crate::rug::{Float, float::Round};
use recwalk_precision::Magnitude;
use std::ops::{Add, Div, Mul, Shl};

/// Each covers a few roundings of doubles, which are at most 2⁻⁵³ apiece.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;

/// The exponents of 0 and ∞: far outside MPFR's range, and safe to add.
const EXTREME: i64 = 1 << 60;

/// MPFR's exponents lie within ±this.
const FLOAT_RANGE: i64 = (1 << 30) - 1;

/// `fraction`·2^`exponent`, with 1/2 ≤ `fraction` < 1 unless it is 0 or ∞. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Bound {
    exponent: i64,
    fraction: f64,
}

impl Bound {
    pub const ZERO: Self = Self { exponent: -EXTREME, fraction: 0.0 };
    pub const ONE: Self = Self::power_of_two(0);
    pub const INFINITE: Self = Self { exponent: EXTREME, fraction: f64::INFINITY };

    /// What an underflow can lose.
    pub const LEAST_FLOAT: Self = Self::power_of_two(-FLOAT_RANGE);

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, fraction: 0.5 }
    }

    /// `x`·2^`exponent`, exactly, for an `x` that is not negative or subnormal. NaN counts as ∞.
    #[inline]
    pub fn new(x: f64, exponent: i64) -> Self {
        const EXPONENT_FIELD: u64 = 0x7ff << 52;
        match (x.to_bits() & EXPONENT_FIELD) >> 52 {
            0 => Self::ZERO,
            0x7ff => Self::INFINITE,
            biased => Self {
                exponent: exponent + biased as i64 - 1022,
                fraction: f64::from_bits(x.to_bits() & !EXPONENT_FIELD | 1022 << 52),
            },
        }
    }

    /// |`x`| from its top limb, times `slack`.
    #[inline]
    fn roughly(x: &Float, slack: f64) -> Self {
        let (Some(significand), Some(exponent)) = (x.get_significand(), x.get_exp()) else {
            return if x.is_zero() { Self::ZERO } else { Self::INFINITE };
        };
        let limbs = significand.as_limbs();
        let top = limbs[limbs.len() - 1];
        let lower_limbs = f64::from(u8::from(slack > 1.0));
        Self::new(
            (top as f64 + lower_limbs) * slack,
            i64::from(exponent) - 8 * size_of_val(&top) as i64,
        )
    }

    /// At least |`x`|.
    #[inline]
    pub fn above(x: &Float) -> Self {
        Self::roughly(x, UP)
    }

    /// At most |`x`|.
    #[inline]
    pub fn below(x: &Float) -> Self {
        Self::roughly(x, DOWN)
    }

    /// The least bound that is at least |`x`|.
    pub fn just_above(x: &Float) -> Self {
        let (fraction, exponent) = x.as_abs().to_f64_exp_round(Round::Up);
        Self::new(fraction, exponent.into())
    }

    /// One unit in the last place of `x`, or what an underflow to it can have lost.
    #[inline]
    pub fn last_place(x: &Float) -> Self {
        let place = x.get_exp().map_or(-FLOAT_RANGE, |e| i64::from(e) - i64::from(x.prec()));
        Self::power_of_two(place.max(-FLOAT_RANGE))
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// Whether a float can hold it.
    pub fn is_finite(self) -> bool {
        self.exponent < FLOAT_RANGE
    }

    #[inline]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// The same, raised into the range of floats unless it is 0.
    #[inline]
    pub fn in_range(self) -> Self {
        if self.exponent > -FLOAT_RANGE || self.is_zero() { self } else { Self::LEAST_FLOAT }
    }

    /// A float that is at least as large.
    pub fn to_float(self) -> Float {
        match self {
            _ if self.is_zero() => Float::new(53),
            _ if !self.is_finite() => Float::with_val(53, f64::INFINITY),
            _ => {
                let Self { exponent, fraction } = self.in_range();
                Float::with_val(53, fraction) << exponent as i32
            }
        }
    }

    pub fn magnitude(self) -> Magnitude {
        Magnitude::power_of_two(self.exponent as f64 + self.fraction.log2())
    }

    /// The fraction in units of 2^`exponent`, which is not below its own. Under 2⁻⁶⁴ it is rounded up.
    #[inline]
    fn fraction_at(self, exponent: i64) -> f64 {
        self.fraction * f64::from_bits((1023 - (exponent - self.exponent).min(64) as u64) << 52)
    }

    /// At most `self − other`, or 0.
    pub fn less(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        Self::new((self.fraction - other.fraction_at(self.exponent)) * DOWN, self.exponent)
    }

    /// At most `self · other`.
    pub fn times_down(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * DOWN, self.exponent + other.exponent)
    }

    fn root(self, slack: f64) -> Self {
        let odd = self.exponent.rem_euclid(2);
        Self::new((self.fraction * (1 + odd) as f64).sqrt() * slack, (self.exponent - odd) / 2)
    }

    /// At least the square root.
    pub fn sqrt(self) -> Self {
        self.root(UP)
    }

    /// At most the square root.
    pub fn sqrt_down(self) -> Self {
        self.root(DOWN)
    }

    /// At least √(`self`² + `other`²).
    pub fn hypot(self, other: Self) -> Self {
        (self * self + other * other).sqrt()
    }

    /// At most √(`self`² + `other`²).
    pub fn hypot_down(self, other: Self) -> Self {
        // The three operations under the root overshoot by less than 2⁻⁴⁷.
        (self * self + other * other).root(1.0 - 64.0 * f64::EPSILON)
    }
}

impl Add for Bound {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large;
        }
        Self::new((large.fraction + small.fraction_at(large.exponent)) * UP, large.exponent)
    }
}

impl Mul for Bound {
    type Output = Self;
    /// 0·∞ is ∞.
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl Div for Bound {
    type Output = Self;
    /// 0/0 is ∞.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction * UP, self.exponent - other.exponent)
    }
}

impl Shl<i32> for Bound {
    type Output = Self;
    #[inline]
    fn shl(self, bits: i32) -> Self {
        Self::new(self.fraction, self.exponent.saturating_add(bits.into()))
    }
}
