//! `recwalk levy`

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::numbers::show;
use crate::plot::{Panel, PlotFlag, Style};
use crate::progress::with_progress;
use crate::table::{Table, row};
use recwalk::levy::{self, Function};
use recwalk::{Decimal, rounded, rug::Rational};

pub const CONSTANTS: [&str; 3] = ["amplitude", "prob_last_longest", "mean_longest_fraction"];

/// The most digits of the amplitude, and of anything else. The library allows a few more, for rounding.
const MAX_DIGITS: [u32; 2] = [300, 40];

#[derive(Clone, Copy, clap::ValueEnum)]
enum FunctionName {
    /// R(x), the stable density (2.21)
    #[value(alias = "R")]
    Density,
    /// R+(x), the density of the end of a walk that stays positive
    #[value(alias = "R+")]
    Meander,
    /// H(y), the record rate (2.23)
    #[value(alias = "H")]
    RecordRate,
    /// The limit density of R/sqrt(n)
    Records,
}

/// Bridges of stable jumps as n grows: the constants that the paper leaves open
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk levy --index 2,1.5,1,2/3\n  recwalk levy --index 1.5 --function record-rate --grid 50 --plot rate.svg"
)]
pub struct Args {
    /// Stable indices, from 0.1 to 2
    #[arg(long, value_name = "MU,MU,...", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = args::index)]
    index: Vec<Rational>,
    /// Significant digits, 1 to 40; to 300 with --amplitude-only
    #[arg(long, value_name = "D", default_value = "11", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_DIGITS[0].into()))]
    digits: u32,
    /// Leave out the two constants of the longest age
    #[arg(long, conflicts_with = "function")]
    amplitude_only: bool,
    /// List these moments of R/sqrt(n) instead, from 1 to 100 [default: 1,2,3,4]
    #[arg(long, group = "points", value_name = "P,P,...", num_args = 0..=1, default_missing_values = ["1", "2", "3", "4"], value_delimiter = ',', conflicts_with = "plot", value_parser = args::count::<u32>(1, 100))]
    moments: Vec<u32>,
    /// List a scaling function instead
    #[arg(long, value_enum, requires = "points")]
    function: Option<FunctionName>,
    /// Its arguments
    #[arg(long, group = "points", requires = "function", value_name = "X,X,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = args::number)]
    at: Vec<Rational>,
    /// K evenly spaced arguments, with 0 < x < 5 or 0 < y < 1; K is at most 10000
    #[arg(long, group = "points", requires = "function", value_name = "K", value_parser = args::count::<u32>(1, 10_000))]
    grid: Option<u32>,
    #[command(flatten)]
    pub plot: PlotFlag,
}

/// The first `count` of [`CONSTANTS`].
pub fn constants(mu: &Rational, digits: u32, count: usize) -> Outcome<Vec<Decimal>> {
    Ok(with_progress("levy", |progress| {
        rounded(digits, |digits| {
            let ages = (count > 1).then(|| levy::longest_age(mu, digits, progress)).transpose()?;
            Ok([levy::amplitude(mu, digits)?]
                .into_iter()
                .chain(ages.into_iter().flat_map(|age| [age.prob_last_longest, age.mean]))
                .collect())
        })
    })?)
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        if !self.amplitude_only && self.digits > MAX_DIGITS[1] {
            return Err(Failure::input(format!(
                "digits must be from 1 to {}, or to {} with --amplitude-only",
                MAX_DIGITS[1], MAX_DIGITS[0]
            )));
        }
        if !self.moments.is_empty() {
            return self.moments();
        }
        if let Some(name) = self.function {
            return self.function(name);
        }
        let names = &CONSTANTS[..if self.amplitude_only { 1 } else { 3 }];
        let values = self
            .index
            .iter()
            .map(|mu| constants(mu, self.digits, names.len()))
            .collect::<Outcome<Vec<_>>>()?;
        let panel = |(k, name): (usize, &&str)| {
            Panel::new("stable bridges", "index", name).curve(
                Style::Points,
                "",
                self.index.iter().zip(&values).map(|(mu, row)| (mu.to_f64(), row[k].to_f64())),
            )
        };
        self.plot.draw(|| names.iter().enumerate().map(panel).collect())?;
        let line = |(mu, row): (&Rational, &Vec<Decimal>)| {
            [show(mu)].into_iter().chain(row.iter().map(Decimal::to_string)).collect()
        };
        Ok(Table::new(&[&["mu"], names].concat(), self.index.iter().zip(&values).map(line)))
    }

    fn moments(&self) -> Outcome<Table> {
        if !matches!(self.function, None | Some(FunctionName::Records)) {
            return Err(Failure::input("--moments gives those of the records only"));
        }
        let mut rows = Vec::new();
        for (mu, &p) in self.index.iter().flat_map(|mu| self.moments.iter().map(move |p| (mu, p))) {
            let moment = with_progress("levy", |_| {
                rounded(self.digits, |digits| Ok(vec![levy::record_moment(mu, p, digits)?]))
            })?;
            rows.push(row![show(mu), p, moment[0]]);
        }
        Ok(Table::new(&["mu", "power", "moment"], rows))
    }

    fn function(&self, name: FunctionName) -> Outcome<Table> {
        let (function, end, [x, y]) = match name {
            FunctionName::Density => (Function::Density, 5, ["x", "R(x)"]),
            FunctionName::Meander => (Function::Meander, 5, ["x", "R+(x)"]),
            FunctionName::RecordRate => (Function::RecordRate, 1, ["y", "H(y)"]),
            FunctionName::Records => (Function::Records, 5, ["X = records / √n", "density of X"]),
        };
        let points = self.grid.map_or_else(
            || self.at.clone(),
            |of| (0..of).map(|k| ((2 * k + 1) * end, 2 * of).into()).collect(),
        );
        let (mut panel, mut rows) = (Panel::new("stable bridges", x, y), Vec::new());
        for mu in &self.index {
            let values = with_progress("levy", |_| {
                rounded(self.digits, |digits| levy::function(function, mu, &points, digits))
            })?;
            let style = if self.grid.is_some() { Style::Line } else { Style::Points };
            panel = panel.curve(
                style,
                &format!("μ = {}", show(mu)),
                points.iter().zip(&values).map(|(x, y)| (x.to_f64(), y.to_f64())),
            );
            rows.extend(points.iter().zip(values).map(|(x, y)| row![show(mu), show(x), y]));
        }
        self.plot.draw(|| vec![panel])?;
        Ok(Table::new(&["mu", "at", "value"], rows))
    }
}
