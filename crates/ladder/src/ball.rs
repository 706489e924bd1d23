//! Polynomials of integers under one binary exponent: exact, or rounded with a proved error bound.

use crate::renewal::Row;
use crate::rug::{Float, Integer, Rational, ops::NegAssign};
use recwalk_precision::magnitude::{self, ZERO};
use recwalk_series::convolve;
use std::ops::Range;

#[derive(Clone)]
pub struct Ball {
    terms: Vec<Integer>,
    exponent: i64,
    /// The magnitude of the largest error of a coefficient.
    pub radius: f64,
    /// The bits kept of the largest coefficient; `None` keeps all.
    bits: Option<u32>,
}

fn widest(terms: &[Integer]) -> u32 {
    terms.iter().map(recwalk_precision::bit_length).max().unwrap_or(0)
}

impl Ball {
    pub fn zero(bits: Option<u32>) -> Self {
        Self { terms: Vec::new(), exponent: 0, radius: ZERO, bits }
    }

    /// With `bits`, Σ `counts`ₖ (z/2ᵗⁱˡᵗ)ᵏ, which must be at most 1 termwise. Without, Σ `counts`ₖ zᵏ:
    /// exact work is done in that variable, where no fractions arise.
    pub fn from_counts(counts: &[Integer], tilt: u32, bits: Option<u32>) -> Self {
        let Some(point) = bits.map(i64::from) else {
            return Self { terms: counts.to_vec(), ..Self::zero(None) };
        };
        let scale =
            |(k, count): (i64, &Integer)| (count << (point - k * i64::from(tilt)) as isize).into();
        Self {
            terms: (0..).zip(counts).map(scale).collect(),
            exponent: -point,
            radius: -point as f64,
            bits,
        }
        .rounded()
    }

    /// `values` to `bits` binary places.
    pub fn from_floats<'a>(values: impl Iterator<Item = &'a Float>, bits: u32) -> Self {
        let terms = values.map(|x| (x.clone() << bits).to_integer().unwrap_or_default()).collect();
        Self { terms, exponent: -i64::from(bits), radius: -f64::from(bits), bits: Some(bits) }
    }

    /// The midpoint of coefficient `k`.
    pub fn at(&self, k: usize) -> Rational {
        self.terms.get(k).map_or_else(Rational::new, Rational::from) << self.exponent as isize
    }

    /// The magnitude of a bound on every true coefficient.
    pub fn largest(&self) -> f64 {
        magnitude::add(self.top().map_or(ZERO, |top| top as f64), self.radius)
    }

    fn top(&self) -> Option<i64> {
        Some(widest(&self.terms))
            .filter(|&bits| bits > 0)
            .map(|bits| i64::from(bits) + self.exponent)
    }

    /// The magnitude of a bound on the sum of the midpoints' absolute values.
    fn total(&self) -> f64 {
        let width = widest(&self.terms);
        let share = |x: &Integer| {
            let (mantissa, exponent) = x.to_f64_exp();
            mantissa.abs() * f64::from_bits(u64::from(1023 - (width - exponent).min(99)) << 52)
        };
        self.terms.iter().map(share).sum::<f64>().log2()
            + f64::from(width)
            + self.exponent as f64
            + 1e-6
    }

    fn rounded(mut self) -> Self {
        if let (Some(bits), Some(top)) = (self.bits, self.top()) {
            self.move_point(self.exponent.max(top - i64::from(bits)));
        }
        self
    }

    fn move_point(&mut self, exponent: i64) {
        if exponent > self.exponent {
            self.radius = magnitude::add(self.radius, exponent as f64);
        }
        if exponent != self.exponent {
            self.terms.iter_mut().for_each(|x| *x >>= (exponent - self.exponent) as isize);
        }
        self.exponent = exponent;
    }

    /// Multiplies coefficient k by the fraction `weight(k)`, whose denominator is at most `most`.
    /// Exact rows must stay whole.
    pub fn weighted(mut self, most: u64, weight: impl Fn(usize) -> (u64, u64)) -> Self {
        let rounds = self.bits.is_some() && most > 1;
        let (guard, mut greatest) = (if rounds { most.ilog2() } else { 0 }, 0f64);
        for (k, x) in self.terms.iter_mut().enumerate() {
            let (p, q) = weight(k);
            greatest = greatest.max(p as f64 / q as f64);
            if !x.is_zero() && (p, q, guard) != (1, 1, 0) {
                *x *= p << guard;
                if q > 1 {
                    *x /= q;
                }
            }
        }
        self.exponent -= i64::from(guard);
        self.radius = magnitude::add(
            self.radius + greatest.log2(),
            if rounds { self.exponent as f64 } else { ZERO },
        );
        self.rounded()
    }

    /// The first `length` coefficients, without a copy.
    pub fn truncated(mut self, length: usize) -> Self {
        self.terms.truncate(length);
        self
    }
}

impl Row for Ball {
    fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(NegAssign::neg_assign);
        self
    }

    fn length(&self) -> usize {
        self.terms.len()
    }

    fn window(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.length());
        let terms = self.terms[range.start.min(end)..end].to_vec();
        Self { radius: if terms.is_empty() { ZERO } else { self.radius }, terms, ..*self }
    }

    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        let radius = self.bits.map_or(ZERO, |_| {
            let both =
                self.radius + other.radius + (self.length().min(other.length()) as f64).log2();
            magnitude::sum([self.total() + other.radius, other.total() + self.radius, both])
        });
        let terms = convolve(&self.terms, &other.terms, range);
        Self { terms, exponent: self.exponent + other.exponent, radius, bits: self.bits }.rounded()
    }

    fn sum(mut self, other: &Self, offset: usize) -> Self {
        if other.length() > 0 {
            self.terms.resize(self.length().max(offset + other.length()), Integer::new());
        }
        self.radius = magnitude::add(self.radius, other.radius);
        let Some(other_top) = other.top() else { return self };
        let top = self.top().unwrap_or(other_top).max(other_top);
        self.move_point(self.bits.map_or(0, |bits| top + 1 - i64::from(bits)));
        let (shift, mut moved) = ((self.exponent - other.exponent) as isize, Integer::new());
        for (x, y) in self.terms[offset..].iter_mut().zip(&other.terms) {
            crate::rug::Assign::assign(&mut moved, y >> shift);
            *x += &moved;
        }
        if shift > 0 {
            self.radius = magnitude::add(self.radius, self.exponent as f64);
        }
        self
    }
}
