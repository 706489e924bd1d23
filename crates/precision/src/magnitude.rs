//! Sizes as base-2 logarithms in an `f64`, in which zero is −∞.
//!
//! [`Magnitude`](crate::Magnitude) is built on these.

use rug::Float;

/// The size of zero.
pub const ZERO: f64 = f64::NEG_INFINITY;

/// log₂ |x|; +∞ if `x` is infinite or NaN.
pub fn of(x: &Float) -> f64 {
    if !x.is_finite() {
        return f64::INFINITY;
    }
    let (mantissa, exponent) = x.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

/// log₂(2ᵃ + 2ᵇ).
pub fn add(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if high.is_infinite() {
        high
    } else {
        high + (low - high).exp2().ln_1p() * std::f64::consts::LOG2_E
    }
}

/// log₂ Σ 2^size.
pub fn sum(sizes: impl IntoIterator<Item = f64>) -> f64 {
    sizes.into_iter().fold(ZERO, add)
}

/// 2^`size`, as a float of 53 bits.
pub fn to_float(size: f64) -> Float {
    if size.is_infinite() {
        return Float::with_val(53, size.exp2());
    }
    Float::with_val(53, (size - size.floor()).exp2()) << size.floor() as i32
}
