//! Balls as coefficients.

mod product;
mod special;

pub use special::BallCoefficient;

use crate::field::{Field, Function, by_method, short_fraction};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::ops::Range;

macro_rules! ball_arithmetic {
    () => {
        type Block = Vec<Self>;
        const TRACKED: bool = true;
        const SHORT: usize = 12;

        fn ratio(p: i64, q: i64, bits: u32) -> Self {
            if q == 1 { Self::new(p, bits) } else { Self::new(Rational::from((p, q)), bits) }
        }
        fn may_vanish(&self) -> bool {
            self.contains_zero()
        }
        fn plus(&self, other: &Self) -> Self {
            self + other
        }
        fn times(&self, other: &Self) -> Self {
            self * other
        }
        fn over(&self, other: &Self) -> Self {
            self / other
        }
        fn negated(&self) -> Self {
            -self
        }
        fn add_product(&mut self, a: &Self, b: &Self) {
            *self += a * b;
        }
        fn exponential(&self) -> Option<Self> {
            Some(self.exp())
        }
        fn logarithm(&self) -> Option<Self> {
            Some(self.ln()).filter(Self::is_finite)
        }
        fn apply(&self, function: Function) -> Option<Self> {
            Some(by_method!(self, function))
        }
        fn scaled_by(&self, factor: &Rational) -> Self {
            self * factor
        }
        fn magnitude(&self) -> Magnitude {
            self.size()
        }
        fn bits(&self) -> u32 {
            Self::bits(self)
        }
        fn raise_to(&mut self, bits: u32) {
            if bits > Self::bits(self) {
                *self = self.with_bits(bits);
            }
        }
    };
}

impl Field for Ball {
    ball_arithmetic!();

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn power(&self, p: i32, q: u32) -> Option<Self> {
        // The power multiplies the error of the root by up to 2³¹.
        let root = Some(self.with_bits(self.bits() + 40).root(q)).filter(Self::is_finite)?;
        Some(root.pow(p).with_bits(self.bits()))
    }
    fn as_fraction(&self) -> Option<Rational> {
        self.is_exact().then(|| short_fraction(&self.midpoint()))?
    }
    fn long_product(a: &[Self], b: &[Self], range: Range<usize>) -> Option<Vec<Self>> {
        product::long(a, b, range)
    }
}

impl Field for ComplexBall {
    ball_arithmetic!();

    fn vanishes(&self) -> bool {
        self.real().is_zero() && self.imag().is_zero()
    }
    fn power(&self, p: i32, q: u32) -> Option<Self> {
        let exponent = Ball::new(Rational::from((p, q)), self.bits() + 40);
        Some(self.pow(exponent).with_bits(self.bits()))
    }
    fn as_fraction(&self) -> Option<Rational> {
        self.imag().is_zero().then(|| self.real().as_fraction())?
    }
    fn long_product(a: &[Self], b: &[Self], range: Range<usize>) -> Option<Vec<Self>> {
        let parts = |z: &[Self]| -> (Vec<_>, Vec<_>) {
            z.iter().map(|z| (z.real().clone(), z.imag().clone())).unzip()
        };
        let ((p, q), (r, s)) = (parts(a), parts(b));
        let [pr, qs, ps, qr] = [(&p, &r), (&q, &s), (&p, &s), (&q, &r)]
            .map(|(x, y)| product::long(x, y, range.clone()));
        let (real, imag) = (pr?.into_iter().zip(qs?), ps?.into_iter().zip(qr?));
        Some(
            real.zip(imag).map(|((pr, qs), (ps, qr))| Self::from_parts(pr - qs, ps + qr)).collect(),
        )
    }
}
