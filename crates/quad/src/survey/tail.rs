//! Where an oscillating tail begins, after which the survey's samples no longer resolve it.

use super::axis::PANEL;
use super::panels::{Panel, is_negligible};
use super::rough::Rough;
use super::{GROUP, Survey};
use crate::part::Goal;
use recwalk_precision::Magnitude;

/// Fewer aliased panels than this are cheaper to resolve.
const LEAST_ALIASED: usize = 16;

impl Survey {
    /// The first panel of the tail. All that stands out from the envelope of the wave lies before it.
    pub(super) fn start_of_wave(&self, panels: &[Panel], goal: Goal) -> Option<usize> {
        let matters = |panel: &Panel| panel.is_aliased() && !is_negligible(panel.mass, goal);
        let first = panels.iter().position(matters).filter(|_| !self.axis.is_finite())?;
        // The last group is short, and the first lies in the end of the axis.
        let envelope = &self.envelope[..self.envelope.len() - 1];
        let is_irregular = |sizes: &[Magnitude]| {
            let [before, after] = [sizes[1].bits_below(sizes[0]), sizes[2].bits_below(sizes[1])];
            let is_even =
                (after - before).abs() < 1.0 + before.abs().min(after.abs()) / 2.0 && after > -0.5;
            !is_even && !is_negligible(Magnitude::largest(sizes[1..].iter().copied()), goal)
        };
        let stops = |sizes: &[Magnitude]| sizes[2].is_zero() && !is_negligible(sizes[1], goal);
        let last_irregular =
            envelope.windows(3).rposition(|sizes| is_irregular(sizes) || stops(sizes));
        let start = first.max(last_irregular.map_or(0, |k| (k + 3) * GROUP / PANEL));
        let aliased = panels.get(start..)?.iter().filter(|panel| matters(panel)).count();
        (aliased >= LEAST_ALIASED).then_some(start)
    }

    /// The part of the values in which the wave is strongest, from the given panel on.
    pub(super) fn part_of_wave(&self, panel: usize) -> usize {
        let first = (panel * PANEL).min(self.samples.len().saturating_sub(GROUP));
        let samples = &self.samples[first..self.samples.len().min(first + GROUP)];
        let size = |k: usize| Rough::sum(samples.iter().map(|x| x.parts[k].abs())).size();
        (0..samples[0].parts.len()).max_by(|&i, &j| size(i).total_cmp(&size(j))).unwrap_or(0)
    }
}
