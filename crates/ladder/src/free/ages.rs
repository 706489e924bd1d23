//! Q(t) of a free walk for every t, as a sum over the last age ℓ.
//!
//! The term of ℓ is the chance that the ranked age passes ℓ with step t + 1. Over all t it sums to at most 1, so
//! what is left of 1 bounds the part of it that is not computed.

use crate::Progress;
use crate::fixed_row::FixedRow;
use crate::parallel::in_parallel;
use crate::renewal::{Renewal, Row};
use recwalk_ball::Ball;
use recwalk_precision::{Magnitude, Meter};
use std::ops::Range;

/// The terms of some `caps` for the longest age, from the step `caps.start` on.
///
/// With L the first of them, u = 1/(1 − h) for the cap L, and d the part of f between L and ℓ, the term of ℓ is
/// g(ℓ) zˡ Σₖ uᵏ⁺¹ dᵏ. The powers of d are short, and are summed over ℓ before they meet u.
fn of_longest(renewal: &Renewal<FixedRow>, caps: Range<usize>, length: usize) -> FixedRow {
    let (first, shift) = (caps.start, caps.start + 1);
    let last_piece = |cap: usize| renewal.last_piece.window(cap..cap + 1);
    let mut moments = vec![last_piece(first)];
    for cap in shift..caps.end {
        let between = renewal.first_passage.window(shift..cap + 1);
        let mut power = last_piece(cap);
        for k in 0..length.div_ceil(shift) {
            if k > 0 {
                power = power.product(
                    &between,
                    0..(power.length() + between.length() - 1).min(length - k * shift),
                );
            }
            if k == moments.len() {
                moments.push(power.window(0..0));
            }
            moments[k] =
                std::mem::replace(&mut moments[k], power.window(0..0)).sum(&power, cap - first);
        }
    }
    let short =
        renewal.by_long_ages(first, length).next().expect("there is a row with no long age");
    let horner = |later: FixedRow, (k, moment): (usize, FixedRow)| {
        let end = length - k * shift;
        moment.sum(&later, shift).product(&short.window(0..end), 0..end)
    };
    moments.into_iter().enumerate().rev().fold(short.window(0..0), horner)
}

/// The terms of some `caps` up to the step `most`, or a bound on their late parts if that is below 2^−`goal`.
/// They start at the step that is given with them.
fn terms(
    renewal: &Renewal<FixedRow>,
    caps: Range<usize>,
    rank: usize,
    most: usize,
    goal: u32,
) -> (usize, FixedRow) {
    let start = rank * (caps.start + 1) - 1;
    let whole = most + 1 - start;
    if rank > 1 {
        let row = renewal.by_long_ages(caps.start, most + 1 - caps.start).nth(rank - 1);
        let row = row.expect("the cap leaves room for the long ages");
        return (start, renewal.last_piece.window(caps).product(&row, 0..whole));
    }
    // With no drift the terms lose over a bit for each ℓ steps.
    let mut length = goal as usize * (caps.end + 8);
    loop {
        let mut row = of_longest(renewal, caps.clone(), length.min(whole));
        if length >= whole {
            return (start, row);
        }
        let left_out = (Ball::new(caps.len(), 32) - row.ball_of_sum(0..length)).size();
        if left_out <= Magnitude::ONE >> goal {
            row.radius += left_out;
            return (start, row);
        }
        length *= 4;
    }
}

/// Q(t) for t from `rank` − 1 to `most`, to within about 2^−`goal`.
pub fn last_has_the_rank(
    renewal: &Renewal<FixedRow>,
    rank: usize,
    most: usize,
    goal: u32,
    progress: Progress,
) -> FixedRow {
    // Up to n terms have errors, and the mean age sums n values of Q.
    let goal = goal + (most + 2).ilog2();
    // A last age of ℓ or more has at most the chance Σ g from there on.
    let mut end = (most + 1) / rank;
    let mut left_out = Magnitude::ZERO;
    while rank == 1
        && end > 1
        && left_out + renewal.last_piece.ball(end - 1).size() < Magnitude::ONE >> goal
    {
        end -= 1;
        left_out += renewal.last_piece.ball(end).size();
    }
    // A block of B caps from L on saves B − 1 inversions, and needs k products of kB terms for each, up to k = n/L.
    let block = |first: usize| {
        let powers = (most / (first + 1)).min(goal as usize);
        let size = if rank == 1 && powers < 2 * first.isqrt() { first.isqrt() } else { 1 };
        (first < end).then(|| first..end.min(first + size))
    };
    let blocks: Vec<_> = std::iter::successors(block(0), |caps| block(caps.end)).collect();
    let meter = Meter::new(blocks.len() as u64, progress);
    let nothing = || renewal.last_piece.window(0..0);
    let add = |sum: FixedRow, caps: &Range<usize>| {
        meter.advance(1);
        let (start, row) = terms(renewal, caps.clone(), rank, most, goal);
        sum.sum(&row, start + 1 - rank)
    };
    // The batches are fixed, so that rounding does not depend on the threads.
    let batches = blocks.chunks(blocks.len() / 64 + 1);
    let batches = in_parallel(batches, |blocks| blocks.iter().fold(nothing(), add));
    let mut sum = batches.iter().fold(nothing(), |sum, batch| sum.sum(batch, 0));
    sum.radius += left_out;
    sum.padded((most + 2).saturating_sub(rank))
}
