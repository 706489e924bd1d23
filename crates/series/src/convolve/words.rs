//! Products whose coefficients fit in two words, with no number on the heap.
//!
//! The primes hold 192 bits. So k coefficients share one entry of the transform, as its value at z = 2^width, if the 2k − 1
//! fields of a product fit in those.

use super::Layout;
use crate::rug::Integer;
use crate::tuning::prefer_fast;
use std::ops::Range;

/// The widest coefficient of a product, with its sign.
const WIDEST: u32 = 127;

/// The widest that shares an entry, which is then below 2¹²⁶.
const WIDEST_SHARED: u32 = 60;

/// The bits of an entry of a product.
const ROOM: u32 = 192;

/// Two factors, and the bits that hold any part of a coefficient of their product, with its sign.
pub struct Words<'a> {
    a: &'a [i128],
    b: &'a [i128],
    width: u32,
}

/// `None` unless each is short enough for a product to fit.
pub fn as_words<'a>(
    numbers: impl DoubleEndedIterator<Item = &'a Integer> + Clone,
) -> Option<Vec<i128>> {
    // The last terms tend to be the longest.
    let is_short = numbers.clone().rev().all(|x| x.is_zero() || x.significant_bits() < WIDEST - 1);
    is_short.then(|| numbers.map(Integer::to_i128_wrapping).collect())
}

fn nonzero(x: &[i128]) -> usize {
    x.iter().filter(|&&c| c != 0).count()
}

impl<'a> Words<'a> {
    /// `None` if the product may be too wide, or too long for one transform.
    pub fn new(a: &'a [i128], b: &'a [i128]) -> Option<Self> {
        // By the inequality of Cauchy and Schwarz no coefficient exceeds the product of the norms.
        let size = |c: i128| i64::try_from(c).map_or_else(|_| c as f64, |c| c as f64);
        let norm = |x: &[i128]| x.iter().map(|&c| size(c).powi(2)).sum::<f64>().sqrt().max(1.0);
        let of_a = norm(a);
        let bound = of_a * if std::ptr::eq(a, b) { of_a } else { norm(b) };
        // The factor covers the rounding of the norms, and one bit is the sign.
        let width = (bound * 1.001).log2().ceil() as u32 + 1;
        (width <= WIDEST && a.len() + b.len() < super::MAX_LENGTH).then_some(Self { a, b, width })
    }

    /// The coefficients in one entry.
    fn shared(&self) -> usize {
        if self.width > WIDEST_SHARED { 1 } else { (ROOM / self.width).div_ceil(2) as usize }
    }

    /// The coefficients in `range`, which ends with the last one at the latest.
    pub fn product(&self, range: Range<usize>) -> Vec<i128> {
        /// The nanoseconds of a product of two coefficients.
        const PAIR: f64 = 1.0;
        recwalk_precision::stop::checkpoint();
        let (a, b) =
            (&self.a[..self.a.len().min(range.end)], &self.b[..self.b.len().min(range.end)]);
        let mut out = vec![0; range.len()];
        if a.is_empty() || b.is_empty() || range.is_empty() {
            return out;
        }
        let k = self.shared();
        // An entry also adds to the coefficients of the next.
        let terms = a.len().div_ceil(k) + b.len().div_ceil(k);
        let entries = (range.start / k).saturating_sub(1)..range.end.div_ceil(k).min(terms - 1);
        let layout = Layout::with_slot(1, terms, entries.clone());
        let is_slower = |x: &[i128], y: &[i128]| {
            layout.cost() < PAIR * (nonzero(x) * y.len().min(range.len())) as f64
        };
        match [is_slower(a, b), std::ptr::eq(a, b) || is_slower(b, a)].map(prefer_fast) {
            [false, _] => schoolbook(a, b, range.start, &mut out),
            [_, false] => schoolbook(b, a, range.start, &mut out),
            _ => {
                let (x, mut products) = (self.entries(a), vec![[0; 3]; entries.len()]);
                let y = (!std::ptr::eq(a, b)).then(|| self.entries(b));
                layout.fastest(&x, y.as_ref().unwrap_or(&x), entries.start, &mut products);
                for (entry, product) in entries.zip(products) {
                    self.add_fields(product, (entry * k).wrapping_sub(range.start), &mut out);
                }
            }
        }
        out
    }

    fn entries(&self, x: &[i128]) -> Vec<i128> {
        let value =
            |chunk: &[i128]| chunk.iter().rev().fold(0, |sum: i128, c| (sum << self.width) + c);
        x.chunks(self.shared()).map(value).collect()
    }

    /// Adds them to `out` from the place `first` on, which wraps if it lies before.
    fn add_fields(&self, [low, middle, high]: [u64; 3], first: usize, out: &mut [i128]) {
        let (mut rest, mut top) = ((u128::from(middle) << 64 | u128::from(low)) as i128, high);
        if self.shared() == 1 {
            return out.get_mut(first).into_iter().for_each(|c| *c = rest);
        }
        let (width, mut borrowed) = (self.width, 0);
        for j in 0..2 * self.shared() - 1 {
            let field = (rest as i64) << (64 - width) >> (64 - width);
            if let Some(c) = out.get_mut(first.wrapping_add(j)) {
                *c += i128::from(field + borrowed);
            }
            // If the fields so far add up to a negative number, they have borrowed one from the next.
            borrowed = i64::from(field < 0);
            rest = (rest as u128 >> width | u128::from(top << (64 - width)) << 64) as i128;
            top >>= width;
        }
    }
}

/// Over the terms of `sparse` that are not 0.
fn schoolbook(sparse: &[i128], other: &[i128], start: usize, out: &mut [i128]) {
    for (i, x) in sparse.iter().enumerate().filter(|(_, x)| **x != 0) {
        let sums = out.iter_mut().skip(i.saturating_sub(start));
        sums.zip(other.iter().skip(start.saturating_sub(i))).for_each(|(sum, y)| *sum += x * y);
    }
}
