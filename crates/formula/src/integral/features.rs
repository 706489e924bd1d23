//! What a formula shows of the places that samples could miss. Nothing here is part of a proof.

use super::end::End;
use crate::balls::Compiled;
use crate::error::Result;
use crate::program::{Formula, Operator, Step};
use crate::rug::Float;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::cmp::Ordering;

/// The sums of a formula that are looked at.
const MAX_SUMS: usize = 64;

/// A sum that changes its sign more often is a wave, which the samples see for themselves.
const MAX_ZEROS: usize = 8;

/// The points of a grid.
const GRID: u32 = 256;

/// A zero is found to so many bits, which lets a pole there be followed as far as one that the search has found.
const ZERO_BITS: u32 = 400;

/// The last u at which an end is looked at: X = 10³⁵⁵⁷.
const FARTHEST: f64 = 8192.0;

/// Points from `low` to `high`, at no round numbers.
pub fn even_grid(low: &Float, high: &Float) -> Vec<Float> {
    let share = |k: u32| (f64::from(k) + 0.003_141) / (f64::from(GRID) + 0.005_772);
    (0..=GRID).map(|k| (high.clone() - low) * share(k) + low).collect()
}

/// The sums in `formula` that vary. Where one is 0, the integrand may have a peak or a singular point.
fn sums(formula: &Formula) -> Vec<Compiled> {
    let varying = formula.varying();
    let is_sum = |&id: &usize| {
        varying[id]
            && matches!(formula.steps[id], Step::Binary(Operator::Add | Operator::Subtract, _))
    };
    let parts = (0..varying.len()).filter(is_sum).take(MAX_SUMS);
    parts.filter_map(|id| Compiled::new(&formula.part(id)).ok()).collect()
}

fn sign(sum: &Compiled, x: &Float) -> Option<Ordering> {
    sum.at(&ComplexBall::new(x, x.prec() + 64)).real().compare(0).filter(|sign| sign.is_ne())
}

/// The neighbours in the `grid` between which `sum` changes its sign, by their places, unless it is a wave.
fn changes(sum: &Compiled, grid: &[Float]) -> Vec<(usize, usize)> {
    let signs: Vec<_> = (0..grid.len()).filter_map(|k| Some((k, sign(sum, &grid[k])?))).collect();
    let changes = signs.windows(2).filter(|pair| pair[0].1 != pair[1].1);
    let changes: Vec<_> = changes.map(|pair| (pair[0].0, pair[1].0)).collect();
    if changes.len() <= MAX_ZEROS { changes } else { Vec::new() }
}

fn bisected(sum: &Compiled, mut a: Float, mut b: Float) -> Float {
    let at_a = sign(sum, &a);
    for _ in 0..ZERO_BITS {
        let middle = Float::with_val(a.prec(), &a + &b) >> 1u32;
        match sign(sum, &middle) {
            None => return middle,
            same if same == at_a => a = middle,
            _ => b = middle,
        }
    }
    a
}

/// The zeros of the sums in `formula` that show on a `grid`.
pub fn zeros_of_sums(formula: &Formula, grid: &[Float]) -> Vec<Float> {
    let zeros = |sum: Compiled| {
        let zero = |(a, b): (usize, usize)| bisected(&sum, grid[a].clone(), grid[b].clone());
        changes(&sum, grid).into_iter().map(zero).collect::<Vec<_>>()
    };
    sums(formula).into_iter().flat_map(zeros).collect()
}

/// The bits that hold the x of this u, and the phase of a power of it.
fn bits_at(u: f64) -> u32 {
    128 + 6 * u as u32
}

/// A u beyond which no sum in `formula` is seen to change its sign.
pub fn last_feature(formula: &Formula, end: &End) -> Result<f64> {
    let next = |u: &f64| Some(u + 0.25 + (u - end.least) / 16.0);
    let depths: Vec<_> = std::iter::successors(Some(end.least), next)
        .take_while(|&u| u < end.least + FARTHEST)
        .collect();
    let point =
        |&u: &f64| Ok(Compiled::new(&end.point(u))?.value(bits_at(u) / 3).real().midpoint());
    let grid = depths.iter().map(point).collect::<Result<Vec<_>>>()?;
    let last = sums(formula).iter().filter_map(|sum| Some(changes(sum, &grid).last()?.1)).max();
    Ok(last.map_or(end.least, |k| depths[k] + 0.5))
}

/// The integrand in u at some points near one u, unless it has no value at one of them.
fn cluster(f: &Compiled, end: &End, u: f64) -> Result<Option<Vec<ComplexBall>>> {
    /// A wave has one sign at so many points once in eight million times.
    const POINTS: u32 = 24;
    let mut values = Vec::new();
    for k in 1..=POINTS {
        let u = u + f64::from(k).sqrt() / 5.0;
        let x = Compiled::new(&end.point(u))?;
        let slope = Ball::new(if end.place.as_formula().is_some() { -u } else { u }, 64).exp();
        values.push(f.accurately(|bits| x.value(bits + bits_at(u)), 16) * slope);
    }
    Ok(values.iter().all(ComplexBall::is_finite).then_some(values))
}

/// Whether the integrand in u falls faster than 1/u² towards an `end`, or is a wave about 0, as far out as it has a value.
pub fn dies_out(f: &Compiled, end: &End) -> Result<bool> {
    /// Twice as far out, 1/u² is so many bits lower.
    const FALL: u32 = 2;
    let largest = |values: &[ComplexBall]| Magnitude::largest(values.iter().map(ComplexBall::size));
    let mut far = None;
    for u in [512.0, 256.0, 128.0, 64.0, 32.0, 16.0, 8.0, 4.0] {
        let Some(near) = cluster(f, end, end.least + u)? else { continue };
        let Some(far) = far.replace(near.clone()) else { continue };
        let sum = far.iter().fold(ComplexBall::new(0, 64), |sum, value| sum + value);
        let moduli: Magnitude = far.iter().map(ComplexBall::size).sum();
        let is_wave = sum.size() < moduli * 0.9;
        let is_zero = far.iter().all(ComplexBall::contains_zero);
        return Ok(is_zero || is_wave || largest(&far) <= largest(&near) >> FALL);
    }
    Ok(true)
}
