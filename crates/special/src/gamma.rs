//! The gamma function of a complex argument and its logarithm, which MPC lacks.
//!
//! Left of Re z = 1/2 both come from Γ(z) Γ(1 − z) = π/sin πz.

use crate::evaluate::{is_out_of_reach, midpoint};
use crate::parts::{Parts, is_first_order, settle};
use crate::rug::{Complex, Float, float::Special};
use recwalk_ball::ComplexBall;
use recwalk_precision::{Magnitude, Value, pi};

/// Γ(z), with each part to the precision of `z`.
///
/// It is not finite at the poles. Beyond the range of floats a part is 0 or infinite, and off the
/// real axis a modulus above 2^65536 gives NaN.
///
/// # Cost
/// O(bits) products, and fewer once |z| is above half the bits.
///
/// ```
/// use recwalk_special::{gamma, rug::Complex};
/// let norm = gamma(&Complex::with_val(100, (0.5, 3))).norm().real().to_f64();
/// assert!((norm * (3.0 * std::f64::consts::PI).cosh() - std::f64::consts::PI).abs() < 1e-14);
/// ```
pub fn gamma(z: &Complex) -> Complex {
    on_or_off_the_axis(z, |bits| settle(bits, exponent_bits(z), |target| gamma_parts(z, target)))
}

pub fn gamma_in_norm(z: &Complex) -> Complex {
    /// Up to this modulus the value stays within the range of floats, and so has a ball.
    const IN_RANGE: f64 = 1e6;
    match Magnitude::of(z) < Magnitude::of_f64(IN_RANGE) {
        true => on_or_off_the_axis(z, |bits| midpoint(ComplexBall::gamma, z, bits)),
        false => gamma(z),
    }
}

/// ln Γ(z), continuous off the negative axis, with each part to the precision of `z`.
///
/// On that axis the sign of the zero imaginary part picks the side. At a pole the real part is +∞.
/// An argument that is not finite gives NaN, except that ln Γ(+∞) = +∞. So does one off the real axis above 2^65536.
///
/// ```
/// use recwalk_special::{ln_gamma, rug::Complex};
/// let far = ln_gamma(&Complex::with_val(100, (0, -300)));
/// assert_eq!(format!("{far:.8}"), "(-473.17185 -1410.3491)");
/// ```
pub fn ln_gamma(z: &Complex) -> Complex {
    let bits = z.prec().0.max(z.prec().1);
    if z.imag().is_zero() && z.real().is_sign_positive() {
        return Complex::from((Float::with_val(bits, z.real().ln_gamma_ref()), Float::new(bits)));
    } else if !z.parts().all(Float::is_finite) || is_out_of_reach(z) {
        return Complex::with_val(bits, (Special::Nan, Special::Nan));
    } else if z.imag().is_sign_negative() {
        return ln_gamma(&z.as_conj()).conj();
    } else if z.imag().is_zero() {
        let modulus = z.real().clone().with_bits(bits).ln_abs_gamma().0;
        let turns = pi(bits + 8) * z.real().clone().floor();
        return Complex::from((modulus, turns.with_bits(bits)));
    }
    settle(bits, 0, |target| {
        if *z.real() < 0.5 { ln_gamma_left(z, target) } else { ln_gamma_right(z, target) }
    })
}

fn on_or_off_the_axis(z: &Complex, off: impl FnOnce(u32) -> Complex) -> Complex {
    let bits = z.prec().0.max(z.prec().1);
    if z.imag().is_zero() {
        Complex::from((Float::with_val(bits, z.real().gamma_ref()), Float::new(bits)))
    } else if is_out_of_reach(z) {
        Complex::with_val(bits, (Special::Nan, Special::Nan))
    } else {
        off(bits)
    }
}

/// The bits of z ln z, which an exponential loses.
fn exponent_bits(z: &Complex) -> u32 {
    let bits = Magnitude::of(z).whole_bits_above(Magnitude::ONE);
    bits + (bits + 2).ilog2()
}

fn is_beside_the_axis(z: &Complex, bits: u32) -> bool {
    is_first_order(Magnitude::of(z.imag()) / Magnitude::of(z.real()), bits)
}

/// For Re z ≥ 1/2.
fn ln_gamma_right(z: &Complex, bits: u32) -> Parts {
    if is_beside_the_axis(z, bits) {
        return ln_gamma_beside_the_axis(z.real(), z.imag(), bits);
    }
    Parts::in_norm(midpoint(ComplexBall::ln_gamma, z, bits))
}

/// ln Γ(x) + iy ψ(x) − y² ψ′(x)/2, where ψ′(x) < 3/x.
fn ln_gamma_beside_the_axis(x: &Float, y: &Float, bits: u32) -> Parts {
    let im = Float::with_val(bits, x.digamma_ref()) * y;
    let of_im = Magnitude::of(&im) + Magnitude::of(y);
    if *x == 1 || *x == 2 {
        let trigamma = pi(bits).square() / 6u32 - u32::from(*x == 2);
        let re = trigamma * y * y / -2i32;
        return Parts { scales: [Magnitude::of(&re), of_im], value: (re, im).into() };
    }
    let re = Float::with_val(bits, x.ln_gamma_ref());
    let left_out = Magnitude::of(y) * Magnitude::of(y) / Magnitude::of(x) * 1.5;
    Parts { scales: [Magnitude::of(&re) + (left_out << bits), of_im], value: (re, im).into() }
}

/// sin πz, as cosh(πy) (sin πx + i cos πx tanh πy), which neither cancels nor overflows.
struct Sine {
    bracket: Parts,
    ln_cosh: Float,
}

impl Sine {
    fn new(z: &Complex, bits: u32) -> Self {
        let (x, height) = (z.real(), pi(bits) * z.imag());
        let sine = Float::with_val(bits, x.sin_pi_ref());
        let cosine = Float::with_val(bits, x.cos_pi_ref());
        let tanh = height.clone().tanh();
        // cosh h = eʰ/(1 + tanh h).
        let ln_cosh = height.abs() - tanh.clone().abs().ln_1p();
        Self { bracket: Parts::each(sine, cosine * tanh), ln_cosh }
    }
}

/// 1 − z, to `bits` bits in its real part.
fn reflected(z: &Complex, bits: u32) -> Complex {
    Complex::from((Float::with_val(bits, 1u32 - z.real()), -z.imag().clone()))
}

/// For Re z < 1/2 and Im z > 0. With n = ⌊Re z⌋, ln sin πz = ln sin π(z − n) − iπn.
fn ln_gamma_left(z: &Complex, bits: u32) -> Parts {
    let Sine { bracket, ln_cosh } = Sine::new(z, bits);
    let n = z.real().clone().floor();
    let is_even = (n.clone() >> 1u32).is_integer();
    let (re, im) = if is_even { bracket.value } else { -bracket.value }.into_real_imag();
    let (ln_modulus, angle) = (re.clone().hypot(&im).ln(), (im / re.abs()).atan());
    let mut sum = ln_gamma_right(&reflected(z, bits), bits).negated();
    for (re, im) in
        [(pi(bits).ln(), pi(bits) * n), (-ln_modulus, -angle), (-ln_cosh, Float::new(2))]
    {
        sum = sum.plus(Parts::each(re, im));
    }
    sum
}

/// Γ(z) as a factor of moderate size times the exponential of a real number, for Re z ≥ 1/2.
fn gamma_right(z: &Complex, bits: u32) -> (Parts, Float) {
    let Parts { value, scales: [of_re, of_im] } = ln_gamma_right(z, bits);
    let (exponent, angle) = value.into_real_imag();
    let (sin, cos) = angle.sin_cos(Float::new(bits));
    let mut phase = Parts::each(cos, sin);
    let [cos, sin] = phase.scales;
    let of_modulus = of_re + Magnitude::ONE;
    phase.scales = [cos * of_modulus + sin * of_im, sin * of_modulus + cos * of_im];
    (phase, exponent)
}

fn gamma_parts(z: &Complex, bits: u32) -> Parts {
    if *z.real() >= 0.5 {
        let (factor, exponent) = gamma_right(z, bits);
        return factor.times_exp(&exponent);
    }
    let (factor, exponent) = gamma_right(&reflected(z, bits), bits);
    let Sine { bracket, ln_cosh } = Sine::new(z, bits);
    bracket.inverse().times(&factor.inverse()).times_exp(&(pi(bits).ln() - exponent - ln_cosh))
}
