//! The complex functions, from real ones by formulas in which no part cancels.
//!
//! A part takes fewer than 30 roundings at [`GUARD`] more bits, each of which changes it by at most
//! a relative 2^−(bits + [`GUARD`]). With its own rounding it is off by under 0.7 of its last place.

use super::real::{self, MAX_EXPONENT, leading_zeros};
use crate::midpoint::Midpoint;
use crate::rug::{Complex, Float};
use recwalk_precision::{Scalar, Value};

const GUARD: u32 = 8;

/// Parts within 2^±this can be squared twice inside MPFR's range.
const MAX_PART_EXPONENT: i32 = 1 << 27;

fn times(a: &Float, b: &Float, bits: u32) -> Float {
    Midpoint::product(a, b, bits).0.into_float()
}

fn over(a: &Float, b: &Float, bits: u32) -> Float {
    Midpoint::quotient(a, b, bits).0.into_float()
}

/// `formula` on the parts of `z`, at more bits. MPC settles infinite and NaN parts by `special`.
fn of_parts(
    z: &Complex,
    special: fn(Complex) -> Complex,
    formula: impl Fn(&Float, &Float, u32) -> (Float, Float),
) -> Complex {
    let (a, b) = (z.real(), z.imag());
    let is_extreme = |x: &Float| x.get_exp().is_some_and(|e| e.abs() > MAX_PART_EXPONENT);
    if is_extreme(a) || is_extreme(b) {
        return Complex::with_val(z.prec(), (f64::NAN, f64::NAN));
    }
    if !a.is_finite() || !b.is_finite() || z.is_zero() {
        return special(z.clone());
    }
    let mut result = Complex::from(formula(a, b, a.prec().max(b.prec()) + GUARD));
    result.set_prec(z.prec());
    result
}

/// Multiplies by exp(`exponent`), in two halves if that alone might overflow. A zero part stays zero.
pub fn scale_by_exp(value: &mut Complex, exponent: &Float) {
    /// The range of floats ends at e^(±7.4·10⁸).
    const SAFE: f64 = 7e8;
    let halves = if exponent.to_f64().abs() > SAFE { 2 } else { 1 };
    let factor = (exponent.clone() >> (halves - 1u32)).exponential(value.prec().0);
    for _ in 0..halves {
        value.parts_mut().filter(|part| !part.is_zero()).for_each(|part| *part *= &factor);
    }
}

/// (x, y)·exp(`growth`), where the exponential alone may be out of range.
fn times_huge_exp(x: Float, y: Float, growth: &Float) -> (Float, Float) {
    let mut product = Complex::from((x, y));
    scale_by_exp(&mut product, growth);
    product.into_real_imag()
}

/// eᵃ (cos b + i sin b).
pub fn exp(z: &Complex) -> Complex {
    of_parts(z, Complex::exp, |a, b, bits| {
        let [sin, cos] = real::sines(b, [0, 1], bits);
        if a.get_exp() > Some(MAX_EXPONENT) {
            return times_huge_exp(cos, sin, a);
        }
        let modulus = real::exp(a, bits);
        (times(&cos, &modulus, bits), times(&sin, &modulus, bits))
    })
}

/// (p cosh b, q sinh b).
fn times_hyperbolic(p: Float, q: Float, b: &Float, bits: u32) -> (Float, Float) {
    if b.get_exp() > Some(MAX_EXPONENT) {
        let q = if b.is_sign_negative() { -q } else { q };
        return times_huge_exp(p >> 1u32, q >> 1u32, &b.as_abs());
    }
    let lost = leading_zeros(b);
    if b.is_zero() || lost > bits / 2 {
        return (p * Float::with_val(bits, b.cosh_ref()), q * Float::with_val(bits, b.sinh_ref()));
    }
    let rising = real::exp(b, bits + lost + 2);
    let falling = over(&Float::with_val(2, 1), &rising, rising.prec());
    let twice_cosh = Float::with_val(bits, &rising + &falling);
    (times(&p, &twice_cosh, bits) >> 1u32, times(&q, &(rising - falling), bits) >> 1u32)
}

/// sin a cosh b + i cos a sinh b.
pub fn sin(z: &Complex) -> Complex {
    of_parts(z, Complex::sin, |a, b, bits| {
        let [sin, cos] = real::sines(a, [0, 1], bits);
        times_hyperbolic(sin, cos, b, bits)
    })
}

/// cos a cosh b − i sin a sinh b.
pub fn cos(z: &Complex) -> Complex {
    of_parts(z, Complex::cos, |a, b, bits| {
        let [sin, cos] = real::sines(a, [0, 1], bits);
        times_hyperbolic(cos, -sin, b, bits)
    })
}

/// ln(1 + w) for w > −1/2.
fn ln_1p(w: Float, bits: u32) -> Float {
    let lost = leading_zeros(&w);
    if lost > bits / 2 {
        w.ln_1p()
    } else {
        real::ln(&Float::with_val(bits + lost + 2, &w + 1u32), bits)
    }
}

/// ½ ln(a² + b²) + i atan2(b, a).
pub fn ln(z: &Complex) -> Complex {
    /// A norm further than 2^−this from 1 loses at most as many bits in its logarithm.
    const CANCELLED: u32 = 8;
    of_parts(z, Complex::ln, |a, b, bits| {
        let wide = bits + CANCELLED;
        let norm = times(a, a, wide) + times(b, b, wide);
        let logarithm = if (norm.to_f64() - 1.0).abs() > 0.5f64.powi(CANCELLED as i32) {
            real::ln(&norm, bits)
        } else {
            let exact =
                [a.times(a, 2 * a.prec()), b.times(b, 2 * b.prec()), Float::with_val(2, -1)];
            ln_1p(Float::with_val(bits, Float::sum(exact.iter())), bits)
        };
        (logarithm >> 1u32, real::atan2(b, a, bits))
    })
}

/// ½ atan2(2a, (1 − b)(1 + b) − a²) + (i/4) ln(1 + 4b/(a² + (1 − b)²)), for b ≥ 0.
///
/// The difference cancels only where it is small beside 2a, and then hardly moves the angle.
pub fn atan(z: &Complex) -> Complex {
    of_parts(z, Complex::atan, |a, b, bits| {
        let height = b.as_abs();
        let below = Float::with_val(bits, 1u32 - &*height);
        let a_squared = times(a, a, bits);
        let across = times(&Float::with_val(bits, 1u32 + &*height), &below, bits) - &a_squared;
        let real = real::atan2(a, &(across >> 1u32), bits) >> 1u32;
        let is_on_cut = a.is_zero() && *height > 1;
        let real = if is_on_cut { real.copysign(b) } else { real };
        let distance_squared = times(&below, &below, bits) + a_squared;
        let imag = ln_1p(over(&height, &distance_squared, bits) << 2u32, bits) >> 2u32;
        (real, imag.copysign(b))
    })
}
