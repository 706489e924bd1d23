//! Two sums for Γ(z) in the right half-plane, both accurate in norm.

use crate::rug::{Complex, Float, Integer};
use recwalk_precision::{Magnitude, Scalar, Value, pi};
use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E, SQRT_2, TAU};

/// For the rounding of up to 2²⁴ terms, and as many bits for the size of the exponent z ln N.
const GUARD: u32 = 48;

/// Whether Stirling's series reaches `bits` at `z` in a few terms: then a tenth of the bits or fewer.
pub fn is_large(z: &Complex, bits: u32) -> bool {
    Magnitude::of(z) > Magnitude::of_f64(f64::from(bits / 2 + 16))
}

/// The principal logarithm.
pub fn ln_right(z: &Complex, bits: u32) -> Complex {
    let modulus = Float::with_val(bits, z.real().hypot_ref(z.imag()));
    Complex::from((modulus.ln(), Float::with_val(bits, z.imag() / z.real()).atan()))
}

/// (z − 1/2) ln z − z + ln √(2π).
pub fn leading_terms(z: &Complex, bits: u32) -> Complex {
    let z = z.clone().with_bits(bits);
    (z.clone() - 0.5f64).times(&ln_right(&z, bits), bits) - z + ((pi(bits) << 1u32).ln() >> 1u32)
}

/// ln Γ(z) by Stirling's series, whose term k is (−1)ᵏ⁻¹ Tₖ/(4ᵏ (4ᵏ − 1) (2k − 1) z²ᵏ⁻¹).
pub fn stirling(z: &Complex, bits: u32) -> Complex {
    // Term k is below 4 (2k)!/(2π|z|)²ᵏ of the sum, and what follows it at most 2ᵏ times that.
    let radius = Magnitude::of(z) * (TAU / SQRT_2);
    let mut terms = 0;
    let mut share = Magnitude::ONE << 2;
    while share > Magnitude::ONE >> bits {
        terms += 1;
        share = share * f64::from(2 * terms * (2 * terms - 1)) / radius / radius;
    }
    let bits = bits + GUARD;
    let modulus = Float::with_val(bits, z.real().hypot_ref(z.imag()));
    let inverse = z.clone().with_bits(bits).conj() / &modulus / &modulus;
    let step = -inverse.times(&inverse, bits);
    let mut sum = Complex::new(bits);
    for (k, tangent) in (1..terms + 1).zip(tangent_numbers(terms as usize)).rev() {
        let divisor = ((Integer::from(1) << (2 * k)) - 1u32) * (2 * k - 1);
        sum = sum.times(&step, bits) + ((Float::with_val(bits, tangent) / divisor) >> (2 * k));
    }
    leading_terms(z, bits) + sum.times(&inverse, bits)
}

/// Γ(z) ≈ Nᶻ exp(−N) Σ Nᵏ/(z(z + 1)⋯(z + k)), the lower incomplete function at a large N.
pub fn incomplete(z: &Complex, wanted: u32) -> Complex {
    let re = z.real().to_f64();
    // |Γ| falls like exp(−π|Im z|/2), and that much cancels.
    let lost = FRAC_PI_2 * LOG2_E * z.imag().to_f64().abs();
    let bits = wanted + lost as u32 + GUARD;
    // The integrand at N, and the last term, are exp(−`tail`) of the largest.
    let tail = f64::from(bits - GUARD / 2) * LN_2;
    let cut = (tail + re + (2.0 * re * tail).sqrt()) as u32;

    // The sum as a fraction, built from its last term.
    let z = z.clone().with_bits(bits);
    let mut top = Complex::integer(1, bits);
    let mut bottom = top.clone();
    for k in (1..=count_terms(re, cut.into(), tail)).rev() {
        bottom = bottom.times(&(z.clone() + k), bits);
        top = top * cut + &bottom;
    }
    let power = (z.clone().scaled(&Float::with_val(bits, cut).ln()) - cut).exponential(bits);
    top.times(&power, bits).times(&bottom.times(&z, bits).inverse(bits), bits)
}

fn count_terms(re: f64, cut: f64, tail: f64) -> u32 {
    /// The logarithm of what all the later terms may add up to, in units of the last.
    const LATER: f64 = 8.0;
    let mut k = 0;
    let mut below_peak = 0.0;
    while below_peak < tail + LATER {
        k += 1;
        below_peak += ((re + f64::from(k)) / cut).ln().max(0.0);
    }
    k
}

/// T₁, T₂, … = 1, 2, 16, 272, …, the odd derivatives of tan at 0, by Knuth and Buckholtz's triangle.
pub fn tangent_numbers(count: usize) -> Vec<Integer> {
    let mut t = vec![Integer::from(1)];
    for k in 1..count {
        t.push(t[k - 1].clone() * k);
    }
    for k in 1..count {
        recwalk_precision::stop::checkpoint();
        for j in k..count {
            let (before, rest) = t.split_at_mut(j);
            rest[0] *= j - k + 2;
            rest[0] += &before[j - 1] * (j - k) as u64;
        }
    }
    t
}
