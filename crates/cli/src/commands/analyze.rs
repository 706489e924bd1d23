//! `recwalk analyze`

use crate::args;
use crate::failure::{Failure, Outcome, remark};
use crate::input::{self, Reader, Series};
use crate::numbers::significant;
use crate::plot::{Axis, Panel, PlotFlag, Style};
use crate::table::{Format, Printer, Table, row};
use crate::{files, progress::with_progress};
use recwalk::analysis::{Analysis, Conflict, Options, Test, analyze_exact};
use recwalk::{Jumps, Walk, rug::Rational};
use std::collections::BTreeSet;
use std::path::PathBuf;

const STATISTICS: [&str; 3] = ["records", "longest_age", "last_age"];

/// The most record times in text meant for people: a few lines.
const MAX_LISTED: usize = 60;

/// The most points of a drawn curve: several for each pixel.
const MAX_DRAWN: usize = 4000;

const COLUMNS: [&str; 7] =
    ["statistic", "observed", "expected", "p_value", "p_error", "p_low", "p_high"];

/// Are the records in a series of your own unusual?
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk analyze data/synthetic-lake.csv --plot lake.svg")]
pub struct Args {
    /// A text table with one value to a row, or - for standard input
    pub file: PathBuf,
    /// Count lower records
    #[arg(long)]
    lower: bool,
    /// Close the series first, by subtracting the line through its ends, equation (5.3)
    #[arg(long)]
    detrend: bool,
    /// Compare with this jump law [default: the series' own increments, shuffled]
    #[arg(long, value_name = "J")]
    jumps: Option<Jumps>,
    /// Whether that law makes a bridge or a free walk [default: bridge]
    #[arg(long, value_name = "KIND", requires = "jumps")]
    walk: Option<Walk>,
    /// Monte Carlo samples [default: 99999, falling to 999 for long series]
    #[arg(long, value_name = "S", allow_hyphen_values = true, value_parser = args::count::<u64>(1, 1_000_000_000))]
    samples: Option<u64>,
    /// The seed
    #[arg(long, value_name = "X", default_value = "1", allow_hyphen_values = true, value_parser = args::count::<u64>(0, u64::MAX))]
    seed: u64,
    #[command(flatten)]
    pub plot: PlotFlag,
    #[command(flatten)]
    reader: Reader,
}

/// Keeps a spreadsheet from running text from the file as a formula.
fn inert(text: String, format: Format) -> String {
    if format == Format::Csv && text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

/// When the records fell, in the file's own labels.
struct Times {
    records: Vec<String>,
    longest_age: String,
    last_age: String,
}

impl Times {
    fn new(series: &Series, result: &Analysis) -> Self {
        let label = |k: usize| {
            series.labels.as_ref().map_or_else(|| k.to_string(), |labels| labels[k].clone())
        };
        let span = |pair: &[usize]| format!("{} to {}", label(pair[0]), label(pair[1]));
        let ends = [&result.record_times[..], &[series.values.len() - 1]].concat();
        let longest = ends.windows(2).find(|pair| pair[1] - pair[0] == result.tests[1].observed);
        Self {
            records: result.record_times.iter().map(|&k| label(k)).collect(),
            longest_age: span(longest.unwrap_or(&ends)),
            last_age: span(&ends[ends.len() - 2..]),
        }
    }
}

/// The cells under [`COLUMNS`].
fn rows(result: &Analysis) -> impl Iterator<Item = Vec<String>> {
    let digits = if result.samples.is_some() { 4 } else { 6 };
    // A computed probability is good to about ten decimal places.
    let p = move |p: f64| significant(p, digits.min((11.0 + p.log10()) as u32));
    STATISTICS.iter().zip(&result.tests).map(move |(name, test)| {
        let expected = significant(test.expected, digits);
        let p_error = significant(test.p_error, 2);
        row![name, test.observed, expected, p(test.p_value), p_error, p(test.p_low), p(test.p_high)]
    })
}

impl Args {
    pub fn run(self, printer: Printer) -> Outcome<()> {
        let format = printer.format;
        let bytes = files::read(&self.file, input::MAX_BYTES)?;
        let series = self.reader.read(&bytes).map_err(|reason| self.refusal(reason))?;
        let result = self.analyze(&series)?;
        self.warn(&result);
        self.plot.draw(|| self.panels(&series, &result))?;

        let times = Times::new(&series, &result);
        if format == Format::Text {
            return self.print_text(printer, &series, &result, &times);
        }
        remark(self.reading(&result));
        let when = [times.records.join(" | "), times.longest_age, times.last_age];
        let rows =
            rows(&result).zip(when).map(|(row, when)| [row, vec![inert(when, format)]].concat());
        Table::new(&[&COLUMNS[..], &["when"]].concat(), rows).print(printer)
    }

    fn refusal(&self, reason: impl std::fmt::Display) -> Failure {
        Failure::input(format!("{}: {reason}", self.file.display()))
    }

    fn analyze(&self, series: &Series) -> Outcome<Analysis> {
        let mut options = Options::default();
        options.jumps = self.jumps.clone();
        options.walk = self.walk.unwrap_or_default();
        options.lower = self.lower;
        options.detrend = self.detrend;
        options.samples = self.samples;
        options.seed = Some(self.seed);
        let result =
            with_progress("analyze", |progress| analyze_exact(&series.values, &options, progress));
        result.map_err(|error| match options.conflict(&series.values) {
            Some(Conflict::OpenSeries) => self.refusal(format_args!(
                "{error}; close it with --detrend, equation (5.3), or give --walk free"
            )),
            _ => self.refusal(error),
        })
    }

    fn warn(&self, result: &Analysis) {
        if let Some(misfit) = &result.misfit {
            remark(format_args!(
                "warning: the jump law is unfit for this series: {misfit}; without --jumps the test allows for that"
            ));
        }
        if !result.closed && self.jumps.is_none() {
            remark(
                "note: the series is open, not a bridge; the shuffle keeps its end point, and --detrend would close it",
            );
        }
    }

    fn print_text(
        &self,
        printer: Printer,
        series: &Series,
        result: &Analysis,
        times: &Times,
    ) -> Outcome<()> {
        let listed = times.records[..times.records.len().min(MAX_LISTED)].join(", ");
        let more =
            if times.records.len() > MAX_LISTED { " and more; --format csv lists all" } else { "" };
        let unit = if series.labels.is_some() { "" } else { "steps " };
        printer.print(|out| {
            Table::new(&COLUMNS, rows(result)).write(Format::Text, out)?;
            writeln!(out, "\nSeries: {}, {} values.", series.name, series.values.len())?;
            writeln!(out, "Records at {unit}{listed}{more}.")?;
            writeln!(out, "Longest age: {}. Last age: {}.", times.longest_age, times.last_age)?;
            writeln!(out, "{}", self.reading(result))
        })
    }

    fn reading(&self, result: &Analysis) -> String {
        let null = self.jumps.as_ref().map_or(
            "the series' own increments in random order".into(),
            |jumps| {
                format!(
                    "a {}",
                    args::Path { jumps: jumps.clone(), walk: self.walk.unwrap_or_default() }
                        .title()
                )
            },
        );
        let method = result
            .samples
            .map_or("computed".into(), |samples| format!("{samples} samples, seed {}", self.seed));
        format!(
            "Compared with {null} ({method}).\n\
             A small p_value, say below 0.05, means that this gives so low or so high a value only rarely."
        )
    }

    fn panels(&self, series: &Series, result: &Analysis) -> Vec<Panel> {
        let names = ["number of records", "longest age", "last age"];
        let laws = names.into_iter().zip(&result.tests).map(|(name, test)| law_panel(name, test));
        [self.path_panel(series, &result.record_times)].into_iter().chain(laws).collect()
    }

    fn path_panel(&self, series: &Series, record_times: &[usize]) -> Panel {
        let n = series.values.len() - 1;
        let rise = series.values[n].clone() - &series.values[0];
        let slope = if self.detrend { rise / n as u64 } else { Rational::new() };
        let value = |k: usize| &series.values[k] - slope.clone() * k as u64;
        // Exactly, since the values may be too large for doubles, or differ too little.
        let height = Axis::around((0..=n).map(value));
        let points: Vec<_> = (0..=n).map(|k| (k as f64, height.place(value(k)))).collect();
        let records = record_times.iter().step_by(record_times.len() / MAX_DRAWN + 1);

        let title = if self.detrend { "the detrended series" } else { "the series" };
        let axis = match &series.labels {
            Some(labels) => format!("step, from {} to {}", labels[0], labels[n]),
            None => "step".into(),
        };
        let kind = if self.lower { "lower records" } else { "records" };
        Panel::new(title, &axis, &height.label(&series.name))
            .curve(Style::Line, "path", points.chunks(n / MAX_DRAWN + 1).flat_map(extremes))
            .curve(Style::Points, kind, records.map(|&k| points[k]))
    }
}

/// The lowest and highest point of a stretch, in their order. A long path is drawn through these.
fn extremes(stretch: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let by_height = |&a: &usize, &b: &usize| stretch[a].1.total_cmp(&stretch[b].1);
    let places = [(0..stretch.len()).min_by(by_height), (0..stretch.len()).max_by(by_height)];
    let places: BTreeSet<_> = places.into_iter().flatten().collect();
    places.into_iter().map(|k| stretch[k]).collect()
}

fn law_panel(name: &str, test: &Test) -> Panel {
    /// A smaller probability would lie on the axis.
    const VISIBLE: f64 = 1e-6;
    /// More markers would overlap.
    const MAX_BINS: usize = 100;
    let used = test.law.iter().rposition(|&p| p > VISIBLE).unwrap_or(0) + 1;
    let width = used / MAX_BINS + 1;
    let bin = |(k, bin): (usize, &[f64])| {
        let middle = (k * width) as f64 + (bin.len() - 1) as f64 / 2.0;
        (middle, bin.iter().sum::<f64>() / bin.len() as f64)
    };
    let bins: Vec<_> = test.law[..used].chunks(width).enumerate().map(bin).collect();
    let top = bins.iter().map(|bin| bin.1).fold(0.0, f64::max);
    let observed = test.observed as f64;
    Panel::new(format!("p = {}", significant(test.p_value, 2)), name, "probability")
        .curve(Style::Points, "null law", bins)
        .curve(Style::Guide, "observed", [(observed, 0.0), (observed, top)])
}
