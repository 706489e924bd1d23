//! The operators on real balls.

use super::operand::{Operand, Sealed, View};
use crate::Ball;
use crate::bound::Bound;
use crate::rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, SubAssignRound};
use crate::rug::{Float, float::Round};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Shl, Shr, Sub, SubAssign};

#[inline]
fn radius_of_sum(a: View, b: View) -> Bound {
    a.rad + b.rad
}

/// |(a + α)(b + β) − ab| ≤ |α||b| + |β|(|a| + |α|).
#[inline]
fn radius_of_product(a: View, b: View) -> Bound {
    let from_a = a.rad * Bound::above(b.mid);
    if b.rad.is_zero() { from_a } else { from_a + b.rad * (Bound::above(a.mid) + a.rad) }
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
    ($name:ident::$method:ident, $assign:ident::$assign_method:ident, $rounded:ident, $radius:ident) => {
        impl<T: Operand> $assign<T> for Ball {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                other.viewed(self.bits(), |other| {
                    let rad = $radius(self.view(), other);
                    if other.bits > self.bits() {
                        self.mid.set_prec(other.bits);
                    }
                    let rounding = self.mid.$rounded(other.mid, Round::Nearest);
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
                other.viewed(self.bits(), |b| operator!(@new $method, $radius, self.view(), b))
            }
        }

        // Only one type of integer may stand on the left, or `(1 - x).sqrt()` would not compile.
        operator!(@left $name::$method, $radius, i32, Ball);
        operator!(@left $name::$method, $radius, i32, &Ball);
        operator!(@left $name::$method, $radius, f64, Ball);
        operator!(@left $name::$method, $radius, f64, &Ball);
    };
    (@left $name:ident::$method:ident, $radius:ident, $number:ty, $ball:ty) => {
        impl $name<$ball> for $number {
            type Output = Ball;
            fn $method(self, other: $ball) -> Ball {
                self.viewed(0, |a| operator!(@new $method, $radius, a, other.view()))
            }
        }
    };
    (@new $method:ident, $radius:ident, $a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        let (mid, rounding) = Float::with_val_round(a.bits.max(b.bits), a.mid.$method(b.mid), Round::Nearest);
        Ball::rounded(mid, rounding, $radius(a, b))
    }};
}
operator!(Add::add, AddAssign::add_assign, add_assign_round, radius_of_sum);
operator!(Sub::sub, SubAssign::sub_assign, sub_assign_round, radius_of_sum);
operator!(Mul::mul, MulAssign::mul_assign, mul_assign_round, radius_of_product);
operator!(Div::div, DivAssign::div_assign, div_assign_round, radius_of_quotient);

impl Neg for Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { mid: -self.mid, rad: self.rad }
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
    fn shl(self, bits: i32) -> Ball {
        let exponent = self.mid.get_exp().map(|e| i64::from(e) + i64::from(bits));
        let mid = self.mid << bits;
        let has_underflowed = exponent != mid.get_exp().map(i64::from);
        let lost = if has_underflowed { Bound::LEAST_FLOAT } else { Bound::ZERO };
        Ball::from_parts(mid, (self.rad << bits) + lost)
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
            let (mid, rounding) =
                Float::with_val_round(bits.max(2), &self.mid * b.mid, Round::Nearest);
            Ball::rounded(mid, rounding, radius_of_product(self.view(), b))
        })
    }
}
