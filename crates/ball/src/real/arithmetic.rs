//! The operators on real balls.

use super::operand::{Operand, Sealed, View};
use crate::Ball;
use crate::bound::Bound;
use crate::midpoint::{self, Midpoint};
use crate::rug::ops::{AddAssignRound, SubAssignRound};
use crate::rug::{Float, float::Round::Nearest};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

#[inline]
fn radius_of_sum(a: View, b: View) -> Bound {
    a.rad + b.rad
}

#[inline]
fn radius_of_product(a: View, b: View) -> Bound {
    Bound::of_product(Bound::above(a.mid), a.rad, Bound::above(b.mid), b.rad)
}

/// |(a + α)/(b + β) − a/b| ≤ (|α| + |β||a/b|)/(|b| − |β|).
#[inline]
fn radius_of_quotient(a: View, b: View) -> Bound {
    let divisor = Bound::below(b.mid);
    if b.rad.is_zero() {
        return a.rad / divisor;
    }
    (a.rad + b.rad * Bound::above(a.mid) / divisor) / divisor.less(b.rad)
}

macro_rules! operator {
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident, $new:expr, $change:expr, $radius:ident) => {
        impl<T: Operand> $assign<T> for Ball {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                other.viewed(self.bits(), |other| {
                    let rad = $radius(self.view(), other);
                    if other.bits > self.bits() {
                        self.mid.set_prec(other.bits);
                    }
                    let rounding = $change(&mut *self.mid, other.mid);
                    self.settle(rounding, rad);
                });
            }
        }

        impl<T: Operand> $name<T> for Ball {
            type Output = Ball;
            #[inline]
            fn $method(mut self, other: T) -> Ball {
                self.$assign_method(other);
                self
            }
        }

        impl<T: Operand> $name<T> for &Ball {
            type Output = Ball;
            #[inline]
            fn $method(self, other: T) -> Ball {
                other.viewed(self.bits(), |b| operator!(@new $new, $radius, self.view(), b))
            }
        }

        // Only one type of integer may stand on the left, or `(1 - x).sqrt()` would not compile.
        operator!(@left $name::$method, $new, $radius, i32, Ball);
        operator!(@left $name::$method, $new, $radius, i32, &Ball);
        operator!(@left $name::$method, $new, $radius, f64, Ball);
        operator!(@left $name::$method, $new, $radius, f64, &Ball);
    };
    (@left $name:ident::$method:ident, $new:expr, $radius:ident, $number:ty, $ball:ty) => {
        impl $name<$ball> for $number {
            type Output = Ball;
            fn $method(self, other: $ball) -> Ball {
                self.viewed(0, |a| operator!(@new $new, $radius, a, other.view()))
            }
        }
    };
    (@new $new:expr, $radius:ident, $a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        let (mid, rounding) = $new(a.mid, b.mid, a.bits.max(b.bits));
        Ball::rounded(mid, rounding, $radius(a, b))
    }};
}

macro_rules! by_mpfr {
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident, $rounded:ident, $radius:ident) => {
        operator!(
            $name::$method,
            $assign::$assign_method,
            |a: &Float, b: &Float, bits| Midpoint::new(a.$method(b), bits),
            |a: &mut Float, b: &Float| a.$rounded(b, Nearest),
            $radius
        );
    };
}

by_mpfr!(Add::add, AddAssign::add_assign, add_assign_round, radius_of_sum);
by_mpfr!(Sub::sub, SubAssign::sub_assign, sub_assign_round, radius_of_sum);
operator!(
    Div::div,
    DivAssign::div_assign,
    Midpoint::quotient,
    Midpoint::divide,
    radius_of_quotient
);
operator!(
    Mul::mul,
    MulAssign::mul_assign,
    Midpoint::product,
    midpoint::multiply,
    radius_of_product
);

impl Neg for Ball {
    type Output = Ball;
    #[inline]
    fn neg(mut self) -> Ball {
        self.mid.negate();
        self
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        -self.clone()
    }
}

impl Shl<i32> for Ball {
    type Output = Ball;
    /// Multiplies by 2^`bits`.
    #[inline]
    fn shl(mut self, bits: i32) -> Ball {
        let exponent = self.mid.get_exp().map(|e| i64::from(e) + i64::from(bits));
        if exponent.is_some_and(|exponent| self.mid.set_exponent(exponent)) {
            self.settle(std::cmp::Ordering::Equal, self.rad << bits);
            return self;
        }
        self.mid.shift(bits);
        let has_underflowed = exponent != self.mid.get_exp().map(i64::from);
        let lost = if has_underflowed { Bound::LEAST_FLOAT } else { Bound::ZERO };
        Ball::from_parts(self.mid, (self.rad << bits) + lost)
    }
}

impl Shr<i32> for Ball {
    type Output = Ball;
    /// Divides by 2^`bits`.
    fn shr(self, bits: i32) -> Ball {
        self.shl(bits.saturating_neg())
    }
}

impl Ball {
    /// The product to `bits` bits, whatever those of the factors.
    #[must_use]
    pub fn times(&self, other: impl Operand, bits: u32) -> Self {
        other.viewed(bits, |b| {
            let (mid, rounding) = Midpoint::product(&self.mid, b.mid, bits.max(2));
            Ball::rounded(mid, rounding, radius_of_product(self.view(), b))
        })
    }
}
