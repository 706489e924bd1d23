//! The record rate H(y) of (2.23), as a fractional derivative of N(s) = cos θ(s)/√(1 + s).
//!
//! With σ = 1/y − 1 and a = 1/μ + 1/2, Parseval's formula on the imaginary axis gives
//!
//! ```text
//! H(y) = Γ(a)/(π Γ(1/μ)) Re ∫₀^∞ N(ir) (y (σ − ir))^(−a) dr.
//! ```
//!
//! It is summed by the trapezoid rule in ln r. Towards y = 1 it cancels by the factor σ^(1/μ).

use super::phase::{BESIDE_POLE, Lattice};
use crate::rug::{Complex, Float, Rational};
use recwalk_ladder::converge;
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::{Scalar, Value, pi};
use recwalk_special::{cos, exp, ln};
use std::f64::consts::FRAC_PI_2;

/// What one point needs of the sum.
struct Needs {
    /// The terms must be good to exp(−`depth`) of the largest.
    depth: f64,
    /// The ends in ln r.
    range: [f64; 2],
}

impl Needs {
    fn new(mu: f64, y: &Rational, goal: f64) -> Self {
        /// At the edge of the strip that is used, each power of σ − s is this many e-folds larger.
        const GROWTH: f64 = 1.9;
        let log_sigma = Float::with_val(53, y.clone().recip() - 1u32).ln().to_f64();
        let small = log_sigma.min(0.0);
        let cancelled = goal - small / mu;
        // The terms rise like r, and fall like r^(−1/μ). Near y = 1, H is about √σ.
        let range = [small - cancelled - 2.0, log_sigma.max(0.0) + mu * (goal - small / 2.0) + 2.0];
        Self { depth: cancelled + GROWTH * (1.0 / mu + 0.5), range }
    }
}

/// H at `points` between 0 and 1, each with a relative error near exp(−`goal`).
pub fn record_rate(mu: &Rational, points: &[Rational], goal: f64) -> Vec<Float> {
    let needs: Vec<_> = points.iter().map(|y| Needs::new(mu.to_f64(), y, goal)).collect();
    let depth = needs.iter().map(|needs| needs.depth).fold(goal, f64::max);
    let lattice = Lattice::new(mu, depth / (BESIDE_POLE * FRAC_PI_2), FRAC_PI_2, depth);
    let indices = |needs: &Needs| needs.range.map(|end| lattice.index(end));
    let first = needs.iter().map(|needs| indices(needs)[0]).min().unwrap_or(0);
    let last = needs.iter().map(|needs| indices(needs)[1]).max().unwrap_or(0);

    let bits = lattice.bits();
    let thetas =
        lattice.theta_along(&Complex::with_val(bits, (0, 1)), &lattice.nodes(&(first..last + 1)));
    let node = |(theta, j): (&Complex, i32)| {
        let r = lattice.point(j);
        let weighted = cos(theta) / Complex::with_val(bits, (1, &r)).sqrt() * &r;
        (r, weighted)
    };
    let nodes = in_parallel(thetas.iter().zip(first..=last), node);

    let inverse = lattice.mu.clone().recip();
    let power = inverse.clone() + 0.5f64;
    let factor = power.clone().gamma() / inverse.gamma() / pi(bits) * &lattice.step;
    let at = |(y, needs): (&Rational, &Needs)| {
        // A point that cancels less takes fewer of the nodes, and fewer bits.
        let (stride, bits) = ((depth / needs.depth) as usize, converge::bits(needs.depth));
        let [low, high] = indices(needs).map(|j| (j - first) as usize);
        let rest = Float::with_val(bits, 1u32 - y.clone());
        let term = |(r, weighted): &(Float, Complex)| {
            let base = Complex::with_val(bits, (&rest, -Float::with_val(bits, r * y)));
            exp(&-ln(&base).scaled(&power)).times(weighted, bits).into_real_imag().0
        };
        let terms = in_parallel(nodes[low..=high].iter().step_by(stride), term);
        Float::with_val(bits, Float::sum(terms.iter())) * &factor * stride
    };
    in_parallel(points.iter().zip(&needs), at)
}
