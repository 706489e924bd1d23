//! A_B(μ), Q_B(μ) and λ_B(μ) as Mellin transforms in s. The manual derives them.
//!
//! ```text
//! T(a, s) = exp(−sa) L⁻¹[(κ₊(p) − κ₊(s))/(p − s)](a),      g(a) = L⁻¹[1/κ₋](a),
//! U(a, s) = exp(−sa) L⁻¹[(1/κ₋(s) − 1/κ₋(p))/(p − s)](a),
//! N_Q(s) = Re ∫ exp(−sa) g/(κ₊(s) + T) da,      N_λ(s) = Re ∫ [T/(1 + s) + U]/(κ₊(s) + T) da.
//! ```
//!
//! Each function aims for an error of exp(−`goal`).

use super::phase::Lattice;
use crate::meter::Meter;
use crate::rug::{Assign, Complex, Float, Rational, ops::Pow};
use crate::{Error, Progress, Result};
use rayon::prelude::*;
use recwalk_bromwich::Contour;
use recwalk_precision::{Scalar, Value};
use std::f64::consts::{FRAC_PI_2, LOG10_E, PI};

/// The frequency at which the Mellin transform of s^(1/μ) exp(−s), or a like function with this `strip`, is negligible.
fn frequency(mu: f64, strip: f64, goal: f64) -> f64 {
    (0..4).fold(goal / strip, |omega, _| (goal + (1.0 + (mu * omega).ln().max(0.0)) / mu) / strip)
}

/// A_B = ∫ s^(z−1) (1 + s)^(−3/2) cos θ ds/(Γ(z) Γ(1/μ)), with z = 3/2 − 1/μ.
pub fn amplitude(mu: &Rational, goal: f64) -> Float {
    let (index, inverse) = (mu.to_f64(), mu.to_f64().recip());
    // With the lower powers removed the integrand falls like s^`decay` at 0, but its parts grow.
    let (decay, whole) = (inverse.max(1.5), (2.0 * inverse).ceil() as u32);
    let depth = goal * (1.0 + (inverse - 1.5).max(0.0) / decay) + 3.0 * f64::from(whole);
    let lattice = Lattice::new(mu, frequency(index, 0.9 * PI, goal), PI, depth + 2.0 * inverse);
    let others: Vec<_> =
        (0..(decay - 1.5).ceil() as u32).map(|k| lattice.mu.clone().recip() + k).collect();
    let removed = whole as i32 + others.len() as i32;
    let points =
        lattice.index(-goal / decay - 1.0) - removed..lattice.index(goal * index + 3.0) + removed;
    let value =
        |(theta, j): (Float, i32)| theta.cos() * (lattice.point(j) + 1u32).recip_sqrt().pow(3u32);
    let values =
        lattice.theta(points.clone()).into_par_iter().zip(points.clone()).map(value).collect();
    let inverse = lattice.mu.clone().recip();
    lattice.mellin(values, points.start, &(1.5 - inverse.clone()), whole, &others) / inverse.gamma()
}

/// √(1 + p) cos θ and −√(1 + p) sin θ, then both over 1 + p. Read in pairs as real and imaginary
/// parts they are κ₊ and 1/κ₋, and each is real on the real axis.
fn factors(p: Complex, theta: Complex) -> [Complex; 4] {
    let bits = p.prec().0;
    let (shifted, turn) = (p + 1u32, theta.mul_i(false).exponential(bits));
    let (back, root, inverse) =
        (turn.inverse(bits), shifted.clone().sqrt() >> 1u32, shifted.inverse(bits));
    let (cos, sin) =
        ((turn.clone() + &back).times(&root, bits), (turn - back).mul_i(false).times(&root, bits));
    [cos.clone(), sin.clone(), cos.times(&inverse, bits), sin.times(&inverse, bits)]
}

/// The inverse transforms of κ₊ and of 1/κ₋ times some function, whose weighted samples are `weights`.
fn invert(weights: &[Complex], samples: &[[Complex; 4]]) -> [Complex; 2] {
    let mut term = Float::new(weights[0].prec().0);
    let mut part = |k: usize| {
        let mut sum = Float::new(term.prec());
        for (weight, sample) in weights.iter().zip(samples) {
            term.assign(weight.real() * sample[k].real());
            sum += &term;
            term.assign(weight.imag() * sample[k].imag());
            sum -= &term;
        }
        sum
    };
    [0, 2].map(|k| Complex::from((part(k), part(k + 1))))
}

/// Q_B and λ_B: with z = 1 − 1/μ and z = 2 − 1/μ, ∫ s^(z−1) N(s) ds/(Γ(z) Γ(1/μ)).
///
/// The age a runs over the same lattice as s. One contour in pa serves every a, so that the
/// weights of the inverse transforms depend on x = sa alone.
pub fn longest_age(mu: &Rational, goal: f64, progress: Progress) -> Result<Vec<Float>> {
    let (index, whole) = (mu.to_f64(), (2.0 / mu.to_f64()).ceil() as i32);
    // Both integrands fall like s^(±1/μ), but at small s their parts grow like s^(1 − 1/μ).
    let span = goal * index + 2.0;
    let depth = goal + span * (index.recip() - 1.0).max(0.0) + 2.0 * f64::from(whole);
    let lattice = Lattice::new(mu, frequency(index, 0.95 * FRAC_PI_2, goal), FRAC_PI_2, depth);
    let bits = lattice.bits();
    let s_points = lattice.index(-span) - whole..lattice.index(span) + whole;
    // For all s < 1 the ages start at the same place, so that cutting them off is smooth in s.
    let (least, last_x) = (lattice.index(-goal - 1.0), lattice.index(depth.ln()) + 1);
    let ages_at = |j: i32| least - j.max(0)..last_x - j;
    let (a_points, x_points) =
        (ages_at(s_points.end).start..ages_at(s_points.start).end, least + s_points.start..last_x);

    let contour = Contour::new(&Float::with_val(2, 1), 1.0, (depth * LOG10_E) as u32 + 2)
        .map_err(|error| Error::Invalid(error.to_string()))?;
    let nodes: Vec<_> = contour
        .nodes()
        .iter()
        .map(|(z, w)| (z.clone().with_bits(bits), z.exponential(bits).times(w, bits)))
        .collect();
    let meter = Meter::new((nodes.len() * 10 + s_points.len()) as u64, progress);
    // For each node z the factors at p = z/a, from the last age to the first.
    let along = |(z, _): &(Complex, Complex)| {
        let points = 1 - a_points.end..1 - a_points.start;
        let thetas = lattice.theta_along(z, points.clone());
        meter.advance(10);
        points
            .zip(thetas)
            .map(|(j, theta)| factors(z.clone().scaled(&lattice.point(j)), theta))
            .collect::<Vec<_>>()
    };
    let mut by_node: Vec<_> = nodes.par_iter().map(along).collect();
    let plain: Vec<_> = nodes.iter().map(|node| node.1.clone()).collect();
    let age = |i: i32| {
        let samples: Vec<_> = by_node.iter_mut().filter_map(Vec::pop).collect();
        let [_, a_times_g] = invert(&plain, &samples);
        (lattice.point(i), a_times_g, samples)
    };
    let ages: Vec<_> = a_points.clone().map(age).collect();
    let product = |k: i32| {
        let x = lattice.point(k);
        let damping = (-x.clone()).exp();
        let weights: Vec<_> = nodes
            .iter()
            .map(|(z, w)| w.times(&(z.clone() - &x).inverse(bits), bits).scaled(&damping))
            .collect();
        (Float::with_val(bits, Float::sum(weights.iter().map(Complex::real))), weights, damping)
    };
    let products: Vec<_> = x_points.clone().into_par_iter().map(product).collect();

    let numerators = |(theta, j): (Float, i32)| {
        let shifted = lattice.point(j) + 1u32;
        let kappa = Complex::from((Float::new(bits), -theta))
            .exponential(bits)
            .scaled(&shifted.clone().sqrt());
        let (over, mut sums) = (shifted.recip(), vec![Float::new(bits); 2]);
        for i in ages_at(j) {
            let (a, a_times_g, samples) = &ages[(i - a_points.start) as usize];
            let (of_one, weights, damping) = &products[(i + j - x_points.start) as usize];
            let [of_kappa, of_inverse] = invert(weights, samples);
            let denominator =
                (kappa.clone().scaled(&(1u32 - of_one.clone())) + &of_kappa).inverse(bits);
            // In T/(1 + s) + U the terms with κ(s) cancel.
            sums[0] += a_times_g.times(&denominator, bits).real().clone() * damping;
            sums[1] +=
                (of_kappa.scaled(&over) - of_inverse).times(&denominator, bits).real().clone() * a;
        }
        meter.advance(1);
        sums.scaled(&lattice.step)
    };
    let values: Vec<_> = lattice
        .theta(s_points.clone())
        .into_par_iter()
        .zip(s_points.clone())
        .with_max_len(4)
        .map(numerators)
        .collect();
    let inverse = lattice.mu.clone().recip();
    let constant = |k: usize| {
        let values = values.iter().map(|pair| pair[k].clone()).collect();
        lattice.mellin(values, s_points.start, &(k as u32 + 1 - inverse.clone()), whole as u32, &[])
            / inverse.clone().gamma()
    };
    Ok(vec![constant(0), constant(1)])
}
