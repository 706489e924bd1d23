//! The arithmetic of series with small rational ratios, which floats and balls share.

use crate::{Magnitude, Scalar};
use rug::{Assign, Float, ops::NegAssign};

/// A number that sums of series are kept in.
pub trait Summand: Clone {
    /// The whole number `n`, with `bits` bits.
    fn whole(n: i32, bits: u32) -> Self;

    /// About its modulus.
    fn rough_size(&self) -> Magnitude;

    /// `self · other` to `bits` bits.
    fn product(&self, other: &Self, bits: u32) -> Self;

    /// Multiplies it by `p`.
    fn multiply(&mut self, p: i64);

    /// Divides it by `q`.
    fn divide(&mut self, q: u64);

    /// Adds `k` times `other`, at its own bits. `scratch` is storage that may be reused.
    fn add_multiple(&mut self, other: &Self, k: u64, scratch: &mut Float);
}

impl<T: Scalar> Summand for T {
    fn whole(n: i32, bits: u32) -> Self {
        Self::integer(n, bits)
    }

    fn rough_size(&self) -> Magnitude {
        Magnitude::of(self)
    }

    fn product(&self, other: &Self, bits: u32) -> Self {
        self.times(other, bits)
    }

    #[inline]
    fn multiply(&mut self, p: i64) {
        match p {
            1 => {}
            -1 => self.parts_mut().for_each(NegAssign::neg_assign),
            _ => self.parts_mut().for_each(|x| *x *= p),
        }
    }

    #[inline]
    fn divide(&mut self, q: u64) {
        self.parts_mut().for_each(|x| *x /= q);
    }

    #[inline]
    fn add_multiple(&mut self, other: &Self, k: u64, scratch: &mut Float) {
        for (x, y) in self.parts_mut().zip(other.parts()) {
            if scratch.prec() != x.prec() {
                scratch.set_prec(x.prec());
            }
            scratch.assign(y * k);
            *x += &*scratch;
        }
    }
}
