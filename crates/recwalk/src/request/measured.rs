//! What a simulation has measured, as typed rows, as a table and as a plot.

use super::overlay::Limit;
use super::pictures::{Pictures, Point, binned};
use crate::finite::Law;
use crate::walks::{Measurement, Simulation, Tally};
use recwalk_report::plot::Panel;
use recwalk_report::{Cell, Report, RowSource, Rows, Table, row};

/// As many as there are colours.
const MAX_HISTOGRAMS: usize = 6;

/// The laws that a plot shows if none is asked for.
pub(super) const DRAWN: [Law; 2] = [Law::Records, Law::LongestAge];

/// One run, and its sample means.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measured {
    /// The run.
    pub simulation: Simulation,
    /// The paths that were counted. They are fewer than planned only if shards were missing.
    pub counted: u64,
    /// ⟨R⟩.
    pub mean_records: Measurement,
    /// Q.
    pub prob_last_longest: Measurement,
    /// ⟨ℓ_max⟩.
    pub mean_longest_age: Measurement,
    /// Those that were asked for.
    pub histograms: Vec<Histogram>,
}

/// How often each value occurred, without those that never did.
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    law: Law,
    samples: u64,
    values: Vec<u32>,
    counts: Vec<u64>,
}

impl Histogram {
    /// The memory that one value takes.
    pub(super) const BYTES: u64 = (size_of::<u32>() + size_of::<u64>()) as u64;

    pub(super) fn new(tally: &Tally, law: Law) -> Self {
        let all = match law {
            Law::Records => &tally.records,
            Law::LongestAge => &tally.longest_age,
            Law::LastAge => &tally.last_age,
            _ => &tally.record_at,
        };
        let occurred = || (0..).zip(all.iter().copied()).filter(|(_, count)| *count > 0);
        let length = occurred().count();
        let mut pairs = (Vec::with_capacity(length), Vec::with_capacity(length));
        pairs.extend(occurred());
        Self { law, samples: tally.samples, values: pairs.0, counts: pairs.1 }
    }

    /// Which law it samples.
    pub fn law(&self) -> Law {
        self.law
    }

    /// The values, rising, each with its frequency.
    pub fn frequencies(&self) -> impl Iterator<Item = (u32, Measurement)> {
        let frequency = |&count| Measurement::of_frequency(count, self.samples);
        self.values.iter().copied().zip(self.counts.iter().map(frequency))
    }

    fn points(&self) -> Vec<Point> {
        let points = self.frequencies().map(|(value, x)| (value, x.estimate, x.std_error));
        binned(points, self.values.len(), self.values.last().copied().unwrap_or(0))
    }
}

impl Measured {
    pub(super) fn new(simulation: &Simulation, tally: &Tally, laws: &[Law]) -> Self {
        let [mean_records, prob_last_longest, mean_longest_age] = tally.statistics();
        let histograms = laws.iter().map(|&law| Histogram::new(tally, law)).collect();
        Self {
            simulation: simulation.clone(),
            counted: tally.samples,
            mean_records,
            prob_last_longest,
            mean_longest_age,
            histograms,
        }
    }

    /// The histogram of `law`, if it was kept.
    pub fn histogram(&self, law: Law) -> Option<&Histogram> {
        self.histograms.iter().find(|histogram| histogram.law == law)
    }

    /// The three means, by the names of their rows.
    pub fn statistics(&self) -> [(&'static str, Measurement); 3] {
        [
            ("mean_records", self.mean_records),
            ("prob_last_longest", self.prob_last_longest),
            ("mean_longest_age", self.mean_longest_age),
        ]
    }

    /// The histograms of these `runs`: of one `law`, or else of the number of records and of the longest age.
    /// With no law, lengths that are many or span decades get their means instead.
    pub fn panels(runs: &[Self], law: Option<Law>, shows_limit: bool) -> Vec<Panel> {
        let Some(Simulation { jumps, walk, extras, .. }) = runs.first().map(|run| &run.simulation)
        else {
            return Vec::new();
        };
        let pictures = Pictures {
            title: jumps.with_walk(*walk) + &extras.described(),
            rank: extras.rank,
            limit: shows_limit.then(|| Limit::of(jumps, *walk, extras).ok()).flatten(),
        };
        let steps = |run: &Self| run.simulation.steps as u32;
        let (least, most) =
            (runs.iter().map(steps).min().unwrap_or(0), runs.iter().map(steps).max().unwrap_or(0));
        if law.is_none() && (runs.len() > MAX_HISTOGRAMS || most / 100 >= least.max(1)) {
            let means =
                |run: &Self| (steps(run), run.statistics().map(|(_, x)| (x.estimate, x.std_error)));
            return pictures.means(&runs.iter().map(means).collect::<Vec<_>>());
        }
        let panel = |law: Law| {
            let curves =
                runs.iter().filter_map(|run| Some((steps(run), run.histogram(law)?.points())));
            pictures.law(law, "frequency", curves.collect())
        };
        law.map_or(DRAWN.to_vec(), |law| vec![law]).into_iter().map(panel).collect()
    }
}

/// The estimate and its standard error, both to three digits of the error.
fn line(name: impl Into<Cell>, x: Measurement, steps: usize) -> Vec<Cell> {
    let places =
        x.std_error.is_normal().then(|| (2.0 - x.std_error.log10().floor()).max(0.0) as usize);
    let cell = |x: f64| {
        Cell::Measured(x, places.map_or_else(|| x.to_string(), |places| format!("{x:.places$}")))
    };
    row![name.into(), cell(x.estimate), cell(x.std_error), steps]
}

/// One law of each run. Its rows, up to 2·10⁷ to a run, are made as they are printed.
struct LawRows(Law, Vec<Measured>);

impl RowSource for LawRows {
    fn rows(&self) -> Rows<'_> {
        let Self(law, runs) = self;
        Box::new(runs.iter().flat_map(|run| {
            let frequencies = run.histogram(*law).into_iter().flat_map(Histogram::frequencies);
            frequencies.map(|(value, x)| line(value, x, run.simulation.steps))
        }))
    }
}

/// The histograms of a `law`, or else the three means, of each run.
pub(super) fn report(
    runs: Vec<Measured>,
    law: Option<Law>,
    is_drawn: bool,
    shows_limit: bool,
) -> Report {
    let panels = if is_drawn { Measured::panels(&runs, law, shows_limit) } else { Vec::new() };
    let means =
        |run: &Measured| run.statistics().map(|(name, x)| line(name, x, run.simulation.steps));
    let table = match law {
        Some(law) => Table::of(&["value", "probability", "std_error", "steps"], LawRows(law, runs)),
        None => Table::new(
            &["statistic", "estimate", "std_error", "steps"],
            runs.iter().flat_map(means),
        ),
    };
    Report::new(table, None).with_panels(panels)
}

/// The histograms that a table of this `law`, and perhaps its plot, need.
pub(super) fn needed(law: Option<Law>, is_drawn: bool) -> Vec<Law> {
    law.map_or_else(|| if is_drawn { DRAWN.to_vec() } else { Vec::new() }, |law| vec![law])
}
