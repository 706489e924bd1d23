//! `recwalk analyze`

use crate::args;
use crate::failure::{Failure, Outcome, remark};
use crate::input::{self, Reader, Series};
use crate::numbers::significant;
use crate::plot::{Axis, Panel, PlotFlag, Style};
use crate::table::{Format, Printer, Table, row};
use crate::{files, progress::with_progress};
use recwalk::analysis::{Analysis, Conflict, Doubt, Null, Options, Test, analyze_exact};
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
    /// What is in random order: increments, independent (the values), or blocks (runs of increments)
    #[arg(long, value_name = "KIND", default_value = "increments")]
    null: Null,
    /// Shuffle runs of this many increments [default with --null blocks: from the data]
    #[arg(long, value_name = "L", allow_hyphen_values = true, value_parser = args::count::<usize>(1, 2_500_000))]
    block: Option<usize>,
    /// Work on ratios, as for prices
    #[arg(long)]
    log: bool,
    /// Shuffle only within each of P seasons, such as 12 for months
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = args::count::<usize>(1, 2_500_000))]
    period: Option<usize>,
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

/// The mean to at most `digits` digits, of which the last is no finer than the first of its error.
fn expected(test: &Test, digits: u32) -> String {
    let supported = test.expected.log10().floor() - test.expected_error.log10().floor() + 1.0;
    significant(test.expected, supported.min(digits.into()).max(1.0) as u32)
}

/// The cells under [`COLUMNS`], then any of `when`, then the error of the mean.
fn table(result: &Analysis, when: Option<[String; 3]>) -> Table {
    let digits = if result.samples.is_some() { 4 } else { 6 };
    // A computed probability is good to about ten decimal places.
    let p = |p: f64| significant(p, digits.min((11.0 + p.log10()) as u32));
    let cells = |(k, test): (usize, &Test)| {
        let [p_error, expected_error] =
            [test.p_error, test.expected_error].map(|error| significant(error, 2));
        let mut row =
            row![STATISTICS[k], test.observed, expected(test, digits), p(test.p_value), p_error];
        row.extend([test.p_low, test.p_high].map(p));
        row.extend(when.iter().map(|when| when[k].clone()).chain([expected_error]));
        row
    };
    let last = when.iter().map(|_| "when").chain(["expected_error"]);
    let columns: Vec<_> = COLUMNS.into_iter().chain(last).collect();
    Table::new(&columns, result.tests.iter().enumerate().map(cells))
}

/// What was read, and what was left out.
fn account(series: &Series) -> String {
    let skipped: Vec<_> =
        series.skipped.described().map(|(text, _)| format!("\n  {text}")).collect();
    let Series { name, place, values, .. } = series;
    format!("Series: {name}, {} values. Taken from {place}.{}", values.len(), skipped.concat())
}

fn warning(doubt: Doubt) -> String {
    let Some((flag, value)) = doubt.remedy() else { return format!("note: {doubt}") };
    let value = value.map_or(String::new(), |value| format!(" {value}"));
    let remedy = match doubt {
        Doubt::Dependent => "leave out --null independent, or give --null blocks".into(),
        _ => format!("--{flag}{value} allows for that"),
    };
    format!("warning: {doubt}, so these p-values may mislead; {remedy}")
}

impl Args {
    pub fn run(self, printer: Printer) -> Outcome<()> {
        let format = printer.format;
        let bytes = files::read(&self.file, input::MAX_BYTES)?;
        let series = self.reader.read(bytes).map_err(|reason| self.refusal(reason))?;
        let losses =
            series.skipped.described().filter(|(_, is_loss)| *is_loss).map(|(text, _)| text);
        losses.chain(series.note.clone()).for_each(|note| remark(format_args!("note: {note}")));
        if series.times.is_some() {
            remark("note: ages count the remaining rows");
        }
        let result = self.analyze(&series)?;
        self.warn(&result);
        self.plot.draw(|| self.panels(&series, &result))?;

        let times = Times::new(&series, &result);
        if format == Format::Text {
            return self.print_text(printer, &series, &result, &times);
        }
        remark(format_args!("{}\n{}", account(&series), self.reading(&result)));
        let when = [times.records.join(" | "), times.longest_age, times.last_age];
        table(&result, Some(when.map(|when| inert(when, format)))).print(printer)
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
        options.null = self.null;
        options.block = self.block;
        options.log = self.log;
        options.period = self.period;
        options.times.clone_from(&series.times);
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
        result.doubts.iter().for_each(|&doubt| remark(warning(doubt)));
        if !result.closed && self.jumps.is_none() && self.null != Null::Independent {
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
            table(result, None).write(Format::Text, out)?;
            writeln!(out, "\n{}", account(series))?;
            writeln!(out, "Records at {unit}{listed}{more}.")?;
            writeln!(out, "Longest age: {}. Last age: {}.", times.longest_age, times.last_age)?;
            writeln!(out, "{}", self.reading(result))
        })
    }

    /// The null hypothesis in words.
    fn null(&self, result: &Analysis) -> String {
        if let Some(jumps) = &self.jumps {
            let path = args::Path { jumps: jumps.clone(), walk: self.walk.unwrap_or_default() };
            return format!(
                "a {}{}",
                path.title(),
                if self.log { " of the logarithm" } else { "" }
            );
        }
        let steps = if self.log { "ratios" } else { "increments" };
        let items = match result.block {
            Some(length) => format!("{steps}, in runs of {length},"),
            None if self.null == Null::Independent => "values".into(),
            None => steps.into(),
        };
        let seasons =
            self.period.map_or(String::new(), |period| format!(" within each of {period} seasons"));
        format!("the series' own {items} in random order{seasons}")
    }

    fn reading(&self, result: &Analysis) -> String {
        let method = result
            .samples
            .map_or("computed".into(), |samples| format!("{samples} samples, seed {}", self.seed));
        let unshown = if self.null == Null::Independent {
            "that the values are independent or have no trend: records can miss both"
        } else if self.jumps.is_some() {
            "that the series is such a walk, or has no trend"
        } else {
            "that there is no trend: every shuffle keeps the change from the first value to the last"
        };
        format!(
            "Compared with {} ({method}).\n\
             A small p_value, say below 0.05, means that this gives so low or so high a value only rarely.\n\
             A large one does not show {unshown}.",
            self.null(result)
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
