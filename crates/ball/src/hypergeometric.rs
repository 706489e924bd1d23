//! Finite sums whose term ratio is a small fraction times the argument.

use crate::Ball;
use crate::rectangle::Rectangle;
use std::ops::{AddAssign, DivAssign, MulAssign};

impl Ball {
    /// Σ tₖ over k < `terms`, at least one, where t₀ = 1, tₖ = tₖ₋₁ x p/q and (p, q) = `ratio(k)`.
    #[doc(hidden)]
    pub fn hypergeometric(&self, terms: u64, ratio: impl Fn(u64) -> (i64, u64)) -> Self {
        by_rows(self, Self::new(1, self.bits()), terms.max(1), ratio)
    }
}

/// The same for a complex argument.
pub fn hypergeometric(w: &Rectangle, terms: u64, ratio: impl Fn(u64) -> (i64, u64)) -> Rectangle {
    if w.is_real() {
        return w.re.hypergeometric(terms, ratio).into();
    }
    by_rows(w, Rectangle::new(1, w.bits()), terms, ratio)
}

/// Rectangular splitting: about 2√`terms` full products, and one division for as many terms as fit in a word.
fn by_rows<T>(w: &T, one: T, terms: u64, ratio: impl Fn(u64) -> (i64, u64)) -> T
where
    T: Clone + MulAssign<i64> + DivAssign<u64> + AddAssign<T> + for<'a> MulAssign<&'a T>,
    for<'a> &'a T: std::ops::Mul<u64, Output = T>,
{
    let width = terms.isqrt().max(1);
    let mut powers = vec![one, w.clone()];
    for k in 2..=width as usize {
        let mut power = powers[k / 2].clone();
        power *= &powers[k - k / 2];
        powers.push(power);
    }
    // Horner's rule from the last term, of at least one. The sum so far is `sum / denominator`.
    let (mut sum, mut denominator) = (powers[((terms - 1) % width) as usize].clone(), 1u64);
    for k in (0..terms - 1).rev() {
        let (p, q) = ratio(k + 1);
        if (k + 1).is_multiple_of(width) {
            sum *= &powers[width as usize];
        }
        if p != 1 {
            sum *= p;
        }
        denominator = denominator.checked_mul(q).unwrap_or_else(|| {
            sum /= denominator;
            q
        });
        sum += &powers[(k % width) as usize] * denominator;
    }
    sum /= denominator;
    sum
}
