//! Taylor coefficients in fixed point.

use crate::Ball;
use crate::bound::Bound;
use crate::limbs::high_product;
use crate::rug::Integer;

/// A number within `error` of `count`, both in a unit that its user knows.
#[derive(Clone)]
pub struct Units {
    pub count: Integer,
    pub error: Bound,
}

impl Units {
    pub const ZERO: Self = Self { count: Integer::ZERO, error: Bound::ZERO };

    /// A finite x, in the unit 2^−`places`.
    pub fn new(x: &Ball, places: i32) -> Self {
        let count = (x.midpoint() << places).to_integer().unwrap_or_default();
        Self { count, error: (x.rad << places) + Bound::ONE }
    }

    pub fn into_ball(self, places: i32, bits: u32) -> Ball {
        Ball::new(self.count, bits).plus_radius(self.error) >> places
    }

    /// At least the size of the count.
    pub fn size(&self) -> Bound {
        Bound::of_integer(&self.count)
    }

    /// The same in a unit that is so many `bits` larger.
    pub fn coarsen(&mut self, bits: u32) {
        self.count >>= bits;
        self.error = self.error.times_power_of_two(-i64::from(bits)) + Bound::ONE;
    }

    /// Times a `factor` whose unit is 2^(−64·`limbs`).
    pub fn multiply(&mut self, factor: &Self, limbs: u32) {
        let error = Bound::of_product(self.size(), self.error, factor.size(), factor.error);
        self.error = error.times_power_of_two(-64 * i64::from(limbs)) + Bound::ONE;
        self.count = high_product(&self.count, &factor.count, limbs as usize);
    }

    pub fn add_multiple(&mut self, other: &Self, k: u64) {
        self.count += &other.count * k;
        self.error = self.error + other.error * Bound::of_whole(k);
    }

    pub fn add(&mut self, other: &Self) {
        self.count += &other.count;
        self.error = self.error + other.error;
    }
}

/// Turns the `pair` of a term and the next into that next one and (a·next + b·term)/q.
#[inline]
pub fn advance(pair: &mut [Units; 2], a: u64, b: i64, q: u64) {
    let [term, next] = pair;
    term.count *= b;
    term.count += &next.count * a;
    term.count /= q;
    let error = next.error * Bound::of_whole(a) + term.error * Bound::of_whole(b.unsigned_abs());
    // The quotient's own slack covers the rounding of q.
    term.error = error / Bound::new(q as f64, 0) + Bound::ONE;
    pair.swap(0, 1);
}
