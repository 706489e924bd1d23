//! The trapezoid rule on a vertical line, accelerated after Cohen, Rodriguez Villegas and Zagier.
//!
//! With sₖ = σ + iπk/t,
//!
//! ```text
//! (exp(σt)/t) Σ′ (−1)ᵏ Re F(sₖ) = f(t) + exp(−2σt) f(3t) + …
//! ```

use crate::Estimate;
use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Assign, Complex, Float, Integer};
use crate::survey::Region;
use recwalk_precision::{Magnitude, Value, pi};
use std::f64::consts::{LN_2, LOG2_E, PI};

/// log₂(3 + √8), the bits that each term gains.
const GAIN: f64 = 2.543;

/// The signed weights of an alternating sum of `n` terms, and their common denominator Tₙ(3).
pub fn weights(n: usize) -> (Vec<Integer>, Integer) {
    // The coefficients of Tₙ(1 + 2x); a weight is the sum of those above it.
    let mut coefficients = vec![Integer::from(1)];
    for k in 0..n as u64 {
        let (n, previous) = (n as u64, &coefficients[k as usize]);
        coefficients
            .push(Integer::from(previous * (2 * (n + k) * (n - k))) / ((2 * k + 1) * (k + 1)));
    }
    let mut total = Integer::new();
    for (k, entry) in coefficients.iter_mut().enumerate().rev() {
        let weight = if k % 2 == 0 { total.clone() } else { -total.clone() };
        total += std::mem::replace(entry, weight);
    }
    coefficients.pop();
    (coefficients, total)
}

/// The direct terms go this factor past the highest singularity, so that the rest are smooth in k.
pub const HEADROOM: f64 = 1.2;

/// Bits that the transform (30, as the README allows) and the sum (10) may lose to rounding.
const ROUNDING_LOSS: u32 = 40;

/// The truncation error is read off the sums that are this many terms shorter: an odd and an even count.
const SHORTER: [usize; 2] = [3, 4];

/// The line and the terms for one goal, in units of 1/t.
struct Plan {
    sigma: f64,
    /// The terms that are added as they are, and those that are accelerated after them.
    direct: usize,
    accelerated: usize,
    bits: u32,
}

impl Plan {
    fn new(region: &Region, drift: &Float, goal: f64) -> Self {
        /// The accelerated terms span 2.4·goal·ln 2 of the line, and see what lies below that.
        const SPAN: f64 = 2.4;
        // The term f(3t) may be as large as exp(3·line) times the scale.
        let sigma = (1.5 * region.line + 0.5 * goal * LN_2).ceil();
        // The sum cancels by the factor exp(σt).
        let range = goal + sigma * LOG2_E;
        // Singularities far to the left still count, and may lie higher than the accelerated terms see.
        let slant = (1.0 / region.clearance - SPAN).max(0.0) * goal * LN_2;
        let height = HEADROOM * region.faint_height + slant;
        Self {
            sigma,
            direct: (height / PI) as usize + 1,
            accelerated: (range / GAIN) as usize + SHORTER[1] + 2,
            bits: (range + Magnitude::of(drift).log2().max(0.0)) as u32 + ROUNDING_LOSS + 8,
        }
    }

    /// Σ′ (−1)ᵏ Re F(sₖ) for each entry, with `terms` accelerated terms.
    fn alternating_sum(&self, samples: &[Vec<Complex>], terms: usize) -> Vec<Float> {
        let (weights, total) = weights(terms);
        let (direct, accelerated) = samples.split_at(self.direct);
        let entry = |j: usize| {
            let mut tail = Float::new(self.bits);
            let mut term = Float::new(self.bits);
            for (sample, weight) in accelerated.iter().zip(&weights) {
                term.assign(sample[j].real() * weight);
                tail += &term;
            }
            direct.iter().rev().fold(tail / &total, |later, sample| sample[j].real() - later)
        };
        (0..samples[0].len()).map(entry).collect()
    }
}

/// f(t), with an error near 2^−`goal` times the scale of the region.
pub fn attempt(
    transform: Transform,
    t: &Float,
    abscissa: f64,
    region: &Region,
    goal: f64,
) -> Outcome<Estimate<Vec<Float>>> {
    let drift = Float::with_val(t.prec() + 53, t * abscissa);
    let plan = Plan::new(region, &drift, goal);
    let Plan { sigma, direct, accelerated, bits } = plan;

    let real = Float::with_val(bits, sigma) / t + abscissa;
    let step = pi(bits) / t;
    let point = |k: usize| Complex::from((real.clone(), Float::with_val(bits, &step * k as u32)));
    let mut samples = sample(transform, direct + accelerated, point)?;
    samples[0].parts_mut().for_each(|x| *x >>= 1u32);

    let sum = plan.alternating_sum(&samples, accelerated);
    let factor = (Float::with_val(bits, &drift) + sigma).exp() / t;

    let gap =
        |fewer| Magnitude::between(&sum, &plan.alternating_sum(&samples, accelerated - fewer));
    let truncation = Magnitude::largest(SHORTER.map(gap));
    let rounding = largest(&samples) << ROUNDING_LOSS >> bits;
    let aliasing =
        region.scale(t) * Magnitude::exp(drift.to_f64() + 3.0 * region.line - 2.0 * sigma);
    let error = aliasing * 2.0 + (truncation + rounding) * Magnitude::of(&factor);
    Ok(Estimate::new(sum.scaled(&factor), error.to_float()))
}
