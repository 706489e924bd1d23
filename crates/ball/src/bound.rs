//! Radii: numbers from 0 to ∞ with a double's digits, any exponent, and rounding in a stated direction.

use crate::midpoint::{self, Parts};
use crate::rug::{Float, Integer, float::Round};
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

    /// At least `n`.
    #[inline]
    pub fn of_whole(n: u64) -> Self {
        Self::new(n as f64 * if n >> 53 == 0 { 1.0 } else { UP }, 0)
    }

    /// At least |`x`|.
    #[inline]
    pub fn of_integer(x: &Integer) -> Self {
        const LIMB: i64 = gmp_mpfr_sys::gmp::LIMB_BITS as i64;
        match x.as_limbs() {
            [] => Self::ZERO,
            [only] => Self::new(*only as f64 * UP, 0),
            [lower @ .., next, top] => {
                let leading = *top as f64 * (1u128 << LIMB) as f64 + *next as f64 + 1.0;
                Self::new(leading * UP, LIMB * lower.len() as i64)
            }
        }
    }

    /// The product with 2^`exponent`, for one that is not extreme.
    #[inline]
    pub const fn times_power_of_two(self, exponent: i64) -> Self {
        if self.exponent.abs() == EXTREME {
            self
        } else {
            Self { exponent: self.exponent + exponent, ..self }
        }
    }

    /// The least e with `self` < 2ᵉ. It is huge for ∞, and minus that for 0.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// A double that is at least as large.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            _ if self.is_zero() => 0.0,
            exponent if exponent > 1023 => f64::INFINITY,
            exponent => self.fraction * f64::from_bits(((exponent.max(-1000) + 1023) as u64) << 52),
        }
    }

    /// |`x`| from its top limb, rounded the way of `slack`.
    #[inline]
    fn roughly(x: &Float, slack: f64) -> Self {
        const ONE: i64 = 1 << 52;
        let Some(Parts { limbs, exponent, .. }) = midpoint::parts(x) else {
            return Self::without_limbs(x, slack);
        };
        // The top 52 bits convert exactly, and fall short by less than 2⁻⁵¹ of themselves.
        let top = (limbs[limbs.len() - 1] >> 12) as i64 + i64::from(slack > 1.0);
        match top {
            ONE => Self::power_of_two(exponent),
            _ => Self { exponent, fraction: top as f64 / ONE as f64 },
        }
    }

    fn without_limbs(x: &Float, slack: f64) -> Self {
        if x.is_zero() {
            return Self::ZERO;
        }
        let (fraction, exponent) = x.to_f64_exp();
        Self::new(fraction.abs() * slack, exponent.into())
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
        if let Some(Parts { limbs: &[limb], exponent, .. }) = midpoint::parts(x)
            && limb.trailing_zeros() >= 11
        {
            return Self::new((limb >> 11) as f64, exponent - 53);
        }
        let (fraction, exponent) = x.as_abs().to_f64_exp_round(Round::Up);
        Self::new(fraction, exponent.into())
    }

    /// One unit in the last place of `x`, or what an underflow to it can have lost.
    #[inline]
    pub fn last_place(x: &Float) -> Self {
        let place = x.get_exp().map_or(-FLOAT_RANGE, |e| i64::from(e) - i64::from(x.prec()));
        Self::power_of_two(place.max(-FLOAT_RANGE))
    }

    pub fn scaled(self) -> crate::Scaled {
        crate::Scaled { fraction: self.fraction, exponent: self.exponent }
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

    /// The radius of a product, |(a + α)(b + β) − ab| ≤ αb + βa + αβ, normalised only once. 0·∞ is ∞.
    #[inline(always)]
    pub fn of_product(a: Self, alpha: Self, b: Self, beta: Self) -> Self {
        let times = |x: Self, y: Self| Self {
            exponent: x.exponent + y.exponent,
            fraction: x.fraction * y.fraction,
        };
        let (p, q, r) = (times(alpha, b), times(beta, a), times(alpha, beta));
        let exponent = p.exponent.max(q.exponent).max(r.exponent);
        Self::new(
            (p.fraction_at(exponent) + q.fraction_at(exponent) + r.fraction_at(exponent)) * UP,
            exponent,
        )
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

    /// Bounds below and above eˣ, with a margin of 10⁻⁸, for |`x`| ≤ 2²¹.
    pub fn exp(x: f64) -> [Self; 2] {
        // The reduced argument is below 0.35 and off by under 10⁻⁹. Ten terms leave out less than 10⁻¹⁰.
        let twos = (x * std::f64::consts::LOG2_E + 0.5f64.copysign(x)) as i64;
        let reduced = x - twos as f64 * std::f64::consts::LN_2;
        let sum = (1..10).rev().fold(1.0, |sum, k| 1.0 + sum * (reduced / f64::from(k)));
        [1.0 - 2e-8, 1.0 + 2e-8].map(|margin| Self::new(sum * margin, twos))
    }

    /// A point near the middle between `self` and a larger `high`, in units of 2 to the exponent of that, and a
    /// radius that reaches both. It leaves out 0 unless `self` is below 2⁻⁴⁸ of `high`.
    pub fn middle_and_radius(self, high: Self) -> (f64, Self) {
        let low = self.fraction_at(high.exponent);
        let rad = (high.fraction - low) / 2.0 + 2.0 * f64::EPSILON;
        ((high.fraction + low) / 2.0, Self::new(rad, high.exponent))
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
    #[inline]
    pub fn hypot(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [a, b] = [self, other].map(|x| x.fraction_at(exponent));
        Self::new((a * a + b * b).sqrt() * (UP * UP), exponent)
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
