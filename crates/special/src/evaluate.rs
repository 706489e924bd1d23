//! The error functions, accurate in norm. Picks an expansion and the bits that its cancellation will cost.

use crate::expansions::{erf_maclaurin, erfcx_asymptotic, scaled_erf};
use crate::parts::scale_by_exp;
use crate::rug::{Complex, Float, float::Special};
use recwalk_precision::{Magnitude, Scalar, Value};
use std::f64::consts::LOG2_E;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Erf,
    Erfc,
    Erfcx,
}

/// The bits of the largest |z| off the real axis. The phase of exp(z²) takes twice as many of π.
const MAX_COMPLEX_BITS: u32 = 65536;

/// The bits of cancellation that every attempt allows for, so that one in 256 is repeated.
const SLACK: f64 = 8.0;

/// Whether `z` is NaN, or off the real axis and too large.
pub fn is_out_of_reach(z: &Complex) -> bool {
    let is_huge = Magnitude::of(z) > Magnitude::ONE << MAX_COMPLEX_BITS;
    z.real().is_nan() || (!z.imag().is_zero() && is_huge)
}

pub fn evaluate(function: Function, z: &Complex, bits: u32) -> Complex {
    let size = Magnitude::of(z);
    if is_out_of_reach(z) {
        return Complex::with_val(bits, (Special::Nan, Special::Nan));
    }
    if size > Magnitude::ONE << MAX_COMPLEX_BITS.max(bits) {
        return far_on_the_real_axis(function, z, bits);
    }
    // The cancellation near a zero of the function shows only afterwards.
    let mut extra = 0.0;
    loop {
        let target = f64::from(bits) + 2.0 * SLACK + extra;
        let Sum { value, operands } = Attempt::new(function, z, target).run();
        let lost = Magnitude::of(&value).bits_below(operands);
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

/// exp z, by the fast functions if both parts are in their range.
fn exponential(z: Complex, bits: u32) -> Complex {
    Some(crate::exp(&z))
        .filter(|w| !w.real().is_nan())
        .map_or_else(|| z.exponential(bits), |w| w.with_bits(bits))
}

/// `factor` exp(`exponent`). The phase goes in before the modulus, so that an overflow leaves no NaN.
fn times_exp(factor: &Complex, exponent: Complex, bits: u32) -> Complex {
    let (growth, phase) = exponent.into_real_imag();
    let mut product = factor.times(&Complex::from((Float::new(2), phase)).exponential(bits), bits);
    scale_by_exp(&mut product, &growth);
    product
}

/// A value, and the size of what it was summed from, to which its error is relative.
struct Sum {
    value: Complex,
    operands: Magnitude,
}

impl Sum {
    fn whole(value: Complex) -> Self {
        Self { operands: Magnitude::of(&value), value }
    }

    fn difference(a: Complex, b: &Complex) -> Self {
        Self { operands: Magnitude::of(&a).max(Magnitude::of(b)), value: a - b }
    }
}

/// One evaluation, with `target` bits right in its operands.
struct Attempt {
    function: Function,
    /// Whether the argument is −`z`, in the left half-plane.
    left: bool,
    z: Complex,
    size: Magnitude,
    target: f64,
    /// exp |z|² in bits: the largest term of a series, and one over the least asymptotic one.
    peak: f64,
    /// |exp z²| in bits.
    decay: f64,
}

impl Attempt {
    fn new(function: Function, z: &Complex, target: f64) -> Self {
        let left = z.real().is_sign_negative();
        let z = if left { -z.clone() } else { z.clone() };
        let size = Magnitude::of(&z);
        let peak = (size * size).log2().exp2() * LOG2_E;
        let mut attempt = Self { function, left, z, size, target, peak, decay: 0.0 };
        attempt.decay = attempt.square(64).real().to_f64() * LOG2_E;
        attempt
    }

    /// z² to `bits` binary places.
    fn square(&self, bits: u32) -> Complex {
        self.z.times(&self.z, bits + (self.size * self.size).whole_bits_above(Magnitude::ONE))
    }

    /// For the rounding in each of O(target) terms, and the powers of |z| that the sizes leave out.
    fn with_guard(&self, bits: f64) -> u32 {
        (bits + 2.0 * self.target.log2() + 4.0) as u32
    }

    /// The bits of erfc that are wanted. Beside a 1 or a 2, a small erfc needs few of its own.
    fn wanted(&self) -> f64 {
        let beside_constant = self.left || self.function == Function::Erf;
        if beside_constant { (self.target - self.decay.max(0.0)).max(SLACK) } else { self.target }
    }

    fn run(&self) -> Sum {
        if self.peak > self.wanted() + self.target.log2() + SLACK {
            self.by_asymptotic_series()
        } else {
            self.by_convergent_series()
        }
    }

    fn by_asymptotic_series(&self) -> Sum {
        let bits = self.with_guard(self.target);
        let own_bits = self.with_guard(self.wanted());
        let erfcx = erfcx_asymptotic(&self.z, own_bits);
        let erfc = || times_exp(&erfcx, -self.square(own_bits), own_bits);
        let integer = |n| Complex::integer(n, bits);
        match (self.function, self.left) {
            (Function::Erfcx, false) => Sum::whole(erfcx),
            (Function::Erfcx, true) => {
                Sum::difference(times_exp(&integer(2), self.square(bits), bits), &erfcx)
            }
            (Function::Erfc, false) => Sum::whole(erfc()),
            (Function::Erfc, true) => Sum::difference(integer(2), &erfc()),
            (Function::Erf, false) => Sum::difference(integer(1), &erfc()),
            (Function::Erf, true) => Sum::difference(erfc().with_bits(bits), &integer(1)),
        }
    }

    fn by_convergent_series(&self) -> Sum {
        /// The Maclaurin series spares an exponential, which costs about as much as this share more bits.
        const EXPONENTIAL: f64 = 1.0 / 16.0;
        let scaled = self.function == Function::Erfcx;
        let maclaurin = self.decay < if scaled { 0.0 } else { EXPONENTIAL * self.target };
        let lost = self.peak + if maclaurin { self.decay } else { 0.0 };
        let bits = self.with_guard(self.target);
        let series_bits = self.with_guard(self.wanted() + lost).max(bits);

        let signed = |x: Complex| if self.left { -x } else { x };
        let erf = || {
            if maclaurin {
                return signed(erf_maclaurin(&self.z, series_bits));
            }
            let gaussian = exponential(-self.square(series_bits), series_bits);
            signed(scaled_erf(&self.z, series_bits).times(&gaussian, series_bits))
        };
        let value = match self.function {
            Function::Erf => return Sum { value: erf(), operands: self.size.min(Magnitude::ONE) },
            Function::Erfc => 1u32 - erf(),
            Function::Erfcx if maclaurin => {
                (1u32 - erf()).times(&exponential(self.square(bits), bits), bits)
            }
            Function::Erfcx => {
                exponential(self.square(series_bits), series_bits)
                    - signed(scaled_erf(&self.z, series_bits))
            }
        };
        // Only the left half-plane has zeros, where the two terms are about 1 before scaling.
        let operands = Magnitude::power_of_two(if scaled { self.decay } else { 0.0 });
        if self.left { Sum { value, operands } } else { Sum::whole(value) }
    }
}
