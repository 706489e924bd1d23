//! What can stand to the right of an operator on complex balls.

use super::Rectangle;
use super::Role;
use crate::Ball;
use crate::real::{Sealed as RealOperand, View};
use crate::rug::{Complex, Float, Integer, Rational};
use std::borrow::Cow;

/// A complex ball or a real number, borrowed for one operation.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub re: View<'a>,
    /// `None` if it is exactly 0.
    pub im: Option<View<'a>>,
    pub role: Role,
}

impl Parts<'_> {
    /// The role of what is computed from this and `other`.
    pub fn joint_role(self, other: Parts) -> Role {
        let is_complex_constant = |z: Parts| z.role == Role::Value && z.im.is_some();
        match self.role.max(other.role) {
            Role::RealOnAxis if is_complex_constant(self) || is_complex_constant(other) => {
                Role::Analytic
            }
            role => role,
        }
    }
}

/// The role of what is computed from `a` and `b`.
pub fn joint_role(a: &Rectangle, b: &Rectangle) -> Role {
    a.parts(0).joint_role(b.parts(0))
}

impl Rectangle {
    /// The parts, which ask the bits of the whole ball of a result, and at least `bits`.
    #[inline]
    pub(super) fn parts(&self, bits: u32) -> Parts<'_> {
        let bits = bits.max(self.bits());
        let im = (!self.is_real()).then(|| View { bits, ..self.im.view() });
        Parts { re: View { bits, ..self.re.view() }, im, role: self.role }
    }
}

/// A rectangle, a `Complex` or any real operand, or a reference to one.
pub trait Operand {
    /// As a ball, which has `bits` bits if it is an exact number.
    fn to_complex(&self, bits: u32) -> Cow<'_, Rectangle>;

    /// `f` of the parts, which ask at least `bits` bits of a result.
    #[inline]
    fn with_parts<R>(&self, bits: u32, f: impl FnOnce(Parts) -> R) -> R {
        f(self.to_complex(bits).parts(bits))
    }
}

impl Operand for Rectangle {
    fn to_complex(&self, _: u32) -> Cow<'_, Rectangle> {
        Cow::Borrowed(self)
    }
}

impl Operand for Complex {
    fn to_complex(&self, bits: u32) -> Cow<'_, Rectangle> {
        Cow::Owned(Rectangle::new(self, bits))
    }
}

impl<T: Operand> Operand for &T {
    fn to_complex(&self, bits: u32) -> Cow<'_, Rectangle> {
        T::to_complex(self, bits)
    }

    #[inline]
    fn with_parts<R>(&self, bits: u32, f: impl FnOnce(Parts) -> R) -> R {
        T::with_parts(self, bits, f)
    }
}

macro_rules! real_operands {
    ($($real:ty),*) => {$(
        impl Operand for $real {
            fn to_complex(&self, bits: u32) -> Cow<'_, Rectangle> {
                Cow::Owned(self.to_ball(bits).into())
            }

            #[inline]
            fn with_parts<R>(&self, bits: u32, f: impl FnOnce(Parts) -> R) -> R {
                self.viewed(bits, |x| {
                    f(Parts { re: View { bits: bits.max(x.bits), ..x }, im: None, role: Role::Value })
                })
            }
        }
    )*};
}
real_operands!(Ball, Float, Integer, Rational, i32, u32, i64, u64, usize, f64);
