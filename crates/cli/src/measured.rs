//! Tallies as tables and plots, for `simulate` and `merge`.

use crate::args::LawName;
use crate::failure::Outcome;
use crate::plot::{Panel, PlotFlag};
use crate::table::{Table, row};
use recwalk::walks::{Measurement, Tally};

pub const STATISTICS: [&str; 3] = ["mean_records", "prob_last_longest", "mean_longest_age"];

/// The flags that say what to show.
#[derive(clap::Args)]
pub struct Report {
    /// List a histogram, without the values that never occurred
    #[arg(long, value_enum)]
    law: Option<LawName>,
    #[command(flatten)]
    plot: PlotFlag,
}

/// The estimate and its standard error, both to three digits of the error.
pub fn show(x: Measurement) -> [String; 2] {
    if !x.std_error.is_normal() {
        return [x.estimate, x.std_error].map(|x| x.to_string());
    }
    let places = (2.0 - x.std_error.log10().floor()).max(0.0) as usize;
    [x.estimate, x.std_error].map(|x| format!("{x:.places$}"))
}

/// The values that occurred, with their frequencies.
pub fn frequencies(tally: &Tally, law: LawName) -> impl Iterator<Item = (usize, Measurement)> {
    let histogram = match law {
        LawName::Records => &tally.records,
        LawName::LongestAge => &tally.longest_age,
        LawName::LastAge => &tally.last_age,
        LawName::RecordRate => &tally.record_at,
    };
    histogram
        .iter()
        .enumerate()
        .filter(|(_, count)| **count > 0)
        .map(|(value, &count)| (value, tally.frequency(count)))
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
        let mut rows = Vec::new();
        for run in tallies {
            let (steps, tally) = run?;
            let line = |name: String, x| [vec![name], show(x).to_vec(), row![steps]].concat();
            match self.law {
                Some(law) => rows
                    .extend(frequencies(&tally, law).map(|(value, x)| line(value.to_string(), x))),
                None => rows.extend(
                    STATISTICS
                        .iter()
                        .zip(tally.statistics())
                        .map(|(name, x)| line(name.to_string(), x)),
                ),
            }
            if self.plot.plot.is_some() {
                let points = |law| {
                    frequencies(&tally, law)
                        .map(|(value, x)| (value as f64, x.estimate, x.std_error))
                };
                panels = panels
                    .into_iter()
                    .zip(&drawn)
                    .map(|(panel, &law)| panel.measured(&format!("n = {steps}"), points(law)))
                    .collect();
            }
        }
        self.plot.draw(|| panels)?;
        let [first, second] =
            if self.law.is_some() { ["value", "probability"] } else { ["statistic", "estimate"] };
        Ok(Table::new(&[first, second, "std_error", "steps"], rows))
    }
}
