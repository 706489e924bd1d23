//! The request `expand`.

use super::options::{self, Typed};
use super::rows::{self, Keys, Shown};
use super::{DEFAULT_DIGITS, DIGITS};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::request::error::require;
use crate::request::guess::{GUESS, guessed, recurrence_report, terms_or_default};
use crate::request::{Count, Error, Request, Result};
use crate::rug::Rational;
use recwalk_formula::{Answer, Calculator, Formula, MAX_TERMS, Number, Place, Term};
use recwalk_report::{Cell, Name, Report, message, option};
use recwalk_series::{GuessedRecurrence, Series};

const TERMS: Count = Count::new(Name::Terms, 1, MAX_TERMS as u64);

/// The expansion of a formula in powers, logarithms and exponentials.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expand {
    /// The formula.
    pub formula: Formula,
    /// The default is 0.
    pub about: Option<Place>,
    /// Up to 10,000. The default is 10, or 200 for a guess.
    pub terms: Option<u32>,
    /// Guess a recurrence from the terms, and give that.
    pub guess: bool,
    /// Of the coefficients that are not fractions: up to 100,000. The default is 30.
    pub digits: Option<u32>,
}

/// What [`Expand`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExpandRows {
    /// From the leading power.
    Terms(Vec<Term>),
    /// It holds for every term, and is not proved. Its index is the power, or minus that about infinity.
    Recurrence(GuessedRecurrence),
}

impl Expand {
    /// With the defaults.
    pub fn new(formula: Formula) -> Self {
        Self { formula, about: None, terms: None, guess: false, digits: None }
    }

    fn terms(&self) -> u32 {
        terms_or_default(self.terms, self.guess)
    }
}

/// The terms as a series of fractions with whole powers, which rise or with `is_falling` fall.
fn as_series(terms: Vec<Term>, is_falling: bool) -> Option<Series<Rational>> {
    terms.iter().all(Term::is_plain).then_some(())?;
    let first = terms.first()?.power.numer().to_i64()?;
    let fraction = |term: Term| match term.coefficient {
        Answer { value: Number::Exact(x), imaginary: None, .. } if term.power.is_integer() => {
            Some(x)
        }
        _ => None,
    };
    let fractions: Vec<_> = terms.into_iter().map(fraction).collect::<Option<_>>()?;
    let order = fractions.len() as i64;
    Some(Series::new(fractions, order).shift(if is_falling { -first } else { first }))
}

impl Request for Expand {
    type Answer = ExpandRows;

    fn check(&self) -> Result<()> {
        TERMS.check(self.terms())?;
        DIGITS.check_all(self.digits)
    }

    fn run(&self, _: Progress) -> Result<ExpandRows> {
        self.check()?;
        let about = self.about.clone().unwrap_or(Place::At(Rational::new().into()));
        let calculator = Calculator::new(self.digits.unwrap_or(DEFAULT_DIGITS));
        let terms = calculator.expand(&self.formula, &about, self.terms() as usize)?;
        if !self.guess {
            return Ok(ExpandRows::Terms(terms));
        }
        let series = as_series(terms, !matches!(about, Place::At(_))).ok_or_else(|| {
            Error::refused("a guess needs whole powers and fractions; divide by the leading term")
        })?;
        guessed(&series).map(ExpandRows::Recurrence)
    }
}

impl Job for Expand {
    const NAME: &str = "expand";
    const ABOUT: &str =
        "The expansion of a formula from above a point, in fractions or with proved digits";
    const SWEPT: &[Name] = &[Name::Let];
    const SETTINGS: &[Setting] = &[
        options::FORMULA,
        Setting::number(
            Name::Terms,
            "N",
            "Terms from the leading one, 1 to 10000 [default: 10, or 200 for a guess]",
        ),
        Setting::number(Name::About, "X", "The point: a formula, inf or -inf [default: 0]"),
        GUESS,
        options::LET,
        options::VARIABLE,
        options::DIGITS,
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let (typed, guess) = (Typed::new(options)?, options.is_given(Name::Guess));
        require(!(guess && options.is_given(Name::Plot)), || {
            message!("only coefficients go with {}", option(Name::Plot))
        })?;
        Ok(Self {
            formula: typed.formula()?,
            about: typed.place(Name::About)?,
            terms: options.count(TERMS)?,
            guess,
            digits: options.count(DIGITS)?,
        })
    }

    fn report(&self, answer: ExpandRows) -> Report {
        let terms = match answer {
            ExpandRows::Recurrence(rule) => return recurrence_report(&rule, self.terms()),
            ExpandRows::Terms(terms) => terms,
        };
        let power = |term: &Term| {
            term.irrational_power
                .as_ref()
                .map_or(rows::power(&term.power), |power| power.value.clone().into())
        };
        let height = |term: &Term| {
            term.power.to_f64()
                + term.irrational_power.as_ref().map_or(0.0, |power| rows::double(&power.value))
        };
        let column = |name: &str, cell: &dyn Fn(&Term) -> Cell| {
            (name.to_owned(), terms.iter().map(cell).collect())
        };
        let mut keys = Keys {
            before: vec![column("power", &power)],
            after: Vec::new(),
            abscissas: terms.iter().map(height).collect(),
        };
        if terms.iter().any(|term| !term.log_power.is_zero()) {
            keys.before.push(column("log_power", &|term| rows::power(&term.log_power)));
        }
        if terms.iter().any(|term| term.factor.is_some()) {
            keys.after.push(column("factor", &|term| {
                term.factor.as_ref().map_or("1".into(), |factor| Cell::Foreign(factor.to_string()))
            }));
        }
        let answers: Vec<_> = terms.into_iter().map(|term| term.coefficient).collect();
        rows::report(&self.formula, Some(keys), "coefficient", &answers, Shown::Digits)
    }
}
