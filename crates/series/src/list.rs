//! Polynomials as plain lists of coefficients, for floats and balls.

use crate::block::{Block, stored};
use crate::field::{Field, zero};
use crate::tuning::prefer_fast;
use std::ops::Range;

/// The terms in `range` of the product of two lists.
pub fn product<T: Field>(a: &[T], b: &[T], range: Range<usize>) -> Vec<T> {
    let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
    let term = |k: usize| {
        let meeting = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        let mut sum: T = zero();
        meeting.for_each(|i| sum.add_product(&a[i], &b[k - i]));
        sum
    };
    let long = prefer_fast(a.len().min(b.len()).min(range.len()) > T::SHORT);
    long.then(|| T::long_product(a, b, range.clone()))
        .flatten()
        .unwrap_or_else(|| range.map(term).collect())
}

impl<T: Field> Block<T> for Vec<T> {
    fn from_terms(terms: Vec<T>) -> Self {
        terms
    }

    fn length(&self) -> usize {
        self.len()
    }

    fn term(&self, k: usize) -> T {
        self.get(k).cloned().unwrap_or_else(zero)
    }

    fn leading_zeros(&self) -> usize {
        self.iter().take_while(|c| c.vanishes()).count()
    }

    fn window(&self, range: Range<usize>) -> Self {
        self[stored(range, self.len())].to_vec()
    }

    fn sum(mut self, other: &Self, offset: usize) -> Self {
        if !other.is_empty() {
            self.resize(self.len().max(offset + other.len()), zero());
            self[offset..].iter_mut().zip(other).for_each(|(x, y)| *x = x.plus(y));
        }
        self
    }

    fn negated(self) -> Self {
        self.scaled(&T::ratio(-1, 1, 1))
    }

    fn scaled(self, factor: &T) -> Self {
        self.iter().map(|c| c.times(factor)).collect()
    }

    fn weighted(self, weight: impl Fn(i64) -> (i64, i64)) -> Self {
        let weigh = |(c, (p, q)): (&T, (i64, i64))| c.times(&T::ratio(p, q, c.bits()));
        self.iter().zip((0..).map(weight)).map(weigh).collect()
    }

    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        product(self, other, stored(range, (self.len() + other.len()).saturating_sub(1)))
    }

    fn termwise(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(x, y)| x.times(y)).collect()
    }

    fn combination(&self, parts: &[Self], length: usize) -> Self {
        self.iter()
            .zip(parts)
            .fold(Vec::new(), |sum, (c, part)| sum.sum(&part.window(0..length).scaled(c), 0))
    }

    fn raise_to(&mut self, bits: u32) {
        self.iter_mut().for_each(|c| c.raise_to(bits));
    }
}
