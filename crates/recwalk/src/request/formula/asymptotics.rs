//! The request `asymptotics`.

use super::options::{self, Typed};
use super::rows::{self, Column, Keys, Shown, double};
use super::{DEFAULT_DIGITS, INTEGRAL_DIGITS};
use crate::Progress;
use crate::front::{Job, Options, Setting};
use crate::request::{Count, Request, Result};
use recwalk_formula::{
    Answer, AsymptoticTerm, Ball, Calculator, ComplexBall, Formula, MAX_ASYMPTOTIC_TERMS, Number,
};
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Name, Report};

const TERMS: Count = Count::new(Name::Terms, 1, MAX_ASYMPTOTIC_TERMS as u64);
const DEFAULT_TERMS: u32 = 3;

/// The coefficients that a picture shows, and the most of its curves.
const DRAWN: usize = 60;
const MAX_CURVES: usize = 5;

/// The coefficient of zⁿ in a formula, as n → ∞.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Asymptotics {
    /// The generating function.
    pub formula: Formula,
    /// Up to 100. The default is 3.
    pub terms: Option<u32>,
    /// Up to 4,000. The default is 30.
    pub digits: Option<u32>,
    is_drawn: bool,
}

fn ball(x: &Answer) -> ComplexBall {
    ComplexBall::new((double(&x.value), x.imaginary.as_ref().map_or(0.0, double)), 128)
}

/// A column for each part of some numbers that one of them has.
fn parts(name: &str, numbers: &[&Answer]) -> Vec<Column> {
    let cell =
        |x: &Number| if let Number::Exact(x) = x { rows::power(x) } else { x.clone().into() };
    let imaginary =
        numbers.iter().map(|x| x.imaginary.as_ref().map_or(Cell::Whole(0), cell)).collect();
    let imaginary = numbers
        .iter()
        .any(|x| x.imaginary.is_some())
        .then(|| (format!("{name}_imaginary"), imaginary));
    [(name.into(), numbers.iter().map(|x| cell(&x.value)).collect())]
        .into_iter()
        .chain(imaginary)
        .collect()
}

impl Asymptotics {
    /// With the defaults.
    pub fn new(formula: Formula) -> Self {
        Self { formula, terms: None, digits: None, is_drawn: false }
    }

    /// The true coefficients over the sums of the first terms. Terms of one size are added together.
    fn panel(&self, terms: &[AsymptoticTerm]) -> Option<Panel> {
        let truth = self.formula.coefficients(0, DRAWN, 64).ok()?;
        let size = |term: &AsymptoticTerm| {
            (
                ball(&term.base).modulus().midpoint().to_f32(),
                term.power.value.clone(),
                term.log_power,
            )
        };
        let at = |term: &AsymptoticTerm, n: i64| {
            ball(&term.coefficient)
                * ball(&term.base).pow(n)
                * ComplexBall::new(n, 128).pow(ball(&term.power))
                * Ball::new(n, 128).ln().pow(term.log_power)
        };
        let ends = (1..=terms.len())
            .filter(|&k| terms.get(k).is_none_or(|next| size(next) != size(&terms[k - 1])));
        let curve = |panel: Panel, count: usize| {
            let point = |(power, c): &(crate::rug::Rational, ComplexBall)| {
                let n = power.numer().to_i64().filter(|&n| n >= 2 && !c.contains_zero())?;
                let sum = terms[..count]
                    .iter()
                    .fold(ComplexBall::new(0, 128), |sum, term| sum + at(term, n));
                (sum.size() > at(&terms[0], n).size() >> 30)
                    .then(|| (n as f64, (c / sum).real().midpoint().to_f64()))
            };
            panel.curve(
                Style::Points,
                &if count == 1 { "1 term".into() } else { format!("{count} terms") },
                truth.iter().filter_map(point),
            )
        };
        Some(ends.take(MAX_CURVES).fold(
            Panel::new(format!("{:#}", self.formula), "n", "coefficient over its first terms"),
            curve,
        ))
    }
}

impl Request for Asymptotics {
    /// By falling size.
    type Answer = Vec<AsymptoticTerm>;

    fn check(&self) -> Result<()> {
        TERMS.check_all(self.terms)?;
        INTEGRAL_DIGITS.check_all(self.digits)
    }

    fn run(&self, _: Progress) -> Result<Self::Answer> {
        self.check()?;
        let calculator = Calculator::new(self.digits.unwrap_or(DEFAULT_DIGITS));
        Ok(calculator.asymptotics(&self.formula, self.terms.unwrap_or(DEFAULT_TERMS) as usize)?)
    }
}

impl Job for Asymptotics {
    const NAME: &str = "asymptotics";
    const ABOUT: &str = "The coefficient of z^n in a formula as n grows, with proved digits";
    const SWEPT: &[Name] = &[Name::Let];
    const SETTINGS: &[Setting] = &[
        options::FORMULA,
        Setting::number(Name::Terms, "N", "Terms by falling size, 1 to 100 [default: 3]"),
        options::LET,
        options::VARIABLE,
        options::INTEGRAL_DIGITS,
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let (terms, digits) = (options.count(TERMS)?, options.count(INTEGRAL_DIGITS)?);
        Ok(Self {
            formula: Typed::new(options)?.formula()?,
            terms,
            digits,
            is_drawn: options.is_given(Name::Plot),
        })
    }

    fn report(&self, terms: Self::Answer) -> Report {
        let of = |name, part: fn(&AsymptoticTerm) -> &Answer| {
            parts(name, &Vec::from_iter(terms.iter().map(part)))
        };
        let logs = ("log_power".into(), terms.iter().map(|term| term.log_power.into()).collect());
        let before =
            [of("base", |term| &term.base), of("power", |term| &term.power), vec![logs]].concat();
        let keys = Keys { before, after: Vec::new(), abscissas: Vec::new() };
        let coefficients: Vec<_> = terms.iter().map(|term| term.coefficient.clone()).collect();
        let report =
            rows::report(&self.formula, Some(keys), "coefficient", &coefficients, Shown::Digits);
        report.with_panels(self.is_drawn.then(|| self.panel(&terms)).flatten())
    }
}
