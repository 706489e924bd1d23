//! Bisects the panels of a survey until each is smooth or negligible, and cuts out singular points.

use super::axis::PANEL;
use super::locate::{Gap, locate};
use super::rough::Rough;
use super::{Sample, Survey, sample};
use crate::job::Job;
use crate::part::Goal;
use crate::rug::Float;
use crate::{Error, Value};
use recwalk_precision::Magnitude;

/// Roughness is the largest difference of this order. It multiplies rounding by about 2⁹.
const ORDER: usize = 10;

/// A panel is smooth if its roughness is this many bits below its values: 2⁶ above their rounding.
const SMOOTH_BITS: u32 = 38;

/// It is also smooth enough for a Gauss rule if its roughness is this many bits below its values, and
/// fell by as many at the last halving. That of a smooth function falls by 10, and that of a kink by 1.
const CONVERGING_BITS: u32 = 8;

/// A rough panel beside a smooth one is searched for a singular point from this depth, and any rough
/// panel from the second. After a search in vain, the next waits for as many halvings as the first.
const SEARCH_DEPTHS: [u32; 2] = [3, 12];

/// Below this width in t, doubles no longer place the samples. What is left goes to the rules.
const LEAST_WIDTH: f64 = 1.0 / (1u64 << 26) as f64;

/// Panels stop this share of their width short of a singular point.
const CLEARANCE: f64 = 1.0 / 64.0;

/// Samples for all the bisection, enough for 15,000 periods of a wave.
const MAX_SAMPLES: u64 = 400_000;

/// Each of so many singular points brings the samples that it took to find it.
const MAX_GAPS: usize = 2_000;

pub struct Panel {
    pub start: f64,
    pub width: f64,
    samples: Vec<Sample>,
    depth: u32,
    next_search: u32,
    /// The projected values, and their largest difference.
    height: Magnitude,
    roughness: Magnitude,
    parent_roughness: Magnitude,
    /// At least ∫|f| over it, as far as the samples show.
    pub mass: Magnitude,
    /// Whether it borders on the unsampled stretch beside a singular point.
    pub is_beside_gap: bool,
}

/// The smooth panels and the gaps around singular points, each with its t.
pub struct Partition<V> {
    pub panels: Vec<Panel>,
    pub gaps: Vec<(f64, Gap<V>)>,
    /// The goal, with a floor that allows for the mass that was found.
    pub goal: Goal,
}

impl Panel {
    /// Whether it is rough as a wave is whose period the samples do not resolve.
    pub fn is_aliased(&self) -> bool {
        self.roughness > self.height
    }
}

impl Survey {
    fn panel(&self, start: f64, width: f64, samples: Vec<Sample>) -> Panel {
        let (values, unit) =
            Rough::in_common_units(samples.iter().map(|x| self.projection.of(&x.parts)));
        let mut values: Vec<f64> = values.collect();
        let largest = |values: &[f64]| {
            unit.size() * values.iter().fold(0.0, |most: f64, x| most.max(x.abs()))
        };
        let height = largest(&values);
        let mut slope = Magnitude::ZERO;
        for order in 1..=ORDER {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
            slope = if order == 1 { largest(&values) } else { slope };
        }
        // The places of the samples are rounded too.
        let steps =
            self.axis.place(start).map_or(0.0, |place| place.steps_from_end()).max(start.abs());
        let rounding = (slope * (steps * PANEL as f64 / width)) >> (SMOOTH_BITS + 2);
        let roughness = Some(largest(&values)).filter(|&roughness| roughness > rounding);
        let mass = Magnitude::largest(samples.iter().map(Sample::size))
            * width
            * Magnitude::of(&self.axis.unit());
        Panel {
            start,
            width,
            samples,
            depth: 0,
            next_search: SEARCH_DEPTHS[0],
            height,
            roughness: roughness.unwrap_or(Magnitude::ZERO),
            parent_roughness: Magnitude::ZERO,
            mass,
            is_beside_gap: false,
        }
    }

    /// The panels that the survey has sampled already.
    pub(super) fn first_panels(&self) -> Vec<Panel> {
        let panel = |k: usize| {
            self.panel(
                (k * PANEL) as f64,
                PANEL as f64,
                self.samples[k * PANEL..=(k + 1) * PANEL].to_vec(),
            )
        };
        (0..(self.samples.len() - 1) / PANEL).map(panel).collect()
    }

    /// x at `t`, which lies among the panels.
    pub(super) fn point(&self, t: f64) -> Float {
        self.axis.place(t).map_or_else(|| Float::new(2), |place| place.point(self.bits))
    }

    fn samples_at<V: Value>(&self, job: &Job<V>, places: &[f64]) -> Result<Vec<Sample>, Error<V>> {
        job.each(places, |&t| sample(job, &self.axis, t, self.bits)?.ok_or(Error::spent(None)))
    }

    fn halves<V: Value>(&self, job: &Job<V>, panel: Panel) -> Result<[Panel; 2], Error<V>> {
        let between = |k: usize| panel.start + panel.width * (k as f64 + 0.5) / PANEL as f64;
        let new = self.samples_at(job, &(0..PANEL).map(between).collect::<Vec<_>>())?;
        let mut all: Vec<_> =
            panel.samples.iter().cloned().zip(new).flat_map(<[Sample; 2]>::from).collect();
        all.push(panel.samples[PANEL].clone());
        let width = panel.width / 2.0;
        Ok([0, 1].map(|k| Panel {
            depth: panel.depth + 1,
            next_search: panel.next_search,
            parent_roughness: panel.roughness,
            is_beside_gap: panel.is_beside_gap,
            ..self.panel(
                panel.start + k as f64 * width,
                width,
                all[k * PANEL..=(k + 1) * PANEL].to_vec(),
            )
        }))
    }

    /// The t of the point `x` of `panel`.
    fn parameter_of(&self, x: &Float, panel: &Panel) -> f64 {
        let rises = self.point(panel.start + panel.width) > self.point(panel.start);
        (1..20).fold(panel.start, |t, halvings| {
            let next = t + panel.width / f64::from(1 << halvings);
            if (self.point(next) < *x) == rises { next } else { t }
        })
    }

    /// New panels on the two sides of a singular point at `t`.
    fn sides<V: Value>(&self, job: &Job<V>, panel: &Panel, t: f64) -> Result<Vec<Panel>, Error<V>> {
        let clearance = CLEARANCE * panel.width;
        let sides = [(panel.start, t - clearance), (t + clearance, panel.start + panel.width)];
        let side = |(start, end): (f64, f64)| {
            let places: Vec<_> =
                (0..=PANEL).map(|k| start + (end - start) * k as f64 / PANEL as f64).collect();
            let side = self.panel(start, end - start, self.samples_at(job, &places)?);
            Ok(Panel {
                depth: panel.depth,
                next_search: panel.depth + 1,
                is_beside_gap: true,
                ..side
            })
        };
        sides.into_iter().filter(|(start, end)| end - start > clearance).map(side).collect()
    }

    /// The samples that the bisection of `panels` gets. A tail that stays rough for far more periods of
    /// its wave than could be resolved gets a few only, in case that wave is too faint to matter.
    fn samples_for(&self, panels: &[Panel], goal: Goal, frequency: Option<Magnitude>) -> u64 {
        let is_open = |panel: &&Panel| !is_smooth(panel) && !is_negligible(panel.mass, goal);
        let length = |panel: &Panel| {
            Magnitude::between(&self.point(panel.start + panel.width), &self.point(panel.start))
        };
        let rough_length: Magnitude = panels.iter().filter(is_open).map(length).sum();
        // To resolve a radian takes about four samples.
        let is_hopeless =
            |frequency| frequency * rough_length > Magnitude::of_f64(MAX_SAMPLES as f64 / 2.0);
        if frequency.is_some_and(is_hopeless) { MAX_SAMPLES / 8 } else { MAX_SAMPLES }
    }

    /// Bisects level by level, so that noise spends the budget before any of it is searched. `frequency` is
    /// the highest in an infinite tail.
    pub(super) fn partition<V: Value>(
        &self,
        job: &Job<V>,
        panels: Vec<Panel>,
        goal: Goal,
        frequency: Option<Magnitude>,
    ) -> Result<Partition<V>, Error<V>> {
        let mut partition = Partition { panels: Vec::new(), gaps: Vec::new(), goal };
        job.allow(self.samples_for(&panels, goal, frequency));
        let mut open: Vec<_> = panels.into_iter().map(|panel| (panel, false)).collect();
        while !open.is_empty() {
            // A rough panel's mass may be far too high, but a smooth one's is within a few times.
            let smooth =
                open.iter().filter(|(panel, _)| is_smooth(panel)).map(|(panel, _)| panel.mass);
            partition.goal.floor = partition.goal.tolerance(Magnitude::largest(smooth) >> 4);
            let mut next = Vec::new();
            for (panel, is_alone) in open {
                let start = panel.start;
                match self.refine(job, panel, is_alone, &mut partition) {
                    Err(Error::Budget { .. }) if !job.has_own_budget() => {
                        return Err(Error::Rough { at: self.point(start) });
                    }
                    other => next.extend(other?),
                }
            }
            open = next;
        }
        Ok(partition)
    }

    /// The panels that take the place of `panel`, each with whether it is rough beside a smooth one.
    fn refine<V: Value>(
        &self,
        job: &Job<V>,
        mut panel: Panel,
        is_alone: bool,
        partition: &mut Partition<V>,
    ) -> Result<Vec<(Panel, bool)>, Error<V>> {
        let goal = partition.goal;
        if is_smooth(&panel) || is_negligible(panel.mass, goal) || panel.width < LEAST_WIDTH {
            panel.samples = Vec::new();
            partition.panels.push(panel);
            return Ok(Vec::new());
        }
        if panel.depth >= panel.next_search && (is_alone || panel.depth >= SEARCH_DEPTHS[1]) {
            let (before, left) = (job.spent(), job.remaining());
            let ends = [panel.start, panel.start + panel.width].map(|t| self.point(t));
            if let Some(gap) = locate(job, ends, goal)? {
                if partition.gaps.len() < MAX_GAPS {
                    job.allow(left.max(job.spent() - before));
                }
                let t = self.parameter_of(&gap.low, &panel);
                partition.gaps.push((t, gap));
                return Ok(self
                    .sides(job, &panel, t)?
                    .into_iter()
                    .map(|side| (side, true))
                    .collect());
            }
            panel.next_search = panel.depth + SEARCH_DEPTHS[0];
        }
        let [low, high] = self.halves(job, panel)?;
        let is_settled = |panel: &Panel| is_smooth(panel) || is_negligible(panel.mass, goal);
        let (low_is_alone, high_is_alone) = (is_settled(&high), is_settled(&low));
        Ok(vec![(low, low_is_alone), (high, high_is_alone)])
    }
}

fn is_smooth(panel: &Panel) -> bool {
    let converging = panel.height.min(panel.parent_roughness) >> CONVERGING_BITS;
    panel.roughness <= (panel.height >> SMOOTH_BITS).max(converging)
}

/// Whether thousands of panels of this `mass` would stay below the floor, even if each hid a peak
/// between its samples.
pub fn is_negligible(mass: Magnitude, goal: Goal) -> bool {
    mass <= goal.floor >> 20
}
