//! The zero x₀ = −0.854… of D = 1 + √(πx) eˣ erf √x, which is the first pole of the free walk's transforms.

use crate::rug::{Complex, Float};
use recwalk_precision::{Value, pi};
use recwalk_special::in_norm::erf;

/// x₀, by Newton's method with D′ = 1 + (D − 1)(1 + 1/(2x)).
pub fn real_zero(bits: u32) -> Float {
    let newton = |x: Float| {
        let root = Complex::with_val(x.prec(), &x).sqrt();
        let excess = (erf(&root) * root).real().clone() * pi(x.prec()).sqrt() * x.clone().exp();
        let slope = (0.5f64 / x.clone() + 1u32) * &excess + 1u32;
        x - (excess + 1u32) / slope
    };
    if bits <= 64 {
        return (0..8).fold(Float::with_val(72, -1), |x, _| newton(x));
    }
    newton(real_zero(bits / 2 + 8).with_bits(bits))
}
