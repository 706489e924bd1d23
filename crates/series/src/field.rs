//! What a series needs of its coefficients.

use crate::block::Block;
use std::fmt::{Debug, Display};
use std::ops::Range;

/// Arithmetic by reference. With `rug` floats a result has the larger precision of its operands.
pub trait Field: Clone + Debug + Display + PartialEq + Send + Sync + 'static {
    type Block: Block<Self>;
    const EXACT: bool = false;
    /// Up to this many terms the schoolbook forms are faster.
    const SHORT: usize;

    fn ratio(p: i64, q: i64, bits: u32) -> Self;
    fn vanishes(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    /// The principal value of the power p/q, if this type has it.
    fn power(&self, p: i32, q: u32) -> Option<Self>;
    fn exponential(&self) -> Option<Self>;
    fn logarithm(&self) -> Option<Self>;

    /// The precision, for types that have a choice.
    fn bits(&self) -> u32 {
        1
    }

    /// The bits that each further factor adds to a power of this number; 0 for types of fixed size.
    fn height(&self) -> f64 {
        0.0
    }

    fn raise_to(&mut self, _bits: u32) {}

    /// Part of a product in quasi-linear time; `None` leaves it to the schoolbook form.
    fn long_product(_a: &[Self], _b: &[Self], _range: Range<usize>) -> Option<Vec<Self>> {
        None
    }
}

pub fn zero<T: Field>() -> T {
    T::ratio(0, 1, 1)
}
