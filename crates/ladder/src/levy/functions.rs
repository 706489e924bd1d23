//! R(x), R₊(x) and H(y) as Mellin-Barnes integrals along Re ζ = 1/4, with z = μ(1/2 − ζ).
//!
//! Let Φ(z) be the Mellin transform of the cosine transform of a density. For R it is Γ(z/μ)/μ.
//! For R₊ it is √π C(ζ)/(μ Γ(ζ)), where C is the Mellin transform of Re 1/κ₊(s). Then
//!
//! ```text
//! density(x) = (1/2πi) ∫ x^(z−1) Φ(z) dz/(Γ(z) cos(πz/2)),   halved for the two-sided R,
//! H(y) = y^(−1/2−1/μ)/(√π Γ(1/μ)) (1/2πi) ∫ (1/y − 1)^((z−1)/μ) Γ((1 − z)/μ) Φ(z) dz.
//! ```

use super::Function;
use super::phase::Lattice;
use crate::converge;
use crate::rug::{Complex, Float, Rational, ops::Pow};
use rayon::prelude::*;
use recwalk_precision::{Scalar, Value, pi, sqrt_pi};
use recwalk_special::gamma;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Σ `terms`ₖ `ratio`ᵏ.
fn horner<T>(terms: &[T], ratio: &Complex) -> Complex
where
    for<'a> Complex: std::ops::Add<&'a T, Output = Complex>,
{
    let bits = ratio.prec().0;
    terms.iter().rev().fold(Complex::new(bits), |sum, term| sum.times(ratio, bits) + term)
}

/// C(ζ)/Γ(ζ), for Im ζ up to `top`. Dividing by Γ(ζ) doubles the digits that C needs.
fn meander(mu: &Rational, goal: f64, top: f64) -> impl Fn(&Complex) -> Complex + Sync {
    let depth = goal + FRAC_PI_2 * top;
    let lattice = Lattice::new(mu, top + depth / (0.95 * PI), PI, depth);
    let end = lattice.index(depth / (0.25 + mu.to_f64().recip().min(1.0)) + 6.0);
    let value = |(theta, j): (Float, i32)| theta.cos() * (lattice.point(j) + 1u32).recip_sqrt();
    let mut values: Vec<_> =
        lattice.theta(-end..end).into_par_iter().zip(-end..end).map(value).collect();
    // The slow powers s⁰ and s^(−1/2) at the two ends are removed as in `Lattice::mellin`.
    let powers = [0f64, -0.5];
    for power in powers {
        values = lattice.without_power(&values, &Float::with_val(lattice.bits(), power));
    }
    move |zeta| {
        let zeta = zeta.clone().with_bits(lattice.bits());
        let exp = |x: Complex| -> Complex { x.scaled(&lattice.step).exponential(lattice.bits()) };
        let [first, second] = powers.map(|power| 1u32 - exp(-zeta.clone() - power));
        horner::<Float>(&values, &exp(zeta.clone())) * exp(zeta.clone() * -end) * &lattice.step
            / (first * second * gamma(&zeta))
    }
}

/// `function` at `points`, which are positive and for H below 1. The error is near exp(−`goal`)
/// times the prefactor of the integral.
pub fn evaluate(function: Function, mu: &Rational, points: &[Rational], goal: f64) -> Vec<Float> {
    let bits = converge::bits(goal) + 16;
    let index = Float::with_val(bits, mu);
    // The integrand holds exp(−ζ·`log`).
    let log = |x: &Rational| match function {
        Function::RecordRate => Float::with_val(bits, x.clone().recip() - 1u32).ln(),
        _ => Float::with_val(bits, x).ln() * &index,
    };
    let widest = points.iter().map(|x| log(x).to_f64().abs()).fold(0.0, f64::max);
    let (step, top) = (
        TAU / (4.0 * goal + 2.0 * widest),
        (goal + (1.0 + goal.ln()) / mu.to_f64().min(1.0)) / FRAC_PI_2,
    );
    let meander = (function != Function::Density).then(|| meander(mu, goal, top));

    let term = |k: u32| {
        let zeta = Complex::with_val(bits, (0.25, Float::with_val(bits, step) * k));
        let z = (0.5f64 - zeta.clone()).scaled(&index);
        let phi = meander.as_ref().map_or_else(
            || gamma(&(0.5f64 - zeta.clone())) / 2u32,
            |meander| meander(&zeta).scaled(&sqrt_pi(bits)),
        );
        let kernel = match function {
            Function::RecordRate => gamma(&((1u32 - z) / &index)),
            _ => (gamma(&z) * (z * pi(bits) / 2u32).cos()).recip(),
        };
        (phi * kernel) >> u32::from(k == 0)
    };
    let terms: Vec<_> = (0..(top / step) as u32 + 1).into_par_iter().map(term).collect();
    let at = |x: &Rational| {
        let (log, inverse) = (log(x), index.clone().recip());
        let sum = horner::<Complex>(
            &terms,
            &Complex::from((Float::new(bits), log.clone() * -step)).exponential(bits),
        );
        let integral =
            sum.real().clone() * (log * (0.25f64 - inverse.clone())).exp() * step / pi(bits);
        match function {
            Function::RecordRate => {
                integral * Float::with_val(bits, x).pow(-0.5f64 - inverse.clone())
                    / inverse.gamma()
                    / sqrt_pi(bits)
            }
            _ => integral,
        }
    };
    points.par_iter().map(at).collect()
}
