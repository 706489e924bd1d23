//! The sum of the [scan](crate::scan) at full precision, for an f that is smooth only near t.
//!
//! The window is the tail of a binomial law, whose weights follow from each other by words. It blurs f
//! with a bell, which narrows as the window lengthens.

use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Assign, Complex, Float};
use crate::scan::Scan;
use crate::{Error, Estimate};
use recwalk_precision::{Magnitude, Value, pi};
use std::f64::consts::{LN_2, LOG2_E};

/// Bits that the transform (30, as the README allows) and the sum (20) may lose to rounding.
const ROUNDING_LOSS: u32 = 50;

/// The most samples times their bits: seconds of work, and 40 MB for each entry beside the floats' own size.
const MAX_WORK: f64 = 3e8;
const MAX_SAMPLES: usize = 600_000;

/// Samples whose complex values are in memory at once.
const BATCH: usize = 4096;

/// A window this many times −ln(error) long resolves a break at the distance t.
const LENGTH: f64 = 2.6;

struct Line<'a> {
    transform: Transform<'a>,
    real: Float,
    step: Float,
    /// Re[iᵏ F(sₖ)] for each entry.
    terms: Vec<Vec<Float>>,
    largest: Magnitude,
}

impl Line<'_> {
    fn extend_to(&mut self, count: usize) -> Outcome<()> {
        while self.terms.len() < count {
            let first = self.terms.len();
            let point =
                |k: usize| Complex::from((self.real.clone(), self.step.clone() * (first + k)));
            let samples = sample(self.transform, BATCH.min(count - first), point)?;
            self.largest = self.largest.max(largest(&samples));
            let turned = |k: usize, f: Complex| {
                let (re, im) = f.into_real_imag();
                let part = if k.is_multiple_of(2) { re } else { -im };
                (if k % 4 < 2 { part } else { -part }) >> u32::from(k == 0)
            };
            let terms = (first..)
                .zip(samples)
                .map(|(k, entries)| entries.into_iter().map(|f| turned(k, f)).collect());
            self.terms.extend(terms);
        }
        Ok(())
    }

    /// The mean of the partial sums from `flat` to `flat + length`, under a binomial law whose ends
    /// there are exp(−`depth`) of its middle.
    fn windowed(&self, flat: usize, length: usize, depth: f64) -> Vec<Float> {
        let bits = self.real.prec();
        let trials = (((length * length) as f64 / (2.0 * depth)) as usize).max(length);
        let first = (trials - length) / 2;
        let zeros = || vec![Float::new(bits); self.terms[0].len()];
        let (mut partial, mut mean) = (zeros(), zeros());
        self.terms[..flat].iter().for_each(|term| partial.accumulate(term));
        let (mut weight, mut total, mut product) =
            (Float::with_val(bits, 1), Float::new(bits), Float::new(bits));
        for (j, term) in (first..).zip(&self.terms[flat..flat + length]) {
            partial.accumulate(term);
            for (mean, partial) in mean.iter_mut().zip(&partial) {
                product.assign(partial * &weight);
                *mean += &product;
            }
            total += &weight;
            weight *= trials - j;
            weight /= j + 1;
        }
        mean.scaled(&total.recip())
    }
}

/// f(t), with an error near 2^−`goal` times the size of f that the scan suggests.
pub fn attempt(
    transform: Transform,
    t: &Float,
    abscissa: f64,
    scan: &Scan,
    goal: f64,
) -> Outcome<Estimate<Vec<Float>>> {
    // Away from a saddle point, f is likely to lie below the terms by the factor exp(σt).
    let goal = goal + if scan.is_at_saddle { 0.0 } else { scan.line * LOG2_E };
    let shift = (goal * LN_2 / 4.0).ceil();
    let (sigma, depth) = (scan.line + shift, goal * LN_2 + shift);
    let drift = Float::with_val(t.prec() + 53, t * abscissa);
    let bits = (depth * LOG2_E + (Magnitude::of(&drift) + Magnitude::of_f64(sigma)).log2()) as u32
        + ROUNDING_LOSS;
    let real = Float::with_val(bits, sigma) / t + abscissa;
    let mut line = Line {
        transform,
        real,
        step: pi(bits) / t / 2u32,
        terms: Vec::new(),
        largest: Magnitude::ZERO,
    };

    let most =
        MAX_SAMPLES.min((MAX_WORK / f64::from(bits)) as usize).max((8.0 * LENGTH * depth) as usize);
    let too_near = || scan.near_break(t.to_f64());
    // A scan that has not settled may have a pole at its very top.
    let (flat, distance) =
        scan.flat().map_or_else(|| (scan.count(), scan.nearest_break().0), |flat| (flat, 1.0));
    let first_length = LENGTH * depth / distance.min(1.0);
    if 2.0 * first_length > most as f64 {
        return Err(too_near());
    }
    let factor = (Float::with_val(bits, &drift) + sigma).exp() / t / 2u32;
    let aliasing = scan.size() * scan.line * Magnitude::exp(-5.0 * shift) * 4.0;
    let mut length = first_length as usize;
    let mut before: Option<(Vec<Float>, Magnitude)> = None;
    loop {
        line.extend_to(flat + length)?;
        let sum = line.windowed(flat, length, depth);
        let floor = aliasing + (line.largest << ROUNDING_LOSS >> bits);
        let gap = before
            .as_ref()
            .map_or(Magnitude::INFINITE, |(coarse, _)| Magnitude::between(&sum, coarse));
        // What is left of an imprecise transform does not fall with the window, as that of a break does.
        let is_noise = gap < scan.size() >> 40
            && before.is_some_and(|(_, earlier)| gap > earlier / 1.5 && length > most / 8);
        if gap <= floor << 4 || is_noise {
            let error = (gap * 2.0 + floor) * Magnitude::of(&factor);
            let best = Estimate::new(sum.scaled(&factor), error.to_float());
            return if is_noise { Err(Error::NoConvergence { best }) } else { Ok(best) };
        } else if flat + 2 * length > most.max(2 * flat) {
            return Err(too_near());
        }
        (before, length) = (Some((sum, gap)), 2 * length);
    }
}
