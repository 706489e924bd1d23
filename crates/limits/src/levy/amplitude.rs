//! The moments of X = R/√n, and the end of the law of the longest age, as integrals of the phase θ(s).
//! The manual derives them.

use super::phase::{BESIDE_POLE, Lattice, frequency};
use crate::rug::{Float, Rational, ops::Pow};
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::pi;
use std::f64::consts::PI;

/// The lattice goes on by a factor e³ = 20 past the last term that matters, for the sum of the rest.
const TAIL: f64 = 3.0;

/// The logarithm of what removing one power may cancel, 1/h for a step of 1/20.
const LOSS_PER_POWER: f64 = 3.0;

/// ⟨Xᵖ⟩ = p! ∫ s^(z−1) (1 + s)^(−1−p/2) cos pθ ds/(Γ(z) Γ(1/μ)), with z = 1 + p/2 − 1/μ, to about exp(−`goal`).
pub fn moment(mu: &Rational, p: u32, goal: f64) -> Float {
    // The integrand exceeds the integral by up to 2ᵖ, and grows as much off the axis.
    let goal = goal + 2.0 * f64::from(p - 1);
    let index = mu.to_f64();
    let inverse = index.recip();
    // With the lower powers removed the integrand falls like s^`decay` at 0, but its parts grow.
    let decay = inverse.max(1.5);
    let whole = (2.0 * inverse).ceil() as u32;
    let growth = (inverse - 1.5).max(0.0) / decay;
    let depth = goal * (1.0 + growth) + LOSS_PER_POWER * f64::from(whole) + 2.0 * inverse;
    let lattice = Lattice::new(mu, frequency(index, BESIDE_POLE * PI, goal), PI, depth);

    // Besides whole powers the integrand has s^(1/μ + k).
    let inverse = lattice.mu.clone().recip();
    let others: Vec<_> = (0..(decay - 1.5).ceil() as u32).map(|k| inverse.clone() + k).collect();
    let removed = whole as i32 + others.len() as i32;
    let first = lattice.index(-goal / decay - 1.0) - removed;
    let end = lattice.index(goal * index + TAIL) + removed;

    let value = |(theta, j): (Float, i32)| {
        (theta * p).cos() * (lattice.point(j) + 1u32).recip_sqrt().pow(p + 2)
    };
    let values = in_parallel(lattice.theta(first..end).into_iter().zip(first..end), value);
    let z = 1.0 + f64::from(p) / 2.0 - inverse.clone();
    let factorial = Float::with_val(lattice.bits(), Float::factorial(p));
    lattice.mellin(values, first, &z, whole, &others) * factorial / inverse.gamma()
}

/// The density of ℓ_max/n at 1, which is 1 + (1/πμ) ∫ sin(πμ/4 − θ) (1 + s)^(−3/2) ds, to about exp(−`goal`).
pub fn density_at_one(mu: &Rational, goal: f64) -> Float {
    let frequency = frequency(mu.to_f64(), BESIDE_POLE * PI, goal);
    let lattice = Lattice::new(mu, frequency, PI, goal + TAIL);
    let points = lattice.index(-goal - TAIL)..lattice.index(2.0 * (goal + TAIL));
    let pi_mu = pi(lattice.bits()) * &lattice.mu;
    let term = |(theta, j): (Float, i32)| {
        let s = lattice.point(j);
        (pi_mu.clone() / 4u32 - theta).sin() * &s * (s + 1u32).recip_sqrt().pow(3u32)
    };
    let terms: Vec<_> = lattice.theta(points.clone()).into_iter().zip(points).map(term).collect();
    Float::with_val(lattice.bits(), Float::sum(terms.iter())) * &lattice.step / pi_mu + 1u32
}
