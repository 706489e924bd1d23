//! Picks an expansion and the bits that its cancellation will cost.

use crate::expansions::{erf_maclaurin, erfcx_asymptotic, scaled_erf};
use crate::rug::{Complex, float::Special};
use recwalk_precision::{Scalar, Value};
use std::f64::consts::LOG2_E;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Erf,
    Erfc,
    Erfcx,
}

/// The phase of exp(z²) takes twice this many bits of π.
const MAX_COMPLEX_SIZE: f64 = 65536.0;

/// Cancellation that every attempt allows for.
const SLACK: f64 = 8.0;

pub fn evaluate(function: Function, z: &Complex) -> Complex {
    let bits = z.prec().0.max(z.prec().1);
    let size = z.size();
    if z.real().is_nan() || (!z.imag().is_zero() && size > MAX_COMPLEX_SIZE) {
        return Complex::with_val(bits, (Special::Nan, Special::Nan));
    }
    if size > MAX_COMPLEX_SIZE.max(bits.into()) {
        return far_on_the_real_axis(function, z, bits);
    }
    // The cancellation near a zero of the function shows only afterwards.
    let mut extra = 0.0;
    loop {
        let (value, operand_size) = attempt(function, z, f64::from(bits) + 2.0 * SLACK + extra);
        let lost = operand_size - value.size();
        if lost.is_nan() || lost <= extra + SLACK {
            return value.with_bits(bits);
        }
        extra = (extra + SLACK).max(lost.min(2.0 * extra + f64::from(bits)));
    }
}

/// Only the leading term is left, and z² might overflow.
fn far_on_the_real_axis(function: Function, z: &Complex, bits: u32) -> Complex {
    let sign = if z.real().is_sign_negative() { -1 } else { 1 };
    match function {
        Function::Erf => Complex::integer(sign, bits),
        Function::Erfc => Complex::integer(1 - sign, bits),
        Function::Erfcx if sign < 0 => Complex::with_val(bits, Special::Infinity),
        Function::Erfcx => erfcx_asymptotic(z, bits + 16).with_bits(bits),
    }
}

/// The value, and a size whose `target` leading bits are right in it.
fn attempt(function: Function, z: &Complex, target: f64) -> (Complex, f64) {
    let left = z.real().is_sign_negative();
    let reflected = if left { -z.clone() } else { z.clone() };
    let z = &reflected;
    let size = z.size();
    // Rounding in each of O(target) terms, and the powers of |z| that the sizes below leave out.
    let bits_for = |bits: f64| (bits + 2.0 * target.log2() + 4.0) as u32;
    let bits = bits_for(target);
    let square = |bits: u32| z.times(z, bits + (2.0 * size).max(0.0) as u32);

    // exp |z|² and |exp z²|, in bits.
    let peak = (2.0 * size).exp2() * LOG2_E;
    let decay = square(64).real().to_f64() * LOG2_E;
    // Beside a 1 or a 2, a small erfc needs few bits of its own.
    let beside_constant = left || function == Function::Erf;
    let wanted = if beside_constant { (target - decay.max(0.0)).max(8.0) } else { target };

    if peak > wanted + target.log2() + SLACK {
        let own_bits = bits_for(wanted);
        let erfcx = erfcx_asymptotic(z, own_bits);
        if function == Function::Erfcx {
            return if left {
                difference(square(bits).exponential(bits) << 1u32, &erfcx)
            } else {
                whole(erfcx)
            };
        }
        let erfc = erfcx.times(&(-square(own_bits)).exponential(own_bits), own_bits);
        return match (function, left) {
            (Function::Erfc, false) => whole(erfc),
            (Function::Erfc, true) => difference(Complex::integer(2, bits), &erfc),
            (_, false) => difference(Complex::integer(1, bits), &erfc),
            (_, true) => difference(erfc.with_bits(bits), &Complex::integer(1, bits)),
        };
    }

    // The Maclaurin series spares an exponential but loses `decay` more bits.
    let maclaurin = decay < if function == Function::Erfcx { 0.0 } else { target / 16.0 };
    let series_bits = bits_for(wanted + peak + if maclaurin { decay } else { 0.0 }).max(bits);
    let with_sign = |x: Complex| if left { -x } else { x };
    let value = if function == Function::Erfcx && !maclaurin {
        square(series_bits).exponential(series_bits) - with_sign(scaled_erf(z, series_bits))
    } else {
        let erf = with_sign(if maclaurin {
            erf_maclaurin(z, series_bits)
        } else {
            scaled_erf(z, series_bits)
                .times(&(-square(series_bits)).exponential(series_bits), series_bits)
        });
        match function {
            Function::Erf => return (erf, size.min(0.0)),
            Function::Erfc => 1u32 - erf,
            Function::Erfcx => (1u32 - erf).times(&square(bits).exponential(bits), bits),
        }
    };
    // Only the left half-plane has zeros, where the two terms are about 1 before scaling.
    let scale = if function == Function::Erfcx { decay } else { 0.0 };
    if left { (value, scale) } else { whole(value) }
}

fn whole(value: Complex) -> (Complex, f64) {
    let size = value.size();
    (value, size)
}

fn difference(a: Complex, b: &Complex) -> (Complex, f64) {
    let size = a.size().max(b.size());
    (a - b, size)
}
