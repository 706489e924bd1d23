//! Long floating-point products, computed exactly on integers and rounded once.
//!
//! A floating-point FFT would leave every coefficient with an error near that of the largest.

use crate::convolve;
use crate::rug::{Complex, Float, Integer};
use crate::tuning::prefer_fast;
use std::ops::Range;

/// Integers that, times 2^`exponent`, equal some floats.
struct FixedPoint {
    integers: Vec<Integer>,
    exponent: i64,
    bits: u32,
}

impl FixedPoint {
    /// `None` if a value is not finite, or the sizes differ so much that the schoolbook form is faster.
    fn new<'a>(values: impl Iterator<Item = &'a Float> + Clone) -> Option<Self> {
        let bits = values.clone().map(Float::prec).max()?;
        let exponents = values.clone().filter_map(Float::get_exp).map(i64::from);
        let low = exponents.clone().min().unwrap_or(0);
        let high = exponents.max().unwrap_or(0);
        // For each term the schoolbook form takes n products of floats, each at least as dear as
        // one of 256 bits. The transform takes about 16 passes over an integer as wide as the spread.
        let terms = values.clone().count() as i64;
        let affordable = (terms * i64::from(bits.max(256)) / 16).min(1 << 30);
        if high - low > 1 << 30 || !prefer_fast(high - low <= affordable) {
            return None;
        }
        let exponent = low - i64::from(bits);
        let integer = |x: &Float| {
            let Some((significand, own)) = x.get_significand().zip(x.get_exp()) else {
                return x.is_zero().then(Integer::new);
            };
            let shift = i64::from(own) - i64::from(significand.significant_bits()) - exponent;
            let size = Integer::from(&*significand << shift as isize);
            Some(if x.is_sign_negative() { -size } else { size })
        };
        Some(Self { integers: values.map(integer).collect::<Option<_>>()?, exponent, bits })
    }

    fn round_product(&self, other: &Self, exact: &Integer) -> Float {
        Float::with_val(self.bits.max(other.bits), exact)
            << (self.exponent + other.exponent) as isize
    }
}

/// Integers that, times 2 to the returned power, are the terms of the product.
#[cfg(feature = "balls")]
pub fn exact_product<'a, I: Iterator<Item = &'a Float> + Clone>(
    a: I,
    b: I,
    range: Range<usize>,
) -> Option<(Vec<Integer>, i64)> {
    let (a, b) = (FixedPoint::new(a)?, FixedPoint::new(b)?);
    Some((convolve(&a.integers, &b.integers, range), a.exponent + b.exponent))
}

pub fn real_product(a: &[Float], b: &[Float], range: Range<usize>) -> Option<Vec<Float>> {
    let (a, b) = (FixedPoint::new(a.iter())?, FixedPoint::new(b.iter())?);
    Some(convolve(&a.integers, &b.integers, range).iter().map(|c| a.round_product(&b, c)).collect())
}

/// Three real products, by Gauss's trick, which loses nothing on integers.
pub fn complex_product(a: &[Complex], b: &[Complex], range: Range<usize>) -> Option<Vec<Complex>> {
    let fixed = |z: &[Complex]| {
        FixedPoint::new(z.iter().map(Complex::real).chain(z.iter().map(Complex::imag)))
    };
    let (x, y) = (fixed(a)?, fixed(b)?);
    let ((p, q), (r, s)) = (x.integers.split_at(a.len()), y.integers.split_at(b.len()));
    let sum = |u: &[Integer], v: &[Integer]| -> Vec<Integer> {
        u.iter().zip(v).map(|(u, v)| (u + v).into()).collect()
    };
    let (pr, qs) = (convolve(p, r, range.clone()), convolve(q, s, range.clone()));
    let mixed = convolve(&sum(p, q), &sum(r, s), range);
    let term = |((mixed, pr), qs): ((Integer, Integer), Integer)| {
        let imag = x.round_product(&y, &(mixed - &pr - &qs));
        Complex::from((x.round_product(&y, &(pr - qs)), imag))
    };
    Some(mixed.into_iter().zip(pr).zip(qs).map(term).collect())
}
