//! A rectangle: how it is made and measured.

use crate::Ball;
use crate::bound::Bound;
use crate::rug::{Complex, float::Round, ops::AssignRound};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// Whether a rectangle is a mere value, or the image of a region under an analytic function.
///
/// A proof by Cauchy's formula needs the second, and an operation that is not analytic on such an image
/// gives an indeterminate one. A result has the last role among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// No more is asked of it than that it holds the true values.
    Value,
    /// An analytic function of the variable that is real where the variable is.
    RealOnAxis,
    /// Any analytic function of the variable.
    Analytic,
}

/// The complex numbers whose two parts lie in two real balls.
#[derive(Clone, Debug, PartialEq)]
pub struct Rectangle {
    /// Both parts are indeterminate if one is.
    pub re: Ball,
    pub im: Ball,
    pub role: Role,
}

impl Rectangle {
    pub fn new<T>(value: T, bits: u32) -> Self
    where
        Complex: AssignRound<T, Round = (Round, Round), Ordering = (Ordering, Ordering)>,
    {
        let (mid, rounding) = Complex::with_val_round(bits.max(2), value, Default::default());
        let (re, im) = mid.into_real_imag();
        Self::from_parts(
            Ball::rounded(re, rounding.0, Bound::ZERO),
            Ball::rounded(im, rounding.1, Bound::ZERO),
        )
    }

    /// `real + i·imag`.
    pub fn from_parts(real: Ball, imag: Ball) -> Self {
        Self::with_role(real, imag, Role::Value)
    }

    #[inline]
    pub fn with_role(re: Ball, im: Ball, role: Role) -> Self {
        if re.is_finite() && im.is_finite() {
            return Self { re, im, role };
        }
        Self { role, ..Self::indeterminate(re.bits().max(im.bits())) }
    }

    /// A function of this ball that is real on the real axis, given by its parts.
    pub fn image(&self, re: Ball, im: Ball) -> Self {
        Self::with_role(re, im, self.role)
    }

    /// The same, where it is real.
    #[inline]
    pub fn real_image(&self, re: Ball) -> Self {
        self.image(re, Ball::ZERO)
    }

    /// Any other function of this ball.
    pub fn complex_image(&self, re: Ball, im: Ball) -> Self {
        Self::with_role(re, im, if self.must_be_analytic() { Role::Analytic } else { Role::Value })
    }

    pub fn unknown(&self) -> Self {
        self.real_image(Ball::indeterminate(self.bits()))
    }

    pub fn must_be_analytic(&self) -> bool {
        self.role != Role::Value
    }

    /// The ball that says nothing.
    pub fn indeterminate(bits: u32) -> Self {
        Self { re: Ball::indeterminate(bits), im: Ball::indeterminate(bits), role: Role::Value }
    }

    pub fn midpoint(&self) -> Complex {
        Complex::from((self.re.midpoint(), self.im.midpoint()))
    }

    /// The same numbers and all whose parts are within |`error`| of theirs.
    pub fn widened(&self, error: &Ball) -> Self {
        // What is added need not be real.
        self.complex_image(self.re.widened(error), self.im.widened(error))
    }

    /// The same numbers, to be worked on with `bits` bits.
    pub fn with_bits(&self, bits: u32) -> Self {
        let im = if self.is_real() { Ball::ZERO } else { self.im.with_bits(bits) };
        self.image(self.re.with_bits(bits), im)
    }

    /// The same, in its own storage.
    pub fn into_bits(self, bits: u32) -> Self {
        let im = if self.is_real() { Ball::ZERO } else { self.im.into_bits(bits) };
        Self::with_role(self.re.into_bits(bits), im, self.role)
    }

    /// The same with at least `bits` bits.
    pub fn lifted(&self, bits: u32) -> Self {
        self.with_bits(bits.max(self.bits()))
    }

    /// The same numbers and all within `error` of them, or only the real ones.
    pub fn plus_error(self, error: Bound, is_real: bool) -> Self {
        let im = if is_real { self.im } else { self.im.plus_radius(error) };
        Self::with_role(self.re.plus_radius(error), im, self.role)
    }

    pub fn plus_radius(self, rad: Bound) -> Self {
        self.plus_error(rad, false)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_parts(self.re.union(&other.re), self.im.union(&other.im))
    }

    /// The midpoint in doubles, to steer by.
    pub fn rough(&self) -> (f64, f64) {
        (self.re.rough(), self.im.rough())
    }

    /// The same times a power of 2, which doubles can hold.
    pub fn direction(&self) -> (f64, f64) {
        (self.clone() >> self.most().exponent().clamp(-(1 << 30), 1 << 30) as i32).rough()
    }

    /// The whole number that it is exactly.
    pub fn as_whole(&self) -> Option<i64> {
        self.is_real().then(|| self.re.as_whole())?
    }

    /// The same, unless it depends on the variable of a proof.
    pub fn as_constant_whole(&self) -> Option<i64> {
        self.as_whole().filter(|_| !self.must_be_analytic())
    }

    pub fn is_exact_half_or_whole(&self) -> bool {
        self.rad().is_zero() && (self.clone() << 1).as_whole().is_some()
    }

    /// At most its distance from the negative axis and from 0.
    pub fn distance_from_cut(&self) -> Bound {
        if self.re.is_positive() { self.least() } else { self.im.least() }
    }

    /// The bits of the midpoint.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.re.bits().max(self.im.bits())
    }

    /// Whether the ball is not indeterminate.
    pub fn is_finite(&self) -> bool {
        self.re.is_finite()
    }

    /// About the largest |z|.
    pub fn size(&self) -> Magnitude {
        self.most().magnitude()
    }

    /// An exact number of a few digits that no |z| exceeds.
    pub fn modulus_bound(&self) -> Ball {
        Ball::new(self.most().to_float(), 53)
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn rad(&self) -> Bound {
        if self.im.is_exact() { self.re.rad } else { self.re.rad.hypot(self.im.rad) }
    }

    /// At least the largest |z|.
    pub fn most(&self) -> Bound {
        if self.is_real() { self.re.most() } else { self.re.most().hypot(self.im.most()) }
    }

    /// At most the least |z|.
    pub fn least(&self) -> Bound {
        if self.is_real() { self.re.least() } else { self.re.least().hypot_down(self.im.least()) }
    }

    /// Whether the radius is above 1/256 of the modulus.
    pub fn is_wide(&self) -> bool {
        self.re.rad.max(self.im.rad) << 8
            > Bound::above(&self.re.mid).max(Bound::above(&self.im.mid))
    }

    /// The midpoint, with no mark and with the same bits in both parts.
    pub fn point(&self) -> Self {
        let bits = self.bits();
        Self::from_parts(Ball::new(&*self.re.mid, bits), Ball::new(&*self.im.mid, bits))
    }

    /// f of the ball, from f of its midpoint and a bound on |f′| over it.
    pub fn by_slope(&self, at_midpoint: Self, slope: impl FnOnce() -> Bound) -> Self {
        let rad = if self.rad().is_zero() { Bound::ZERO } else { self.rad() * slope() };
        self.image(at_midpoint.re.plus_radius(rad), at_midpoint.im.plus_radius(rad))
    }

    /// The points whose parts are at most `limit` in size, which is known to hold the true value.
    pub fn within(self, limit: Bound) -> Self {
        Self::with_role(self.re.within(limit), self.im.within(limit), self.role)
    }
}

impl From<Ball> for Rectangle {
    fn from(x: Ball) -> Self {
        Self::from_parts(x, Ball::ZERO)
    }
}

impl From<&Ball> for Rectangle {
    fn from(x: &Ball) -> Self {
        x.clone().into()
    }
}
