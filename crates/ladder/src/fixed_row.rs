//! Polynomials of integers under one binary exponent: exact, or rounded with a proved error bound.

use crate::renewal::Row;
use crate::rug::{Assign, Float, Integer, Rational, ops::NegAssign};
use recwalk_ball::Ball;
use recwalk_precision::Magnitude;
use recwalk_series::convolve;
use std::ops::Range;

/// Coefficient k is `terms[k]` · 2^`exponent`, to within `radius`.
#[derive(Clone)]
pub struct FixedRow {
    terms: Vec<Integer>,
    exponent: i64,
    /// The largest error of a coefficient.
    pub radius: Magnitude,
    /// The bits kept of the largest coefficient; `None` keeps all.
    bits: Option<u32>,
}

fn widest(terms: &[Integer]) -> u32 {
    terms.iter().map(recwalk_precision::bit_length).max().unwrap_or(0)
}

/// One unit in the last place of a row with this exponent.
fn unit(exponent: i64) -> Magnitude {
    Magnitude::power_of_two(exponent as f64)
}

impl FixedRow {
    pub fn zero(bits: Option<u32>) -> Self {
        Self { terms: Vec::new(), exponent: 0, radius: Magnitude::ZERO, bits }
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
            radius: unit(-point),
            bits,
        }
        .rounded()
    }

    /// `values` to `bits` binary places.
    pub fn from_floats<'a>(values: impl Iterator<Item = &'a Float>, bits: u32) -> Self {
        let terms = values.map(|x| (x.clone() << bits).to_integer().unwrap_or_default()).collect();
        let exponent = -i64::from(bits);
        Self { terms, exponent, radius: unit(exponent), bits: Some(bits) }
    }

    /// Whole multiples of 2^−`bits`, each to within `radius`.
    pub fn from_places(terms: Vec<Integer>, bits: u32, radius: Magnitude) -> Self {
        Self { terms, exponent: -i64::from(bits), radius, bits: Some(bits) }
    }

    /// Coefficient `k`, with its error.
    pub fn ball(&self, k: usize) -> Ball {
        self.ball_of_sum(k..k + 1)
    }

    /// The sum of the coefficients in `range`, with its error.
    pub fn ball_of_sum(&self, range: Range<usize>) -> Ball {
        /// In bits. Each operation on a bound loses under 10⁻¹⁰, so this covers 10⁸ in a row.
        const SLACK: f64 = 0.01;
        let terms = &self.terms[range.start.min(self.length())..range.end.min(self.length())];
        let sum: Integer = terms.iter().sum();
        let error = self.radius * terms.len() as f64 * Magnitude::power_of_two(SLACK);
        let bits = sum.significant_bits().max(self.bits.unwrap_or(2));
        (Ball::new(sum, bits) << self.exponent as i32).widened(&Ball::new(error.to_float(), 53))
    }

    /// Whether it keeps all its bits.
    pub fn is_exact(&self) -> bool {
        self.bits.is_none()
    }

    /// The midpoint of coefficient `k`.
    pub fn at(&self, k: usize) -> Rational {
        self.terms.get(k).map_or_else(Rational::new, Rational::from) << self.exponent as isize
    }

    /// A bound on every true coefficient.
    pub fn largest(&self) -> Magnitude {
        self.top().map_or(Magnitude::ZERO, unit) + self.radius
    }

    /// The exponent of the least power of 2 above every midpoint, unless they are all 0.
    fn top(&self) -> Option<i64> {
        Some(widest(&self.terms))
            .filter(|&bits| bits > 0)
            .map(|bits| i64::from(bits) + self.exponent)
    }

    /// A bound on the sum of the midpoints' absolute values.
    fn total(&self) -> Magnitude {
        /// Terms this many bits below the widest count as that large, which keeps them normal doubles.
        const DEEPEST: u32 = 99;
        /// In bits. It covers the truncation of 2²⁰ terms to doubles and their sum, which lose 2⁻³².
        const SLACK: f64 = 1e-6;
        let width = widest(&self.terms);
        let share_of_widest = |x: &Integer| {
            let (mantissa, exponent) = x.to_f64_exp();
            let depth = (width - exponent).min(DEEPEST);
            mantissa.abs() * f64::from_bits(u64::from(1023 - depth) << 52)
        };
        let shares = Magnitude::of_f64(self.terms.iter().map(share_of_widest).sum());
        (shares << width) * unit(self.exponent) * Magnitude::power_of_two(SLACK)
    }

    fn rounded(mut self) -> Self {
        if let (Some(bits), Some(top)) = (self.bits, self.top()) {
            self.move_point(self.exponent.max(top - i64::from(bits)));
        }
        self
    }

    fn move_point(&mut self, exponent: i64) {
        if exponent > self.exponent {
            self.radius += unit(exponent);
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
        // The bits that a division may take away are added beforehand.
        let guard = if rounds { most.ilog2() } else { 0 };
        let mut greatest = 0f64;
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
        self.radius = self.radius * greatest;
        if rounds {
            self.radius += unit(self.exponent);
        }
        self.rounded()
    }

    /// With zeros up to `length`, to which the radius applies.
    pub fn padded(mut self, length: usize) -> Self {
        self.terms.resize(length, Integer::new());
        self
    }

    /// The first `length` coefficients, without a copy.
    pub fn truncated(mut self, length: usize) -> Self {
        self.terms.truncate(length);
        self
    }
}

impl Row for FixedRow {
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
        Self {
            radius: if terms.is_empty() { Magnitude::ZERO } else { self.radius },
            terms,
            ..*self
        }
    }

    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        let radius = self.bits.map_or(Magnitude::ZERO, |_| {
            let overlap = self.length().min(other.length()) as f64;
            self.total() * other.radius
                + other.total() * self.radius
                + self.radius * other.radius * overlap
        });
        let terms = convolve(&self.terms, &other.terms, range);
        Self { terms, exponent: self.exponent + other.exponent, radius, bits: self.bits }.rounded()
    }

    fn sum(mut self, other: &Self, offset: usize) -> Self {
        if other.length() > 0 {
            self.terms.resize(self.length().max(offset + other.length()), Integer::new());
        }
        self.radius += other.radius;
        let Some(other_top) = other.top() else { return self };
        let top = self.top().unwrap_or(other_top).max(other_top);
        self.move_point(self.bits.map_or(0, |bits| top + 1 - i64::from(bits)));
        let shift = (self.exponent - other.exponent) as isize;
        let mut moved = Integer::new();
        for (x, y) in self.terms[offset..].iter_mut().zip(&other.terms) {
            moved.assign(y >> shift);
            *x += &moved;
        }
        if shift > 0 {
            self.radius += unit(self.exponent);
        }
        self
    }
}
