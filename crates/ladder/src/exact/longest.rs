//! Q(n) and the law and mean of the longest age, from the sums with a cap ℓ on the ages.

use super::model::Model;
use super::tables::{Counts, Tables};
use crate::Progress;
use crate::ball::Ball;
use crate::meter::Meter;
use crate::renewal::{Capped, Row};
use crate::rug::Rational;
use rayon::prelude::*;
use recwalk_precision::magnitude::{self, ZERO};

/// The products of rows lose bits in error bounds, mostly, and in cancellation.
const GUARD: u32 = 100;

/// Rows are multiplied in digits of this many bits, so the rest of a digit is free.
const DIGIT: u32 = 84;

/// A fraction, and the magnitude of a proved bound on its error.
#[derive(Clone)]
pub struct Bounded {
    pub value: Rational,
    pub error: f64,
}

impl Bounded {
    fn exactly(value: u32) -> Self {
        Self { value: value.into(), error: ZERO }
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            value: (&self.value - &other.value).into(),
            error: magnitude::add(self.error, other.error),
        }
    }

    fn has_bits(&self, bits: u32) -> bool {
        self.error <= size(&self.value) - 2.0 - f64::from(bits)
    }
}

/// An upper bound on log₂ |x|, at most 2 too high.
fn size(x: &Rational) -> f64 {
    if x.is_zero() {
        ZERO
    } else {
        f64::from(x.numer().significant_bits()) - f64::from(x.denom().significant_bits()) + 1.0
    }
}

/// The probability in entry `k` of `row`, which belongs to the given `power`.
fn probability(counts: &Counts, row: &Ball, k: usize, power: usize, exact: bool) -> Bounded {
    let normaliser = counts.normaliser(power, exact);
    Bounded { error: row.radius + size(&normaliser), value: row.at(k) * normaliser }
}

/// The rough work for one cap, for the progress bar.
fn work(cap: usize, steps: usize) -> u64 {
    (steps / cap).min(cap).saturating_sub(1) as u64 * 4 + 1
}

/// The bits by which Pr(ℓ_max ≤ n/v) lies below 1, roughly.
fn rarity(model: Model, v: f64) -> f64 {
    if model.is_bridge() { v * (0.5 + 0.7 * (v + 1.0).log2()) } else { 1.2 * v }
}

/// Q(n) and ⟨ℓ_max⟩ for each n in `steps`, exactly or to about `goal` bits.
pub fn means(
    model: Model,
    steps: &[u32],
    goal: Option<u32>,
    progress: Progress,
) -> Vec<[Bounded; 2]> {
    let (stride, positive) =
        (model.stride(), steps.iter().filter(|&&n| n > 0).map(|&n| n as usize));
    let (least, most) = (positive.clone().min().unwrap_or(0), positive.max().unwrap_or(0));
    let (counts, bits) =
        (Counts::new(model, most), goal.map(|goal| (goal + GUARD).next_multiple_of(DIGIT)));
    let tables = counts.tables(bits);
    let spread = ((most - least) as f64 / 16.0 + 1.0).log2();
    // Paths with n/ℓ_max beyond this are too rare to count, and are only bounded.
    let ratio = goal.and_then(|goal| {
        (1..).find(|&v| rarity(model, v as f64) > f64::from(goal) + 12.0 + spread)
    });
    let counted = |cap: usize| ratio.map_or(usize::MAX, |v: usize| v * (cap + 8));
    let powers = |cap: usize| {
        cap.max(least).div_ceil(stride)..most.min(model.reach(cap)).min(counted(cap)) / stride + 1
    };

    let caps: Vec<usize> = (1..=most).filter(|&cap| !powers(cap).is_empty()).collect();
    let meter = Meter::new(caps.iter().map(|&cap| work(cap, most)).sum(), progress);
    let nothing = || Capped { at_most: Ball::zero(bits), last_is_cap: Ball::zero(bits) };
    let add = |sums: Capped<Ball>, more: &Capped<Ball>, offset| Capped {
        at_most: sums.at_most.sum(&more.at_most, offset),
        last_is_cap: sums.last_is_cap.sum(&more.last_is_cap, offset),
    };
    // Batches are fixed, so that rounding does not depend on the threads.
    let batch = |caps: &[usize]| {
        caps.iter().fold(nothing(), |sums, &cap| {
            meter.advance(work(cap, most));
            let powers = powers(cap);
            let mut more = tables.capped(cap, powers.clone());
            // Where ℓ is the smallest cap counted, each smaller one adds less than it does.
            let first_uncounted = (counted(cap - 1) / stride).saturating_add(1);
            let omitted = more
                .at_most
                .window(first_uncounted.saturating_sub(powers.start)..usize::MAX)
                .largest()
                + (cap as f64).log2();
            for row in [&mut more.at_most, &mut more.last_is_cap] {
                row.radius = magnitude::add(row.radius, omitted);
            }
            add(sums, &more, powers.start - least / stride)
        })
    };
    let batches: Vec<_> = caps.par_chunks(caps.len() / 64 + 1).with_max_len(1).map(batch).collect();
    let sums = batches.iter().fold(nothing(), |sums, more| add(sums, more, 0));

    let results = |&n: &u32| {
        if n == 0 {
            return [1, 0].map(Bounded::exactly);
        }
        let power = n as usize / stride;
        let read = |row| probability(&counts, row, power - least / stride, power, goal.is_none());
        [read(&sums.last_is_cap), Bounded::exactly(n + 1).minus(&read(&sums.at_most))]
    };
    steps.par_iter().map(results).collect()
}

/// Pr(ℓ_max ≤ `cap`) for n = `steps`.
fn at_most(counts: &Counts, tables: &Tables, cap: usize, steps: usize, exact: bool) -> Bounded {
    let power = steps / counts.model.stride();
    probability(counts, &tables.capped(cap, power..power + 1).at_most, 0, power, exact)
}

/// Pr(ℓ_max = ℓ) for ℓ from 0 to `steps`, exactly or each to about `goal` bits.
pub fn law(model: Model, steps: usize, goal: Option<u32>, progress: Progress) -> Vec<Bounded> {
    let counts = Counts::new(model, steps);
    // Differences lose log n bits, and the far tail needs the bits by which it is small.
    let goal = goal.map(|goal| goal + (steps + 2).ilog2() + 2);
    let bits = |cap: usize| {
        let (v, per_cap) = (steps as f64 / cap as f64, 2.05 + 0.62 * (cap as f64).log2());
        let tail = if model == Model::ExponentialBridge {
            rarity(model, v).min(v * per_cap)
        } else {
            rarity(model, v)
        };
        goal.map(|goal| (goal + GUARD / 2 + (1.05 * tail) as u32).next_multiple_of(DIGIT))
    };
    let caps: Vec<usize> = (1..=steps).collect();
    let meter = Meter::new(caps.iter().map(|&cap| work(cap, steps)).sum(), progress);
    let same_bits = |caps: &[usize]| {
        let tables = std::sync::LazyLock::new(|| counts.tables(bits(caps[0])).without_last_age());
        let one = |&cap: &usize| {
            meter.advance(work(cap, steps));
            if steps > model.reach(cap) {
                return Bounded::exactly(0);
            }
            let (mut cdf, mut bits) =
                (at_most(&counts, &tables, cap, steps, goal.is_none()), bits(cap));
            while goal.is_some_and(|goal| !cdf.has_bits(goal)) {
                bits = bits.map(|bits| (bits + bits / 3).next_multiple_of(DIGIT));
                cdf = at_most(&counts, &counts.tables(bits), cap, steps, false);
            }
            cdf
        };
        caps.par_iter().with_max_len(1).map(one).collect::<Vec<_>>()
    };
    let groups: Vec<_> = caps.chunk_by(|&a, &b| bits(a) == bits(b)).collect();
    let mut cdf = vec![Bounded::exactly(0), Bounded::exactly((steps == 0).into())];
    cdf.par_extend(groups.into_par_iter().with_max_len(1).flat_map_iter(same_bits));
    cdf.par_windows(2).map(|pair| pair[1].minus(&pair[0])).collect()
}

/// Pr(ℓ_max ≤ `cap`) for each n in `steps`, exactly.
pub fn at_most_for_each(model: Model, cap: usize, steps: &[u32]) -> Vec<Rational> {
    let (most, stride) = (steps.iter().max().map_or(0, |&n| n as usize), model.stride());
    let (counts, first) = (Counts::new(model, most), cap.div_ceil(stride));
    let row = (0 < cap && cap < most).then(|| {
        counts.tables(None).capped(cap, first..most.min(model.reach(cap)) / stride + 1).at_most
    });
    let read = |n: usize| match &row {
        Some(row) if n > cap => {
            probability(&counts, row, n / stride - first, n / stride, true).value
        }
        _ => u32::from(n <= cap).into(),
    };
    steps.iter().map(|&n| read(n as usize)).collect()
}
