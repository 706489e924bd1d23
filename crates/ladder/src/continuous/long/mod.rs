//! The three means of a long bridge, in doubles, at a cost that is about linear in n.
//!
//! It is the integral over wave numbers of [`waves`](super::waves), with each of its three quadratic
//! stages replaced: kₘ is interpolated in ln m, the exponential is a relaxed product, and the sums over
//! all caps come from a few hundred points of a circle.

mod circle;
mod exponential;
mod spitzer;

use super::characteristic::Characteristic;
use super::job::Job;
use super::survey::Survey;
use crate::converge::compare;
use crate::parallel::in_parallel;
use crate::rug::Float;
use crate::{Estimate, Progress, Result};
use circle::{Circle, Run};
use exponential::Exponential;
use recwalk_precision::Meter;
use spitzer::Spitzer;

/// The rounding of a sum over the circle, over the norm of its terms. It is 21ε at worst in the tests.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

struct Means {
    values: Vec<Float>,
    /// Of the terms that Q and ⟨ℓ_max⟩ are summed from.
    norms: [Float; 2],
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for n ≥ 100, with errors from two runs that differ in every cut-off.
pub fn means(law: &Characteristic, n: usize, progress: Progress) -> Result<Vec<Estimate>> {
    let survey = Survey::new(law, n..=n)?;
    // The term of period k is about c/n^((3k − 1)/2). These are the n from which it is below 3·10⁻¹⁴.
    let periods = 1 + [170_000, 2_800, 400, 200, 120].iter().filter(|&&from| n < from).count();
    // With heavy tails a longest age below n/v has a probability near exp(−0.854v), and else a smaller one.
    // Smaller caps would only add rounding, which grows like v^(1/μ).
    let coarse = Run { goal: 31.0, periods, rare_ratio: 30 };
    let fine = Run { goal: 33.0, periods: periods + usize::from(n < 10_000), rare_ratio: 34 };
    let coarse = integrate(law, &survey, n, &coarse, &|share| progress(share / 2.0))?;
    let fine = integrate(law, &survey, n, &fine, &|share| progress(0.5 + share / 2.0))?;
    let mut estimates = compare(&coarse.values, &fine.values);
    // The runs may agree by chance, and their rounding is about this.
    let rounding = 4e-14 + f64::EPSILON * (n as f64).sqrt();
    estimates.iter_mut().for_each(|x| x.error += x.value.clone() * rounding);
    estimates[1..].iter_mut().zip(fine.norms).for_each(|(x, norm)| x.error += norm * ROUNDING);
    Ok(estimates)
}

fn integrate(
    law: &Characteristic,
    survey: &Survey,
    n: usize,
    run: &Run,
    progress: Progress,
) -> Result<Means> {
    let circle = Circle::new(n, run);
    let spitzer = Spitzer::new(law, survey, run.goal, circle.terms)?;
    let exponential = Exponential::new(circle.terms);
    let meter = Meter::new(spitzer.nodes as u64, progress);
    let term = |node: usize| {
        let (decay, k) = spitzer.at(node);
        let [record_at, one_minus_f] = exponential.of_both_signs(&k);
        let power = |m: usize| if m == 0 { 1.0 } else { (-decay * m as f64).exp() };
        let records: f64 = (0..=n).rev().map(|m| record_at[m].re * power(n - m)).sum();
        let circle::Sums { last_longest, longest, norms } = circle.sums(&record_at, &one_minus_f);
        meter.advance(1);
        let always_exceeded = circle.least_cap as f64 * power(n);
        [records, last_longest, longest + always_exceeded, power(n), norms[0], norms[1]]
            .map(|sum| sum * spitzer.weight(node))
    };
    let terms = in_parallel(0..spitzer.nodes, term);
    let sum = |k: usize| terms.iter().fold(Float::new(80), |sum, term| sum + term[k]);
    let mut means: Vec<_> = (0..3).map(|k| sum(k) / sum(3)).collect();
    Job::means(&[n]).mend_jump(&mut means, n);
    Ok(Means { values: means, norms: [4, 5].map(|k| sum(k) / sum(3)) })
}
