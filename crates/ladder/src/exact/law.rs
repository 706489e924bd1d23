//! The law of the longest age, as differences of Pr(ℓ_max ≤ ℓ).

use super::bounded::Bounded;
use super::model::Model;
use super::rarity;
use super::tables::{Counts, DIGIT, GUARD, Tables, work};
use crate::Progress;
use crate::parallel::in_parallel;
use crate::rug::Rational;
use recwalk_precision::Meter;
use std::sync::LazyLock;

/// Pr(ℓ_max = ℓ) for ℓ from 0 to `steps`, exactly or each to about `goal` bits.
pub fn law(model: Model, steps: usize, goal: Option<u32>, progress: Progress) -> Vec<Bounded> {
    let caps: Vec<usize> = (1..=steps).collect();
    let distribution = Distribution {
        counts: Counts::new(model, steps),
        steps,
        // Differences lose log n bits.
        goal: goal.map(|goal| goal + (steps + 2).ilog2() + 2),
        meter: Meter::new(caps.iter().map(|&cap| work(cap, steps)).sum(), progress),
    };
    let groups: Vec<_> =
        caps.chunk_by(|&a, &b| distribution.bits(a) == distribution.bits(b)).collect();
    // At ℓ = −1 and 0.
    let mut cdf = vec![Bounded::exactly(0), Bounded::exactly((steps == 0).into())];
    cdf.extend(in_parallel(groups, |caps| distribution.at_each(caps)).into_iter().flatten());
    in_parallel(cdf.windows(2), |pair| pair[1].minus(&pair[0]))
}

/// Pr(ℓ_max ≤ ℓ) for one n.
struct Distribution<'a> {
    counts: Counts,
    steps: usize,
    goal: Option<u32>,
    meter: Meter<'a>,
}

impl Distribution<'_> {
    /// A first guess: the far tail needs the bits by which it is small.
    fn bits(&self, cap: usize) -> Option<u32> {
        /// A twentieth more than the fit, since too few bits cost a second run.
        const MARGIN: f64 = 1.05;
        let tail = MARGIN * rarity::with_cap(self.counts.model, self.steps, cap);
        // One cap loses about half as much as a sum over all.
        self.goal.map(|goal| (goal + GUARD / 2 + tail as u32).next_multiple_of(DIGIT))
    }

    /// At `caps` that need the same bits, and so share their tables.
    fn at_each(&self, caps: &[usize]) -> Vec<Bounded> {
        let tables = LazyLock::new(|| self.counts.tables(self.bits(caps[0])).without_last_age());
        let at = |&cap: &usize| {
            self.meter.advance(work(cap, self.steps));
            if self.steps > self.counts.model.reach(cap) {
                Bounded::exactly(0)
            } else {
                self.refined(cap, self.at(&tables, cap))
            }
        };
        in_parallel(caps, at)
    }

    fn at(&self, tables: &Tables, cap: usize) -> Bounded {
        let power = self.steps / self.counts.model.stride();
        self.counts.probability(&tables.capped(cap, power..power + 1).at_most, 0, power)
    }

    /// Repeats with a third more bits until the bound meets the goal.
    fn refined(&self, cap: usize, mut cdf: Bounded) -> Bounded {
        let Some((goal, mut bits)) = self.goal.zip(self.bits(cap)) else { return cdf };
        while !cdf.has_bits(goal) {
            bits = (bits + bits / 3).next_multiple_of(DIGIT);
            cdf = self.at(&self.counts.tables(Some(bits)), cap);
        }
        cdf
    }
}

/// Pr(ℓ_max ≤ `cap`) for each n in `steps`, exactly.
pub fn at_most_for_each(model: Model, cap: usize, steps: &[u32]) -> Vec<Rational> {
    let most = steps.iter().max().map_or(0, |&n| n as usize);
    let stride = model.stride();
    let counts = Counts::new(model, most);
    let powers = cap.div_ceil(stride)..most.min(model.reach(cap)) / stride + 1;
    let row =
        (0 < cap && cap < most).then(|| counts.tables(None).capped(cap, powers.clone()).at_most);
    let read = |n: usize| match &row {
        Some(row) if n > cap => {
            counts.probability(row, n / stride - powers.start, n / stride).value
        }
        _ => u32::from(n <= cap).into(),
    };
    steps.iter().map(|&n| read(n as usize)).collect()
}
