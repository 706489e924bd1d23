//! `recwalk analyze`

use crate::args;
use crate::failure::{Failure, Outcome, remark};
use crate::input::{self, Reader, Series};
use crate::numbers::significant;
use crate::plot::{Panel, PlotFlag, Style};
use crate::table::{Format, Table, row, to_stdout};
use crate::{files, progress::with_progress};
use recwalk::analysis::{Analysis, Options, Test, analyze_exact};
use recwalk::{Jumps, Walk};
use std::path::PathBuf;

const STATISTICS: [&str; 3] = ["records", "longest_age", "last_age"];

/// The most record times in text meant for people, and the most points of a drawn curve.
const MAX_LISTED: usize = 60;
const MAX_DRAWN: usize = 4000;

/// Are the records in a series of your own unusual?
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk analyze data/synthetic-lake.csv --plot lake.svg")]
pub struct Args {
    /// A text table with one value to a row, or - for standard input
    file: PathBuf,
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
    plot: PlotFlag,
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

impl Args {
    pub fn run(self, format: Format) -> Outcome<()> {
        let refusal = |reason: String| Failure::input(format!("{}: {reason}", self.file.display()));
        let series =
            self.reader.read(&files::read(&self.file, input::MAX_BYTES)?).map_err(refusal)?;
        let mut options = Options::default();
        (options.jumps, options.walk) = (self.jumps.clone(), self.walk.unwrap_or_default());
        (options.lower, options.detrend, options.samples, options.seed) =
            (self.lower, self.detrend, self.samples, Some(self.seed));
        let result =
            with_progress("analyze", |progress| analyze_exact(&series.values, &options, progress))
                .map_err(|error| {
                    let open = error.to_string().contains("not a bridge");
                    refusal(format!(
                        "{error}{}",
                        if open {
                            "; close it with --detrend, equation (5.3), or give --walk free"
                        } else {
                            ""
                        }
                    ))
                })?;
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
        self.plot.draw(|| self.panels(&series, &result))?;

        let label = |k: usize| {
            series.labels.as_ref().map_or_else(|| k.to_string(), |labels| labels[k].clone())
        };
        let ends: Vec<usize> =
            result.record_times.iter().copied().chain([series.values.len() - 1]).collect();
        let longest = ends
            .windows(2)
            .find(|pair| pair[1] - pair[0] == result.tests[1].observed)
            .unwrap_or(&ends);
        let span = |pair: &[usize]| format!("{} to {}", label(pair[0]), label(pair[1]));
        let times: Vec<String> = result.record_times.iter().map(|&k| label(k)).collect();
        let when = [times.join(" | "), span(longest), span(&ends[ends.len() - 2..])];

        let digits = if result.samples.is_some() { 4 } else { 6 };
        let line = |(name, test): (&&str, &Test)| {
            // A computed probability is good to about ten decimal places.
            let p = |p: f64| significant(p, digits.min((11.0 + p.log10()) as u32));
            row![
                name,
                test.observed,
                significant(test.expected, digits),
                p(test.p_value),
                significant(test.p_error, 2),
                p(test.p_low),
                p(test.p_high)
            ]
        };
        let columns =
            ["statistic", "observed", "expected", "p_value", "p_error", "p_low", "p_high", "when"];
        let rows = STATISTICS.iter().zip(&result.tests).map(line);
        if format != Format::Text {
            remark(self.reading(&result));
            return Table::new(
                &columns,
                rows.zip(when).map(|(row, when)| [row, vec![inert(when, format)]].concat()),
            )
            .print(format);
        }
        to_stdout(|out| {
            Table::new(&columns[..7], rows).write(format, out)?;
            let more =
                if times.len() > MAX_LISTED { " and more; --format csv lists all" } else { "" };
            let unit = if series.labels.is_some() { "" } else { "steps " };
            writeln!(out, "\nSeries: {}, {} values.", series.name, series.values.len())?;
            writeln!(
                out,
                "Records at {unit}{}{more}.",
                times[..times.len().min(MAX_LISTED)].join(", ")
            )?;
            writeln!(
                out,
                "Longest age: {}. Last age: {}.\n{}",
                when[1],
                when[2],
                self.reading(&result)
            )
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
        let (n, value) = (series.values.len() - 1, |k: usize| series.values[k].to_f64());
        let slope = if self.detrend { (value(n) - value(0)) / n as f64 } else { 0.0 };
        let point = |k: usize| (k as f64, value(k) - slope * k as f64);
        // A long path is drawn through the lowest and highest point of each stretch.
        let stretch = n / MAX_DRAWN + 1;
        let extremes = |start: usize| {
            let (part, order) = (start..(start + stretch).min(n + 1), |a: &usize, b: &usize| {
                point(*a).1.total_cmp(&point(*b).1)
            });
            let ends = [part.clone().min_by(order), part.max_by(order)];
            ends.into_iter().flatten().collect::<std::collections::BTreeSet<_>>()
        };
        let axis = series
            .labels
            .as_ref()
            .map_or("step".into(), |labels| format!("step, from {} to {}", labels[0], labels[n]));
        let records = result.record_times.iter().step_by(result.record_times.len() / MAX_DRAWN + 1);
        let path = Panel::new(
            if self.detrend { "the detrended series" } else { "the series" },
            &axis,
            &series.name,
        )
        .curve(Style::Line, "path", (0..=n).step_by(stretch).flat_map(extremes).map(point))
        .curve(
            Style::Points,
            if self.lower { "lower records" } else { "records" },
            records.map(|&k| point(k)),
        );

        let law = |(name, test): (&str, &Test)| {
            let used = test.law.iter().rposition(|&p| p > 1e-6).unwrap_or(0) + 1;
            let width = used / 100 + 1;
            let bin = |(k, bin): (usize, &[f64])| {
                (
                    (k * width) as f64 + (bin.len() - 1) as f64 / 2.0,
                    bin.iter().sum::<f64>() / bin.len() as f64,
                )
            };
            let bins: Vec<_> = test.law[..used].chunks(width).enumerate().map(bin).collect();
            let (at, top) =
                (test.observed as f64, bins.iter().map(|bin| bin.1).fold(0.0, f64::max));
            Panel::new(format!("p = {}", significant(test.p_value, 2)), name, "probability")
                .curve(Style::Points, "null law", bins)
                .curve(Style::Guide, "observed", [(at, 0.0), (at, top)])
        };
        [path]
            .into_iter()
            .chain(
                ["number of records", "longest age", "last age"]
                    .into_iter()
                    .zip(&result.tests)
                    .map(law),
            )
            .collect()
    }
}
