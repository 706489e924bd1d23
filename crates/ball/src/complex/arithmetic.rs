//! The operators on complex balls.
//!
//! They work in the storage of their left operand: at 100 digits an allocation costs as much as a sum.

use super::operand::{ComplexOperand, Parts, Sealed};
use crate::analytic::Role;
use crate::bound::Bound;
use crate::{Ball, ComplexBall};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

impl ComplexBall {
    /// Lets `operation` change the parts, and settles the role and whether the result is finite.
    #[inline]
    fn combine(&mut self, other: impl Sealed, operation: impl FnOnce(&mut Self, Parts)) {
        other.with_parts(self.bits(), |other| {
            self.role = self.parts(0).joint_role(other);
            operation(self, other);
        });
        if !(self.re.is_finite() && self.im.is_finite()) {
            *self = self.unknown();
        }
    }
}

impl<T: ComplexOperand> AddAssign<T> for ComplexBall {
    fn add_assign(&mut self, other: T) {
        self.combine(other, |a, b| {
            a.re += b.re;
            if let Some(im) = b.im {
                a.im += im;
            }
        });
    }
}

impl<T: ComplexOperand> SubAssign<T> for ComplexBall {
    fn sub_assign(&mut self, other: T) {
        self.combine(other, |a, b| {
            a.re -= b.re;
            if let Some(im) = b.im {
                a.im -= im;
            }
        });
    }
}

impl<T: ComplexOperand> MulAssign<T> for ComplexBall {
    fn mul_assign(&mut self, other: T) {
        self.combine(other, |a, b| match (a.is_real(), b.im) {
            (true, None) => a.re *= b.re,
            (false, None) => {
                a.re *= b.re;
                a.im *= b.re;
            }
            (true, Some(b_im)) => {
                a.im = &a.re * b_im;
                a.re *= b.re;
            }
            (false, Some(b_im)) => {
                let (re_im, im_im) = (&a.re * b_im, &a.im * b_im);
                a.re *= b.re;
                a.re -= im_im;
                a.im *= b.re;
                a.im += re_im;
            }
        });
    }
}

impl<T: ComplexOperand> DivAssign<T> for ComplexBall {
    fn div_assign(&mut self, other: T) {
        let divisor = other.to_complex(self.bits());
        if !divisor.is_real() || divisor.is_wide() {
            return self.mul_assign(divisor.with_bits(self.bits().max(divisor.bits())).recip());
        }
        self.combine(&*divisor, |a, b| {
            a.re /= b.re;
            if !a.is_real() {
                a.im /= b.re;
            }
        });
    }
}

macro_rules! operator {
    ($name:ident::$method:ident, $assign_method:ident) => {
        impl<T: ComplexOperand> $name<T> for ComplexBall {
            type Output = ComplexBall;
            fn $method(mut self, other: T) -> ComplexBall {
                self.$assign_method(other);
                self
            }
        }

        impl<T: ComplexOperand> $name<T> for &ComplexBall {
            type Output = ComplexBall;
            fn $method(self, other: T) -> ComplexBall {
                self.clone().$method(other)
            }
        }

        operator!(@left $name::$method, ComplexBall: i32, f64, Ball, &Ball);
        operator!(@left $name::$method, &ComplexBall: i32, f64, Ball, &Ball);
    };
    (@left $name:ident::$method:ident, $ball:ty: $($real:ty),*) => {$(
        impl $name<$ball> for $real {
            type Output = ComplexBall;
            fn $method(self, other: $ball) -> ComplexBall {
                self.to_complex(other.bits()).into_owned().$method(other)
            }
        }
    )*};
}
operator!(Add::add, add_assign);
operator!(Sub::sub, sub_assign);
operator!(Mul::mul, mul_assign);
operator!(Div::div, div_assign);

impl Neg for ComplexBall {
    type Output = ComplexBall;
    fn neg(self) -> ComplexBall {
        ComplexBall { re: -self.re, im: -self.im, role: self.role }
    }
}

impl Neg for &ComplexBall {
    type Output = ComplexBall;
    fn neg(self) -> ComplexBall {
        -self.clone()
    }
}

impl Shl<i32> for ComplexBall {
    type Output = ComplexBall;
    /// Multiplies by 2^`bits`.
    fn shl(self, bits: i32) -> ComplexBall {
        ComplexBall::with_role(self.re << bits, self.im << bits, self.role)
    }
}

impl Shr<i32> for ComplexBall {
    type Output = ComplexBall;
    /// Divides by 2^`bits`.
    fn shr(self, bits: i32) -> ComplexBall {
        self.shl(bits.saturating_neg())
    }
}

impl ComplexBall {
    /// z².
    #[must_use]
    pub fn square(&self) -> Self {
        if self.is_real() {
            return self.real_image(self.re.square());
        }
        self.image(self.re.square() - self.im.square(), (&self.re * &self.im) << 1)
    }

    /// 1/z.
    #[must_use]
    pub fn recip(&self) -> Self {
        if self.is_real() {
            return self.real_image(self.re.recip());
        }
        let least = self.least();
        if least.is_zero() {
            return self.unknown();
        }
        let m = self.point();
        let scale = 1 / (m.re.square() + m.im.square());
        let at_midpoint = Self::from_parts(&m.re * &scale, -(&m.im * &scale));
        // 1/z − 1/m = (m − z)/(mz).
        self.by_slope(at_midpoint, || Bound::ONE / least.times_down(m.least()))
            .within(Bound::ONE / least)
    }

    /// iz.
    pub(crate) fn times_i(&self) -> Self {
        self.complex_image(-&self.im, self.re.clone())
    }

    /// The complex conjugate.
    #[must_use]
    pub fn conj(&self) -> Self {
        match self.role {
            Role::Value => self.image(self.re.clone(), -&self.im),
            Role::RealOnAxis => self.clone(),
            Role::Analytic => self.unknown(),
        }
    }
}
