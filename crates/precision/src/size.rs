//! The sizes of values and of their errors, which need few digits but MPFR's whole exponent range.

use crate::Value;
use crate::magnitude::{ZERO, add, to_float};
use rug::Float;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Shl, Shr};

/// A number from 0 to ∞, to about ten digits. The operators act on the number, as on a float:
/// `a + b` is the sum, and `a >> 10` is a/2¹⁰. It rounds to nearest, so it proves nothing.
///
/// ```
/// use recwalk_precision::{Magnitude, rug::Float};
/// let error = Magnitude::of(&Float::with_val(53, -8)) >> 100;
/// assert_eq!((error + error).bits_below(Magnitude::ONE), 96.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude(f64);

impl Magnitude {
    /// 0.
    pub const ZERO: Self = Self(ZERO);
    /// 1.
    pub const ONE: Self = Self(0.0);
    /// The size of an error about which nothing is known.
    pub const INFINITE: Self = Self(f64::INFINITY);

    /// The Euclidean norm of `value`; infinite if a part is infinite or NaN.
    pub fn of(value: &impl Value) -> Self {
        Self(value.size())
    }

    /// The smallest entry of `value`. A complex number is one entry.
    pub fn of_least_entry(value: &impl Value) -> Self {
        Self(value.least_size())
    }

    /// The size of each entry of `value`.
    pub fn of_entries<V: Value>(value: &V) -> Vec<Self> {
        let parts: Vec<_> = value.parts().map(Self::of).collect();
        let norm = |parts: &[Self]| Self(parts.iter().map(|&x| x * x).sum::<Self>().0 / 2.0);
        parts.chunks(V::PARTS_PER_ENTRY).map(norm).collect()
    }

    /// The norm of `a − b`.
    pub fn between<V: Value>(a: &V, b: &V) -> Self {
        Self(a.distance(b))
    }

    /// |`x`|.
    pub fn of_f64(x: f64) -> Self {
        Self(x.abs().log2())
    }

    /// 2^`exponent`.
    pub fn power_of_two(exponent: impl Into<f64>) -> Self {
        Self(exponent.into())
    }

    /// e^`exponent`.
    pub fn exp(exponent: f64) -> Self {
        Self(exponent * std::f64::consts::LOG2_E)
    }

    /// The base-2 logarithm.
    pub fn log2(self) -> f64 {
        self.0
    }

    /// log₂(`other`/`self`), which is negative if `self` is the larger.
    pub fn bits_below(self, other: Self) -> f64 {
        other.0 - self.0
    }

    /// log₂(`self`/`other`) in whole bits, and 0 if `self` is the smaller.
    pub fn whole_bits_above(self, other: Self) -> u32 {
        other.bits_below(self) as u32
    }

    /// Whether it is 0.
    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    /// Whether it is below ∞.
    pub fn is_finite(self) -> bool {
        self < Self::INFINITE
    }

    /// The larger of the two.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// The smaller of the two.
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// The largest of `sizes`; 0 if there are none.
    pub fn largest(sizes: impl IntoIterator<Item = Self>) -> Self {
        sizes.into_iter().fold(Self::ZERO, Self::max)
    }

    /// An order to sort by.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }

    /// As a float of 53 bits.
    pub fn to_float(self) -> Float {
        to_float(self.0)
    }
}

impl Add for Magnitude {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(add(self.0, other.0))
    }
}

impl AddAssign for Magnitude {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::ZERO, Add::add)
    }
}

/// An operator that adds or subtracts the logarithm of its right side.
macro_rules! logarithmic {
    ($name:ident::$method:ident, $sign:tt, |$right:ident: $type:ty| $logarithm:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl)]
        impl $name<$type> for Magnitude {
            type Output = Self;
            fn $method(self, $right: $type) -> Self {
                Self(self.0 $sign $logarithm)
            }
        }
    };
}
logarithmic!(Mul::mul, +, |factor: Magnitude| factor.0);
logarithmic!(Mul::mul, +, |factor: f64| factor.log2());
logarithmic!(Div::div, -, |divisor: Magnitude| divisor.0);
logarithmic!(Div::div, -, |divisor: f64| divisor.log2());
logarithmic!(Shl::shl, +, |bits: u32| f64::from(bits));
logarithmic!(Shr::shr, -, |bits: u32| f64::from(bits));
