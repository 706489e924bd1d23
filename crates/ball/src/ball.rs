//! A real ball: how it is made and what can be read from it.

use crate::Estimate;
use crate::bound::Bound;
use crate::midpoint::Midpoint;
use crate::rug::float::{Constant, Round, Special};
use crate::rug::{Float, ops::AssignRound};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// Ends carry this many bits more than the midpoint, so that a short radius is not rounded away.
const END_BITS: u32 = 64;

/// The real numbers within a radius of a midpoint.
///
/// `==` says whether two balls are the same set. To compare the numbers, use [`compare`](Self::compare).
///
/// ```
/// use recwalk_ball::Ball;
/// let x = Ball::new(2, 100).sqrt();
/// assert!((x.square() - 2).contains_zero() && x.radius() < 1e-29);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    /// NaN if, and only if, the radius is infinite.
    pub(crate) mid: Midpoint,
    pub(crate) rad: Bound,
}

impl Ball {
    /// The number `value`, to be worked on with `bits` bits, and at least 2. It is exact if it fits.
    ///
    /// `value` is an integer, an `f64`, or a `Float`, `Integer` or `Rational` or a reference to one.
    pub fn new<T>(value: T, bits: u32) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (mid, rounding) = Midpoint::new(value, bits.max(2));
        Self::rounded(mid, rounding, Bound::ZERO)
    }

    /// π.
    pub fn pi(bits: u32) -> Self {
        Self::new(Constant::Pi, bits)
    }

    /// The ball that says nothing.
    pub fn indeterminate(bits: u32) -> Self {
        Self { mid: Midpoint::new(Special::Nan, bits.max(2)).0, rad: Bound::INFINITE }
    }

    /// 0, which asks no bits of a result.
    pub(crate) const ZERO: Self = Self { mid: Midpoint::ZERO, rad: Bound::ZERO };

    #[inline]
    pub(crate) fn from_parts(mid: impl Into<Midpoint>, rad: Bound) -> Self {
        Self::rounded(mid, Ordering::Equal, rad)
    }

    /// `mid ± rad`, where `mid` was rounded with the outcome `rounding`.
    #[inline]
    pub(crate) fn rounded(mid: impl Into<Midpoint>, rounding: Ordering, rad: Bound) -> Self {
        let mut ball = Self { mid: mid.into(), rad };
        ball.settle(rounding, rad);
        ball
    }

    /// Sets the radius to `rad` plus the `rounding` of the midpoint.
    #[inline]
    pub(crate) fn settle(&mut self, rounding: Ordering, rad: Bound) {
        self.rad =
            if rounding.is_eq() { rad.in_range() } else { rad + Bound::last_place(&self.mid) };
        if !(self.mid.is_finite() && self.rad.is_finite()) {
            self.forget();
        }
    }

    #[cold]
    fn forget(&mut self) {
        *self = Self::indeterminate(self.bits());
    }

    /// `mid ± rad`, where `mid` is itself off by up to one unit of its last place.
    pub(crate) fn within_last_place(mid: Float, rad: Bound) -> Self {
        Self::rounded(mid, Ordering::Less, rad)
    }

    /// The numbers from `low` to `high`.
    pub(crate) fn between(low: &Float, high: &Float, bits: u32) -> Self {
        let mut mid = Midpoint::new(low + high, bits).0;
        mid.shift(-1);
        let gap = |a: &Float, b: &Float| {
            let mut gap = Midpoint::unset(53);
            (*gap).assign_round(a - b, Round::AwayZero);
            Bound::just_above(&gap)
        };
        let rad = gap(high, &mid).max(gap(&mid, low));
        Self::from_parts(mid, rad)
    }

    /// The same numbers and all within |`error`| of them.
    #[must_use]
    pub fn widened(&self, error: &Self) -> Self {
        let error = if error.is_exact() { Bound::just_above(&error.mid) } else { error.most() };
        self.clone().plus_radius(error)
    }

    #[inline]
    pub(crate) fn plus_radius(mut self, rad: Bound) -> Self {
        if !rad.is_zero() {
            self.settle(Ordering::Equal, self.rad + rad);
        }
        self
    }

    /// A ball that holds both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.hull(other, self.bits().max(other.bits()))
    }

    /// A ball of `bits` bits that holds both.
    pub(crate) fn hull(&self, other: &Self, bits: u32) -> Self {
        if !(self.is_finite() && other.is_finite()) {
            return Self::indeterminate(bits);
        }
        let (low, high) =
            (lesser(self.lower(), other.lower()), greater(self.upper(), other.upper()));
        Self::between(&low, &high, bits)
    }

    /// The same numbers, to be worked on with `bits` bits.
    #[must_use]
    pub fn with_bits(&self, bits: u32) -> Self {
        if bits == self.bits() {
            return self.clone();
        }
        let (mid, rounding) = Midpoint::new(&*self.mid, bits.max(2));
        Self::rounded(mid, rounding, self.rad)
    }

    /// The same, in its own storage.
    pub(crate) fn into_bits(mut self, bits: u32) -> Self {
        if bits != self.bits() {
            let rounding = self.mid.set_prec_round(bits.max(2), Round::Nearest);
            self.settle(rounding, self.rad);
        }
        self
    }

    /// The same with at least `bits` bits.
    pub(crate) fn lifted(&self, bits: u32) -> Self {
        self.with_bits(bits.max(self.bits()))
    }

    /// The midpoint within a relative 2⁻⁵², unless it is beyond the range of doubles.
    #[inline]
    pub(crate) fn rough(&self) -> f64 {
        let Some(x) = crate::midpoint::parts(&self.mid).filter(|x| x.exponent.abs() < 900) else {
            return if self.mid.is_zero() { 0.0 } else { self.mid.to_f64() };
        };
        let size = x.limbs[x.limbs.len() - 1] as f64
            * f64::from_bits(((1023 - 64 + x.exponent) as u64) << 52);
        if x.is_negative { -size } else { size }
    }

    /// The bits of the midpoint.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.mid.prec()
    }

    /// The midpoint; NaN if the ball is indeterminate.
    pub fn midpoint(&self) -> Float {
        Float::clone(&self.mid)
    }

    /// The radius; infinite if the ball is indeterminate.
    pub fn radius(&self) -> Float {
        self.rad.to_float()
    }

    /// The midpoint as an exact ball.
    #[must_use]
    pub fn centre(&self) -> Self {
        Self::from_parts(self.mid.clone(), Bound::ZERO)
    }

    fn end(&self, offset: Float, round: Round) -> Float {
        if !self.is_finite() {
            return offset;
        }
        Float::with_val_round(self.bits() + END_BITS, &*self.mid + &offset, round).0
    }

    /// A number that no point is below; −∞ if the ball is indeterminate.
    pub fn lower(&self) -> Float {
        self.end(-self.radius(), Round::Down)
    }

    /// A number that no point is above; +∞ if the ball is indeterminate.
    pub fn upper(&self) -> Float {
        self.end(self.radius(), Round::Up)
    }

    /// The midpoint, with the radius as its error.
    pub fn to_estimate(&self) -> Estimate {
        Estimate::new(self.midpoint(), self.radius())
    }

    /// About the largest |x|, to steer a computation by. It proves nothing.
    pub fn size(&self) -> Magnitude {
        self.most().magnitude()
    }

    /// At least the largest |x|.
    #[inline]
    pub(crate) fn most(&self) -> Bound {
        Bound::above(&self.mid) + self.rad
    }

    /// At most the least |x|.
    #[inline]
    pub(crate) fn least(&self) -> Bound {
        Bound::below(&self.mid).less(self.rad)
    }

    /// Whether the ball is not indeterminate.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.rad.is_finite()
    }

    /// Whether the radius is 0.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.rad.is_zero()
    }

    /// Whether it is exactly 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.mid.is_zero()
    }

    /// Whether 0 may be in the ball.
    pub fn contains_zero(&self) -> bool {
        // The bounds on the midpoint decide all but a near tie.
        self.least().is_zero()
            && (Bound::above(&self.mid) <= self.rad || self.contains(&Float::new(2)))
    }

    /// Whether `x` is in the ball. An indeterminate ball holds everything.
    pub fn contains(&self, x: &Float) -> bool {
        let distance = Float::with_val_round(53, &*self.mid - x, Round::AwayZero).0;
        !self.is_finite() || distance.abs() <= self.radius()
    }

    /// Whether all points are above 0.
    pub fn is_positive(&self) -> bool {
        self.mid.is_sign_positive() && !self.contains_zero()
    }

    /// Whether all points are below 0.
    pub fn is_negative(&self) -> bool {
        self.mid.is_sign_negative() && !self.contains_zero()
    }
}

/// The lesser end, with all its bits. `Float::min` would round it to those of the first.
pub fn lesser(a: Float, b: Float) -> Float {
    if b < a { b } else { a }
}

/// The greater end, with all its bits.
pub fn greater(a: Float, b: Float) -> Float {
    if b > a { b } else { a }
}

impl<const IS_PROVED: bool> From<&Estimate<Float, IS_PROVED>> for Ball {
    /// The value, with the error as its radius.
    fn from(x: &Estimate<Float, IS_PROVED>) -> Self {
        Self::new(&x.value, x.value.prec()).plus_radius(Bound::just_above(&x.error))
    }
}
