//! The request `analyze`.

mod plot;
mod table;
mod words;

use super::error::require;
use super::simulate::SEED;
use super::{Count, Error, Request, Result};
use crate::Progress;
use crate::analysis::input::{self, Mark, Reader, Separator, Series};
use crate::analysis::{self, Analysis, Conflict, analyze_exact};
use crate::front::{Job, Options, Setting};
use crate::rug::Rational;
use recwalk_report::{Message, Report, files, option, setting};
use std::path::PathBuf;
use std::sync::Arc;

const BLOCK: Count = Count::new("block", 1, input::MAX_ROWS as u64 / 2);
const PERIOD: Count = Count { name: "period", ..BLOCK };
const SAMPLES: Count = Count::new("samples", 1, 1_000_000_000);
const SKIP: Count = Count::new("skip", 0, 1_000_000_000);

/// Are the records in a series unusual?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analyze {
    /// The series.
    pub data: Data,
    /// What to test, and against what.
    pub options: analysis::Options,
    is_drawn: bool,
}

/// Where a series comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// A text table, or `-` for standard input, and how it is laid out.
    File(PathBuf, Reader),
    /// The series itself.
    Series(Arc<Series>),
}

/// What [`Analyze`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analyzed {
    /// The series that was tested.
    pub series: Arc<Series>,
    /// Its three tests.
    pub analysis: Analysis,
}

impl Analyze {
    /// Against the series' own increments in random order.
    pub fn new(data: Data) -> Self {
        Self { data, options: analysis::Options::default(), is_drawn: false }
    }

    /// The same, for these `values`.
    pub fn of_values(values: Vec<Rational>) -> Self {
        Self::new(Data::Series(Series::new("value", values).into()))
    }

    fn refusal(&self, reason: impl Into<Message>) -> Error {
        match &self.data {
            Data::File(path, _) => Error::Refused(reason.into().about(path.display())),
            Data::Series(_) => Error::refused(reason),
        }
    }

    fn series(&self) -> Result<Arc<Series>> {
        match &self.data {
            Data::Series(series) => Ok(series.clone()),
            Data::File(path, reader) => {
                let series = reader.read(files::read(path, input::MAX_BYTES)?);
                series.map(Arc::new).map_err(|reason| self.refusal(reason))
            }
        }
    }
}

impl Request for Analyze {
    type Answer = Analyzed;

    fn check(&self) -> Result<()> {
        BLOCK.check_all(self.options.block)?;
        PERIOD.check_all(self.options.period)?;
        SAMPLES.check_all(self.options.samples)
    }

    fn run(&self, progress: Progress) -> Result<Analyzed> {
        self.check()?;
        let series = self.series()?;
        let mut options = self.options.clone();
        options.times = options.times.or_else(|| series.times.clone());
        let explained = |error: crate::Error| match options.conflict(&series.values) {
            Some(Conflict::OpenSeries) => {
                let (detrend, free) = (setting("detrend", true), setting("walk", "free"));
                self.refusal(format!(
                    "{error}; close it with {detrend}, equation (5.3), or give {free}"
                ))
            }
            _ if matches!(error, crate::Error::Invalid(_)) => self.refusal(error.to_string()),
            _ => error.into(),
        };
        let analysis = analyze_exact(&series.values, &options, progress).map_err(explained)?;
        Ok(Analyzed { series, analysis })
    }
}

fn reader(options: &Options) -> Result<Reader> {
    options.one_of(&["column", "row"])?;
    let text = |name| options.list(name, |text| Ok(text.to_owned()));
    let mut reader = Reader::default();
    reader.column = text("column")?.pop();
    reader.row = text("row")?.pop();
    reader.separator = options.choice("separator", Separator::NAMES)?;
    reader.decimal = options.choice("decimal", Mark::NAMES)?;
    reader.skip = options.count(SKIP)?.unwrap_or(0);
    reader.missing.drop_missing = options.is_given("drop-missing");
    reader.missing.markers = text("missing")?;
    reader.missing.keep_markers = options.is_given("keep-markers");
    reader.reverse = options.is_given("reverse");
    reader.keep_order = options.is_given("keep-order");
    Ok(reader)
}

impl Job for Analyze {
    const NAME: &str = "analyze";
    const ABOUT: &str = "Are the records in a series of your own unusual?";
    const SETTINGS: &[Setting] = &[
        Setting::word("file", "FILE", "A text table with one value to a row, or - for standard input").positional().required(),
        Setting::switch("lower", "Count lower records"),
        Setting::switch("detrend", "Close the series first, by subtracting the line through its ends, equation (5.3)"),
        Setting::word("null", "KIND", "What is in random order: increments, independent (the values), or blocks (runs of increments) [default: increments]"),
        Setting::number("block", "L", "Shuffle runs of this many increments [default for blocks: from the data]"),
        Setting::switch("log", "Work on ratios, as for prices"),
        Setting::number("period", "P", "Shuffle only within each of P seasons, such as 12 for months"),
        Setting::word("jumps", "J", "Compare with this jump law [default: the series' own increments, shuffled]"),
        Setting::word("walk", "KIND", "Whether that law makes a bridge or a free walk [default: bridge]"),
        Setting::number("samples", "S", "Monte Carlo samples [default: 99999, falling to 999 for long series]"),
        Setting::number("seed", "X", "The seed [default: 1]"),
        Setting::PLOT,
        Setting::word("column", "NAME", "The column of values, by name or by its number from 1 [default: the only one]").opens("Reading the file"),
        Setting::word("row", "NAME", "Time runs along a row: the one with a cell of this name, or the one on the line of this number"),
        Setting::word("separator", "NAME", "What lies between the columns: tab, semicolon, comma, space or none [default: found out]").alias("delimiter"),
        Setting::word("decimal", "MARK", "The decimal mark: point or comma [default: found out]"),
        Setting::number("skip", "N", "Ignore this many lines at the top"),
        Setting::switch("drop-missing", "Leave out the rows that have no number, or a usual marker such as -9999"),
        Setting::number("missing", "V", "Leave out the rows that have this marker; may be given several times").repeated(),
        Setting::switch("keep-markers", "Take numbers that look like markers as values"),
        Setting::switch("reverse", "The file has its newest row first"),
        Setting::switch("keep-order", "Do not check the order of the dates"),
    ];

    fn from_options(given: &Options) -> Result<Self> {
        let mut options = analysis::Options::default();
        options.jumps = given.parsed("jumps")?;
        options.walk = given.parsed("walk")?.unwrap_or_default();
        let has_law = options.jumps.is_some() || options.walk == crate::Walk::Bridge;
        require(has_law, || format!("{} needs {}", option("walk"), option("jumps")))?;
        options.lower = given.is_given("lower");
        options.detrend = given.is_given("detrend");
        options.samples = given.count(SAMPLES)?;
        options.seed = given.count(SEED)?;
        options.null = given.parsed("null")?.unwrap_or_default();
        options.block = given.count(BLOCK)?;
        options.log = given.is_given("log");
        options.period = given.count(PERIOD)?;
        let data = Data::File(given.path("file").unwrap_or_default(), reader(given)?);
        Ok(Self { data, options, is_drawn: given.is_given("plot") })
    }

    fn inputs(&self) -> Vec<PathBuf> {
        if let Data::File(path, _) = &self.data { vec![path.clone()] } else { Vec::new() }
    }

    fn report(&self, answer: Analyzed) -> Report {
        let panels = if self.is_drawn { answer.panels(&self.options) } else { Vec::new() };
        Report::new(answer.table(&self.options), None)
            .with_panels(panels)
            .with_notes(answer.notes(&self.options))
    }
}
