//! The operators on complex balls. Each is that of the rectangles, under the marks of both operands.

use crate::real::Sealed;
use crate::{Ball, ComplexBall, ComplexOperand};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

macro_rules! operator {
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        impl<T: ComplexOperand> $assign<T> for ComplexBall {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                self.update(other, |z, other| z.$assign_method(other));
            }
        }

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
                ComplexBall::from(self.to_ball(other.bits())).$method(other)
            }
        }
    )*};
}
operator!(Add::add, AddAssign::add_assign);
operator!(Sub::sub, SubAssign::sub_assign);
operator!(Mul::mul, MulAssign::mul_assign);
operator!(Div::div, DivAssign::div_assign);

impl Neg for ComplexBall {
    type Output = ComplexBall;
    fn neg(self) -> ComplexBall {
        self.into_image(|z| -z)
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
        self.into_image(|z| z << bits)
    }
}

impl Shr<i32> for ComplexBall {
    type Output = ComplexBall;
    /// Divides by 2^`bits`.
    fn shr(self, bits: i32) -> ComplexBall {
        self.into_image(|z| z >> bits)
    }
}
