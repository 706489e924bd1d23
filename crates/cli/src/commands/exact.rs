//! `recwalk exact`

use crate::args::{self, LawName, Path, Steps};
use crate::failure::{Failure, Outcome};
use crate::plot::{Panel, PlotFlag, Style};
use crate::progress::with_progress;
use crate::table::{Table, row};
use recwalk::constants::MAX_DIGITS;
use recwalk::finite::{self, Number, Summary};

/// Record statistics after n steps, computed and not simulated
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk exact --jumps lattice --steps 2..20\n  recwalk exact --jumps exponential --steps 500 --law longest-age --digits 10"
)]
pub struct Args {
    #[command(flatten)]
    path: Path,
    /// A number, a list such as 10,40 or a range such as 10..100 or 10..100:5
    #[arg(long, value_name = "N", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = Steps::parser(recwalk::ages::MAX_STEPS))]
    steps: Vec<Steps>,
    /// List a whole law
    #[arg(long, value_enum)]
    law: Option<LawName>,
    /// Significant digits [default: fractions where there are any, else up to 13]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_DIGITS.into()))]
    digits: Option<u32>,
    #[command(flatten)]
    pub plot: PlotFlag,
}

/// Laws for several n do not share their work, so they are limited together.
const MAX_LAW_ROWS: u64 = 50_000;

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let steps = self.path.expand(&self.steps)?;
        match self.law {
            Some(law) => self.laws(law, &steps),
            None => self.summaries(&steps),
        }
    }

    fn summaries(&self, steps: &[u32]) -> Outcome<Table> {
        let Path { jumps, walk } = &self.path;
        let rows = with_progress("exact", |progress| {
            finite::summaries(jumps, *walk, steps, self.digits, progress)
        })?;
        let panel = |name, pick: fn(&Summary) -> &Number| {
            Panel::new(self.path.title(), "steps", name).curve(
                Style::Points,
                "",
                rows.iter().map(|s| (s.steps.into(), pick(s).to_f64())),
            )
        };
        self.plot.draw(|| {
            vec![
                panel("mean number of records", |s| &s.mean_records),
                panel("probability that the last age is the longest", |s| &s.prob_last_longest),
                panel("mean longest age", |s| &s.mean_longest_age),
            ]
        })?;
        let rows = rows
            .iter()
            .map(|s| row![s.steps, s.mean_records, s.prob_last_longest, s.mean_longest_age]);
        Ok(Table::new(&["steps", "mean_records", "prob_last_longest", "mean_longest_age"], rows))
    }

    fn laws(&self, name: LawName, steps: &[u32]) -> Outcome<Table> {
        if steps.iter().map(|&n| u64::from(n)).sum::<u64>() > MAX_LAW_ROWS {
            return Err(Failure::input(format!(
                "with --law, the steps may add up to at most {MAX_LAW_ROWS}"
            )));
        }
        let Path { jumps, walk } = &self.path;
        if let Some(model) = finite::model(jumps, *walk) {
            steps.iter().try_for_each(|&n| model.check(n))?;
        }
        // The largest goes first, so that one past a limit is refused before any work.
        let mut laws = std::collections::BTreeMap::new();
        for &n in steps.iter().collect::<std::collections::BTreeSet<_>>().into_iter().rev() {
            laws.insert(
                n,
                with_progress("exact", |progress| {
                    finite::law(name.law(), jumps, *walk, n, self.digits, progress)
                })?,
            );
        }
        let add = |panel: Panel, (n, law): (&u32, &Vec<(u32, Number)>)| {
            panel.curve(
                Style::Points,
                &format!("n = {n}"),
                law.iter().map(|(value, p)| (f64::from(*value), p.to_f64())),
            )
        };
        self.plot.draw(|| {
            vec![laws.iter().fold(Panel::new(self.path.title(), name.axis(), "probability"), add)]
        })?;
        let rows =
            steps.iter().flat_map(|n| laws[n].iter().map(move |(value, p)| row![n, value, p]));
        Ok(Table::new(&["steps", "value", "probability"], rows))
    }
}
