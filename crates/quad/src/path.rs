//! Paths of straight segments in the complex plane.

use crate::rug::{Complex, Float};
use crate::{ComplexBall, Real};
use recwalk_precision::{Magnitude, Scalar};

/// A point of the complex plane, available to any precision.
///
/// It converts from a `Complex`, from what a [`Real`] converts from, and from a pair of those.
#[derive(Clone, Debug)]
pub struct Point {
    pub(crate) real: Real,
    pub(crate) imag: Real,
}

impl<T: Into<Real>> From<T> for Point {
    fn from(x: T) -> Self {
        Self { real: x.into(), imag: 0.into() }
    }
}

impl<A: Into<Real>, B: Into<Real>> From<(A, B)> for Point {
    fn from((real, imag): (A, B)) -> Self {
        Self { real: real.into(), imag: imag.into() }
    }
}

impl From<Complex> for Point {
    fn from(z: Complex) -> Self {
        z.into_real_imag().into()
    }
}

impl From<&Complex> for Point {
    fn from(z: &Complex) -> Self {
        z.clone().into()
    }
}

impl Point {
    pub(crate) fn is_finite(&self) -> bool {
        self.real.is_finite() && self.imag.is_finite()
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.real.is_rational() && self.imag.is_rational()
    }

    pub(crate) fn size(&self) -> Magnitude {
        self.real.size() + self.imag.size()
    }

    pub(crate) fn ball(&self, bits: u32) -> ComplexBall {
        ComplexBall::from_parts(self.real.ball(bits), self.imag.ball(bits))
    }

    pub(crate) fn minus(&self, other: &Self, bits: u32) -> Complex {
        Complex::from((self.real.minus(&other.real, bits), self.imag.minus(&other.imag, bits)))
    }
}

/// Finite corners, at least two. Corner k is at the parameter t = k.
pub struct Path(pub Vec<Point>);

impl Path {
    pub fn new(corners: impl IntoIterator<Item = impl Into<Point>>) -> Result<Self, String> {
        let corners: Vec<Point> = corners.into_iter().map(Into::into).collect();
        if corners.len() < 2 || !corners.iter().all(Point::is_finite) {
            return Err("a path needs at least two points, all finite".into());
        }
        Ok(Self(corners))
    }

    /// z(t), measured from the nearer corner, and dz/dt.
    pub fn at(&self, t: &Float) -> (Complex, Complex) {
        let corner = |t: Float| (t.to_f64() as usize).min(self.0.len() - 1);
        let (start, nearer) =
            (corner(t.clone().floor()).min(self.0.len() - 2), corner(t.clone().round()));
        let slope = self.0[start + 1].minus(&self.0[start], t.prec());
        let offset = slope.times(&Complex::from(t.clone() - nearer), t.prec());
        let Point { real, imag } = &self.0[nearer];
        let shared = if offset.is_zero() {
            0
        } else {
            self.0[nearer].size().whole_bits_above(Magnitude::of(&offset))
        };
        let bits = t.prec() + shared;
        (Complex::from((real.plus(offset.real(), bits), imag.plus(offset.imag(), bits))), slope)
    }
}
