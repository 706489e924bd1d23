//! The request `invert`.

use super::options::{self, Typed, check_points};
use super::rows::{self, Keys, Shown};
use super::{DEFAULT_DIGITS, INTEGRAL_DIGITS, at_each, check_promise};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::request::error::require;
use crate::request::{Request, Result};
use recwalk_formula::{Answer, Calculator, Formula};
use recwalk_report::{Name, Report, message, option};

/// The inverse Laplace transform of a formula.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Invert {
    /// The transform.
    pub formula: Formula,
    /// The times, which are positive.
    pub at: Vec<Formula>,
    /// Up to 4,000. The default is 30.
    pub digits: Option<u32>,
    /// Whether what cannot be proved may be estimated.
    pub estimate: bool,
    /// Whether a table shows the bounds of a real result. It excludes an estimate.
    pub enclose: bool,
}

impl Invert {
    /// With the defaults.
    pub fn new(formula: Formula, at: Vec<Formula>) -> Self {
        Self { formula, at, digits: None, estimate: false, enclose: false }
    }
}

impl Request for Invert {
    /// One for each time.
    type Answer = Vec<Answer>;

    fn check(&self) -> Result<()> {
        check_promise(self.estimate, self.enclose)?;
        INTEGRAL_DIGITS.check_all(self.digits)?;
        require(!self.at.is_empty(), || message!("{} is needed", option(Name::At)))?;
        check_points(&self.at)?;
        let is_early = |t: &&Formula| t.as_fraction().is_some_and(|t| !t.is_positive());
        let early = self.at.iter().find(is_early).map(|t| rows::point(t).to_string());
        require(early.is_none(), || {
            format!("t must be positive, not {}", early.unwrap_or_default())
        })
    }

    fn run(&self, progress: Progress) -> Result<Vec<Answer>> {
        self.check()?;
        let calculator =
            Calculator::new(self.digits.unwrap_or(DEFAULT_DIGITS)).demand_proof(!self.estimate);
        at_each(&self.at, progress, calculator.inverter(&self.formula, &self.at))
    }
}

impl Job for Invert {
    const NAME: &str = "invert";
    const ABOUT: &str = "The inverse Laplace transform of a formula, with proved digits";
    const SWEPT: &[Name] = &[Name::Let];
    const SETTINGS: &[Setting] = &[
        options::FORMULA,
        Setting::number(Name::At, "T,...", "Positive times: formulas, or ranges A..B or A..B:STEP")
            .repeated()
            .required(),
        options::LET,
        options::VARIABLE,
        options::INTEGRAL_DIGITS,
        options::ESTIMATE,
        options::ENCLOSE,
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let typed = Typed::new(options)?;
        Ok(Self {
            formula: typed.formula()?,
            at: typed.points()?,
            digits: options.count(INTEGRAL_DIGITS)?,
            estimate: options.is_given(Name::Estimate),
            enclose: options.is_given(Name::Enclose),
        })
    }

    fn report(&self, answers: Vec<Answer>) -> Report {
        rows::report(
            &self.formula,
            Some(Keys::of_points("t", &self.at)),
            "value",
            &answers,
            Shown::of_proof(self.enclose),
        )
    }
}
