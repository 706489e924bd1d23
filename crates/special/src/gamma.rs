//! The gamma function of a complex argument, which MPC lacks.

use crate::rug::{Complex, Float};
use recwalk_precision::{Scalar, Value, pi};

/// Γ(z), to the precision of `z` in norm. It is not finite at the poles or for |z| above 10⁴.
///
/// # Cost
/// O(bits + |z|) products: the lower incomplete gamma function, at an argument large enough.
///
/// ```
/// use recwalk_special::{gamma, rug::Complex};
/// let norm = gamma(&Complex::with_val(100, (0.5, 3))).norm().real().to_f64();
/// assert!((norm * (3.0 * std::f64::consts::PI).cosh() - std::f64::consts::PI).abs() < 1e-14);
/// ```
pub fn gamma(z: &Complex) -> Complex {
    let wanted = z.prec().0.max(z.prec().1);
    if z.size() > 1e4f64.log2() {
        return Complex::with_val(wanted, (f64::NAN, f64::NAN));
    }
    if *z.real() < 0 {
        // The nearest even integer is taken out exactly, so that the sine keeps its digits near a pole.
        let z = z.clone().with_bits(wanted + 48);
        let reduced = z.clone() - ((z.real().clone() >> 1u32).round() << 1u32);
        let reduced = if reduced.real().clone().abs() > 0.5 {
            reduced.real().clone().signum() - reduced
        } else {
            reduced
        };
        return (pi(wanted + 48) / ((reduced * pi(wanted + 48)).sin() * gamma(&(1u32 - z))))
            .with_bits(wanted);
    }
    // |Γ| falls like exp(−π|Im z|/2), and that much cancels.
    let (re, lost) = (z.real().to_f64(), 2.27 * z.imag().to_f64().abs());
    let bits = wanted + lost as u32 + 48;
    let tail = f64::from(bits - 24) * std::f64::consts::LN_2;
    let cut = (tail + re + (2.0 * re * tail).sqrt()) as u32;
    // Γ(z) ≈ Nᶻ exp(−N) Σ Nᵏ/(z(z + 1)⋯(z + k)), as a fraction built from its last term.
    let z = z.clone().with_bits(bits);
    let (mut size, mut peak) = (0.0, 0f64);
    let terms = (1u32..).find(|&k| {
        size += (f64::from(cut) / (re + f64::from(k))).ln();
        peak = peak.max(size);
        size < peak - tail - 8.0
    });
    let (mut top, mut bottom) = (Complex::integer(1, bits), Complex::integer(1, bits));
    for k in (1..=terms.unwrap_or(1)).rev() {
        bottom = bottom.times(&(z.clone() + k), bits);
        top = top * cut + &bottom;
    }
    let power = (z.clone().scaled(&Float::with_val(bits, cut).ln()) - cut).exponential(bits);
    (top * power / (bottom * z)).with_bits(wanted)
}
