//! The request `eval`.

use super::options::{self, Typed, check_points};
use super::rows::{self, Keys, Shown};
use super::{DEFAULT_DIGITS, DIGITS, at_each, watched};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::request::error::require;
use crate::request::{Request, Result};
use recwalk_formula::{Answer, Calculator, Error, Formula, Number};
use recwalk_report::{Name, Report, message, option};

/// The value of a formula, with proved digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eval {
    /// The formula.
    pub formula: Formula,
    /// The values of its variable, if it has one.
    pub at: Vec<Formula>,
    /// Up to 100,000. The default is 30.
    pub digits: Option<u32>,
    /// Give a fraction, or an error.
    pub exact: bool,
    /// Whether an integral that is the whole formula may be estimated, if it cannot be proved.
    pub estimate: bool,
}

impl Eval {
    /// Of a formula with no variable.
    pub fn new(formula: Formula) -> Self {
        Self { formula, at: Vec::new(), digits: None, exact: false, estimate: false }
    }
}

impl Request for Eval {
    /// One for each point, or one alone.
    type Answer = Vec<Answer>;

    fn check(&self) -> Result<()> {
        DIGITS.check_all(self.digits)?;
        check_points(&self.at)?;
        let free =
            self.formula.variables().first().map(String::as_str).filter(|_| self.at.is_empty());
        require(free.is_none(), || {
            message!(
                "{} has no value; give it one with {} or {}",
                free.unwrap_or_default(),
                option(Name::At),
                option(Name::Let)
            )
        })
    }

    fn run(&self, progress: Progress) -> Result<Vec<Answer>> {
        self.check()?;
        let calculator = Calculator::new(self.digits.unwrap_or(DEFAULT_DIGITS));
        let calculator = calculator.keep_fractions(self.exact).demand_proof(!self.estimate);
        let is_fraction = |part: &Number| matches!(part, Number::Exact(_));
        let checked = |answer: Answer| match !self.exact
            || (is_fraction(&answer.value) && answer.imaginary.iter().all(is_fraction))
        {
            true => Ok(answer),
            false => Err(Error::Unresolved(format!(
                "exact arithmetic yields no fraction for the value {answer}"
            ))),
        };
        if self.at.is_empty() {
            return Ok(vec![
                watched(progress, || calculator.evaluate(&self.formula)).and_then(checked)?,
            ]);
        }
        at_each(&self.at, progress, |point| {
            calculator.evaluate_at(&self.formula, point).and_then(checked)
        })
    }
}

impl Job for Eval {
    const NAME: &str = "eval";
    const ABOUT: &str = "The value of a formula, with proved digits";
    const SWEPT: &[Name] = &[Name::Let];
    const SETTINGS: &[Setting] = &[
        options::FORMULA,
        Setting::number(
            Name::At,
            "X,...",
            "Values of the variable: formulas, or ranges A..B or A..B:STEP",
        )
        .repeated(),
        options::LET,
        options::VARIABLE,
        options::DIGITS,
        Setting::switch(Name::Exact, "Give a fraction, or an error"),
        options::ESTIMATE,
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let typed = Typed::new(options)?;
        options.one_of(&[Name::Exact, Name::Estimate])?;
        let [exact, estimate] = [Name::Exact, Name::Estimate].map(|name| options.is_given(name));
        Ok(Self {
            formula: typed.formula()?,
            at: typed.points()?,
            digits: options.count(DIGITS)?,
            exact,
            estimate,
        })
    }

    fn has_picture(&self) -> bool {
        !self.at.is_empty()
    }

    fn report(&self, answers: Vec<Answer>) -> Report {
        let keys = (!self.at.is_empty()).then(|| {
            Keys::of_points(self.formula.variables().first().map_or("x", String::as_str), &self.at)
        });
        rows::report(
            &self.formula,
            keys,
            "value",
            &answers,
            if self.estimate { Shown::Guarantee } else { Shown::Digits },
        )
    }
}
