//! Polynomials with complex coefficients, in doubles or in fixed point.

use crate::fixed_row::FixedRow;
use crate::renewal::Row;
use crate::rug::{Complex, Float};
use recwalk_series::{Coefficient, Series, num_complex::Complex64};
use std::ops::Range;

/// A real and an imaginary part.
#[derive(Clone)]
pub struct Pair<R>(pub R, pub R);

impl<R: Row> Row for Pair<R> {
    fn length(&self) -> usize {
        self.0.length()
    }
    fn negated(self) -> Self {
        Self(self.0.negated(), self.1.negated())
    }
    fn window(&self, range: Range<usize>) -> Self {
        Self(self.0.window(range.clone()), self.1.window(range))
    }
    /// Four products, since three would let a large imaginary part swamp a small real one.
    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        let times = |a: &R, b: &R| a.product(b, range.clone());
        Self(
            times(&self.1, &other.1).negated().sum(&times(&self.0, &other.0), 0),
            times(&self.0, &other.1).sum(&times(&self.1, &other.0), 0),
        )
    }
    fn sum(self, other: &Self, offset: usize) -> Self {
        Self(self.0.sum(&other.0, offset), self.1.sum(&other.1, offset))
    }
}

/// A row that goes to and from floats.
pub trait Arithmetic: Row {
    /// The exponential of a series.
    fn exp(exponent: impl ExactSizeIterator<Item = Complex>, bits: u32) -> Pair<Self>;
    fn float(&self, k: usize, bits: u32) -> Float;
}

fn exp<T: Coefficient>(exponent: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let length = exponent.len() as i64;
    let series = Series::new(exponent, length).exp();
    (0..length).filter_map(|k| series.as_ref().ok()?.coefficient(k)).collect()
}

impl Arithmetic for FixedRow {
    fn exp(exponent: impl ExactSizeIterator<Item = Complex>, bits: u32) -> Pair<Self> {
        let terms = exp(exponent);
        Pair(
            Self::from_floats(terms.iter().map(Complex::real), bits),
            Self::from_floats(terms.iter().map(Complex::imag), bits),
        )
    }
    fn float(&self, k: usize, bits: u32) -> Float {
        Float::with_val(bits, self.at(k))
    }
}

impl Arithmetic for Vec<f64> {
    fn exp(exponent: impl ExactSizeIterator<Item = Complex>, _: u32) -> Pair<Self> {
        let terms = exp(exponent.map(|z| Complex64::new(z.real().to_f64(), z.imag().to_f64())));
        Pair(terms.iter().map(|z| z.re).collect(), terms.iter().map(|z| z.im).collect())
    }
    fn float(&self, k: usize, bits: u32) -> Float {
        Float::with_val(bits, self.get(k).unwrap_or(&0.0))
    }
}

impl Row for Vec<f64> {
    fn length(&self) -> usize {
        self.len()
    }

    fn negated(mut self) -> Self {
        self.iter_mut().for_each(|x| *x = -*x);
        self
    }

    fn window(&self, range: Range<usize>) -> Self {
        self[range.start.min(self.len())..range.end.min(self.len())].to_vec()
    }

    /// The schoolbook sum, which keeps small coefficients. In vector code it is also about as fast
    /// as an FFT at these lengths.
    fn product(&self, other: &Self, range: Range<usize>) -> Self {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        pulp::Arch::new().dispatch(Schoolbook(short, long, range))
    }

    fn sum(mut self, other: &Self, offset: usize) -> Self {
        self.resize(self.len().max(offset + other.len()), 0.0);
        self[offset..].iter_mut().zip(other).for_each(|(x, y)| *x += y);
        self
    }
}

/// Part of the product of a short and a long row. `pulp` compiles it for each instruction set.
struct Schoolbook<'a>(&'a [f64], &'a [f64], Range<usize>);

impl pulp::WithSimd for Schoolbook<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Vec<f64> {
        /// Eight AVX2 registers of sums, which is half of them.
        const BLOCK: usize = 32;
        /// Keeps products clear of subnormal numbers, which are slow.
        const TINY: f64 = 1e-150;
        let Self(a, b, range) = self;
        let padded = [&[0.0; BLOCK], b, &[0.0; BLOCK]].concat();
        let mut out = vec![0.0; range.len()];
        for (out, k) in out.chunks_mut(BLOCK).zip(range.step_by(BLOCK)) {
            let mut sums = [0.0; BLOCK];
            // From the far end of the shorter factor, where its terms are small.
            for i in ((k + 1).saturating_sub(b.len())..a.len().min(k + BLOCK)).rev() {
                let (x, ys) = (a[i], &padded[k + BLOCK - i..][..BLOCK]);
                for j in 0..BLOCK {
                    sums[j] += x * ys[j];
                }
            }
            for (out, sum) in out.iter_mut().zip(sums) {
                *out = if sum.abs() < TINY { 0.0 } else { sum };
            }
        }
        out
    }
}
