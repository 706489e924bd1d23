//! What a series needs of its coefficients.

use crate::block::Block;
use crate::rug::Rational;
use recwalk_precision::Magnitude;
use std::fmt::{Debug, Display};
use std::ops::Range;

/// The functions of a number that the trigonometric series need.
#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    /// sin x.
    Sin,
    /// cos x.
    Cos,
    /// tan x.
    Tan,
    /// sinh x.
    Sinh,
    /// cosh x.
    Cosh,
    /// tanh x.
    Tanh,
    /// atan x.
    Atan,
    /// acos x.
    Acos,
    /// asinh x.
    Asinh,
    /// acosh x.
    Acosh,
    /// atanh x.
    Atanh,
}

/// `$function` of `$x`, for a type that has them all as methods.
macro_rules! by_method {
    ($x:expr, $function:expr) => {
        match $function {
            Function::Sin => $x.sin(),
            Function::Cos => $x.cos(),
            Function::Tan => $x.tan(),
            Function::Sinh => $x.sinh(),
            Function::Cosh => $x.cosh(),
            Function::Tanh => $x.tanh(),
            Function::Atan => $x.atan(),
            Function::Acos => $x.acos(),
            Function::Asinh => $x.asinh(),
            Function::Acosh => $x.acosh(),
            Function::Atanh => $x.atanh(),
        }
    };
}
pub(crate) use by_method;

/// Arithmetic by reference. With `rug` floats a result has the larger precision of its operands.
pub trait Field: Clone + Debug + Display + PartialEq + Send + Sync + 'static {
    /// How runs of coefficients are stored.
    type Block: Block<Self>;
    /// Whether its arithmetic has no rounding.
    const EXACT: bool = false;
    /// Whether errors are tracked, so that Newton's iteration cannot spoil a coefficient unseen.
    const TRACKED: bool = Self::EXACT;
    /// Up to this many terms the schoolbook forms are faster.
    const SHORT: usize;

    /// p/q, to so many `bits` if it must be rounded.
    fn ratio(p: i64, q: i64, bits: u32) -> Self;
    /// Whether it is exactly 0.
    fn vanishes(&self) -> bool;
    /// The sum.
    fn plus(&self, other: &Self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// The quotient.
    fn over(&self, other: &Self) -> Self;
    /// The negative.
    fn negated(&self) -> Self;
    /// The principal value of the power p/q, if this type has it.
    fn power(&self, p: i32, q: u32) -> Option<Self>;
    /// Its exponential, if this type has it.
    fn exponential(&self) -> Option<Self>;
    /// Its principal logarithm, if this type has it.
    fn logarithm(&self) -> Option<Self>;

    /// The `function` of it, if this type has that value.
    fn apply(&self, function: Function) -> Option<Self>;
    /// The product with a fraction, which may itself be out of this type's range.
    fn scaled_by(&self, factor: &Rational) -> Self;
    /// The fraction that it is exactly, if that is short.
    fn as_fraction(&self) -> Option<Rational>;
    /// Infinite if it is not finite.
    fn magnitude(&self) -> Magnitude;

    /// Whether it cannot be told from 0.
    fn may_vanish(&self) -> bool {
        self.vanishes()
    }

    /// Adds a·b.
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.plus(&a.times(b));
    }

    /// The precision, for types that have a choice.
    fn bits(&self) -> u32 {
        1
    }

    /// The bits that each further factor adds to a power of this number; 0 for types of fixed size.
    fn height(&self) -> f64 {
        0.0
    }

    /// Gives it at least this precision, for types that have a choice.
    fn raise_to(&mut self, _bits: u32) {}

    /// Part of a product in quasi-linear time; `None` leaves it to the schoolbook form.
    fn long_product(_a: &[Self], _b: &[Self], _range: Range<usize>) -> Option<Vec<Self>> {
        None
    }
}

pub fn zero<T: Field>() -> T {
    T::ratio(0, 1, 1)
}

/// A float as a fraction, unless its exponent would make that huge.
pub fn short_fraction(x: &crate::rug::Float) -> Option<Rational> {
    x.get_exp().is_none_or(|exponent| exponent.abs() < 64).then(|| x.to_rational())?
}
