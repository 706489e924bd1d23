//! What a formula shows of the places that samples could miss. Nothing here is part of a proof.

use super::end::End;
use crate::balls::Compiled;
use crate::error::Result;
use crate::program::{Formula, Function, Operator, Step};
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

/// The parts of `formula` that can be 0 where their operands are not. The integrand may have a peak or a singular point there.
fn sums(formula: &Formula) -> Vec<Compiled> {
    let varying = formula.varying();
    let has_own_zeros = |&id: &usize| match formula.steps[id] {
        Step::Call(function, _) => function != Function::EXP,
        Step::Variable(_) | Step::Binary(Operator::Add | Operator::Subtract, _) => true,
        _ => false,
    };
    let parts = (0..varying.len()).filter(|&id| varying[id]).filter(has_own_zeros).take(MAX_SUMS);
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

fn modulus(sum: &Compiled, x: &Float) -> Float {
    sum.at(&ComplexBall::new(x, x.prec() + 64)).modulus().midpoint()
}

/// The points near those of the `grid` at which |`sum`| is least though its sign stays, as at a double zero.
fn dips(sum: &Compiled, grid: &[Float]) -> Vec<Float> {
    let moduli: Vec<_> = grid.iter().map(|x| modulus(sum, x)).collect();
    let is_dip = |&k: &usize| {
        moduli[k] < moduli[k - 1]
            && moduli[k] <= moduli[k + 1]
            && sign(sum, &grid[k - 1]) == sign(sum, &grid[k + 1])
    };
    let lowest = |k: usize| {
        let (mut a, mut b) = (grid[k - 1].clone(), grid[k + 1].clone());
        for _ in 0..ZERO_BITS {
            let third = Float::with_val(a.prec(), &b - &a) / 3u32;
            let (left, right) = (a.clone() + &third, b.clone() - &third);
            if modulus(sum, &left) < modulus(sum, &right) { b = right } else { a = left }
        }
        a
    };
    let places: Vec<_> = (1..grid.len() - 1).filter(is_dip).collect();
    if places.len() <= MAX_ZEROS { places.into_iter().map(lowest).collect() } else { Vec::new() }
}

/// The zeros and near zeros of the parts of `formula` that show on a `grid`.
pub fn zeros_of_sums(formula: &Formula, grid: &[Float]) -> Vec<Float> {
    let zeros = |sum: Compiled| {
        let zero = |(a, b): (usize, usize)| bisected(&sum, grid[a].clone(), grid[b].clone());
        changes(&sum, grid).into_iter().map(zero).chain(dips(&sum, grid)).collect::<Vec<_>>()
    };
    let mut all: Vec<_> = sums(formula).into_iter().flat_map(zeros).collect();
    // Several parts find one point, each to its own bits.
    let apart = Float::with_val(64, &grid[1] - &grid[0]) >> (ZERO_BITS / 4);
    all.sort_by(Float::total_cmp);
    all.dedup_by(|next, kept| Float::with_val(64, &*next - &*kept) < apart);
    all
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
    /// One of so many is near the crest of any wave.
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

/// Whether the integrand in u falls faster than 1/u² towards an `end`, as far out as it has a value.
///
/// A wave that dies more slowly does not count: no samples show that its mean is 0.
pub fn dies_out(f: &Compiled, end: &End) -> Result<bool> {
    /// Twice as far out, 1/u² is so many bits lower.
    const FALL: u32 = 2;
    let largest = |values: &[ComplexBall]| Magnitude::largest(values.iter().map(ComplexBall::size));
    let mut far = None;
    // A tiny constant may hide a part of the integrand until x is its reciprocal.
    let span = f64::from(crate::value::span(&f.formula().constant_steps(64)?));
    // An inner job takes the longer the further out it is.
    let least = if f.formula().is_nested() { 16.0 } else { 512.0 };
    let depths =
        std::iter::successors(Some((2.0 * span).clamp(least, FARTHEST)), |u| Some(u / 2.0));
    for u in depths.take_while(|&u| u >= 4.0) {
        let Some(near) = cluster(f, end, end.least + u)? else { continue };
        let Some(far) = far.replace(near.clone()) else { continue };
        let is_zero = far.iter().all(ComplexBall::contains_zero);
        return Ok(is_zero || largest(&far) <= largest(&near) >> FALL);
    }
    Ok(true)
}
