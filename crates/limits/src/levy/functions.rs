//! R(x) and R₊(x) as Mellin-Barnes integrals along Re ζ = 1/4, with z = μ(1/2 − ζ).
//!
//! Let Φ(z) be the Mellin transform of the cosine transform of a density. For R it is Γ(z/μ)/μ.
//! For R₊ it is √π C(ζ)/(μ Γ(ζ)), where C is the Mellin transform of Re 1/κ₊(s). Then
//!
//! ```text
//! density(x) = (1/2πi) ∫ x^(z−1) Φ(z) dz/(Γ(z) cos(πz/2)),   halved for the two-sided R.
//! ```

use super::phase::{BESIDE_BRANCH_POINT, Lattice};
use crate::rug::{Complex, Float, Rational};
use recwalk_ladder::converge;
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::{Scalar, Value, pi, sqrt_pi, stop::checkpoint};
use recwalk_special::in_norm::gamma;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A scaling function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// R(x), the stable density (2.21).
    Density,
    /// R₊(x), the density of the end of a walk that stays positive, (2.20).
    Meander,
    /// H(y), the record rate (2.23) at the share y of the bridge.
    RecordRate,
    /// The limit density of X = R/√n, which is 2X exp(−X²) at μ = 2.
    Records,
}

/// Re ζ, midway between the poles at 0 and 1/2.
const LINE: f64 = 0.25;

/// Σ `terms`ₖ `ratio`ᵏ.
fn horner<T>(terms: &[T], ratio: &Complex) -> Complex
where
    for<'a> Complex: std::ops::Add<&'a T, Output = Complex>,
{
    let bits = ratio.prec().0;
    terms.iter().rev().fold(Complex::new(bits), |sum, term| sum.times(ratio, bits) + term)
}

/// C(ζ)/Γ(ζ), from Re 1/κ₊ on a lattice.
struct Meander {
    lattice: Lattice,
    /// From point −`end` on, with the slow powers removed as in `Lattice::mellin`.
    values: Vec<Float>,
    end: i32,
}

impl Meander {
    /// The powers of s that Re 1/κ₊ follows at its two ends.
    const SLOW_POWERS: [f64; 2] = [0.0, -0.5];

    /// For Im ζ up to `top`. Dividing by Γ(ζ) doubles the digits that C needs.
    fn new(mu: &Rational, goal: f64, top: f64) -> Self {
        /// The terms fall as slowly as s^(3/4), so the lattice goes on for another factor e⁶ in s.
        const TAIL: f64 = 6.0;
        let depth = goal + FRAC_PI_2 * top;
        let lattice = Lattice::new(mu, top + depth / (BESIDE_BRANCH_POINT * PI), PI, depth);
        let decay = LINE + mu.to_f64().recip().min(1.0);
        let end = lattice.index(depth / decay + TAIL);
        let value = |(theta, j): (Float, i32)| theta.cos() * (lattice.point(j) + 1u32).recip_sqrt();
        let mut values: Vec<_> =
            in_parallel(lattice.theta(-end..end).into_iter().zip(-end..end), value);
        for power in Self::SLOW_POWERS {
            values = lattice.without_power(&values, &Float::with_val(lattice.bits(), power));
        }
        Self { lattice, values, end }
    }

    fn at(&self, zeta: &Complex) -> Complex {
        let (step, bits) = (&self.lattice.step, self.lattice.bits());
        let zeta = zeta.clone().with_bits(bits);
        let exp = |x: Complex| -> Complex { x.scaled(step).exponential(bits) };
        let [first, second] = Self::SLOW_POWERS.map(|power| 1u32 - exp(-zeta.clone() - power));
        let sum = horner::<Float>(&self.values, &exp(zeta.clone())) * exp(zeta.clone() * -self.end);
        sum * step / (first * second * gamma(&zeta))
    }
}

/// About the digits by which R or R₊ at a positive `x` lies below the prefactor x^(μ/4 − 1) of its integral.
///
/// Towards 0 they go as 1 and x^(μ/2), and towards infinity both as x^(−1−μ), unless μ = 2.
pub fn cancelled_digits(function: Function, mu: &Rational, x: &Rational) -> f64 {
    let (mu, decades) = (mu.to_f64(), x.to_f64().log10());
    let at_zero = if function == Function::Meander { mu / 2.0 } else { 0.0 };
    let power = if decades < 0.0 { at_zero } else { -1.0 - mu };
    (mu / 4.0 - 1.0 - power) * decades
}

/// R or R₊ at positive `points`. The error is near exp(−`goal`) times the prefactor of the integral.
pub fn evaluate(function: Function, mu: &Rational, points: &[Rational], goal: f64) -> Vec<Float> {
    // The arguments of the exponentials and gamma functions reach 2¹⁶.
    let integral = Integral { mu: Float::with_val(converge::bits(goal) + 16, mu) };
    // The poles are 1/4 from the line, and across that the factor exp(−ζ log) changes too.
    let widest = points.iter().map(|x| integral.log(x).to_f64().abs()).fold(0.0, f64::max);
    let step = TAU / (goal / LINE + 2.0 * widest);
    // The integrand falls like exp(−π Im ζ/2), times a power of at most 1/μ.
    let top = (goal + (1.0 + goal.ln()) / mu.to_f64().min(1.0)) / FRAC_PI_2;

    let meander = (function != Function::Density).then(|| Meander::new(mu, goal, top));
    let term = |k: u32| {
        checkpoint();
        let height = Float::with_val(integral.mu.prec(), step) * k;
        integral.integrand(&height, meander.as_ref()) >> u32::from(k == 0)
    };
    let terms = in_parallel(0..=(top / step) as u32, term);
    in_parallel(points, |x| integral.at(x, &terms, step))
}

struct Integral {
    mu: Float,
}

impl Integral {
    /// The point enters the integrand as exp(−ζ log).
    fn log(&self, x: &Rational) -> Float {
        Float::with_val(self.mu.prec(), x).ln() * &self.mu
    }

    /// Φ times the kernel, at Im ζ = `height`.
    fn integrand(&self, height: &Float, meander: Option<&Meander>) -> Complex {
        let bits = self.mu.prec();
        let zeta = Complex::with_val(bits, (LINE, height));
        let z = (0.5f64 - zeta.clone()).scaled(&self.mu);
        let phi = match meander {
            Some(meander) => meander.at(&zeta).scaled(&sqrt_pi(bits)),
            None => gamma(&(0.5f64 - zeta)) / 2u32,
        };
        phi / (gamma(&z) * (z * pi(bits) / 2u32).cos())
    }

    /// The trapezoid sum of `terms` at the point `x`, with its prefactor.
    fn at(&self, x: &Rational, terms: &[Complex], step: f64) -> Float {
        let bits = self.mu.prec();
        let log = self.log(x);
        let inverse = self.mu.clone().recip();
        let turn = Complex::from((Float::new(bits), log.clone() * -step)).exponential(bits);
        let sum = horner::<Complex>(terms, &turn);
        sum.real().clone() * (log * (LINE - inverse)).exp() * step / pi(bits)
    }
}
