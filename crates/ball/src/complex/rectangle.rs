//! A complex ball: how it is made and what can be read from it.

use crate::analytic::{Role, unless_opened};
use crate::bound::Bound;
use crate::rug::{Complex, Float, float::Round, ops::AssignRound};
use crate::{Ball, Estimate};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// The complex numbers whose two parts lie in two real balls.
///
/// ```
/// use recwalk_ball::ComplexBall;
/// let z = ComplexBall::new((3, 4), 100);
/// assert!((z.sqrt() - 2 - ComplexBall::i(100)).contains_zero());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexBall {
    /// Both parts are indeterminate if one is.
    pub(crate) re: Ball,
    pub(crate) im: Ball,
    pub(crate) role: Role,
}

impl ComplexBall {
    /// The number `value`, to be worked on with `bits` bits, and at least 2. It is exact if it fits.
    ///
    /// `value` is what [`Ball::new`] takes, a pair of those, or a `Complex`.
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
    pub(crate) fn with_role(re: Ball, im: Ball, role: Role) -> Self {
        if re.is_finite() && im.is_finite() {
            return Self { re, im, role };
        }
        Self { role, ..Self::indeterminate(re.bits().max(im.bits())) }
    }

    /// A function of this ball that is real on the real axis, given by its parts.
    pub(crate) fn image(&self, re: Ball, im: Ball) -> Self {
        Self::with_role(re, im, self.role)
    }

    /// The same, where it is real.
    pub(crate) fn real_image(&self, re: Ball) -> Self {
        self.image(re, Ball::new(0, 2))
    }

    /// Any other function of this ball.
    pub(crate) fn complex_image(&self, re: Ball, im: Ball) -> Self {
        Self::with_role(re, im, if self.is_marked() { Role::Analytic } else { Role::Value })
    }

    pub(crate) fn unknown(&self) -> Self {
        self.real_image(Ball::indeterminate(self.bits()))
    }

    pub(crate) fn is_marked(&self) -> bool {
        self.role != Role::Value
    }

    /// The imaginary unit.
    pub fn i(bits: u32) -> Self {
        Self::new((0, 1), bits)
    }

    /// The ball that says nothing.
    pub fn indeterminate(bits: u32) -> Self {
        Self { re: Ball::indeterminate(bits), im: Ball::indeterminate(bits), role: Role::Value }
    }

    /// `f` of this ball if that shows `f` to be analytic on it, and otherwise an indeterminate ball.
    ///
    /// Inside `f`, a branch cut that meets the ball gives an indeterminate result, and so does reading
    /// the parts of anything that depends on the argument, on the calling thread.
    ///
    /// With `from_axis`, the result holds the analytic continuation of the values of `f` on the real
    /// axis, which the ball must meet. `abs`, `min`, `max` and `floor` then work away from their
    /// kinks and jumps, and roots and logarithms of negative numbers continue from above.
    ///
    /// ```
    /// use recwalk_ball::{Ball, ComplexBall};
    /// let around = |x| ComplexBall::new(x, 64).widened(&Ball::new(1, 64));
    /// assert!(around(2).analytic_image(false, |z| z.sqrt()).is_finite());
    /// assert!(!around(-2).analytic_image(false, |z| z.sqrt()).is_finite());
    /// ```
    #[must_use]
    pub fn analytic_image(&self, from_axis: bool, f: impl FnOnce(&Self) -> Self) -> Self {
        let role = if from_axis { Role::RealOnAxis } else { Role::Analytic };
        let image = unless_opened(|| f(&Self { role, ..self.clone() }));
        image.map_or_else(|| self.unknown(), |image| Self { role: self.role, ..image })
    }

    /// The real part.
    pub fn real(&self) -> &Ball {
        self.role.open();
        &self.re
    }

    /// The imaginary part.
    pub fn imag(&self) -> &Ball {
        self.role.open();
        &self.im
    }

    /// The midpoint; NaN if the ball is indeterminate.
    pub fn midpoint(&self) -> Complex {
        Complex::from((self.real().midpoint(), self.im.midpoint()))
    }

    /// The radius of a disc about the midpoint that holds the ball.
    pub fn radius(&self) -> Float {
        self.role.open();
        self.rad().to_float()
    }

    /// The midpoint, with the radius as its error.
    pub fn to_estimate(&self) -> Estimate<Complex> {
        Estimate::new(self.midpoint(), self.radius())
    }

    /// The midpoint as an exact ball.
    #[must_use]
    pub fn centre(&self) -> Self {
        Self::from_parts(self.real().centre(), self.im.centre())
    }

    /// The same numbers and all whose parts are within |`error`| of theirs.
    #[must_use]
    pub fn widened(&self, error: &Ball) -> Self {
        self.image(self.re.widened(error), self.im.widened(error))
    }

    /// The same numbers, to be worked on with `bits` bits.
    #[must_use]
    pub fn with_bits(&self, bits: u32) -> Self {
        self.image(self.re.with_bits(bits), self.im.with_bits(bits))
    }

    /// The bits of the midpoint.
    pub fn bits(&self) -> u32 {
        self.re.bits().max(self.im.bits())
    }

    /// Whether the ball is not indeterminate.
    pub fn is_finite(&self) -> bool {
        self.re.is_finite()
    }

    /// Whether 0 may be in the ball.
    pub fn contains_zero(&self) -> bool {
        self.real().contains_zero() && self.im.contains_zero()
    }

    /// Whether `z` is in the ball. An indeterminate ball holds everything.
    pub fn contains(&self, z: &Complex) -> bool {
        self.real().contains(z.real()) && self.im.contains(z.imag())
    }

    /// About the largest |z|, to steer a computation by. It proves nothing.
    pub fn size(&self) -> Magnitude {
        self.role.open();
        self.most().magnitude()
    }

    /// An exact number of a few digits that no |z| exceeds.
    pub fn modulus_bound(&self) -> Ball {
        self.role.open();
        Ball::new(self.most().to_float(), 53)
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub(crate) fn rad(&self) -> Bound {
        if self.im.is_exact() { self.re.rad } else { self.re.rad.hypot(self.im.rad) }
    }

    /// At least the largest |z|.
    pub(crate) fn most(&self) -> Bound {
        self.re.most().hypot(self.im.most())
    }

    /// At most the least |z|.
    pub(crate) fn least(&self) -> Bound {
        self.re.least().hypot_down(self.im.least())
    }

    /// Whether the radius is above 1/256 of the modulus.
    pub(crate) fn is_wide(&self) -> bool {
        self.re.rad.max(self.im.rad) << 8
            > Bound::above(&self.re.mid).max(Bound::above(&self.im.mid))
    }

    /// The midpoint, with no mark and with the same bits in both parts.
    pub(crate) fn point(&self) -> Self {
        let bits = self.bits();
        Self::from_parts(Ball::new(&self.re.mid, bits), Ball::new(&self.im.mid, bits))
    }

    /// f of the ball, from f of its midpoint and a bound on |f′| over it.
    pub(crate) fn by_slope(&self, at_midpoint: Self, slope: impl FnOnce() -> Bound) -> Self {
        let rad = if self.rad().is_zero() { Bound::ZERO } else { self.rad() * slope() };
        self.image(at_midpoint.re.plus_radius(rad), at_midpoint.im.plus_radius(rad))
    }

    /// The points whose parts are at most `limit` in size, which is known to hold the true value.
    pub(crate) fn within(self, limit: Bound) -> Self {
        Self::with_role(self.re.within(limit), self.im.within(limit), self.role)
    }
}

impl From<Ball> for ComplexBall {
    fn from(x: Ball) -> Self {
        Self::from_parts(x, Ball::new(0, 2))
    }
}

impl From<&Ball> for ComplexBall {
    fn from(x: &Ball) -> Self {
        x.clone().into()
    }
}

impl From<&Estimate<Complex>> for ComplexBall {
    /// The value, with the error as the radius of each part.
    fn from(z: &Estimate<Complex>) -> Self {
        let (real_bits, imag_bits) = z.value.prec();
        Self::new(&z.value, real_bits.max(imag_bits)).widened(&Ball::new(&z.error, 53))
    }
}
