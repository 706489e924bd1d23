//! How a complex ball is made, and what can be read from it.

use crate::rectangle::Rectangle;
use crate::rug::{Complex, Float, float::Round, ops::AssignRound};
use crate::{Ball, ComplexBall, Estimate};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;
use std::fmt;

impl ComplexBall {
    /// The number `value`, to be worked on with `bits` bits, and at least 2. It is exact if it fits.
    ///
    /// `value` is what [`Ball::new`] takes, a pair of those, or a `Complex`.
    pub fn new<T>(value: T, bits: u32) -> Self
    where
        Complex: AssignRound<T, Round = (Round, Round), Ordering = (Ordering, Ordering)>,
    {
        Self::unmarked(Rectangle::new(value, bits))
    }

    /// `real + i·imag`.
    pub fn from_parts(real: Ball, imag: Ball) -> Self {
        Self::unmarked(Rectangle::from_parts(real, imag))
    }

    /// The imaginary unit.
    pub fn i(bits: u32) -> Self {
        Self::new((0, 1), bits)
    }

    /// The ball that says nothing.
    pub fn indeterminate(bits: u32) -> Self {
        Self::unmarked(Rectangle::indeterminate(bits))
    }

    /// The same numbers and all whose parts are within |`error`| of theirs.
    #[must_use]
    pub fn widened(&self, error: &Ball) -> Self {
        self.map(|z| z.widened(error))
    }

    /// The same numbers, to be worked on with `bits` bits.
    #[must_use]
    pub fn with_bits(&self, bits: u32) -> Self {
        self.map_to(bits.max(2), |z| z.with_bits(bits))
    }

    /// The real part.
    pub fn real(&self) -> &Ball {
        &self.read_parts().re
    }

    /// The imaginary part.
    pub fn imag(&self) -> &Ball {
        &self.read_parts().im
    }

    /// |z|, as a real ball.
    pub fn modulus(&self) -> Ball {
        self.read_parts().modulus()
    }

    /// An exact number of a few digits that no |z| exceeds.
    pub fn modulus_bound(&self) -> Ball {
        self.read().modulus_bound()
    }

    /// The midpoint; NaN if the ball is indeterminate.
    pub fn midpoint(&self) -> Complex {
        self.read().midpoint()
    }

    /// The radius of a disc about the midpoint that holds the ball.
    pub fn radius(&self) -> Float {
        self.read().rad().to_float()
    }

    /// About that radius, at no allocation.
    pub fn radius_size(&self) -> Magnitude {
        self.read().rad().magnitude()
    }

    /// The midpoint, with the radius as its error.
    pub fn to_estimate(&self) -> Estimate<Complex> {
        Estimate::new(self.midpoint(), self.radius())
    }

    /// The midpoint as an exact ball.
    #[must_use]
    pub fn centre(&self) -> Self {
        let z = self.read();
        Self::from_parts(z.re.centre(), z.im.centre())
    }

    /// Whether the ball is not indeterminate.
    pub fn is_finite(&self) -> bool {
        self.read().is_finite()
    }

    /// Whether 0 may be in the ball.
    pub fn contains_zero(&self) -> bool {
        let z = self.read();
        z.re.contains_zero() && z.im.contains_zero()
    }

    /// Whether `z` is in the ball. An indeterminate ball holds everything.
    pub fn contains(&self, z: &Complex) -> bool {
        let ball = self.read();
        ball.re.contains(z.real()) && ball.im.contains(z.imag())
    }

    /// About the largest |z|, to steer a computation by. It proves nothing.
    pub fn size(&self) -> Magnitude {
        self.read().size()
    }
}

impl PartialEq for ComplexBall {
    /// Whether the two are the same set.
    fn eq(&self, other: &Self) -> bool {
        let (z, w) = (self.read(), other.read());
        z.re == w.re && z.im == w.im
    }
}

impl fmt::Debug for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let z = self.read();
        f.debug_struct("ComplexBall").field("re", &z.re).field("im", &z.im).finish()
    }
}

impl From<Ball> for ComplexBall {
    fn from(x: Ball) -> Self {
        Self::unmarked(x.into())
    }
}

impl From<&Ball> for ComplexBall {
    fn from(x: &Ball) -> Self {
        x.clone().into()
    }
}

impl<const IS_PROVED: bool> From<&Estimate<Complex, IS_PROVED>> for ComplexBall {
    /// The value, with the error as the radius of each part.
    fn from(z: &Estimate<Complex, IS_PROVED>) -> Self {
        let (real_bits, imag_bits) = z.value.prec();
        Self::new(&z.value, real_bits.max(imag_bits)).widened(&Ball::new(&z.error, 53))
    }
}
