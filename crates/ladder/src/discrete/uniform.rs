//! Bridges of uniform jumps, as the limit of integer jumps that are uniform on −K, …, K.
//!
//! Each count of such bridges is a polynomial in K of degree n − 1, by Ehrhart's theorem, and its leading
//! coefficient is the volume that belongs to uniform jumps. By reciprocity, x = K + 1/2 → −x turns it into
//! the count in which ties are records.

use super::counts::{Counts, Ties};
use crate::rug::{Float, Integer, Rational};
use crate::wanted::Statistic;
use crate::{Error, Estimate, Progress, Result, Wanted};
use recwalk_precision::Meter;

/// The most steps of [`of_uniform_bridge`].
pub const MAX_UNIFORM_FRACTION_STEPS: u32 = 40;

/// The most steps of [`estimate_uniform_bridge`].
pub const MAX_UNIFORM_STEPS: u32 = 400;

/// The largest K of the extrapolation. With it the means are left with little but rounding.
const RANGES: usize = 8;

fn check_steps(steps: u32, most: u32, advice: &str) -> Result<()> {
    if steps <= most {
        return Ok(());
    }
    Err(Error::Invalid(format!("uniform bridges go up to {most} steps{advice}")))
}

/// In fractions. The leading coefficient is a difference of order n − 1.
///
/// # Errors
/// Beyond [`MAX_UNIFORM_FRACTION_STEPS`].
///
/// # Cost
/// About n⁷/90 products of integers.
pub fn of_uniform_bridge(
    steps: u32,
    statistic: impl Into<Wanted>,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let wanted = statistic.into();
    check_steps(steps, MAX_UNIFORM_FRACTION_STEPS, " in fractions")?;
    let order = steps.saturating_sub(1);
    let meter = Meter::new((1..=u64::from(order) + 1).map(|range| range * range).sum(), progress);
    let (mut volumes, mut total) = (Vec::<Integer>::new(), Integer::new());
    for k in 0..=order {
        let weights = vec![Integer::from(1); 2 * k as usize + 3];
        let counts = Counts::new(&weights, k as usize + 1, Ties::Never, Some(0), steps as usize);
        let weight = Integer::from(Integer::binomial_u(order, k)) * if k % 2 == 0 { 1 } else { -1 };
        let (values, all_paths) = counts.of(wanted, &|_| {});
        volumes.resize(values.len().max(volumes.len()), Integer::new());
        volumes.iter_mut().zip(values).for_each(|(volume, count)| *volume += count * &weight);
        total += all_paths * weight;
        meter.advance(u64::from(k + 1).pow(2));
    }
    Ok(volumes.into_iter().map(|volume| (volume, &total).into()).collect())
}

/// In doubles, with estimated errors: about 11 digits of the means, and fewer of small probabilities.
///
/// The mean of a result over both kinds of ties is even in x, and is extrapolated in 1/x² to 0.
///
/// # Errors
/// Beyond [`MAX_UNIFORM_STEPS`].
///
/// # Cost
/// About 14 n⁴ operations.
pub fn estimate_uniform_bridge(
    steps: u32,
    statistic: impl Into<Wanted>,
    progress: Progress,
) -> Result<Vec<Estimate>> {
    let wanted = statistic.into();
    check_steps(steps, MAX_UNIFORM_STEPS, "; beyond that use `simulate`")?;
    let meter = Meter::new((1..=RANGES as u64).map(|range| range * range).sum(), progress);
    let for_both_ties = |range: usize| {
        let both =
            [Ties::Never, Ties::BeforeTheLastStep].map(|ties| shares(range, ties, steps, wanted));
        meter.advance((range * range) as u64);
        both
    };
    let by_range: Vec<_> = (1..=RANGES).map(for_both_ties).collect();

    let limit = |k: usize| {
        if is_impossible(wanted, k, steps as usize) {
            return Estimate::rounded(Float::new(53));
        }
        // The law of the longest age is a difference of its partial sums.
        let first = if wanted.statistic == Statistic::LongestAge { 0 } else { k };
        let sample =
            |shares: &Vec<f64>| Sample { value: shares[k], size: shares[first..=k].iter().sum() };
        let samples: Vec<_> = by_range.iter().map(|both| both.each_ref().map(sample)).collect();
        limit(&samples, steps)
    };
    Ok((0..by_range[0][0].len()).map(limit).collect())
}

/// Whether entry `k` is 0, as opposed to too small for a double.
fn is_impossible(Wanted { statistic, rank }: Wanted, k: usize, steps: usize) -> bool {
    steps > 0
        && match statistic {
            // Q needs so many ages of two steps, and the last.
            Statistic::Means => steps < [0, 2 * rank - 1, rank][k],
            Statistic::LongestAge if rank > 1 => false,
            Statistic::Records => k == 0 || k > steps,
            Statistic::LongestAge | Statistic::LastAge => k == 0,
            Statistic::RecordRate => k == steps,
        }
}

/// What is `wanted`, for integer jumps up to `range`.
fn shares(range: usize, ties: Ties, steps: u32, wanted: Wanted) -> Vec<f64> {
    let weights = vec![1.0 / (2 * range + 1) as f64; 2 * range + 1];
    let (counts, all_paths) =
        Counts::new(&weights, range, ties, Some(0), steps as usize).of(wanted, &|_| {});
    counts.iter().map(|count| count / all_paths).collect()
}

/// Lagrange's weight at 1/x² = 0 of range `j` + 1, among the first `count`.
fn lagrange(j: usize, count: usize) -> f64 {
    let square = |i: usize| (i as f64 + 1.5).powi(2);
    (0..count).filter(|&i| i != j).map(|i| square(j) / (square(j) - square(i))).product()
}

/// A number, and the size to which its rounding error is relative.
#[derive(Clone, Copy)]
struct Sample {
    value: f64,
    size: f64,
}

/// From the samples themselves or from their logarithms, which converge faster in a tail.
fn limit(samples: &[[Sample; 2]], steps: u32) -> Estimate {
    /// More than all that can underflow.
    const UNDERFLOW: f64 = 1e-290;
    let logarithm = |Sample { value, size }: Sample| Sample {
        value: value.ln(),
        size: (size + UNDERFLOW / f64::EPSILON) / value + value.ln().abs(),
    };
    let logarithms: Vec<_> = samples.iter().map(|both| both.map(logarithm)).collect();
    let (plain, plain_error) = extrapolate(samples, steps);
    let (exponent, exponent_error) = extrapolate(&logarithms, steps);
    // It is NaN, and loses, where a short range cannot give the value at all.
    let error_by_logarithms = exponent.exp() * exponent_error.exp_m1();
    let (value, error) = if exponent_error < 1.0 && error_by_logarithms < plain_error {
        (exponent.exp(), error_by_logarithms)
    } else {
        (plain, plain_error)
    };
    Estimate::new(Float::with_val(53, value), Float::with_val(53, error + UNDERFLOW))
}

/// The limit of the means of the pairs, and its error.
fn extrapolate(samples: &[[Sample; 2]], steps: u32) -> (f64, f64) {
    /// The last range gains more than this where the last change is small by right. It covers one
    /// that is small by chance.
    const GAIN: f64 = 1000.0;
    let mean = |j: usize| samples[j][0].value.midpoint(samples[j][1].value);
    let limit = |count: usize| (0..count).map(|j| lagrange(j, count) * mean(j)).sum::<f64>();
    let [value, before, two_before] = [0, 1, 2].map(|fewer| limit(RANGES - fewer));
    let truncation = (value - before).abs() + (before - two_before).abs() / GAIN;
    // All terms are positive, and the roundings of n steps add up like a random walk.
    let size = |j: usize| samples[j][0].size.midpoint(samples[j][1].size);
    let amplified: f64 = (0..RANGES).map(|j| lagrange(j, RANGES).abs() * size(j)).sum();
    let rounding = amplified * f64::EPSILON * f64::from(steps + 4).sqrt();
    (value, 2.0 * (truncation + rounding))
}
