//! The integral in pieces that the survey has found smooth, each short enough that a rule sees all of it.

use super::axis::PANEL;
use super::panels::{Panel, Partition, is_negligible};
use super::{Sample, Survey};
use crate::job::Job;
use crate::oscillatory::between_zeros;
use crate::part::{Goal, Part};
use crate::real::Span;
use crate::rules::Rules;
use crate::{Error, Real, Value, averaged};
use recwalk_precision::Magnitude;

/// A piece is at most this many times its shortest panel. Its rule and the check on it then sample it
/// about as densely as the survey did.
const PANELS_PER_PIECE: f64 = 4.01;
const LEAST_NODES: u32 = 32;

/// What is rough beyond here, in an integrand with a wave at infinity, is taken for that wave.
const FAR_OUT: u32 = 100;

/// The spans that are left to the rules, and the sum of all that is not.
struct Plan<V> {
    spans: Vec<Span>,
    settled: Part<V>,
}

/// Gathers neighbouring panels into spans, in the order of t.
struct Planner<'a, V> {
    survey: &'a Survey,
    plan: Plan<V>,
    /// Where the next span starts.
    from: Real,
    /// The t at which its panels start, and the shortest of them.
    gathered: Option<(f64, f64)>,
}

impl<V: Value> Planner<'_, V> {
    /// Ends the span at `to`, and starts the next at `next`.
    fn close(&mut self, to: Real, next: Real) {
        let span = self.survey.axis.span(std::mem::replace(&mut self.from, next), to);
        if span.width(53) > 0 {
            self.plan.spans.push(span);
        }
        self.gathered = None;
    }

    fn add(&mut self, panel: &Panel, goal: Goal) {
        let end = panel.start + panel.width;
        let point = |t: f64| Real::from(self.survey.point(t));
        if is_negligible(panel.mass, goal) && !panel.is_beside_gap {
            self.plan.settled.error += panel.mass << 4;
            return self.close(point(panel.start), point(end));
        }
        let (start, shortest) = self.gathered.unwrap_or((panel.start, panel.width));
        if end - start > PANELS_PER_PIECE * shortest.min(panel.width) {
            self.close(point(panel.start), point(panel.start));
        }
        let (start, shortest) = self.gathered.unwrap_or((panel.start, panel.width));
        self.gathered = Some((start, shortest.min(panel.width)));
    }
}

impl Survey {
    /// The integral, with at most about `samples` for each stage.
    pub fn sum_in_pieces<V: Value>(
        &self,
        rules: &Rules<V>,
        goal: Goal,
        samples: u64,
    ) -> Result<Part<V>, Error<V>> {
        let mut panels = self.first_panels();
        let frequency = self.frequency_of_tail(rules.job, panels.len(), goal)?;
        let start_of_wave = self.start_of_wave(&panels, goal);
        let mut wave = match start_of_wave {
            Some(start) => {
                self.sum_wave(rules, start, goal, samples)?.inspect(|_| panels.truncate(start))
            }
            None => None,
        };
        let (count, last) = (panels.len(), (panels.len() * PANEL) as f64);
        let partition = match self.partition(rules.job, panels, goal, frequency) {
            Err(Error::Rough { at }) if frequency.is_some() && at.clone().abs() > FAR_OUT => {
                return Err(Error::Oscillation { end: self.axis.ends()[1].at(53).to_f64() });
            }
            other => other?,
        };
        // A wave that is slow enough for the panels may go on beyond them.
        if start_of_wave.is_none() && frequency.is_some() && self.beyond_the_panels(goal).is_none()
        {
            wave = self.sum_wave(rules, count, goal, samples)?;
        }
        let goal = partition.goal;
        let mut plan = self.plan(partition, last, rules.job.shape()?);
        match wave {
            Some(wave) => plan.settled = plan.settled.plus(&wave),
            None => self.add_far_end(&mut plan, last, goal),
        }
        sum_spans(rules, plan, goal, samples)
    }

    /// The tail from panel `start` on; `None` if it is no simple wave, but ends within the survey.
    fn sum_wave<V: Value>(
        &self,
        rules: &Rules<V>,
        start: usize,
        goal: Goal,
        samples: u64,
    ) -> Result<Option<Part<V>>, Error<V>> {
        let (from, [_, end]) = (self.point((start * PANEL) as f64), self.axis.ends());
        let share = Goal::new(goal.bits + 2, goal.floor >> 2);
        // Lobes and their nodes both grow as the bits.
        rules.job.allow(samples + u64::from(goal.bits).pow(2));
        if rules.half_period.is_some() {
            return rules.sum(&self.axis.span(from.into(), end), share).map(Some);
        }
        let range = (&from, end.at(53).to_f64());
        match between_zeros(rules.job, range, self.part_of_wave(start), share, &|lobe, goal| {
            rules.sum(lobe, goal)
        }) {
            Err(Error::Oscillation { .. }) if self.beyond_the_panels(goal).is_some() => Ok(None),
            // Among several waves the search for zeros may skip more and more, until its samples are spent.
            Err(Error::Oscillation { .. } | Error::Budget { .. }) => {
                averaged::integrate(rules.job, range, share).map(Some)
            }
            other => other.map(Some),
        }
    }

    /// The highest frequency beyond so many `panels`, if the range and a wave go on.
    fn frequency_of_tail<V: Value>(
        &self,
        job: &Job<V>,
        panels: usize,
        goal: Goal,
    ) -> Result<Option<Magnitude>, Error<V>> {
        // So far out a formula may be slow or fail, and an exponential tail has no wave left.
        let last_size = self.samples.last().map_or(Magnitude::ZERO, Sample::size);
        if self.axis.is_finite() || last_size <= goal.floor >> (4 * goal.bits) {
            return Ok(None);
        }
        let (from, [_, end]) = (self.point((panels * PANEL) as f64), self.axis.ends());
        averaged::highest_frequency(job, (&from, end.at(53).to_f64()))
    }

    fn plan<V: Value>(&self, partition: Partition<V>, last: f64, shape: &V) -> Plan<V> {
        let Partition { mut panels, mut gaps, goal } = partition;
        panels.sort_by(|a, b| a.start.total_cmp(&b.start));
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let settled = Part::nothing(shape, goal.working_bits() + 16, Magnitude::ZERO);
        let [from, _] = self.axis.ends();
        let mut planner = Planner {
            survey: self,
            plan: Plan { spans: Vec::new(), settled },
            from,
            gathered: None,
        };
        let point = |t: f64| Real::from(self.point(t));
        planner.close(point(0.0), point(0.0));
        let rises = self.point(1.0) > self.point(0.0);
        let mut panels = panels.iter().peekable();
        for (t, gap) in gaps {
            while let Some(panel) = panels.next_if(|panel| panel.start < t) {
                planner.add(panel, goal);
            }
            let (before, after) = if rises { (gap.low, gap.high) } else { (gap.high, gap.low) };
            planner.close(before.into(), after.into());
            planner.plan.settled = planner.plan.settled.plus(&gap.part);
        }
        panels.for_each(|panel| planner.add(panel, goal));
        planner.close(point(last), point(last));
        planner.plan
    }

    /// The mass of an infinite end, if it is negligible.
    fn beyond_the_panels(&self, goal: Goal) -> Option<Magnitude> {
        let end = &self.ends[1];
        let samples = self.samples[self.samples.len() - PANEL - 1..].iter().chain(&end.samples);
        // The samples may stop while a power of x still has a thousand times their mass to come.
        let mass =
            samples.map(Sample::size).sum::<Magnitude>() * Magnitude::of(&self.axis.unit()) * 1e3;
        (end.has_died_out
            && !self.axis.is_finite()
            && !goal.floor.is_zero()
            && is_negligible(mass, goal))
        .then_some(mass)
    }

    fn add_far_end<V: Value>(&self, plan: &mut Plan<V>, last: f64, goal: Goal) {
        let [_, end] = self.axis.ends();
        match self.beyond_the_panels(goal) {
            Some(mass) => plan.settled.error += mass,
            None => plan.spans.push(self.axis.span(self.point(last).into(), end)),
        }
    }
}

/// What is settled, and the rest by the `rules`.
fn sum_spans<V: Value>(
    rules: &Rules<V>,
    mut plan: Plan<V>,
    goal: Goal,
    samples: u64,
) -> Result<Part<V>, Error<V>> {
    // Their errors add up, and each takes up to four samples for a bit, or its share of a bisection.
    let count = plan.spans.len().max(1);
    let bits = goal.bits + count.ilog2() + 2;
    let mut each = Goal { bits, floor: goal.floor / (4 * count) as f64, least_nodes: LEAST_NODES };
    rules.job.allow(samples + count as u64 * 4 * u64::from(bits));
    let mut total = plan.settled;
    // The ends come first, as they are where an integral diverges.
    let far_end = plan.spans.len().min(1);
    plan.spans.rotate_right(far_end);
    for span in &plan.spans {
        let part = rules.sum(span, each).inspect_err(|_| rules.job.blame(span))?;
        if each.is_met(&part) {
            each.floor = each.tolerance(part.mass);
        } else {
            rules.job.blame(span);
        }
        total = total.plus(&part);
    }
    Ok(total)
}
