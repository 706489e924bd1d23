//! Tallies as tables and plots, for `simulate` and `merge`.

use crate::args::LawName;
use crate::failure::Outcome;
use crate::plot::{Panel, PlotFlag};
use crate::table::{RowSource, Rows, Table};
use recwalk::walks::{Measurement, Tally};

pub const STATISTICS: [&str; 3] = ["mean_records", "prob_last_longest", "mean_longest_age"];

/// The most points of a drawn histogram: several for each pixel.
const MAX_DRAWN: usize = 2000;

/// The flags that say what to show.
#[derive(clap::Args)]
pub struct Report {
    /// List a histogram, without the values that never occurred
    #[arg(long, value_enum)]
    law: Option<LawName>,
    #[command(flatten)]
    pub plot: PlotFlag,
}

/// The estimate and its standard error, both to three digits of the error.
pub fn show(x: Measurement) -> [String; 2] {
    if !x.std_error.is_normal() {
        return [x.estimate, x.std_error].map(|x| x.to_string());
    }
    let places = (2.0 - x.std_error.log10().floor()).max(0.0) as usize;
    [x.estimate, x.std_error].map(|x| format!("{x:.places$}"))
}

fn line(name: impl ToString, x: Measurement, steps: usize) -> Vec<String> {
    let [estimate, error] = show(x);
    vec![name.to_string(), estimate, error, steps.to_string()]
}

fn histogram(tally: &Tally, law: LawName) -> &[u64] {
    match law {
        LawName::Records => &tally.records,
        LawName::LongestAge => &tally.longest_age,
        LawName::LastAge => &tally.last_age,
        LawName::RecordRate => &tally.record_at,
    }
}

/// The values that occurred, with their frequencies.
pub fn frequencies(tally: &Tally, law: LawName) -> impl Iterator<Item = (usize, Measurement)> {
    let counts = histogram(tally, law).iter().enumerate().filter(|(_, count)| **count > 0);
    counts.map(|(value, &count)| (value, tally.frequency(count)))
}

/// The frequencies with their errors, or if they are too many to draw their means over equal bins.
fn points(tally: &Tally, law: LawName) -> Vec<(f64, f64, f64)> {
    if frequencies(tally, law).nth(MAX_DRAWN).is_none() {
        let point = |(value, x): (usize, Measurement)| (value as f64, x.estimate, x.std_error);
        return frequencies(tally, law).map(point).collect();
    }
    let counts = histogram(tally, law);
    let used = counts.iter().rposition(|&count| count > 0).unwrap_or(0) + 1;
    let width = used.div_ceil(MAX_DRAWN);
    let bin = |(k, bin): (usize, &[u64])| {
        let middle = (k * width) as f64 + (bin.len() - 1) as f64 / 2.0;
        let mean = bin.iter().map(|&count| count as f64).sum::<f64>() / bin.len() as f64;
        (middle, mean / tally.samples as f64, 0.0)
    };
    counts[..used].chunks(width).enumerate().map(bin).collect()
}

/// One law of each run. Its rows, up to 2·10⁷ to a run, are made as they are printed.
struct Histograms {
    law: LawName,
    runs: Vec<(usize, Tally)>,
}

impl Histograms {
    fn push(&mut self, steps: usize, mut tally: Tally) {
        let all = [
            (LawName::Records, &mut tally.records),
            (LawName::LongestAge, &mut tally.longest_age),
            (LawName::LastAge, &mut tally.last_age),
            (LawName::RecordRate, &mut tally.record_at),
        ];
        for (_, unused) in all.into_iter().filter(|(law, _)| *law != self.law) {
            *unused = Vec::new();
        }
        self.runs.push((steps, tally));
    }
}

impl RowSource for Histograms {
    fn rows(&self) -> Rows<'_> {
        Box::new(self.runs.iter().flat_map(|(steps, tally)| {
            frequencies(tally, self.law).map(|(value, x)| line(value, x, *steps))
        }))
    }
}

impl Report {
    /// `tallies` yields the steps and the tally of each run. A plot shows the law asked for, or
    /// else those of the number of records and of the longest age.
    pub fn table(
        &self,
        title: &str,
        tallies: impl IntoIterator<Item = Outcome<(usize, Tally)>>,
    ) -> Outcome<Table> {
        let drawn = self.law.map_or(vec![LawName::Records, LawName::LongestAge], |law| vec![law]);
        let mut panels: Vec<_> =
            drawn.iter().map(|law| Panel::new(title, law.axis(), "frequency")).collect();
        let mut histograms = self.law.map(|law| Histograms { law, runs: Vec::new() });
        let mut statistics = Vec::new();
        for run in tallies {
            let (steps, tally) = run?;
            if self.plot.plot.is_some() {
                let label = format!("n = {steps}");
                let add = |(panel, &law): (Panel, _)| panel.measured(&label, points(&tally, law));
                panels = panels.into_iter().zip(&drawn).map(add).collect();
            }
            match &mut histograms {
                Some(histograms) => histograms.push(steps, tally),
                None => {
                    let named = STATISTICS.iter().zip(tally.statistics());
                    statistics.extend(named.map(|(name, x)| line(name, x, steps)));
                }
            }
        }
        self.plot.draw(|| panels)?;
        Ok(match histograms {
            Some(rows) => Table::of(&["value", "probability", "std_error", "steps"], rows),
            None => Table::of(&["statistic", "estimate", "std_error", "steps"], statistics),
        })
    }
}
