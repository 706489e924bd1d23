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
use crate::rug::{Complex, Float, Integer};
use crate::survey::Region;
use recwalk_precision::{Value, magnitude, pi};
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

/// f(t), with an error near 2^−`goal` times the scale of the region.
pub fn attempt(
    transform: Transform,
    t: &Float,
    abscissa: f64,
    region: &Region,
    goal: f64,
) -> Outcome<Estimate<Vec<Float>>> {
    // In units of 1/t. The term f(3t) may be as large as exp(3·line) times the scale.
    let sigma = (1.5 * region.line + 0.5 * goal * LN_2).ceil();
    let range = goal + sigma * LOG2_E;
    // Singularities far to the left still count, and may lie higher than the accelerated terms see.
    let height = 1.2 * region.height + (1.0 / region.clearance - 2.4).max(0.0) * goal * LN_2;
    let (direct, accelerated) = ((height / PI) as usize + 1, (range / GAIN) as usize + 6);
    let drift = Float::with_val(t.prec() + 53, t * abscissa);
    let bits = (range + magnitude::of(&drift).max(0.0)) as u32 + 48;

    let (real, step) = (Float::with_val(bits, sigma) / t + abscissa, pi(bits) / t);
    let mut samples = sample(transform, direct + accelerated, |k| {
        Complex::from((real.clone(), Float::with_val(bits, &step * k as u32)))
    })?;
    samples[0].parts_mut().for_each(|x| *x >>= 1u32);
    let sum = |terms: usize| {
        let (weights, total) = weights(terms);
        let entry = |j: usize| {
            let values = || samples.iter().map(move |entries| entries[j].real());
            let (mut sum, mut term) = (Float::new(bits), Float::new(bits));
            for (value, weight) in values().skip(direct).zip(&weights) {
                crate::rug::Assign::assign(&mut term, value * weight);
                sum += &term;
            }
            values().take(direct).rev().fold(sum / &total, |later, value| value - later)
        };
        (0..samples[0].len()).map(entry).collect::<Vec<_>>()
    };
    let (best, factor) = (sum(accelerated), (Float::with_val(bits, &drift) + sigma).exp() / t);
    let truncation = best.distance(&sum(accelerated - 3)).max(best.distance(&sum(accelerated - 4)));
    let rounding = largest(&samples) + 40.0 - f64::from(bits);
    let aliasing =
        region.scale(t) + (drift.to_f64() + 3.0 * region.line - 2.0 * sigma) * LOG2_E + 1.0;
    let error =
        magnitude::add(aliasing, magnitude::add(truncation, rounding) + magnitude::of(&factor));
    Ok(Estimate::new(best.scaled(&factor), magnitude::to_float(error))
        .with_evaluations(samples.len() as u64))
}
