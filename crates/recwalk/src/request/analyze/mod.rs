//! The request `analyze`.

mod plot;
mod source;
mod table;
mod words;

pub use source::Data;

use super::error::require;
use super::simulate::SEED;
use super::{Count, Error, Request, Result};
use crate::Progress;
use crate::analysis::input::{self, Dataset, Series};
use crate::analysis::{self, Analysis, Conflict, Pooled, analyze_exact, analyze_pooled};
use crate::front::{Job, Options, Setting};
use crate::rug::Rational;
use recwalk_report::{Name, Report, message, option, setting};
use std::path::PathBuf;
use std::sync::Arc;

const BLOCK: Count = Count::new(Name::Block, 1, input::MAX_ROWS as u64 / 2);
const PERIOD: Count = Count { name: Name::Period, ..BLOCK };
const SAMPLES: Count = Count::new(Name::Samples, 1, 1_000_000_000);

/// Are the records in a series, or in many, unusual?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analyze {
    /// The series.
    pub data: Data,
    /// What to test, and against what.
    pub options: analysis::Options,
    /// Make a series of each season of the period in `options`, and pool those.
    pub each_season: bool,
    shows_each_series: bool,
    is_drawn: bool,
}

/// The tests that [`Analyze`] has made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Tests {
    /// Of the records and ages of one series.
    Single(Box<Analysis>),
    /// Of the upper and lower records of many.
    Pooled(Box<Pooled>),
}

/// What [`Analyze`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analyzed {
    /// What was tested.
    pub dataset: Arc<Dataset>,
    /// The result.
    pub tests: Tests,
    /// Those that were used, with what the default null hypothesis has chosen.
    pub options: analysis::Options,
}

impl Analyze {
    /// Against the null hypothesis that fits: as a rule, the series' own increments in random order.
    pub fn new(data: Data) -> Self {
        let options = analysis::Options::default();
        Self { data, options, each_season: false, shows_each_series: false, is_drawn: false }
    }

    /// The same, for these `values`.
    pub fn of_values(values: Vec<Rational>) -> Self {
        Self::new(Data::Series(Dataset::new(vec![Series::new("value", values, 0)]).into()))
    }

    fn explained(&self, error: crate::Error, conflict: Option<Conflict>) -> Error {
        match conflict {
            Some(Conflict::OpenSeries) => {
                let (detrend, free) = (setting(Name::Detrend, true), setting(Name::Walk, "free"));
                self.data.refusal(message!(
                    "{}; close it with {}, equation (5.3), or give {}",
                    error.message(),
                    detrend,
                    free
                ))
            }
            _ if error.is_refusal() => self.data.refusal(error.message()),
            _ => error.into(),
        }
    }

    fn single(&self, dataset: Arc<Dataset>, progress: Progress) -> Result<Analyzed> {
        let by_series = option(Name::BySeries);
        require(!self.shows_each_series, || {
            message!("{} needs many series, and this is one", by_series)
        })?;
        let series =
            dataset.series.first().ok_or_else(|| self.data.refusal("there is no series"))?;
        let mut options = self.options.clone();
        let of_rows = options.period.map(|period| dataset.seasonal_times(period));
        let time = |&row: &usize| {
            of_rows.as_ref().and_then(|times| times.get(row).copied()).unwrap_or(row)
        };
        let times: Vec<_> = series.times.iter().map(time).collect();
        if options.times.is_none() && times.windows(2).any(|pair| pair[1] != pair[0] + 1) {
            options.times = Some(times.iter().map(|time| time.saturating_sub(times[0])).collect());
        }
        let analysis = analyze_exact(&series.values, &options, progress)
            .map_err(|error| self.explained(error, options.conflict(&series.values)))?;
        let options = options.allowing_for(&analysis.allowed_for);
        Ok(Analyzed { dataset, tests: Tests::Single(analysis.into()), options })
    }

    fn pooled(
        &self,
        dataset: Arc<Dataset>,
        mut options: analysis::Options,
        progress: Progress,
    ) -> Result<Analyzed> {
        options.times =
            options.times.or(options.period.map(|period| dataset.seasonal_times(period)));
        let pooled = analyze_pooled(&dataset.series, &options, progress)
            .map_err(|error| self.explained(error, None))?;
        let options = options.allowing_for(&pooled.allowed_for);
        Ok(Analyzed { dataset, tests: Tests::Pooled(pooled.into()), options })
    }
}

impl Request for Analyze {
    type Answer = Analyzed;

    fn check(&self) -> Result<()> {
        let analysis::Options { block, period, samples, drift, jumps, walk, .. } = &self.options;
        BLOCK.check_all(*block)?;
        PERIOD.check_all(*period)?;
        SAMPLES.check_all(*samples)?;
        require(!self.each_season || period.is_some(), || {
            message!(
                "{} needs {}, such as 12 for months",
                option(Name::EachSeason),
                option(Name::Period)
            )
        })?;
        require(drift.is_none() || (jumps.is_some() && *walk == crate::Walk::Free), || {
            let (jumps, free) = (setting(Name::Jumps, "gaussian"), setting(Name::Walk, "free"));
            message!("{} needs a jump law, as with {}, and {}", option(Name::Drift), jumps, free)
        })
    }

    fn run(&self, progress: Progress) -> Result<Analyzed> {
        self.check()?;
        let (dataset, mut options) = (self.data.read()?, self.options.clone());
        match options.period.take_if(|_| self.each_season) {
            Some(period) => {
                let rows = dataset.lines.len();
                require(period < rows, || {
                    message!("{} must be below the {rows} rows, not {period}", option(Name::Period))
                })?;
                self.pooled(dataset.by_season(period).into(), options, progress)
            }
            None if dataset.is_pooled => self.pooled(dataset, options, progress),
            None => self.single(dataset, progress),
        }
    }
}

impl Job for Analyze {
    const NAME: &str = "analyze";
    const ABOUT: &str = "Are the records in your own series unusual?";
    const SETTINGS: &[Setting] = &[
        Setting::word(Name::File, "FILE", "A text table or a workbook, packed by gzip or not; - is standard input").positional().required(),
        Setting::switch(Name::Lower, "Count lower records"),
        Setting::word(Name::Null, "KIND", "What is in random order: increments, independent (the values), or blocks (runs of increments) [default: fitting, which is increments unless the series plainly needs another]"),
        Setting::switch(Name::Detrend, "First subtract the line through the ends, equation (5.3); for independent values, the line of least squares"),
        Setting::number(Name::Block, "L", "Shuffle runs of this many increments [default for blocks: from the data]"),
        Setting::switch(Name::Log, "Work on ratios, as for prices"),
        Setting::number(Name::Period, "P", "Shuffle only within each of P seasons, such as 12 for months"),
        Setting::word(Name::Jumps, "J", "Compare with a walk of this jump law [default: the series' own increments, shuffled]"),
        Setting::word(Name::Walk, "KIND", "Whether that walk is a bridge or free [default: bridge]"),
        Setting::number(Name::Drift, "C", "Add C to each jump of that free walk; fit takes a Gaussian walk's drift from the series"),
        Setting::number(Name::Samples, "S", "Monte Carlo samples [default: 99999, falling to 999 for much data]"),
        Setting::number(Name::Seed, "X", "The seed [default: 1]"),
        Setting::PLOT,
        Setting::word(Name::Column, "NAME", "The column of values, by name or by its number from 1; give several to pool them [default: the only one]").repeated().opens("One series or many"),
        Setting::switch(Name::AllColumns, "Pool every column of values"),
        Setting::word(Name::Each, "NAME", "Pool one series for each value in this column"),
        Setting::switch(Name::EachSeason, "Pool one series for each season of the period: all Januaries, all Februaries, and so on"),
        Setting::switch(Name::BySeries, "Also test each of the pooled series"),
        Setting::word(Name::Where, "NAME=VALUE", "Only the rows with this value in this column; may be given several times").repeated(),
        Setting::word(Name::Time, "NAME", "The column of times [default: found out]").opens("Time"),
        Setting::switch(Name::Sort, "Put the rows in the order of their times"),
        Setting::switch(Name::Reverse, "The file has its newest row first"),
        Setting::switch(Name::KeepOrder, "Take the rows as they stand, and do not check their dates"),
        Setting::switch(Name::Across, "Each row continues the one above, as in a table of years by months"),
        Setting::word(Name::Row, "NAME", "Time runs along a row: the one with a cell of this name, or the one on the line of this number"),
        Setting::number(Name::Table, "K", "The K-th table of a file that has several, from 1").opens("Reading the file"),
        Setting::word(Name::Sheet, "NAME", "The sheet of a workbook, by name or by its number from 1"),
        Setting::word(Name::Separator, "NAME", "What lies between the columns: tab, semicolon, comma, space or none [default: found out]").alias("delimiter"),
        Setting::word(Name::Decimal, "MARK", "The decimal mark: point or comma [default: found out]"),
        Setting::number(Name::Skip, "N", "Ignore this many lines at the top"),
        Setting::switch(Name::DropMissing, "Leave out the rows that have no number, or a usual marker such as -9999"),
        Setting::number(Name::Missing, "V", "Leave out the rows that have this marker; may be given several times").repeated(),
        Setting::switch(Name::KeepMarkers, "Take numbers that look like markers as values"),
    ];

    fn from_options(given: &Options) -> Result<Self> {
        let mut options = analysis::Options::default();
        options.jumps = given.parsed(Name::Jumps)?;
        options.walk = given.parsed(Name::Walk)?.unwrap_or_default();
        let has_law = options.jumps.is_some() || options.walk == crate::Walk::Bridge;
        require(has_law, || message!("{} needs {}", option(Name::Walk), option(Name::Jumps)))?;
        options.lower = given.is_given(Name::Lower);
        options.detrend = given.is_given(Name::Detrend);
        options.samples = given.count(SAMPLES)?;
        options.seed = given.count(SEED)?;
        options.null = given.parsed(Name::Null)?.unwrap_or_default();
        options.block = given.count(BLOCK)?;
        options.log = given.is_given(Name::Log);
        options.period = given.count(PERIOD)?;
        options.drift = given.parsed(Name::Drift)?;
        Ok(Self {
            data: Data::File(
                given.path(Name::File).unwrap_or_default(),
                source::reader(given)?.into(),
            ),
            options,
            each_season: given.is_given(Name::EachSeason),
            shows_each_series: given.is_given(Name::BySeries),
            is_drawn: given.is_given(Name::Plot),
        })
    }

    fn inputs(&self) -> Vec<PathBuf> {
        if let Data::File(path, _) = &self.data { vec![path.clone()] } else { Vec::new() }
    }

    fn report(&self, answer: Analyzed) -> Report {
        let panels = if self.is_drawn { answer.panels() } else { Vec::new() };
        Report::new(answer.table(self.shows_each_series), None)
            .with_panels(panels)
            .with_notes(answer.notes())
    }
}
