//! Finite sums of real balls whose term ratio is a small fraction times the argument.

use crate::Ball;
use crate::rug::Float;
use recwalk_precision::{Magnitude, Summand, by_rows};

impl Ball {
    /// Σ tₖ over k < `terms`, at least one, where t₀ = 1, tₖ = tₖ₋₁ x p/q and (p, q) = `ratio(k)`.
    pub fn hypergeometric(&self, terms: u64, ratio: impl Fn(u64) -> (i64, u64)) -> Self {
        by_rows(self, terms.max(1), self.bits() + GUARD, ratio).with_bits(self.bits())
    }
}

/// For the roundings of the rows that are summed with fewer bits.
const GUARD: u32 = 4;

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
