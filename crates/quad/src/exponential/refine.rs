//! Halves the step until the new nodes and the old ones give the same sum.

use super::rule::Rule;
use super::scan::{DENSITY, Scan};
use crate::job::within_budget;
use crate::nodes::exponential::{Node, Phase};
use crate::part::{GUARD, Part};
use crate::rug::Float;
use crate::{Error, Value};
use rayon::prelude::*;
use recwalk_precision::Magnitude;

/// From this goal on a third of the precision is above one limb, so that a rehearsal is cheap.
const REHEARSAL_BITS: u32 = 200;

/// Samples that are all zero are believed from this many nodes to the octave, some 3,000 in all.
const BLANK_DENSITY: u32 = 256;

/// Phases whose nodes and terms are in memory at once: enough for the threads to share.
const BATCH: usize = 32;

/// Bits that a gap must fall by in one halving. An error like hᵖ falls by p, and chance by 16
/// once in 65,000 times.
const STEEP_FALL: f64 = 16.0;

/// Bits below the mass at which a steep fall is believed: a billionth.
const RESOLVED: f64 = 30.0;

/// Bits below the mass at which two gaps in a row say anything about the error.
const ROUGHLY_RESOLVED: f64 = 6.0;

/// A term may exceed the scan's forecast by the bits that the forecast keeps in hand.
const OVERSHOOT: u32 = super::scan::FORECAST_MARGIN;

pub fn refine<V: Value>(
    rule: &Rule<V>,
    scan: &Scan<V>,
    noise: Magnitude,
    reserve: u64,
) -> Result<Part<V>, Error<V>> {
    let goal = rule.goal;
    let mut grid = Grid::new(rule, scan, rule.bits, reserve);
    if goal.bits >= REHEARSAL_BITS
        && let Some(density) = within_budget(rehearse(rule, scan, reserve))?.flatten()
    {
        within_budget(grid.densify(density / DENSITY))?;
    }
    let mut error = Magnitude::INFINITE;
    let mut previous_gap = Magnitude::INFINITE;
    while let Some(gap) = within_budget(grid.densify(2))? {
        let mass = grid.sum.mass;
        let floor = scan.sum.error + noise + goal.rounding(mass);
        let of_step = grid.step_error(previous_gap, gap);
        error = of_step + floor;
        previous_gap = gap;
        if error <= goal.tolerance(mass) || of_step < floor {
            break;
        }
    }
    Ok(Part { error, ..grid.sum })
}

/// Whether the gaps fall as steeply as only convergence makes them. One small gap may be chance.
fn is_converging(previous: Magnitude, gap: Magnitude, mass: Magnitude) -> bool {
    previous.is_finite() && gap.bits_below(previous) > STEEP_FALL && gap.bits_below(mass) > RESOLVED
}

/// The number of nodes to the octave that should just meet the goal, from the rate of convergence
/// at a third of the precision. It decides only the cost, never the error.
fn rehearse<V: Value>(
    rule: &Rule<V>,
    scan: &Scan<V>,
    reserve: u64,
) -> Result<Option<u32>, Error<V>> {
    /// Each halving doubles the bits gained, so one of them lands between these shares of the goal.
    const WINDOW: [f64; 2] = [7.0, 3.0];
    /// Less than this gain from a halving is not yet that doubling.
    const DOUBLING: f64 = 1.5;
    /// The rate falls like 1/ln(density). Falling short costs a whole further halving.
    const MARGIN: f64 = 1.08;

    let goal = f64::from(rule.goal.bits).min(rule.goal.floor.bits_below(scan.sum.mass));
    let mut grid = Grid::new(rule, scan, rule.bits / 3 + GUARD, reserve);
    let mut before = 0.0;
    while grid.density < rule.bits && !grid.sum.mass.is_zero() {
        let density = f64::from(grid.density);
        let gap = grid.densify(2)?;
        let gained = gap.bits_below(grid.sum.mass);
        if gained > goal / WINDOW[1] {
            break;
        }
        if gained > goal / WINDOW[0] && gained > DOUBLING * before && density > f64::from(DENSITY) {
            let rate = (2.0 * (gained - before) / density).min(gained / density);
            let needed = density + MARGIN * (goal - gained) / rate;
            return Ok(Some((needed as u32 + 1).next_multiple_of(DENSITY)));
        }
        before = gained;
    }
    Ok(None)
}

/// The trapezoid sum with `density` nodes to the octave.
struct Grid<'a, V> {
    rule: &'a Rule<'a, V>,
    scan: &'a Scan<V>,
    peak: Magnitude,
    deficits: Vec<u32>,
    bits: u32,
    reserve: u64,
    density: u32,
    sum: Part<V>,
}

impl<'a, V: Value> Grid<'a, V> {
    fn new(rule: &'a Rule<V>, scan: &'a Scan<V>, bits: u32, reserve: u64) -> Self {
        let peak = scan.peak();
        let deficits = scan.deficits();
        Self { rule, scan, peak, deficits, bits, reserve, density: DENSITY, sum: scan.sum.clone() }
    }

    /// The error that is due to the step, from the last two gaps.
    fn step_error(&self, previous: Magnitude, gap: Magnitude) -> Magnitude {
        let mass = self.sum.mass;
        let is_blank = mass.is_zero() && self.density >= BLANK_DENSITY;
        if is_converging(previous, gap, mass) {
            gap
        } else if gap.max(previous).bits_below(mass) > ROUGHLY_RESOLVED || is_blank {
            (gap + previous) * 4.0
        } else {
            Magnitude::INFINITE
        }
    }

    /// Divides the step by `factor`. After a halving, the result is the gap between the sums over
    /// the old nodes and over the new ones.
    fn densify(&mut self, factor: u32) -> Result<Magnitude, Error<V>> {
        let rule = self.rule;
        let (low, high) = self.scan.range();
        let density = self.density.checked_mul(factor).ok_or(Error::spent(None))?;
        let cost = (high - low) * f64::from(density - self.density);
        if cost > rule.job.remaining().saturating_sub(self.reserve) as f64 {
            return Err(Error::spent(None));
        }
        let is_new = |j: &u32| !j.is_multiple_of(factor);
        let phases: Vec<_> = (1..=density / 2).filter(is_new).map(|j| Phase(j, density)).collect();
        let mut sum = self.sum.clone().scaled(&Float::with_val(rule.bits, factor).recip());
        for batch in phases.chunks(BATCH) {
            if let Some(new) = self.sum_of_terms(batch)? {
                sum = sum.plus(&new.scaled(&rule.step(density)));
            }
        }
        let gap = sum.gap_to(&self.sum) * 2.0;
        self.sum = sum;
        self.density = density;
        Ok(gap)
    }

    fn sum_of_terms(&self, phases: &[Phase]) -> Result<Option<Part<V>>, Error<V>> {
        let Rule { job, map, .. } = self.rule;
        let (low, high) = self.scan.range();
        let reach = high.max(-low).ceil() as i32;
        let table = |&phase: &Phase| map.nodes(phase, reach, self.bits);
        let tables: Vec<_> = phases.par_iter().map(table).collect();
        let nodes = tables.iter().flat_map(|table| table.iter());
        let nodes: Vec<_> = nodes.filter(|node| low < node.octave && node.octave < high).collect();
        Ok(Part::sum(job.each(&nodes, |node| self.term(node))?))
    }

    fn term(&self, node: &Node) -> Result<Part<V>, Error<V>> {
        let rule = self.rule;
        let stretch = (node.octave - self.scan.range().0) * f64::from(DENSITY);
        let bits = rule.tapered(self.bits, self.deficits[stretch as usize]);
        let term = Part::term(rule.term(node, bits, rule.caution)?);
        // The scan stepped over a peak here, so the bits were too few.
        if bits < self.bits && term.mass >> bits > self.peak >> self.bits << OVERSHOOT {
            return rule.term(node, self.bits, rule.caution).map(Part::term);
        }
        Ok(term)
    }
}
