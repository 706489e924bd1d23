//! `recwalk exact`

use crate::args::{self, LawName, Path, Steps};
use crate::failure::Outcome;
use crate::plot::{Panel, PlotFlag, Style};
use crate::progress::with_progress;
use crate::table::{Table, row};
use recwalk::constants::MAX_DIGITS;
use recwalk::finite::{self, Law, Number, Summary};

/// Record statistics after n steps, computed and not simulated
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk exact --jumps lattice --steps 2..20\n  recwalk exact --jumps exponential --steps 500 --law longest-age --digits 10"
)]
pub struct Args {
    #[command(flatten)]
    path: Path,
    /// A number, a list such as 10,40 or a range such as 10..100 or 10..100:5
    #[arg(long, value_name = "N", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = Steps::parser(finite::MAX_LONG_STEPS))]
    steps: Vec<Steps>,
    /// List a whole law
    #[arg(long, value_enum)]
    law: Option<LawName>,
    /// Only these values of the law
    #[arg(long, requires = "law", value_name = "V,V,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = args::count::<u32>(0, 1_000_000_000))]
    at: Vec<u32>,
    /// Take only routes that prove their digits, which stop at 20000 steps for the longest age
    #[arg(long)]
    enclose: bool,
    /// Significant digits [default: fractions where there are any, else up to 13]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_DIGITS.into()))]
    digits: Option<u32>,
    #[command(flatten)]
    pub plot: PlotFlag,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let steps = self.path.expand(&self.steps)?;
        let Path { jumps, walk } = &self.path;
        if self.enclose {
            finite::check_proved(jumps, *walk, &steps)?;
        }
        match self.law {
            Some(law) => self.laws(law, &steps),
            None => self.summaries(&steps),
        }
    }

    fn summaries(&self, steps: &[u32]) -> Outcome<Table> {
        let Path { jumps, walk } = &self.path;
        let route = if self.enclose { finite::summaries } else { finite::quick_summaries };
        let rows =
            with_progress("exact", |progress| route(jumps, *walk, steps, self.digits, progress))?;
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

    fn law(
        &self,
        law: Law,
        n: u32,
        progress: recwalk::Progress,
    ) -> recwalk::Result<Vec<(u32, Number)>> {
        let Path { jumps, walk } = &self.path;
        if self.at.is_empty() {
            return finite::law(law, jumps, *walk, n, self.digits, progress);
        }
        let numbers = finite::law_at(law, jumps, *walk, n, &self.at, self.digits, progress)?;
        Ok(self.at.iter().copied().zip(numbers).collect())
    }

    fn laws(&self, name: LawName, steps: &[u32]) -> Outcome<Table> {
        let Path { jumps, walk } = &self.path;
        finite::check_laws(name.law(), jumps, *walk, steps, &self.at, self.digits)?;
        // The largest goes first, so that one past a limit is refused before any work.
        let mut laws = std::collections::BTreeMap::new();
        for &n in steps.iter().collect::<std::collections::BTreeSet<_>>().into_iter().rev() {
            laws.insert(n, with_progress("exact", |progress| self.law(name.law(), n, progress))?);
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
            || steps.iter().flat_map(|n| laws[n].iter().map(move |(value, p)| (n, value, p)));
        let table = Table::new(
            &["steps", "value", "probability"],
            rows().map(|(n, value, p)| row![n, value, p]),
        );
        if !rows().any(|(.., p)| matches!(p, Number::Below(_))) {
            return Ok(table);
        }
        let numeric = rows().map(|(n, value, p)| match p {
            Number::Below(bound) => row![n, value, bound, true],
            _ => row![n, value, p, false],
        });
        Ok(table.or_for_programs(Table::new(
            &["steps", "value", "probability", "is_upper_bound"],
            numeric,
        )))
    }
}
