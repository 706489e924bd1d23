//! The trapezoid rule with a proved bound, for integrands that are analytic in a strip.

mod boxes;
mod line;
mod odd;

pub use boxes::cover;
pub use odd::OddEntry;

use crate::{Ball, ComplexBall, Enclosure};
use rayon::prelude::*;
use recwalk_precision::{Magnitude, Progress};
use std::f64::consts::{LN_2, TAU};
use std::num::NonZeroU16;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The precision of bounds, which need only a few digits.
const BOUND_BITS: u32 = 64;

/// Covers the rounding in a million nodes, each of which may lose 30 bits to cancellation.
const GUARD: u32 = 52;

/// The nodes that are asked for at once, at one precision: about two units of length, over which few bits are wasted.
fn block(per_unit: u32) -> u32 {
    (2 * per_unit).next_multiple_of(64).min(1024)
}

/// The sum stops here at the latest, and the bound holds the rest.
const MAX_NODES: u32 = 1 << 22;

/// A vector of functions on (0, ∞), with what a proof needs to know of them.
///
/// Each entry must be real on the real axis, analytic for |Im z| ≤ [`half_width`](Self::half_width),
/// and even, except for one that [`odd_entry`](Self::odd_entry) names.
pub trait StripIntegrand: Sync {
    /// The half-width a of the strip.
    fn half_width(&self) -> f64;

    /// A ball whose upper end bounds the modulus of every entry on `z`, a piece of the line Im z = a.
    fn size(&self, z: &ComplexBall) -> Ball;

    /// A bound on ∫ m(t) dt from `x` to ∞, where m decreases and bounds every entry at t + iy for
    /// |y| ≤ a. It is indeterminate where `x` is too small for that.
    fn tail(&self, x: &Ball) -> Ball;

    /// The sum of the entries over the points k/`per_unit`, for k in `nodes`, with half weight at 0.
    /// It should be good to `bits` bits of the size of the integrand there.
    fn sum(&self, nodes: Range<u32>, per_unit: u32, bits: u32) -> Vec<Ball>;

    /// The entry that is odd, if there is one.
    fn odd_entry(&self) -> Option<OddEntry<'_>> {
        None
    }
}

/// The trapezoid rule with step h, and its bound 2 ∫₀^∞ |f(x + ia)| dx/(exp(2πa/h) − 1) on a half-line.
///
/// # Cost
/// About `bits`·ln 2/(2πa) nodes to the unit of length. Far nodes get fewer bits.
#[derive(Clone, Copy)]
#[must_use]
pub struct Trapezoid<'a> {
    goal: u32,
    per_unit: Option<NonZeroU16>,
    progress: Progress<'a>,
}

impl<'a> Trapezoid<'a> {
    /// Aims for an absolute error of 2^−`bits`. Whether it got there shows in the radius of the result.
    pub fn new(bits: u32) -> Self {
        Self { goal: bits.min(1 << 17), per_unit: None, progress: &|_| {} }
    }

    /// Fixes the step at 1/`per_unit`. The bound holds for any step.
    pub fn nodes_per_unit(self, per_unit: NonZeroU16) -> Self {
        Self { per_unit: Some(per_unit), ..self }
    }

    /// Reports progress.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Self { progress, ..self }
    }

    /// ∫₀^∞ of each entry of `f`, with a proved bound. It is infinite if `f` could not be bounded.
    pub fn half_line(&self, f: &impl StripIntegrand) -> Vec<Enclosure> {
        let a = Ball::new(f.half_width(), BOUND_BITS);
        let on_edge = boxes::edge_integral(f, self.goal);
        let per_unit =
            self.per_unit.map_or_else(|| self.enough_nodes(&on_edge, f), NonZeroU16::get);
        let per_unit = u32::from(per_unit);
        let damping = (Ball::pi(BOUND_BITS) * &a * (2 * per_unit)).exp_m1();
        let of_step = on_edge * 2 / damping;

        let tail = |node: u32| f.tail(&(Ball::new(node, BOUND_BITS) / per_unit));
        let target = of_step.size().max(Magnitude::ONE >> (self.goal + 2));
        let mut starts = vec![0];
        while let Some(&start) = starts.last()
            && tail(start + block(per_unit) - 1).size() > target
            && start < MAX_NODES
        {
            starts.push(start + block(per_unit));
        }
        let nodes = starts.len() as u32 * block(per_unit);
        let (sums, correction) = rayon::join(
            || self.sum_blocks(f, &starts, per_unit),
            || f.odd_entry().map(|odd| (odd.index, odd.correction(&a, per_unit, self.goal))),
        );
        let error = of_step.abs() + tail(nodes - 1).abs();
        let mut integrals: Vec<_> =
            sums.into_iter().map(|sum| (sum / per_unit).widened(&error)).collect();
        if let Some((index, correction)) = correction {
            integrals[index] += correction;
        }
        integrals.iter().map(|x| x.to_estimate().with_evaluations(nodes.into()).proved()).collect()
    }

    /// The least 1/h at which the bound is a quarter of the goal.
    fn enough_nodes(&self, on_edge: &Ball, f: &impl StripIntegrand) -> u16 {
        let bits = f64::from(self.goal + 3) + on_edge.size().log2().max(0.0);
        let nodes = bits * LN_2 / (TAU * f.half_width());
        if on_edge.is_finite() { (nodes.ceil() as u16).max(1) } else { 1 }
    }

    fn sum_blocks(&self, f: &impl StripIntegrand, starts: &[u32], per_unit: u32) -> Vec<Ball> {
        let bits_at = |start: u32| {
            let weight = f.tail(&(Ball::new(start, BOUND_BITS) / per_unit)).size();
            (self.goal + GUARD)
                .saturating_sub(Magnitude::ONE.whole_bits_above(weight))
                .max(BOUND_BITS)
        };
        let blocks: Vec<_> = starts.iter().map(|&start| (start, bits_at(start))).collect();
        // Near the origin the integrand usually costs more than its bits alone say.
        let work =
            |&(start, bits): &(u32, u32)| u64::from(bits).pow(2) / u64::from(4 + start / per_unit);
        let (total, done) = (blocks.iter().map(work).sum::<u64>().max(1), AtomicU64::new(0));
        let sum = |stretch: &(u32, u32)| {
            let sums = f.sum(stretch.0..stretch.0 + block(per_unit), per_unit, stretch.1);
            (self.progress)(
                (done.fetch_add(work(stretch), Relaxed) + work(stretch)) as f64 / total as f64,
            );
            sums
        };
        let sums: Vec<_> = blocks.par_iter().with_max_len(1).panic_fuse().map(sum).collect();
        let add = |a: Vec<Ball>, b: Vec<Ball>| a.into_iter().zip(b).map(|(a, b)| a + b).collect();
        sums.into_iter().reduce(add).unwrap_or_default()
    }
}
