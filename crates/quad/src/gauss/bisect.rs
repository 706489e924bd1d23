//! Bisects the panel with the largest error until the errors add up to little enough.

use super::panel::Panel;
use crate::job::{Job, within_budget};
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// An error above this share of the mass says only that the integrand is not resolved.
const UNRESOLVED: f64 = 1.0 / 16.0;

struct Leaf<V> {
    panel: Panel,
    depth: u32,
    part: Part<V>,
}

impl<V: Value> Leaf<V> {
    fn new(job: &Job<V>, goal: Goal, panel: Panel, depth: u32) -> Result<Self, Error<V>> {
        // A panel one width from a singularity has ρ = 3 + √8, and gains 2.5 bits a node.
        let n = (goal.bits / 3).clamp(16, 512).max(goal.least_nodes).next_multiple_of(4);
        let fit = panel.fit(job, n, goal.working_bits(), &panel.ends(job)?)?;
        let mut part = panel.check(job, n, fit.sum)?;
        // Smoothness is not presumed here, so the miss counts in full.
        part.error += fit.miss * 4.0;
        Ok(Self { panel, depth, part })
    }

    /// Its halves; `None` if the budget is spent or it is as small as a panel may be.
    fn split(&self, job: &Job<V>, goal: Goal) -> Result<Option<(Self, Self)>, Error<V>> {
        // A singularity as strong as x^(−2/3) needs three halvings for each bit.
        if self.depth >= 3 * goal.bits {
            return Ok(None);
        }
        let half = |panel| within_budget(Self::new(job, goal, panel, self.depth + 1));
        let [low, high] = self.panel.halves().map(half);
        Ok(low?.zip(high?))
    }
}

pub fn bisect<V: Value>(job: &Job<V>, span: &Span, goal: Goal) -> Result<Part<V>, Error<V>> {
    let mut leaves = vec![Leaf::new(job, goal, Panel::new(span, goal), 0)?];
    loop {
        let error: Magnitude = leaves.iter().map(|leaf| leaf.part.error).sum();
        let mass: Magnitude = leaves.iter().map(|leaf| leaf.part.mass).sum();
        if error <= goal.tolerance(mass) {
            break;
        }
        let by_error =
            |&i: &usize, &j: &usize| leaves[i].part.error.total_cmp(&leaves[j].part.error);
        let worst = (0..leaves.len()).max_by(by_error).unwrap_or(0);
        let Some((low, high)) = leaves[worst].split(job, goal)? else { break };
        leaves[worst] = low;
        leaves.push(high);
    }
    let parts = leaves.into_iter().map(|leaf| leaf.part);
    let mut total = Part::sum(parts).ok_or(Error::spent(None))?;
    if total.error > total.mass * UNRESOLVED {
        total.error = Magnitude::INFINITE;
    }
    Ok(total)
}
