//! The far tail of the limit law, small r = 1/v, where the sum over delays would cancel heavily.
//!
//! Both functions give the whole inverse transform S(v), and S′(v), with an error that falls
//! exponentially in v.

use super::free_correction::real_zero;
use crate::rug::{Complex, Float, Rational};
use crate::{Estimate, Result};
use recwalk_precision::{Scalar, Value, bits_for, magnitude, pi, sqrt_pi};
use recwalk_quad::{Method, Quadrature};
use recwalk_special::{erf, erfcx};
use std::f64::consts::{LN_2, LOG2_E};

/// The free walk: each zero x of 1 + √(πx) eˣ erf √x adds 2 exp(xv). The first is real, and the
/// next lie at −4.25 ± 6.38i.
pub fn residue(v: &Rational, digits: u32) -> Estimate<Vec<Float>> {
    let zero = real_zero(bits_for(digits) + 96);
    let value = (zero.clone() * v).exp() * 2u32;
    let error = magnitude::add(
        7.0 - 4.2 * LOG2_E * v.to_f64(),
        magnitude::of(&value) - f64::from(bits_for(digits) + 32),
    );
    Estimate::new(vec![value.clone(), value * zero], magnitude::to_float(error))
}

/// exp(xv) I(x)/√x, an entire function. With E = √x F(x) it is ε [E erfcx E − 1/√π]/(x − E²).
fn integrand(x: Complex, v: &Rational) -> Complex {
    let bits = x.prec().0 + 64;
    let (x, constant) = (x.with_bits(bits), sqrt_pi(bits).recip());
    let (u, epsilon) = (x.clone().sqrt(), (-x.clone()).exponential(bits));
    let e = erf(&u).times(&u, bits) + epsilon.scaled(&constant);
    let top = erfcx(&e).times(&e, bits) - constant;
    (x.clone() * (v.clone() - 1u32)).exponential(bits) * top / (x - e.square())
}

/// The bridge: the vertical line through the saddle point on the negative axis has one tall peak.
/// `None` if the rest of the line is not negligible beside it.
pub fn saddle(v: &Rational, digits: u32) -> Result<Option<Estimate<Vec<Float>>>> {
    let size = |re: f64, im: f64| integrand(Complex::with_val(24, (re, im)), v).size();
    let (goal, rough) = (f64::from(bits_for(digits)), v.to_f64());
    let (mut left, mut right) = (-0.5 * rough.ln() - 4.0, -0.5 * rough.ln() - 1.0);
    while right - left > 0.3 / rough.sqrt() {
        let (middle, step) = (left.midpoint(right), 0.1 / rough.sqrt());
        *(if size(middle - step, 0.0) < size(middle + step, 0.0) {
            &mut right
        } else {
            &mut left
        }) = middle;
    }
    // The peak falls like exp(−v y²). Lower ones follow, the next near y = 2π, and then an
    // algebraic tail that starts below them.
    let (re, width) =
        (left.midpoint(right), (1.4 * ((goal + 24.0) * LN_2 / rough).sqrt()).min(1.5));
    let rest =
        (0..32).map(|k| size(re, width + 0.25 * f64::from(k))).fold(magnitude::ZERO, f64::max)
            + 8.0;
    if rest > size(re, 0.0) - 0.5 * rough.log2() - goal - 3.0 {
        return Ok(None);
    }
    let both = |y: &Float| {
        let x = Complex::with_val(y.prec().max(64), (re, y));
        let value = integrand(x.clone(), v) / pi(y.prec());
        vec![value.real().clone(), (value * x).real().clone()]
    };
    let mut peak =
        Quadrature::new(digits + 1).method(Method::GaussLegendre).integrate(both, 0, width)?;
    peak.error += magnitude::to_float(rest);
    Ok(Some(peak))
}
