//! The operators on complex balls.
//!
//! They work in the storage of their left operand: at 100 digits an allocation costs as much as a sum.

use super::Rectangle;
use super::Role;
use super::operand::{Operand, Parts};
use crate::Ball;
use crate::bound::Bound;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

impl Rectangle {
    /// Lets `operation` change the parts, and settles the role and whether the result is finite.
    #[inline]
    fn combine(&mut self, other: impl Operand, operation: impl FnOnce(&mut Self, Parts)) {
        other.with_parts(self.bits(), |other| {
            self.role = self.parts(0).joint_role(other);
            operation(self, other);
        });
        if !(self.re.is_finite() && self.im.is_finite()) {
            *self = self.unknown();
        }
    }
}

impl<T: Operand> AddAssign<T> for Rectangle {
    fn add_assign(&mut self, other: T) {
        self.combine(other, |a, b| {
            a.re += b.re;
            if let Some(im) = b.im {
                a.im += im;
            }
        });
    }
}

impl<T: Operand> SubAssign<T> for Rectangle {
    fn sub_assign(&mut self, other: T) {
        self.combine(other, |a, b| {
            a.re -= b.re;
            if let Some(im) = b.im {
                a.im -= im;
            }
        });
    }
}

impl<T: Operand> MulAssign<T> for Rectangle {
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

impl<T: Operand> DivAssign<T> for Rectangle {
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
        impl<T: Operand> $name<T> for Rectangle {
            type Output = Rectangle;
            fn $method(mut self, other: T) -> Rectangle {
                self.$assign_method(other);
                self
            }
        }

        impl<T: Operand> $name<T> for &Rectangle {
            type Output = Rectangle;
            fn $method(self, other: T) -> Rectangle {
                self.clone().$method(other)
            }
        }

        operator!(@left $name::$method, Rectangle: i32, f64, Ball, &Ball);
        operator!(@left $name::$method, &Rectangle: i32, f64, Ball, &Ball);
    };
    (@left $name:ident::$method:ident, $ball:ty: $($real:ty),*) => {$(
        impl $name<$ball> for $real {
            type Output = Rectangle;
            fn $method(self, other: $ball) -> Rectangle {
                self.to_complex(other.bits()).into_owned().$method(other)
            }
        }
    )*};
}
operator!(Add::add, add_assign);
operator!(Sub::sub, sub_assign);
operator!(Mul::mul, mul_assign);
operator!(Div::div, div_assign);

impl Neg for Rectangle {
    type Output = Rectangle;
    fn neg(self) -> Rectangle {
        Rectangle { re: -self.re, im: -self.im, role: self.role }
    }
}

impl Neg for &Rectangle {
    type Output = Rectangle;
    fn neg(self) -> Rectangle {
        -self.clone()
    }
}

impl Shl<i32> for Rectangle {
    type Output = Rectangle;
    /// Multiplies by 2^`bits`.
    fn shl(self, bits: i32) -> Rectangle {
        Rectangle::with_role(self.re << bits, self.im << bits, self.role)
    }
}

impl Shr<i32> for Rectangle {
    type Output = Rectangle;
    /// Divides by 2^`bits`.
    fn shr(self, bits: i32) -> Rectangle {
        self.shl(bits.saturating_neg())
    }
}

impl Rectangle {
    /// z².
    pub fn square(&self) -> Self {
        if self.is_real() {
            return self.real_image(self.re.square());
        }
        self.image(self.re.square() - self.im.square(), (&self.re * &self.im) << 1)
    }

    /// 1/z.
    pub fn recip(&self) -> Self {
        if self.is_real() {
            return self.real_image(self.re.recip());
        } else if self.re.is_zero() {
            // It stays on the imaginary axis, where atan and asinh have their cuts.
            return self.image(self.re.clone(), -self.im.recip());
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
    pub fn times_i(&self) -> Self {
        self.complex_image(-&self.im, self.re.clone())
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        match self.role {
            Role::Value => self.image(self.re.clone(), -&self.im),
            Role::RealOnAxis => self.clone(),
            Role::Analytic => self.unknown(),
        }
    }
}
