//! Dense polynomials: the storage under a series, with no notion of order.

use std::ops::Range;

/// Coefficients from the power 0 up. Those past the end are zero.
pub trait Block<T>: Clone + std::fmt::Debug + Send + Sync {
    fn from_terms(terms: Vec<T>) -> Self;
    fn length(&self) -> usize;
    fn term(&self, k: usize) -> T;
    fn leading_zeros(&self) -> usize;
    /// The stored terms in `range`, moved down to the power 0.
    fn window(&self, range: Range<usize>) -> Self;
    /// `self` + zᵒᶠᶠˢᵉᵗ `other`.
    fn sum(self, other: &Self, offset: usize) -> Self;
    fn negated(self) -> Self;
    fn scaled(self, factor: &T) -> Self;
    /// Multiplies term k by the fraction `weight(k)`.
    fn weighted(self, weight: impl Fn(i64) -> (i64, i64)) -> Self;
    /// The terms of the product in `range`, moved down to the power 0.
    fn product(&self, other: &Self, range: Range<usize>) -> Self;
    fn termwise(&self, other: &Self) -> Self;
    /// Σ `self`ᵢ `parts`ᵢ, to `length` terms.
    fn combination(&self, parts: &[Self], length: usize) -> Self;

    /// The first `n` terms of the `p`-th power, where a recurrence is faster than squaring.
    fn power_by_recurrence(&self, _p: u32, _n: usize) -> Option<Self> {
        None
    }

    /// The first `n` terms of exp f, where this is zf′, if a recurrence is faster than Newton's iteration.
    fn exponential_by_recurrence(&self, _n: usize) -> Option<Self> {
        None
    }

    /// The same for the quotient by `divisor`.
    fn quotient_by_recurrence(&self, _divisor: &Self, _n: usize) -> Option<Self> {
        None
    }

    /// An s for which z → 2ˢz makes the coefficients cheaper to work with.
    fn tilt(&self) -> i64 {
        0
    }

    /// Substitutes 2ˢz for z, where ±s came from `tilt`.
    fn dilated(&self, _s: i64) -> std::borrow::Cow<'_, Self> {
        std::borrow::Cow::Borrowed(self)
    }

    /// Brings every term to at least `bits` bits.
    fn raise_to(&mut self, _bits: u32) {}

    fn terms(&self, count: usize) -> Vec<T> {
        (0..count.min(self.length())).map(|k| self.term(k)).collect()
    }
}

/// The part of `range` that a polynomial of `length` terms stores.
pub fn stored(range: Range<usize>, length: usize) -> Range<usize> {
    let end = range.end.min(length);
    range.start.min(end)..end
}
