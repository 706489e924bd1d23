//! The elementary functions of a real ball.
//!
//! A narrow ball gets the value at its midpoint, and its radius times a bound on the derivative. A wide
//! one gets the values at its ends, where the function is monotone.

use super::Operand;
use crate::Ball;
use crate::ball::{greater, lesser};
use crate::bound::Bound;
use crate::elementary;
use crate::midpoint::Midpoint;
use crate::rug::Float;
use std::ops::Shl;

/// A ball is wide if its radius is above this share of the scale on which a function changes. Below
/// it, the bound by the derivative is within 0.4% of the best.
const WIDE: Bound = Bound::power_of_two(-8);

impl Ball {
    /// Whether the radius is not small beside the midpoint.
    #[inline]
    pub(crate) fn is_wide(&self) -> bool {
        let is_plainly_narrow = self
            .mid
            .get_exp()
            .is_some_and(|exponent| self.rad.exponent() + 9 < i64::from(exponent));
        !is_plainly_narrow && self.rad > WIDE * Bound::above(&self.mid)
    }

    /// The ends, as exact balls.
    fn ends(&self) -> [Self; 2] {
        [self.lower(), self.upper()].map(|end| Self::from_parts(end, Bound::ZERO))
    }

    /// Doubles just beyond the ends of a wide ball, if they are within ±2²⁰.
    fn ends_in_doubles(&self) -> Option<[f64; 2]> {
        /// Above the rounding of the midpoint and of the two sums.
        const SLACK: f64 = 1e-9;
        let (mid, rad) = (self.mid.to_f64(), self.rad.to_f64() + SLACK);
        (self.most() < Bound::power_of_two(20)).then_some([mid - rad, mid + rad])
    }

    /// The numbers from `low` to `high`, which are not close, and well inside the range of floats.
    fn between_bounds(low: Bound, high: Bound, bits: u32) -> Self {
        let (middle, rad) = low.middle_and_radius(high);
        Self::new(middle, bits).shl(high.exponent() as i32).plus_radius(rad)
    }

    /// `f` of the ball, for a monotone `f`, from its ends.
    pub(crate) fn by_ends(&self, f: impl Fn(&Self) -> Self) -> Self {
        if !self.is_finite() {
            return self.clone();
        }
        let [low, high] = self.ends().map(|end| f(&end));
        low.hull(&high, self.bits())
    }

    /// A monotone `formula`, in which the argument may occur more than once.
    pub(crate) fn monotone(&self, formula: impl Fn(&Self) -> Self) -> Self {
        if self.is_wide() || self.rad > WIDE { self.by_ends(formula) } else { formula(self) }
    }

    /// 1/x.
    #[must_use]
    pub fn recip(&self) -> Self {
        if self.is_wide() && !self.contains_zero() { self.by_ends(|x| 1 / x) } else { 1 / self }
    }

    /// x².
    #[must_use]
    pub fn square(&self) -> Self {
        if !self.is_wide() {
            return self * self;
        }
        let (least, most) = (self.least(), self.most());
        let low = Some(least.times_down(least)).filter(|&low| low > Bound::LEAST_FLOAT);
        Self::between(
            &low.unwrap_or(Bound::ZERO).to_float(),
            &(most * most).to_float(),
            self.bits(),
        )
    }

    /// √x; indeterminate if x may be negative.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        if self.is_wide() {
            return self.by_ends(Self::sqrt);
        }
        let (mid, rounding) = Midpoint::root(&self.mid, self.bits());
        let rad =
            if self.is_exact() { self.rad } else { self.rad / (self.least().sqrt_down() << 1) };
        Self::rounded(mid, rounding, rad)
    }

    /// The real `n`-th root; indeterminate if `n` is 0, or even while x may be negative.
    #[must_use]
    pub fn root(&self, n: u32) -> Self {
        let at = |x: &Self| Self::new(x.mid.root_ref(n), x.bits());
        if self.is_exact() { at(self) } else { self.by_ends(at) }
    }

    /// xʸ. Unless y is exactly a whole number, x must be positive, or not negative with a positive y.
    #[must_use]
    pub fn pow(&self, y: impl Operand) -> Self {
        let (y, bits) = as_exponent(y, self.bits());
        let x = self.with_bits(bits + guard_for_power(&y));
        let power = match y.as_whole() {
            Some(n) => x.whole_power(n),
            None if y.is_positive() && x.contains_zero() && x.lower() >= 0 => {
                let [_, high] = x.ends();
                if high.is_zero() { high } else { (high.ln() * y).exp().union(&Self::new(0, 2)) }
            }
            None => (x.ln() * y).exp(),
        };
        power.with_bits(bits)
    }

    /// The whole number that it is exactly.
    pub(crate) fn as_whole(&self) -> Option<i64> {
        let is_whole = self.is_exact() && self.mid.is_integer() && self.mid.get_exp() < Some(64);
        let is_double = self.mid.get_exp() <= Some(53);
        is_whole.then(|| {
            if is_double { Some(self.mid.to_f64() as i64) } else { self.mid.to_integer()?.to_i64() }
        })?
    }

    /// xⁿ, with no bits to guard it.
    pub(crate) fn whole_power(&self, n: i64) -> Self {
        if n < 0 {
            self.recip().natural_power(n.unsigned_abs())
        } else {
            self.natural_power(n.unsigned_abs())
        }
    }

    fn natural_power(&self, n: u64) -> Self {
        let power = |x: &Self| by_squaring(x, n, Self::square, |a, b| a * b);
        match n {
            0 if self.is_finite() => Self::new(1, self.bits()),
            0 => self.clone(),
            _ if !self.is_wide() => power(self),
            _ if n.is_multiple_of(2) => self.abs().by_ends(power),
            _ => self.by_ends(power),
        }
    }

    /// eˣ.
    #[must_use]
    pub fn exp(&self) -> Self {
        if self.rad > WIDE {
            return self.ends_in_doubles().map_or_else(
                || self.by_ends(Self::exp),
                |[low, high]| {
                    Self::between_bounds(Bound::exp(low)[0], Bound::exp(high)[1], self.bits())
                },
            );
        }
        if self.is_zero() {
            return Self::new(1, self.bits());
        }
        let value = Self::within_last_place(elementary::exp(&*self.mid), Bound::ZERO);
        // eʳ − 1 ≤ r(1 + r).
        let rad = value.most() * self.rad * (Bound::ONE + self.rad);
        value.plus_radius(rad)
    }

    /// ln x; indeterminate unless x is positive.
    #[must_use]
    pub fn ln(&self) -> Self {
        if self.is_wide() {
            return self.by_ends(Self::ln);
        }
        let (mid, rad) = (elementary::ln(&*self.mid), self.rad / self.least());
        if *self.mid == 1 { Self::from_parts(mid, rad) } else { Self::within_last_place(mid, rad) }
    }

    /// The bits that eˣ − 1 and ln(1 + x) lose; `None` if both are x ± x² to all the bits there are.
    pub(crate) fn bits_lost_beside_one(most: Bound, bits: u32) -> Option<u32> {
        let lost = (-most.magnitude().log2()).max(0.0) as u32;
        (lost <= bits).then(|| lost + 4)
    }

    fn beside_one(&self, formula: impl Fn(Self) -> Self) -> Self {
        self.monotone(|x| match Self::bits_lost_beside_one(x.most(), x.bits()) {
            Some(lost) => formula(x.with_bits(x.bits() + lost)).with_bits(x.bits()),
            None => x.clone().plus_radius(x.most() * x.most()),
        })
    }

    /// eˣ − 1, without the cancellation.
    #[must_use]
    pub fn exp_m1(&self) -> Self {
        self.beside_one(|x| x.exp() - 1)
    }

    /// ln(1 + x), without the cancellation.
    #[must_use]
    pub fn ln_1p(&self) -> Self {
        self.beside_one(|x| (x + 1).ln())
    }

    /// (sin x, cos x).
    pub fn sin_cos(&self) -> (Self, Self) {
        let bits = self.bits();
        let anything = || Self::from_parts(Float::new(bits), Bound::ONE);
        if !self.is_finite() || self.is_zero() {
            return (self.clone(), self + 1);
        }
        if self.rad >= Bound::ONE << 1 {
            return (anything(), anything());
        }
        let (sin, cos) = elementary::sin_cos(&self.mid);
        if sin.is_nan() {
            return (anything(), anything());
        }
        let [sin, cos] = [sin, cos].map(|mid| Self::within_last_place(mid, Bound::ZERO));
        // Taylor's formula, with a second derivative of at most 1.
        let [for_sin, for_cos] =
            [&cos, &sin].map(|slope| self.rad * (slope.most() + (self.rad << -1)));
        (sin.plus_radius(for_sin).within(Bound::ONE), cos.plus_radius(for_cos).within(Bound::ONE))
    }

    /// The points that are at most `limit` in size, if the ball is wide enough for that to matter.
    pub(crate) fn within(self, limit: Bound) -> Self {
        if self.rad < WIDE * limit || self.most() <= limit || !limit.is_finite() {
            return self;
        }
        let limit = limit.to_float();
        let (low, high) = (greater(self.lower(), -limit.clone()), lesser(self.upper(), limit));
        Self::between(&low, &high, self.bits())
    }

    /// sin x.
    #[must_use]
    pub fn sin(&self) -> Self {
        self.one_wave(elementary::sin).unwrap_or_else(|| self.sin_cos().0)
    }

    /// cos x.
    #[must_use]
    pub fn cos(&self) -> Self {
        self.one_wave(elementary::cos).unwrap_or_else(|| self.sin_cos().1)
    }

    /// The sine or the cosine of a narrow ball without the other, with the slope from the value.
    fn one_wave(&self, wave: fn(&Float) -> Float) -> Option<Self> {
        /// Where the slope is below the root of this, the value cannot tell how small it is.
        const FLAT: Bound = Bound::power_of_two(-20);
        let is_narrow = self.rad < FLAT
            && self.bits() >= 53
            && self.mid.get_exp().is_some_and(|exponent| (0..20).contains(&exponent));
        let value = Self::within_last_place(is_narrow.then(|| wave(&self.mid))?, Bound::ZERO);
        let slope_squared = (Bound::ONE + FLAT).less(value.least().times_down(value.least()));
        (slope_squared > FLAT << 4)
            .then(|| value.plus_radius(self.rad * (slope_squared.sqrt() + self.rad)))
    }

    /// tan x.
    #[must_use]
    pub fn tan(&self) -> Self {
        let (sin, cos) = self.sin_cos();
        sin / cos
    }

    /// atan x.
    #[must_use]
    pub fn atan(&self) -> Self {
        if self.rad > WIDE && self.is_wide() {
            return self.by_ends(Self::atan);
        }
        if self.is_zero() {
            return self.clone();
        }
        let slope = Bound::ONE.min(Bound::ONE / self.least().times_down(self.least()));
        Self::within_last_place(elementary::atan(&*self.mid), self.rad * slope)
    }

    /// (sinh x, cosh x).
    pub fn sinh_cosh(&self) -> (Self, Self) {
        let both = |x: &Self| {
            // With m = exp |x| − 1 nothing cancels.
            let is_negative = x.mid.is_sign_negative();
            let m = if is_negative { (-x).exp_m1() } else { x.exp_m1() };
            let falling = (&m + 1).recip();
            let sinh = (&m * &falling + m) >> 1;
            let cosh = falling + &sinh;
            (if is_negative { -sinh } else { sinh }, cosh)
        };
        if self.rad <= WIDE {
            return both(self);
        }
        if let Some([low, high]) = self.ends_in_doubles() {
            let (near, far) = (low.max(-high).max(0.0), high.max(-low));
            let cosh = |x: f64, side: usize| Bound::exp(x)[side] + Bound::exp(-x)[side];
            // The sum of the lower bounds is rounded up by far less than their margin.
            let cosh = Self::between_bounds(cosh(near, 0), cosh(far, 1), self.bits()) >> 1;
            return ((self.exp() - (-self).exp()) >> 1, cosh);
        }
        let [(low_sinh, low_cosh), (high_sinh, high_cosh)] = self
            .ends()
            .map(|end| both(&end))
            .map(|(s, c)| (s.with_bits(self.bits()), c.with_bits(self.bits())));
        let cosh = low_cosh.union(&high_cosh);
        (
            low_sinh.union(&high_sinh),
            if self.contains_zero() { cosh.union(&Self::new(1, 2)) } else { cosh },
        )
    }

    /// sinh x.
    #[must_use]
    pub fn sinh(&self) -> Self {
        self.sinh_cosh().0
    }

    /// cosh x.
    #[must_use]
    pub fn cosh(&self) -> Self {
        self.sinh_cosh().1
    }

    /// tanh x.
    #[must_use]
    pub fn tanh(&self) -> Self {
        self.monotone(|x| {
            let sign = if x.mid.is_sign_negative() { 1 } else { -1 };
            let m = (x * (2 * sign)).exp_m1();
            &m / (&m + 2) * sign
        })
    }
}

/// An exponent as a ball that holds any word exactly, and the bits of a power of a base with `bits`.
pub fn as_exponent(y: impl Operand, bits: u32) -> (Ball, u32) {
    (y.to_ball(bits + 64), y.viewed(bits, |y| y.bits.max(bits)))
}

/// Bits that xʸ loses to the rounding of ln x, or of the powers on the way.
pub fn guard_for_power(y: &Ball) -> u32 {
    y.most().exponent().clamp(0, 64) as u32 + 8
}

/// xⁿ for n ≥ 1.
pub fn by_squaring<T: Clone>(
    x: &T,
    n: u64,
    square: impl Fn(&T) -> T,
    times: impl Fn(T, &T) -> T,
) -> T {
    let step = |power: &T, bit: u32| {
        if n >> bit & 1 == 1 { times(square(power), x) } else { square(power) }
    };
    let mut bits = (0..n.ilog2()).rev();
    let first = bits.next().map_or_else(|| x.clone(), |bit| step(x, bit));
    bits.fold(first, |power, bit| step(&power, bit))
}
