//! `recwalk series`

use crate::failure::{Failure, Outcome};
use crate::table::{Table, row};
use crate::{args, progress::with_progress};
use recwalk::generating::{GeneratingFunction, MAX_TERMS};
use recwalk::{Decimal, constants::MAX_DIGITS, rug::Rational};

/// Coefficients of the paper's generating functions, as fractions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk series lattice-record-law --m 3 --terms 20")]
#[command(group = clap::ArgGroup::new("parameter").requires("name"))]
pub struct Args {
    /// Which function [default: list them]
    name: Option<GeneratingFunction>,
    /// Print the powers 0 to N - 1; N is at most 2001 [default: 10, or 200 with --guess]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_TERMS.into()))]
    terms: Option<u32>,
    /// Guess a recurrence with polynomial coefficients from the terms, and print that
    #[arg(long, requires = "name", conflicts_with = "digits")]
    guess: bool,
    /// The end point of a propagator
    #[arg(long, group = "parameter", allow_hyphen_values = true, value_parser = args::number)]
    x: Option<Rational>,
    /// The number of records
    #[arg(long, group = "parameter", allow_hyphen_values = true, value_parser = args::number)]
    m: Option<Rational>,
    /// The cap on the ages
    #[arg(long, visible_alias = "l", group = "parameter", allow_hyphen_values = true, value_parser = args::number)]
    ell: Option<Rational>,
    /// Round to this many significant digits
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = args::count::<u32>(1, MAX_DIGITS.into()))]
    digits: Option<u32>,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let Some(function) = self.name else {
            let describe = |f: &GeneratingFunction| {
                row![f.name(), f.equation(), f.parameter().unwrap_or_default(), f.description()]
            };
            return Ok(Table::new(
                &["name", "equation", "parameter", "description"],
                GeneratingFunction::ALL.iter().map(describe),
            ));
        };
        let flags = [("x", &self.x), ("m", &self.m), ("ell", &self.ell)];
        let given = flags.into_iter().find_map(|(flag, value)| Some((flag, value.as_ref()?)));
        if given.map(|(flag, _)| flag) != function.parameter() {
            let wanted = function
                .parameter()
                .map_or("takes no parameter".into(), |flag| format!("needs --{flag}"));
            return Err(Failure::input(format!("{} {wanted}", function.name())));
        }
        let terms = self.terms.unwrap_or(if self.guess { 200 } else { 10 });
        let series = with_progress("series", |progress| {
            function.series(given.map(|(_, value)| value), terms, progress)
        })?;
        if self.guess {
            let rule = series
                .guess_recurrence()
                .map_err(|error| recwalk::Error::Inaccurate(error.to_string()))?;
            let row = row![rule, rule.start(), rule.order(), rule.degree(), terms];
            return Ok(Table::new(
                &["guessed_recurrence", "from_n", "order", "degree", "terms_checked"],
                [row],
            ));
        }
        let text = |c: Rational| {
            self.digits.map_or_else(
                || c.to_string(),
                |digits| Decimal::from_rational(&c, digits).to_string(),
            )
        };
        let rows = (0..).map_while(|power| Some(row![power, text(series.coefficient(power)?)]));
        Ok(Table::new(&["power", "coefficient"], rows))
    }
}
