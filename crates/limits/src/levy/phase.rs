//! The phase of the Wiener-Hopf factors κ±(s) = √(1 + s) exp(∓iθ(s)), on a lattice in ln s.
//!
//! θ(s) = (1/2π) ∫₀^∞ ln[(s + exp(μu))/(s + exp(−μu))] du/sinh u is a convolution in ln s.

use crate::rug::{Complex, Float, Rational};
use recwalk_ladder::converge;
use recwalk_ladder::hilbert::Hilbert;
use recwalk_ladder::parallel::in_parallel;
use recwalk_series::num_complex::Complex64;
use recwalk_special::{exp, ln};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The shares of a strip of analyticity that a step may rely on. The functions grow towards its
/// edge, the more so at a pole than at a branch point.
pub const BESIDE_POLE: f64 = 0.9;
pub const BESIDE_BRANCH_POINT: f64 = 0.95;

/// The frequency at which the Mellin transform of s^(1/μ) exp(−s), or of a like function with this
/// `strip`, is below exp(−`goal`). It solves ω·strip = goal + (1 + ln μω)/μ, from Stirling's formula.
pub fn frequency(mu: f64, strip: f64, goal: f64) -> f64 {
    // Each round gains a factor near μ·goal.
    (0..4).fold(goal / strip, |omega, _| (goal + (1.0 + (mu * omega).ln().max(0.0)) / mu) / strip)
}

pub struct Lattice {
    pub mu: Float,
    /// The step h: point j is s = exp(jh).
    pub step: Float,
    /// The nodes in μu for each step. The poles of 1/sinh u call for more when μ is small.
    refinement: usize,
    hilbert: Hilbert,
}

impl Lattice {
    /// With step 2π/`frequency`, for functions that the trapezoid rule resolves in a strip of
    /// half-width `strip`; θ is summed until its terms are below exp(−`depth`).
    pub fn new(mu: &Rational, frequency: f64, strip: f64, depth: f64) -> Self {
        let bits = converge::bits(depth);
        let mu = Float::with_val(bits, mu);
        let step = Float::with_val(bits, TAU / frequency);
        let refinement = (strip / (BESIDE_POLE * PI * mu.to_f64())).ceil() as usize;
        let hilbert = Hilbert::new(&(step.clone() / refinement as u32 / &mu), depth + depth.ln());
        Self { mu, step, refinement, hilbert }
    }

    pub fn bits(&self) -> u32 {
        self.step.prec()
    }

    /// exp(jh).
    pub fn point(&self, j: i32) -> Float {
        exp(&(self.step.clone() * j))
    }

    /// The index of the point nearest to exp(`logarithm`).
    pub fn index(&self, logarithm: f64) -> i32 {
        (logarithm / self.step.to_f64()).round() as i32
    }

    /// exp(w) at the nodes w that the transforms at `points` need.
    pub fn nodes(&self, points: &Range<i32>) -> Vec<Float> {
        let m = self.refinement;
        let reach = self.hilbert.reach;
        let first = f64::from(points.start) * m as f64 - reach as f64 + 0.5;
        let node = |k| exp(&(self.step.clone() * -(first + k as f64) / m as u32));
        in_parallel(0..(points.len() - 1) * m + 2 * reach, node)
    }

    fn transform(&self, samples: Vec<Float>) -> impl Iterator<Item = Float> {
        self.hilbert.apply(&samples, self.refinement).into_iter()
    }

    /// θ(exp(jh)) for j in `points`.
    pub fn theta(&self, points: Range<i32>) -> Vec<Float> {
        // The 1 is added in full, so that no logarithm is so tiny as to widen the fixed-point product.
        self.transform(in_parallel(self.nodes(&points), |x| ln(&(x + 1u32)))).collect()
    }

    /// θ(z exp(jh)) at the points that `nodes` are made for, for z off the negative axis.
    pub fn theta_along(&self, z: &Complex, nodes: &[Float]) -> Vec<Complex> {
        let logarithm = |x: &Float| {
            let (log_modulus, angle) = ln(&Complex::with_val(x.prec(), z + x)).into_real_imag();
            // A constant drops out of the transform. One above π keeps the angle away from 0, for
            // the same reason as in `theta`.
            (log_modulus, angle + 4u32)
        };
        let (re, im) = in_parallel(nodes, logarithm).into_iter().unzip();
        self.transform(re).zip(self.transform(im)).map(Complex::from).collect()
    }

    /// [`Self::theta_along`] in doubles, as a function of z.
    pub fn theta_in_doubles(&self, nodes: &[Float]) -> impl Fn(Complex64) -> Vec<Complex64> {
        let nodes: Vec<f64> = nodes.iter().map(Float::to_f64).collect();
        let weights = self.hilbert.weights_in_doubles();
        move |z| {
            let samples: Vec<_> = nodes.iter().map(|x| (z + x).ln()).collect();
            let transform = |row: &[Complex64]| {
                let pairs = row.iter().zip(row.iter().rev());
                weights
                    .iter()
                    .zip(pairs)
                    .map(|(weight, (left, right))| (left - right) * weight)
                    .sum()
            };
            samples.windows(2 * weights.len()).step_by(self.refinement).map(transform).collect()
        }
    }

    /// N(s) − exp(−eh) N(s exp h), which lacks the power sᵉ. It has one value fewer than N.
    pub fn without_power(&self, values: &[Float], e: &Float) -> Vec<Float> {
        let ratio = (-e.clone() * &self.step).exp();
        values.windows(2).map(|pair| &pair[0] - pair[1].clone() * &ratio).collect()
    }

    /// ∫ s^(z−1) N(s) ds/Γ(z), from N at the lattice points from `first` on.
    ///
    /// Removing the power sᵉ with [`Self::without_power`] multiplies the Mellin transform by
    /// 1 − exp(−(e + z)h). Removing the powers 0, 1, …, `whole` − 1 and `others` in this way
    /// continues the integral in z. Where it has a pole, 1/Γ(z) has a zero, and the limit is taken.
    pub fn mellin(
        &self,
        mut values: Vec<Float>,
        first: i32,
        z: &Float,
        whole: u32,
        others: &[Float],
    ) -> Float {
        let mut factor = self.step.clone() / (z.clone() + whole).gamma();
        let powers = (0..whole)
            .map(|k| (Float::with_val(self.bits(), k), true))
            .chain(others.iter().map(|e| (e.clone(), false)));
        for (power, cancels_gamma) in powers {
            values = self.without_power(&values, &power);
            let shifted = power + z;
            let gain = -(-shifted.clone() * &self.step).exp_m1();
            factor *= match (cancels_gamma, shifted.is_zero()) {
                (true, true) => self.step.clone().recip(),
                (true, false) => shifted / gain,
                (false, _) => gain.recip(),
            };
        }
        let growth = (z.clone() * &self.step).exp();
        let sum =
            values.iter().rev().fold(Float::new(self.bits()), |sum, value| sum * &growth + value);
        sum * (z.clone() * &self.step * first).exp() * factor
    }
}
