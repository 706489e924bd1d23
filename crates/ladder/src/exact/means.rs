//! Q(n) = Σ_ℓ Pr(a = ℓ_max = ℓ) and ⟨ℓ_max⟩ = n + 1 − Σ_ℓ Pr(ℓ_max ≤ ℓ), summed over the cap ℓ.

use super::bounded::Bounded;
use super::model::Model;
use super::rarity;
use super::tables::{Counts, DIGIT, GUARD, Tables, work};
use crate::Progress;
use crate::fixed_row::FixedRow;
use crate::parallel::in_parallel;
use crate::renewal::{Capped, Row};
use recwalk_precision::Meter;
use std::ops::Range;

/// Enough to share among threads. It is fixed, so that rounding does not depend on them.
const BATCHES: usize = 64;

/// Q(n) and ⟨ℓ_max⟩ for each n in `steps`, exactly or to about `goal` bits.
pub fn means(
    model: Model,
    steps: &[u32],
    goal: Option<u32>,
    progress: Progress,
) -> Vec<[Bounded; 2]> {
    let sums = CapSums::new(model, steps, goal);
    let total = sums.over_all_caps(progress);
    in_parallel(steps, |&n| sums.read(&total, n))
}

/// The sums for every n from `least` to `most`. Their rows start at the power for `least`.
struct CapSums {
    counts: Counts,
    tables: Tables,
    bits: Option<u32>,
    least: usize,
    most: usize,
    /// Paths with n/ℓ_max beyond this are too rare to count, and are only bounded.
    rare_ratio: Option<usize>,
}

impl CapSums {
    fn new(model: Model, steps: &[u32], goal: Option<u32>) -> Self {
        /// In bits. The bound on the paths left out is up to ℓ times their weight, and ℓ is in the thousands.
        const MARGIN: f64 = 12.0;
        let positive = steps.iter().filter(|&&n| n > 0).map(|&n| n as usize);
        let least = positive.clone().min().unwrap_or(0);
        let most = positive.max().unwrap_or(0);
        // All n share one radius, to which each cap in a range of n adds.
        let shared = ((most - least) as f64 / 16.0 + 1.0).log2();
        let rare_ratio = goal.and_then(|goal| {
            let negligible = f64::from(goal) + MARGIN + shared;
            (1..).find(|&v| rarity::in_the_limit(model, v as f64) > negligible)
        });
        let bits = goal.map(|goal| (goal + GUARD).next_multiple_of(DIGIT));
        let counts = Counts::new(model, most);
        Self { tables: counts.tables(bits), counts, bits, least, most, rare_ratio }
    }

    fn stride(&self) -> usize {
        self.counts.model.stride()
    }

    /// The most steps for which paths with this cap are counted.
    fn counted(&self, cap: usize) -> usize {
        /// Under a small cap, paths are less rare than the limit law says.
        const SMALL_CAPS: usize = 8;
        self.rare_ratio.map_or(usize::MAX, |v| v * (cap + SMALL_CAPS))
    }

    /// The powers of the variable to which this cap adds.
    fn powers(&self, cap: usize) -> Range<usize> {
        let longest = self.most.min(self.counts.model.reach(cap)).min(self.counted(cap));
        cap.max(self.least).div_ceil(self.stride())..longest / self.stride() + 1
    }

    /// The terms of one cap, with a bound for the smaller caps that are left out.
    fn terms(&self, cap: usize) -> Capped<FixedRow> {
        let powers = self.powers(cap);
        let mut terms = self.tables.capped(cap, powers.clone());
        // Where ℓ is the smallest cap counted, each smaller one adds less than it does.
        let first_uncounted = (self.counted(cap - 1) / self.stride()).saturating_add(1);
        let uncounted = first_uncounted.saturating_sub(powers.start)..usize::MAX;
        let omitted = terms.at_most.window(uncounted).largest() * cap as f64;
        terms.at_most.radius += omitted;
        terms.last_is_cap.radius += omitted;
        terms
    }

    fn over_all_caps(&self, progress: Progress) -> Capped<FixedRow> {
        let caps: Vec<_> = (1..=self.most).filter(|&cap| !self.powers(cap).is_empty()).collect();
        let meter = Meter::new(caps.iter().map(|&cap| work(cap, self.most)).sum(), progress);
        let batches = caps.chunks(caps.len() / BATCHES + 1);
        let batches = in_parallel(batches, |caps| self.over(caps, &meter));
        batches.iter().fold(self.nothing(), |sums, batch| sums.sum(batch, 0))
    }

    fn over(&self, caps: &[usize], meter: &Meter) -> Capped<FixedRow> {
        let mut sums = self.nothing();
        for &cap in caps {
            meter.advance(work(cap, self.most));
            let offset = self.powers(cap).start - self.least / self.stride();
            sums = sums.sum(&self.terms(cap), offset);
        }
        sums
    }

    fn nothing(&self) -> Capped<FixedRow> {
        Capped { at_most: FixedRow::zero(self.bits), last_is_cap: FixedRow::zero(self.bits) }
    }

    fn read(&self, total: &Capped<FixedRow>, n: u32) -> [Bounded; 2] {
        if n == 0 {
            return [1, 0].map(Bounded::exactly);
        }
        let power = n as usize / self.stride();
        let read = |row| self.counts.probability(row, power - self.least / self.stride(), power);
        [read(&total.last_is_cap), Bounded::exactly(n + 1).minus(&read(&total.at_most))]
    }
}
