//! The limit density of X = R/√n, from its moments on a line p = c + iy.
//!
//! ```text
//! φ(X) = (1/π) Re ∫₀^∞ X^(−p−1) ⟨Xᵖ⟩ dy.
//! ```
//!
//! With c = 2/μ the integral for ⟨Xᵖ⟩ in [`amplitude`](super::amplitude) has Re z = 1 and needs no continuation.

use super::phase::{BESIDE_POLE, Lattice};
use crate::rug::{Complex, Float, Rational};
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::{Scalar, Value, pi};
use recwalk_special::{exp, in_norm::gamma, ln};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// Points of s whose terms are in memory at once.
const BATCH: usize = 64;

/// φ at positive `points`, with an error near exp(−`goal`).
pub fn density(mu: &Rational, points: &[Rational], goal: f64) -> Vec<Float> {
    let (index, line) = (mu.to_f64(), 2.0 / mu.to_f64());
    let least = points.iter().map(Rational::to_f64).fold(1.0, f64::min);
    let largest = points.iter().map(Rational::to_f64).fold(1.0, f64::max);
    // The factor X^(−p−1), and ⟨Xᶜ⟩, which is about Γ(1 + c/2).
    let goal = goal - (line + 1.0) * least.ln() + line * (1.0 + line).ln() / 2.0;
    // The step aliases φ at X times exp(±period). To the left it is bounded, and to the right a bell.
    let period = (goal / (line + 1.0)).max((3.0 * goal.sqrt() / least).ln()).max(largest.ln());
    let step = TAU / period;
    // The moments fall like Γ(1 + p/2).
    let top = (goal + (1.0 + line) / 2.0 * goal.ln()) / FRAC_PI_4;
    let count = (top / step) as usize + 1;

    // At s = 0, cos pθ grows like exp(μπy/4), while the factor before the integral falls like exp(−πy/4).
    let depth = goal + (index - 1.0).max(0.0) * FRAC_PI_4 * top + line * goal.ln() / 2.0;
    let lattice = Lattice::new(mu, top / 2.0 + depth / (BESIDE_POLE * PI / 2.0), PI, depth);
    let bits = lattice.bits();
    let line = 2u32 / lattice.mu.clone();
    let range = lattice.index(-depth - 2.0)..lattice.index((goal + 2.0) * index + (top + 2.0).ln());
    let nodes: Vec<_> = range.clone().zip(lattice.theta(range)).collect();
    let batch = |nodes: &[(i32, Float)]| {
        let mut sums = vec![Complex::new(bits); count];
        nodes
            .iter()
            .for_each(|(j, theta)| add_terms(&mut sums, &lattice.point(*j), theta, &line, step));
        sums
    };
    let mut integrals = vec![Complex::new(bits); count];
    in_parallel(nodes.chunks(BATCH), batch).iter().for_each(|sums| integrals.accumulate(sums));

    let moment = |(k, integral): (usize, &Complex)| {
        let p = Complex::from((line.clone(), Float::with_val(bits, step) * k));
        let z = Complex::with_val(bits, (1, Float::with_val(bits, p.imag() / 2u32)));
        (gamma(&(p + 1u32)) / gamma(&z) * integral) >> u32::from(k == 0)
    };
    let moments = in_parallel(integrals.iter().enumerate(), moment);
    let factor = lattice.step.clone() * step / pi(bits) / lattice.mu.clone().recip().gamma() / 2u32;
    let at = |x: &Rational| {
        let log = ln(&Float::with_val(bits, x));
        let turn = exp(&Complex::from((Float::new(bits), log.clone() * -step)));
        let sum = moments
            .iter()
            .rev()
            .fold(Complex::new(bits), |sum, term| sum.times(&turn, bits) + term);
        sum.real().clone() * exp(&(-log * (line.clone() + 1u32))) * &factor
    };
    in_parallel(points, at)
}

/// Adds sᶻ (1 + s)^(−1−p/2) 2 cos pθ for p = `line` + ik·`step`. Each half of the cosine is geometric in k.
fn add_terms(sums: &mut [Complex], s: &Float, theta: &Float, line: &Float, step: f64) {
    let bits = s.prec();
    let (log_s, log_shifted) = (ln(s), ln(&(s.clone() + 1u32)));
    for angle in [theta.clone(), -theta.clone()] {
        let log_size = log_s.clone() - log_shifted.clone() * (line.clone() / 2u32 + 1u32);
        let mut term = exp(&Complex::from((log_size, angle.clone() * line)));
        let ratio =
            exp(&Complex::from((-angle * step, (log_s.clone() - &log_shifted) * step / 2u32)));
        for sum in sums.iter_mut() {
            *sum += &term;
            term = term.times(&ratio, bits);
        }
    }
}
