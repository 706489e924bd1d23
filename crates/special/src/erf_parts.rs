//! The error functions off the real axis, with each part accurate.
//!
//! Beside an axis one part may be smaller than the other by any factor, and comes from the
//! derivative on that axis. Elsewhere the factor is bounded, and more bits make up for it.

use crate::evaluate::{Function, evaluate, is_out_of_reach};
use crate::parts::{Parts, is_first_order, settle};
use crate::rug::{Complex, Float};
use recwalk_precision::{Magnitude, Scalar, sqrt_pi};

pub fn each_part(function: Function, z: &Complex) -> Complex {
    let bits = z.prec().0.max(z.prec().1);
    if z.imag().is_zero() || is_out_of_reach(z) {
        return evaluate(function, z, bits);
    }
    // Each derivative gains a factor of about |z|.
    let steepness = Magnitude::of(z) + Magnitude::ONE;
    settle(bits, 0, |target| {
        if is_first_order(Magnitude::of(z.imag()) * steepness, target) {
            beside_the_real_axis(function, z.real(), z.imag(), target)
        } else if is_first_order(Magnitude::of(z.real()) * steepness, target) {
            beside_the_imaginary_axis(function, z.real(), z.imag(), target)
        } else {
            off_the_axes(function, z, target)
        }
    })
}

fn exact_square(x: &Float) -> Float {
    x.times(x, 2 * x.prec())
}

/// (2/√π) `x`.
fn slope_times(x: &Float, bits: u32) -> Float {
    2u32 / sqrt_pi(bits) * x
}

/// f(x) + iy f′(x).
fn beside_the_real_axis(function: Function, x: &Float, y: &Float, bits: u32) -> Parts {
    let on_axis = Complex::from((x.clone(), Float::new(2)));
    let value = evaluate(function, &on_axis, bits).into_real_imag().0;
    let step = slope_times(y, bits);
    if function == Function::Erfcx {
        let growth = if x.is_zero() { Float::new(bits) } else { value.times(x, bits) * y * 2u32 };
        let of_constant = Parts::each(Float::new(bits), -step);
        return Parts::each(value, growth).plus(of_constant);
    }
    let step = if function == Function::Erf { step } else { -step };
    let across = Parts::each(Float::new(bits), step).times_exp(&-exact_square(x));
    Parts::each(value, Float::new(bits)).plus(across)
}

/// f(iy) + x f′(iy). With D for Dawson's integral, erfcx(iy) = exp(−y²) − i(2/√π) D(y).
fn beside_the_imaginary_axis(function: Function, x: &Float, y: &Float, bits: u32) -> Parts {
    let above = Complex::from((Float::new(2), y.clone()));
    let dawson = -evaluate(Function::Erfcx, &above, bits).into_real_imag().1;
    let step = slope_times(x, bits);
    if function == Function::Erfcx {
        let turn = Float::with_val(bits, x * y) * 2u32;
        let gaussian =
            Parts::each(Float::with_val(bits, 1), turn.clone()).times_exp(&-exact_square(y));
        let rest = Parts::each(turn * &dawson, -dawson).plus(Parts::each(-step, Float::new(bits)));
        return gaussian.plus(rest);
    }
    let erf = Parts::each(step, dawson).times_exp(&exact_square(y));
    if function == Function::Erf { erf } else { erf.subtracted_from(1) }
}

/// A small erfc is computed on its own, since beside a real constant its imaginary part is all there is.
fn off_the_axes(function: Function, z: &Complex, bits: u32) -> Parts {
    let in_norm = |function, z: &Complex| Parts::in_norm(evaluate(function, z, bits));
    let is_left = z.real().is_sign_negative();
    match function {
        Function::Erf if Magnitude::of(z) < Magnitude::ONE => in_norm(function, z),
        Function::Erf if is_left => {
            in_norm(Function::Erfc, &z.as_neg()).subtracted_from(1).negated()
        }
        Function::Erf => in_norm(Function::Erfc, z).subtracted_from(1),
        Function::Erfc if is_left => in_norm(function, &z.as_neg()).subtracted_from(2),
        Function::Erfc | Function::Erfcx => in_norm(function, z),
    }
}
