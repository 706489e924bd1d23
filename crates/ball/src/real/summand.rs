//! Real balls in the recurrences that they share with floats.

use crate::Ball;
use crate::rug::Float;
use recwalk_precision::{Magnitude, Summand};

impl Summand for Ball {
    fn whole(n: i32, bits: u32) -> Self {
        Self::new(n, bits)
    }

    fn rough_size(&self) -> Magnitude {
        self.size()
    }

    fn product(&self, other: &Self, bits: u32) -> Self {
        self.times(other, bits)
    }

    fn multiply(&mut self, p: i64) {
        if p != 1 {
            *self *= p;
        }
    }

    fn divide(&mut self, q: u64) {
        *self /= q;
    }

    fn add_multiple(&mut self, other: &Self, k: u64, _: &mut Float) {
        *self += other.times(k, self.bits());
    }
}
