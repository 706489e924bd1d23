//! The operators on complex balls.

use crate::analytic::Role;
use crate::bound::Bound;
use crate::real::Sealed as RealOperand;
use crate::rug::{Complex, Float, Integer, Rational};
use crate::{Ball, ComplexBall};
use std::borrow::Cow;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

pub trait Sealed {
    /// As a ball, which has `bits` bits if it is an exact number.
    fn to_complex(&self, bits: u32) -> Cow<'_, ComplexBall>;
}

/// A [`ComplexBall`], a `Complex` or any real [`Operand`](crate::Operand), or a reference to one.
pub trait ComplexOperand: Sealed {}

impl<T: Sealed> ComplexOperand for T {}

impl Sealed for ComplexBall {
    fn to_complex(&self, _: u32) -> Cow<'_, ComplexBall> {
        Cow::Borrowed(self)
    }
}

impl Sealed for Complex {
    fn to_complex(&self, bits: u32) -> Cow<'_, ComplexBall> {
        Cow::Owned(ComplexBall::new(self, bits))
    }
}

impl<T: Sealed> Sealed for &T {
    fn to_complex(&self, bits: u32) -> Cow<'_, ComplexBall> {
        T::to_complex(self, bits)
    }
}

macro_rules! real_operands {
    ($($real:ty),*) => {$(
        impl Sealed for $real {
            fn to_complex(&self, bits: u32) -> Cow<'_, ComplexBall> {
                Cow::Owned(self.to_ball(bits).into())
            }
        }
    )*};
}
real_operands!(Ball, Float, Integer, Rational, i32, u32, i64, u64, usize, f64);

/// The role of what is computed from `a` and `b`.
pub fn joint_role(a: &ComplexBall, b: &ComplexBall) -> Role {
    let is_complex_constant = |z: &ComplexBall| !z.is_marked() && !z.is_real();
    match a.role.max(b.role) {
        Role::RealOnAxis if is_complex_constant(a) || is_complex_constant(b) => Role::Analytic,
        role => role,
    }
}

fn sum(a: &ComplexBall, b: &ComplexBall) -> ComplexBall {
    ComplexBall::with_role(&a.re + &b.re, &a.im + &b.im, joint_role(a, b))
}

fn difference(a: &ComplexBall, b: &ComplexBall) -> ComplexBall {
    ComplexBall::with_role(&a.re - &b.re, &a.im - &b.im, joint_role(a, b))
}

fn product(a: &ComplexBall, b: &ComplexBall) -> ComplexBall {
    let (re, im) = match (a.is_real(), b.is_real()) {
        (true, true) => (&a.re * &b.re, Ball::new(0, 2)),
        (true, false) => (&a.re * &b.re, &a.re * &b.im),
        (false, true) => (&a.re * &b.re, &a.im * &b.re),
        (false, false) => (&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re),
    };
    ComplexBall::with_role(re, im, joint_role(a, b))
}

fn quotient(a: &ComplexBall, b: &ComplexBall) -> ComplexBall {
    if !b.is_real() || b.is_wide() {
        return product(a, &b.with_bits(a.bits().max(b.bits())).recip());
    }
    ComplexBall::with_role(&a.re / &b.re, &a.im / &b.re, joint_role(a, b))
}

macro_rules! operator {
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident, $function:ident) => {
        impl<T: ComplexOperand> $assign<T> for ComplexBall {
            fn $assign_method(&mut self, other: T) {
                *self = $function(self, &other.to_complex(self.bits()));
            }
        }
        operator!(@right $name::$method, $function, ComplexBall, &ComplexBall);
        operator!(@left $name::$method, $function, i32, f64, Ball, &Ball);
    };
    (@right $name:ident::$method:ident, $function:ident, $($ball:ty),*) => {$(
        impl<T: ComplexOperand> $name<T> for $ball {
            type Output = ComplexBall;
            fn $method(self, other: T) -> ComplexBall {
                $function(&self, &other.to_complex(self.bits()))
            }
        }
    )*};
    (@left $name:ident::$method:ident, $function:ident, $($real:ty),*) => {$(
        impl $name<&ComplexBall> for $real {
            type Output = ComplexBall;
            fn $method(self, other: &ComplexBall) -> ComplexBall {
                $function(&self.to_complex(other.bits()), other)
            }
        }

        impl $name<ComplexBall> for $real {
            type Output = ComplexBall;
            fn $method(self, other: ComplexBall) -> ComplexBall {
                $function(&self.to_complex(other.bits()), &other)
            }
        }
    )*};
}
operator!(Add::add, AddAssign::add_assign, sum);
operator!(Sub::sub, SubAssign::sub_assign, difference);
operator!(Mul::mul, MulAssign::mul_assign, product);
operator!(Div::div, DivAssign::div_assign, quotient);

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
