//! Sums over the ages of a renewal process, for weights of any kind.
//!
//! A path with ages ℓ₁, …, ℓₘ₋₁ and last age a weighs f(ℓ₁) ⋯ f(ℓₘ₋₁) g(a). The weights are
//! probabilities for a free walk, and complex numbers for one wave number of a bridge.

use std::ops::Range;

/// A polynomial in z, in some arithmetic. Coefficients past the end are zero.
pub trait Row: Clone + Send + Sync {
    fn length(&self) -> usize;
    fn negated(self) -> Self;
    /// The coefficients in `range`, moved down to z⁰.
    fn window(&self, range: Range<usize>) -> Self;
    /// The coefficients of the product in `range`, moved down to z⁰.
    fn product(&self, other: &Self, range: Range<usize>) -> Self;
    /// `self` + zᵒᶠᶠˢᵉᵗ `other`.
    fn sum(self, other: &Self, offset: usize) -> Self;
}

/// 1/(1 − h) to `length` terms, by Newton's iteration from its first terms `known`.
/// The constant term of `h` is taken as zero.
pub fn geometric<R: Row>(h: &R, known: R, length: usize) -> R {
    if known.length() >= length {
        return known.window(0..length);
    }
    let half = length.div_ceil(2).max(known.length());
    let low = geometric(h, known, half);
    let high = low.product(&h.product(&low, half..length), 0..length - half);
    low.sum(&high, half)
}

/// The weights of paths with no age above some ℓ, for each n of a range.
pub struct Capped<R> {
    pub at_most: R,
    /// The part with last age ℓ.
    pub last_is_cap: R,
}

impl<R: Row> Capped<R> {
    /// [`Row::sum`] on both parts.
    pub fn sum(self, other: &Self, offset: usize) -> Self {
        Self {
            at_most: self.at_most.sum(&other.at_most, offset),
            last_is_cap: self.last_is_cap.sum(&other.last_is_cap, offset),
        }
    }

    pub fn map(self, change: impl Fn(R) -> R) -> Self {
        Self { at_most: change(self.at_most), last_is_cap: change(self.last_is_cap) }
    }
}

pub struct Renewal<R> {
    /// f.
    pub first_passage: R,
    /// g.
    pub last_piece: R,
    /// 1/(1 − f): the weight of a record at step k.
    pub record_at: R,
}

impl<R: Row> Renewal<R> {
    /// The weights of the paths of `steps` steps with 1, 2, … records, [zⁿ] fᵐ⁻¹ g, each as a row of one term.
    pub fn by_records(&self, steps: usize) -> impl Iterator<Item = R> {
        let over_z = self.first_passage.window(1..steps + 1);
        let next =
            move |row: &R| (row.length() > 1).then(|| row.product(&over_z, 0..row.length() - 1));
        std::iter::successors(Some(self.last_piece.window(0..steps + 1)), next)
            .map(|row| row.window(row.length() - 1..row.length()))
    }

    /// The paths of under `end` steps that end on a record, and have 0, 1, … ages above the `cap` ℓ.
    ///
    /// With h the part of f up to zˡ and T the rest, row j is Tʲ/(1 − h)ʲ⁺¹, moved down by j(ℓ + 1) powers.
    pub fn by_long_ages(&self, cap: usize, end: usize) -> impl Iterator<Item = R> {
        let up_to_cap = |row: &R| row.window(0..cap + 1);
        let short = geometric(&up_to_cap(&self.first_passage), up_to_cap(&self.record_at), end);
        let (mut row, mut one_more) = (short.clone(), None);
        let lengths =
            (1..).map(move |j| end.saturating_sub(j * (cap + 1))).take_while(|&length| length > 0);
        std::iter::once(short).chain(lengths.map(move |length| {
            let long = || self.first_passage.window(cap + 1..end).product(&row, 0..length);
            let one_more = one_more.get_or_insert_with(long);
            row = row.product(one_more, 0..length);
            row.clone()
        }))
    }

    /// The paths with fewer than `rank` ages above the `cap` ℓ, and those with `rank` − 1 of them and the last age ℓ.
    pub fn capped(&self, cap: usize, rank: usize, steps: Range<usize>) -> Capped<R> {
        // Adds the terms in `steps` of z^`shift` times a product.
        let add = |sum: R, last: &R, row: &R, shift: usize| {
            let first = steps.start.max(shift);
            if first >= steps.end {
                return sum;
            }
            sum.sum(&last.product(row, first - shift..steps.end - shift), first - steps.start)
        };
        let nothing = self.last_piece.window(0..0);
        let (mut at_most, mut last_is_cap) = (nothing.clone(), nothing);
        for (j, row) in self.by_long_ages(cap, steps.end).take(rank).enumerate() {
            let shift = j * (cap + 1);
            if j + 1 < rank {
                at_most = add(at_most, &self.last_piece, &row, shift);
            } else {
                at_most = add(at_most, &self.last_piece.window(0..cap + 1), &row, shift);
                last_is_cap =
                    add(last_is_cap, &self.last_piece.window(cap..cap + 1), &row, shift + cap);
            }
        }
        Capped { at_most, last_is_cap }
    }
}
