//! Halves the step until the new nodes and the old ones give the same sum.

use super::Rule;
use super::nodes::{Node, Phase};
use super::scan::{DENSITY, Scan};
use crate::job::{GUARD, Part, within_budget};
use crate::rug::Float;
use crate::{Error, Value};
use rayon::prelude::*;
use recwalk_precision::magnitude;

/// From this goal on, a rehearsal at low precision costs less than overshooting by a halving.
const REHEARSAL_BITS: u32 = 200;

/// Samples that are all zero are believed from this many nodes to the octave.
const BLANK_DENSITY: u32 = 256;

/// Phases whose nodes and terms are in memory at once.
const BATCH: usize = 32;

pub fn refine<V: Value>(
    rule: &Rule<V>,
    scan: &Scan<V>,
    noise: f64,
    reserve: u64,
) -> Result<Part<V>, Error<V>> {
    let goal = rule.goal;
    let mut grid = Grid::new(rule, scan, rule.bits, reserve);
    if goal.bits >= REHEARSAL_BITS
        && let Some(density) = within_budget(predict_density(rule, scan, reserve))?.flatten()
    {
        within_budget(grid.densify(density / DENSITY))?;
    }
    let (mut error, mut previous_gap) = (f64::INFINITY, f64::INFINITY);
    while let Some(gap) = within_budget(grid.densify(2))? {
        let mass = grid.sum.mass;
        let floor = magnitude::sum([scan.sum.error, noise, goal.rounding(mass)]);
        // One small gap may be chance, unless the fall is as steep as only convergence makes it.
        let steep = previous_gap < f64::INFINITY && gap < previous_gap - 16.0 && gap < mass - 30.0;
        let settled = if steep {
            gap
        } else if gap.max(previous_gap) < mass - 6.0
            || (mass == magnitude::ZERO && grid.density >= BLANK_DENSITY)
        {
            magnitude::add(gap, previous_gap) + 2.0
        } else {
            f64::INFINITY
        };
        (error, previous_gap) = (magnitude::add(settled, floor), gap);
        if error <= goal.tolerance(mass) || settled < floor {
            break;
        }
    }
    Ok(Part { error, ..grid.sum })
}

/// The number of nodes to the octave that should just meet the goal, from the rate of convergence
/// at a third of the precision. It decides only the cost, never the error.
fn predict_density<V: Value>(
    rule: &Rule<V>,
    scan: &Scan<V>,
    reserve: u64,
) -> Result<Option<u32>, Error<V>> {
    let goal = f64::from(rule.goal.bits).min(scan.sum.mass - rule.goal.floor);
    let mut grid = Grid::new(rule, scan, rule.bits / 3 + GUARD, reserve);
    let mut before = 0.0;
    while grid.density < rule.bits && grid.sum.mass > magnitude::ZERO {
        let density = f64::from(grid.density);
        let gained = -grid.densify(2)? + grid.sum.mass;
        if gained > goal / 3.0 {
            break;
        }
        if gained > goal / 7.0 && gained > 1.5 * before && density > f64::from(DENSITY) {
            let rate = (2.0 * (gained - before) / density).min(gained / density);
            let needed = density + 1.08 * (goal - gained) / rate;
            return Ok(Some((needed as u32 + 1).next_multiple_of(DENSITY)));
        }
        before = gained;
    }
    Ok(None)
}

impl<V: Value> Rule<'_, V> {
    /// The bits for a term that lies `deficit` bits below the largest.
    pub(super) fn tapered(&self, bits: u32, deficit: u32) -> u32 {
        if self.caution == 0 { bits.saturating_sub(deficit).max(64) } else { bits }
    }
}

/// The trapezoid sum with `density` nodes to the octave.
struct Grid<'a, V> {
    rule: &'a Rule<'a, V>,
    range: (f64, f64),
    peak: f64,
    deficits: Vec<u32>,
    bits: u32,
    reserve: u64,
    density: u32,
    sum: Part<V>,
}

impl<'a, V: Value> Grid<'a, V> {
    fn new(rule: &'a Rule<V>, scan: &Scan<V>, bits: u32, reserve: u64) -> Self {
        let (range, peak, deficits) = (scan.range(), scan.peak(), scan.deficits());
        Self { rule, range, peak, deficits, bits, reserve, density: DENSITY, sum: scan.sum.clone() }
    }

    /// Divides the step by `factor`, and gives the size of the change in the sum.
    fn densify(&mut self, factor: u32) -> Result<f64, Error<V>> {
        let (rule, (low, high)) = (self.rule, self.range);
        let density = self.density.checked_mul(factor).ok_or(Error::Budget { best: None })?;
        let cost = (high - low) * f64::from(density - self.density);
        if cost > rule.job.remaining().saturating_sub(self.reserve) as f64 {
            return Err(Error::Budget { best: None });
        }
        let reach = high.max(-low).ceil() as i32;
        let phases: Vec<_> =
            (1..=density / 2).filter(|j| j % factor != 0).map(|j| Phase(j, density)).collect();
        let mut sum = self.sum.clone().scaled(&Float::with_val(rule.bits, factor).recip());
        for batch in phases.chunks(BATCH) {
            let cache = &rule.job.nodes.exponential;
            let tables: Vec<_> = batch
                .par_iter()
                .map(|&phase| rule.map.nodes(cache, phase, reach, self.bits))
                .collect();
            let nodes = tables.iter().flat_map(|table| table.iter());
            let nodes: Vec<_> =
                nodes.filter(|node| low < node.octave && node.octave < high).collect();
            if let Some(new) = Part::sum(rule.job.each(&nodes, |node| self.term(node))?) {
                sum = sum.plus(&new.scaled(&rule.step(density)));
            }
        }
        let gap = sum.value.distance(&self.sum.value);
        (self.sum, self.density) = (sum, density);
        Ok(gap + 1.0)
    }

    fn term(&self, node: &Node) -> Result<Part<V>, Error<V>> {
        let rule = self.rule;
        let deficit = self.deficits[((node.octave - self.range.0) * f64::from(DENSITY)) as usize];
        let bits = rule.tapered(self.bits, deficit);
        let term = Part::term(rule.term(node, bits, rule.caution)?);
        // The scan stepped over a peak here, so the bits were too few.
        if bits < self.bits && term.mass - f64::from(bits) > self.peak - f64::from(self.bits) + 4.0
        {
            return rule.term(node, self.bits, rule.caution).map(Part::term);
        }
        Ok(term)
    }
}
