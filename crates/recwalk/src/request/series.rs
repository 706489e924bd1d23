//! The request `series`.

use super::constants::DIGITS;
use super::error::require;
use super::guess::{GUESS, guessed, recurrence_report, terms_or_default};
use super::{Count, Request, Result};
use crate::front::{Job, Options, Setting};
use crate::generating::{GeneratingFunction, MAX_TERMS};
use crate::rug::Rational;
use crate::{Decimal, Guarantee, Progress};
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Name, Report, Table, message, option, row};
use recwalk_series::GuessedRecurrence;

const TERMS: Count = Count::new(Name::Terms, 1, MAX_TERMS as u64);

/// The names that the parameter of a function may have.
const PARAMETERS: [Name; 3] = [Name::X, Name::M, Name::Ell];

/// The coefficients of one of the paper's generating functions. The default lists the functions.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// Which function.
    pub function: Option<GeneratingFunction>,
    /// Its parameter, if it has one.
    pub parameter: Option<Rational>,
    /// The number of terms, up to 2,001. The default is 10, or 200 for a guess.
    pub terms: Option<u32>,
    /// Guess a recurrence from the terms, and give that.
    pub guess: bool,
    /// The digits to which a table rounds the fractions.
    pub digits: Option<u32>,
}

/// What [`Series`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SeriesRows {
    /// With no function.
    Catalogue(&'static [GeneratingFunction]),
    /// From the power 0.
    Coefficients(Vec<Rational>),
    /// It holds for every term, and is not proved.
    Recurrence(GuessedRecurrence),
}

impl Series {
    fn terms(&self) -> u32 {
        terms_or_default(self.terms, self.guess)
    }
}

impl Request for Series {
    type Answer = SeriesRows;

    fn check(&self) -> Result<()> {
        TERMS.check(self.terms())?;
        DIGITS.check_all(self.digits)?;
        require(!self.guess || self.digits.is_none(), || {
            message!("a guess takes no {}", option(Name::Digits))
        })?;
        match self.function {
            Some(function) => Ok(function.check(self.parameter.as_ref(), self.terms())?),
            None => require(
                !self.guess && self.parameter.is_none(),
                || "name a generating function first",
            ),
        }
    }

    fn run(&self, progress: Progress) -> Result<SeriesRows> {
        self.check()?;
        let Some(function) = self.function else {
            return Ok(SeriesRows::Catalogue(GeneratingFunction::ALL));
        };
        let series = function.series(self.parameter.as_ref(), self.terms(), progress)?;
        if self.guess {
            return guessed(&series).map(SeriesRows::Recurrence);
        }
        Ok(SeriesRows::Coefficients((0..).map_while(|power| series.coefficient(power)).collect()))
    }
}

impl Job for Series {
    const NAME: &str = "series";
    const ABOUT: &str = "Coefficients of the paper's generating functions, as fractions";
    const SETTINGS: &[Setting] = &[
        Setting::word(Name::Name, "NAME", "Which function [default: list them]").positional(),
        Setting::number(
            Name::Terms,
            "N",
            "Print the powers 0 to N - 1; N is at most 2001 [default: 10, or 200 for a guess]",
        ),
        GUESS,
        Setting::number(Name::X, "X", "The end point of a propagator"),
        Setting::number(Name::M, "M", "The number of records"),
        Setting::number(Name::Ell, "ELL", "The cap on the ages").alias("l"),
        Setting::number(Name::Digits, "D", "Round to this many significant digits"),
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let function: Option<GeneratingFunction> = options.parsed(Name::Name)?;
        let given = options.one_of(&PARAMETERS)?;
        if let Some(function) = function {
            let wanted =
                PARAMETERS.into_iter().find(|name| Some(name.as_str()) == function.parameter());
            let needs = || {
                wanted
                    .map_or("takes no parameter".into(), |name| message!("needs {}", option(name)))
            };
            require(given == wanted, || message!("{} {}", function.name(), needs()))?;
        }
        let guess = options.is_given(Name::Guess);
        let has_numbers = function.is_some() && !guess;
        require(has_numbers || !options.is_given(Name::Plot), || {
            message!("only coefficients go with {}", option(Name::Plot))
        })?;
        Ok(Self {
            function,
            parameter: given.map_or(Ok(None), |name| options.number(name))?,
            terms: options.count(TERMS)?,
            guess,
            digits: options.count(DIGITS)?,
        })
    }

    fn report(&self, answer: SeriesRows) -> Report {
        match answer {
            SeriesRows::Catalogue(all) => {
                let line = |f: &GeneratingFunction| {
                    row![f.name(), f.equation(), f.parameter().unwrap_or_default(), f.description()]
                };
                Report::new(
                    Table::new(
                        &["name", "equation", "parameter", "description"],
                        all.iter().map(line),
                    ),
                    None,
                )
            }
            SeriesRows::Recurrence(rule) => recurrence_report(&rule, self.terms()),
            SeriesRows::Coefficients(coefficients) => {
                let title = self.function.map_or("", GeneratingFunction::name);
                let points =
                    (0u32..).zip(&coefficients).map(|(power, c)| (power.into(), c.to_f64()));
                let panel =
                    Panel::new(title, "power", "coefficient").curve(Style::Points, "", points);
                let cell = |c| match self.digits {
                    Some(digits) => Decimal::from_rational(&c, digits).into(),
                    None => Cell::from(c),
                };
                let rows = (0u32..).zip(coefficients).map(|(power, c)| row![power, cell(c)]);
                let guarantee =
                    if self.digits.is_some() { Guarantee::Proved } else { Guarantee::Exact };
                Report::new(Table::new(&["power", "coefficient"], rows), guarantee)
                    .with_panels([panel])
            }
        }
    }
}
