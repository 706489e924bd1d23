//! The request `integrate`.

use super::options::{self, Typed};
use super::rows::{self, Shown};
use super::{DEFAULT_DIGITS, INTEGRAL_DIGITS, check_promise, watched};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::request::{Request, Result};
use recwalk_formula::{Answer, Calculator, Formula, Place};
use recwalk_report::{Name, Report};

/// The integral of a formula along a straight path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integrate {
    /// The integrand.
    pub formula: Formula,
    /// Where the range starts.
    pub from: Place,
    /// Where it ends.
    pub to: Place,
    /// Up to 4,000. The default is 30.
    pub digits: Option<u32>,
    /// Whether what cannot be proved may be estimated.
    pub estimate: bool,
    /// Whether a table shows the bounds of a real result. It excludes an estimate.
    pub enclose: bool,
}

impl Integrate {
    /// With the defaults.
    pub fn new(formula: Formula, from: Place, to: Place) -> Self {
        Self { formula, from, to, digits: None, estimate: false, enclose: false }
    }
}

impl Request for Integrate {
    type Answer = Answer;

    fn check(&self) -> Result<()> {
        check_promise(self.estimate, self.enclose)?;
        INTEGRAL_DIGITS.check_all(self.digits)
    }

    fn run(&self, progress: Progress) -> Result<Answer> {
        self.check()?;
        let calculator =
            Calculator::new(self.digits.unwrap_or(DEFAULT_DIGITS)).demand_proof(!self.estimate);
        Ok(watched(progress, || calculator.integrate(&self.formula, &self.from, &self.to))?)
    }
}

impl Job for Integrate {
    const NAME: &str = "integrate";
    const ABOUT: &str = "The integral of a formula, with proved digits";
    const SWEPT: &[Name] = &[Name::Let];
    const SETTINGS: &[Setting] = &[
        options::FORMULA,
        Setting::number(Name::From, "A", "Where the range starts: a formula, inf or -inf")
            .required(),
        Setting::number(Name::To, "B", "Where it ends").required(),
        options::LET,
        options::VARIABLE,
        options::INTEGRAL_DIGITS,
        options::ESTIMATE,
        options::ENCLOSE,
        Setting::PLOT,
    ];

    fn has_picture(&self) -> bool {
        false
    }

    fn from_options(options: &Options) -> Result<Self> {
        let typed = Typed::new(options)?;
        let end = |name| typed.place(name)?.ok_or_else(|| options.missing(name));
        Ok(Self {
            formula: typed.formula()?,
            from: end(Name::From)?,
            to: end(Name::To)?,
            digits: options.count(INTEGRAL_DIGITS)?,
            estimate: options.is_given(Name::Estimate),
            enclose: options.is_given(Name::Enclose),
        })
    }

    fn report(&self, answer: Answer) -> Report {
        rows::report(&self.formula, None, "value", &[answer], Shown::of_proof(self.enclose))
    }
}
