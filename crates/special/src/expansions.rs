//! The three series behind the error functions. Each works at the `bits` it is given.

use recwalk_precision::{Magnitude, Scalar, Value, hypergeometric, sqrt_pi};
use rug::{Complex, Float};

use crate::rug;

/// Sums until the terms fall below 2^−`bits` of the largest, or for at most `limit` terms.
fn sum(w: &Complex, bits: u32, limit: f64, ratio: impl Fn(u64) -> (i64, u64)) -> Complex {
    let w_size = Magnitude::of(w);
    let mut terms = 1;
    let mut share_of_peak = Magnitude::ONE;
    while share_of_peak > Magnitude::ONE >> bits && (terms as f64) < limit {
        let (p, q) = ratio(terms);
        share_of_peak = (share_of_peak * w_size * (p.abs() as f64 / q as f64)).min(Magnitude::ONE);
        terms += 1;
    }
    if w.imag().is_zero() {
        Complex::from((hypergeometric(w.real(), terms, bits, ratio), Float::new(bits)))
    } else {
        hypergeometric(w, terms, bits, ratio)
    }
}

/// erf z = (2z/√π) Σ (−z²)ᵏ/(k! (2k+1)). The terms reach exp |z|².
pub fn erf_maclaurin(z: &Complex, bits: u32) -> Complex {
    let series =
        sum(&-z.times(z, bits), bits, f64::INFINITY, |k| (2 * k as i64 - 1, k * (2 * k + 1)));
    series.times(z, bits).scaled(&(2u32 / sqrt_pi(bits)))
}

/// exp(z²) erf z = (2z/√π) Σ (2z²)ᵏ/(2k+1)!!. The terms reach exp |z|².
pub fn scaled_erf(z: &Complex, bits: u32) -> Complex {
    let series = sum(&(z.times(z, bits) << 1u32), bits, f64::INFINITY, |k| (1, 2 * k + 1));
    series.times(z, bits).scaled(&(2u32 / sqrt_pi(bits)))
}

/// erfcx z ~ Σ (2k−1)!!/(−2z²)ᵏ / (z√π) for Re z ≥ 0. The least term is about exp(−|z|²).
pub fn erfcx_asymptotic(z: &Complex, bits: u32) -> Complex {
    let inverse = if z.imag().is_zero() {
        Complex::with_val(bits, z.real().inverse(bits))
    } else {
        z.inverse(bits)
    };
    let w = -inverse.times(&inverse, bits) >> 1u32;
    let series = sum(&w, bits, (2.0 * z.size()).exp2(), |k| (2 * k as i64 - 1, 1));
    series.times(&inverse, bits).scaled(&sqrt_pi(bits).recip())
}
