//! The functions accurate in norm: the midpoints of balls, and their limits where a ball would overflow.

use crate::rug::{Complex, Float, float::Special};
use recwalk_ball::ComplexBall;
use recwalk_ball::elementary::scale_by_exp;
use recwalk_precision::{Magnitude, Scalar, Value, sqrt_pi};

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Erf,
    Erfc,
    Erfcx,
}

/// The bits of the largest |z| off the real axis. The phase of exp(z²) takes twice as many of π.
const MAX_COMPLEX_BITS: u32 = 65536;

/// The exponential of this is well inside the range of floats.
const MAX_EXPONENT: f64 = 1e8;

/// Whether `z` is NaN, or off the real axis and too large.
pub fn is_out_of_reach(z: &Complex) -> bool {
    let is_huge = Magnitude::of(z) > Magnitude::ONE << MAX_COMPLEX_BITS;
    z.real().is_nan() || (!z.imag().is_zero() && is_huge)
}

/// f(z) to `bits` bits of its modulus. The cancellation near a zero shows only afterwards.
pub fn midpoint(f: fn(&ComplexBall) -> ComplexBall, z: &Complex, bits: u32) -> Complex {
    let mut working = bits.max(z.prec().0).max(z.prec().1) + 8;
    loop {
        let value = f(&ComplexBall::new(z, working));
        if !value.is_finite() || value.radius_size() <= value.size() >> (bits + 2) {
            return value.midpoint().with_bits(bits);
        }
        working *= 2;
    }
}

pub fn evaluate(function: Function, z: &Complex, bits: u32) -> Complex {
    if is_out_of_reach(z) {
        return Complex::with_val(bits, (Special::Nan, Special::Nan));
    } else if Magnitude::of(z) > Magnitude::ONE << MAX_COMPLEX_BITS.max(bits) {
        return far_on_the_real_axis(function, z, bits);
    }
    let square = |bits| z.times(z, bits + 2 * Magnitude::of(z).whole_bits_above(Magnitude::ONE));
    if Magnitude::of(z).log2() < MAX_EXPONENT.log2() / 2.0
        || square(64).real().to_f64().abs() < MAX_EXPONENT
    {
        let on_balls = match function {
            Function::Erf => ComplexBall::erf,
            Function::Erfc => ComplexBall::erfc,
            Function::Erfcx => ComplexBall::erfcx,
        };
        return midpoint(on_balls, z, bits);
    }
    // One term outweighs the other by far, so nothing cancels.
    let (wide, is_left) = (bits + 16, z.real().is_sign_negative());
    let erfcx = midpoint(ComplexBall::erfcx, &if is_left { -z.clone() } else { z.clone() }, wide);
    let erfc = || times_exp(&erfcx, -square(wide));
    let value = match (function, is_left) {
        (Function::Erfcx, false) => erfcx,
        (Function::Erfcx, true) => times_exp(&Complex::integer(2, wide), square(wide)) - erfcx,
        (Function::Erfc, false) => erfc(),
        (Function::Erfc, true) => 2u32 - erfc(),
        (Function::Erf, false) => 1u32 - erfc(),
        (Function::Erf, true) => erfc() - 1u32,
    };
    value.with_bits(bits)
}

/// Only the leading term is left, and z² might overflow.
fn far_on_the_real_axis(function: Function, z: &Complex, bits: u32) -> Complex {
    let sign = if z.real().is_sign_negative() { -1 } else { 1 };
    match function {
        Function::Erf => Complex::integer(sign, bits),
        Function::Erfc => Complex::integer(1 - sign, bits),
        Function::Erfcx if sign < 0 => Complex::with_val(bits, Special::Infinity),
        Function::Erfcx => Complex::with_val(bits, (sqrt_pi(bits + 16) * z.real()).recip()),
    }
}

/// `factor` exp(`exponent`). The phase goes in before the modulus, so that an overflow leaves no NaN.
fn times_exp(factor: &Complex, exponent: Complex) -> Complex {
    let (bits, (growth, phase)) = (factor.prec().0, exponent.into_real_imag());
    let mut product = factor.times(&Complex::from((Float::new(2), phase)).exponential(bits), bits);
    scale_by_exp(&mut product, &growth);
    product
}
