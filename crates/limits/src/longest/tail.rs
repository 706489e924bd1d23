//! The far tail of the limit law, small r = 1/v, where the sum over delays would cancel heavily. Its errors are estimates.
//!
//! Each route gives the whole inverse transform S(v), and S′(v), with an error that falls
//! exponentially in v. It gives `None` where v is too small for that to be below the digits.

use super::first_pole::real_zero;
use super::kept::Kept;
use super::ranked;
use crate::rug::{Complex, Float, Rational};
use crate::{Estimate, Result};
use recwalk_bromwich::Prepared;
use recwalk_precision::{Magnitude, Scalar, Value, bits_for, pi, sqrt_pi};
use recwalk_quad::{Method, Quadrature};
use recwalk_special::exp;
use recwalk_special::in_norm::{erf, erfcx};
use std::f64::consts::LN_2;

/// A little less than the real part of the zeros that follow the first, in [`residue`].
const NEXT_ZEROS: f64 = 4.2;

/// In bits: that pair's factor 4, its |x| < 8 in S′, and 4 for all further zeros.
const PREFACTOR: u32 = 7;

/// The size of the part of S that has the period 1 of the kinks. It comes from the heights near 2π and
/// its multiples, where either transform is tame to the right of those zeros.
fn periodic_part(v: &Rational) -> Magnitude {
    Magnitude::exp(-NEXT_ZEROS * v.to_f64()) << PREFACTOR
}

/// The free walk: each zero x of 1 + √(πx) eˣ erf √x adds 2 exp(xv). The first is real, and the
/// next lie at −4.25 ± 6.38i.
pub fn residue(v: &Rational, digits: u32) -> Option<Estimate<Vec<Float>>> {
    /// The next terms are smaller by (4.2 − 0.854)/ln 10 = 1.45 digits for each unit of v.
    const V_PER_DIGIT: f64 = 0.7;
    // The prefactor costs 3 digits or so, which 5 more units of v make up for.
    if v.to_f64() <= 5.0 + V_PER_DIGIT * f64::from(digits) {
        return None;
    }
    // The exponent, up to 10⁶, takes 20 of the 64 bits between the zero and the result.
    let bits = bits_for(digits + 2) + 32;
    let zero = real_zero(bits + 64);
    let value = (zero.clone() * v).exp() * 2u32;
    let error = periodic_part(v) + (Magnitude::of(&value) >> bits);
    Some(Estimate::new(vec![value.clone(), value * zero], error.to_float()))
}

/// exp(xv) I(x)/√x, an entire function. With E = √x F(x) it is ε [E erfcx E − 1/√π]/(x − E²).
fn integrand(x: Complex, v: &Rational) -> Complex {
    let bits = x.prec().0 + 64;
    let x = x.with_bits(bits);
    let constant = sqrt_pi(bits).recip();
    let u = x.clone().sqrt();
    let epsilon = exp(&-x.clone());
    let e = erf(&u).times(&u, bits) + epsilon.scaled(&constant);
    let top = erfcx(&e).times(&e, bits) - constant;
    exp(&(x.clone() * (v.clone() - 1u32))) * top / (x - e.square())
}

/// The size of the integrand, from a few bits.
fn size(re: f64, im: f64, v: &Rational) -> Magnitude {
    Magnitude::of(&integrand(Complex::with_val(24, (re, im)), v))
}

/// The minimum of the integrand on the negative axis, by bisection on its slope.
fn saddle_point(v: &Rational) -> f64 {
    let peak_width = v.to_f64().sqrt().recip();
    // The integrand is near exp(xv + ε²/π), whose minimum is at −ln(πv/2)/2, less a slow logarithm.
    let guess = -0.5 * v.to_f64().ln();
    let (mut left, mut right) = (guess - 4.0, guess - 1.0);
    // To miss it by a third of the peak's width costs under a bit.
    while right - left > 0.3 * peak_width {
        let middle = left.midpoint(right);
        let step = 0.1 * peak_width;
        if size(middle - step, 0.0, v) < size(middle + step, 0.0, v) {
            right = middle;
        } else {
            left = middle;
        }
    }
    left.midpoint(right)
}

/// The integral along the line above the height `width`. Lower peaks follow the first, the next
/// near y = 2π, and then an algebraic tail that starts below them.
fn beyond_the_peak(re: f64, width: f64, v: &Rational) -> Magnitude {
    /// 32 samples at this distance pass the second peak.
    const SPACING: f64 = 0.25;
    /// In bits, for the length of the line and for a top that falls between samples.
    const MARGIN: u32 = 8;
    Magnitude::largest((0..32).map(|k| size(re, width + SPACING * f64::from(k), v))) << MARGIN
}

/// The bridge: the vertical line through the saddle point on the negative axis has one tall peak.
pub fn saddle(v: &Rational, digits: u32) -> Result<Option<Estimate<Vec<Float>>>> {
    /// The second peak is too high for fewer units of v than a + b·digits. It saves a vain look only.
    const LEAST_V: (f64, f64) = (20.0, 3.0);
    /// The valley between the first two peaks starts at y = π/2.
    const WIDEST: f64 = 1.5;
    let rough = v.to_f64();
    if rough <= LEAST_V.0 + LEAST_V.1 * f64::from(digits) {
        return Ok(None);
    }
    let goal = bits_for(digits);
    let re = saddle_point(v);
    // The peak falls at least like exp(−v y²/2). It is followed 24 bits below the goal.
    let width = (1.4 * (f64::from(goal + 24) * LN_2 / rough).sqrt()).min(WIDEST);
    let rest = beyond_the_peak(re, width, v);
    let area = size(re, 0.0, v) / rough.sqrt();
    if rest > area >> (goal + 3) {
        return Ok(None);
    }
    let both = |y: &Float| {
        let x = Complex::with_val(y.prec().max(64), (re, y));
        let value = integrand(x.clone(), v) / pi(y.prec());
        vec![value.real().clone(), (value * x).real().clone()]
    };
    let mut peak = Quadrature::new(digits + 1)
        .method(Method::GaussLegendre)
        .survey(0)
        .integrate(both, 0, width)?;
    peak.error += rest.to_float();
    Ok(Some(peak))
}

/// For a rank above 1, the cut near the origin outweighs all that lies further left. One contour serves an octave of v.
pub struct NearOrigin(Kept<(i32, u32), Prepared>);

impl NearOrigin {
    pub fn new() -> Self {
        Self(Kept::new())
    }

    /// S less its term with no delay, and S′, on a contour for about so many `digits`.
    pub fn sums(
        &self,
        is_bridge: bool,
        rank: u32,
        v: &Rational,
        digits: u32,
    ) -> Result<Vec<Float>> {
        let power = v.to_f64().log2().floor() as i32 - 1;
        let terms = |x: &Complex| vec![ranked::transform(is_bridge, rank, x)];
        let sample =
            || Ok(Prepared::on_hyperbola(&(Rational::from(2) << power), 2.0, digits, terms)?);
        Ok(self.0.get_or((power, digits), sample)?.at(v).into())
    }
}
