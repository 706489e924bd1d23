//! Expansions that have logarithms, exponentials or irrational powers: the terms of a germ.

use crate::error::{Error, Fault, Result};
use crate::exact::{Number, plus_multiple};
use crate::expansion::{FAR_OUT, GERM_BUDGET, Term, no_series};
use crate::germ::{self, Approach, Germ, Germs, Growth, Region, Scale};
use crate::goal::{Goal, Pass};
use crate::place::Place;
use crate::program::{Failure, Formula, Operator};
use crate::rug::Rational;
use crate::shape::joined;
use recwalk_precision::{Decimal, Guarantee};

/// The bits with which a coefficient is told from 0.
const ALLOWANCE: u32 = 512;

/// So many terms, or all if there are fewer.
fn first_terms(
    formula: &Formula,
    approach: &Approach,
    count: usize,
    bits: u32,
) -> std::result::Result<Vec<germ::Term>, Failure> {
    let enough = |_: &Germs, germ: Germ| {
        let terms =
            Some(germ.sure_terms()?).filter(|terms| terms.len() >= count || germ.rest.is_none());
        Ok(terms.ok_or(Fault::TooFewTerms)?.into_iter().take(count).collect())
    };
    let attempt = |length, budget| {
        Germs::new(Region::axis(FAR_OUT), length, bits)
            .with_budget(budget)
            .widest(formula, approach, enough)
    };
    [2 * count + 8, 3 * count + 64].into_iter().fold(
        attempt(count + 2, GERM_BUDGET),
        |outcome, length| match outcome {
            Err(Failure { fault: Fault::TooFewTerms, .. }) => attempt(length, 2),
            outcome => outcome,
        },
    )
}

fn closed_form(c: &Number) -> Option<Formula> {
    c.form()?.written()
}

/// The terms of the exponent in a `scale`. An imaginary power of X is one.
fn exponents(scale: &Scale) -> Vec<(Growth, Number)> {
    let [_, turning] = scale.power.parts();
    let wave =
        (!turning.is_zero()).then(|| (Growth::linear(), &turning * &Number::i(turning.bits())));
    scale.rates.iter().cloned().chain(wave).collect()
}

/// The rates that have no closed form. They are written in decimals, which must be settled like any others.
fn decimal_rates(scale: &Scale) -> impl Iterator<Item = Number> + use<> {
    exponents(scale).into_iter().map(|(_, rate)| rate).filter(|rate| closed_form(rate).is_none())
}

/// Writes scales in the variable of the user.
struct Writer {
    /// x − a, x or −x.
    base: Formula,
    /// X is the base to this power.
    sign: i32,
    digits: u32,
}

impl Writer {
    /// Exactly if that is possible, and otherwise to the digits.
    fn number(&self, c: &Number) -> Formula {
        let part = |x: &Number| {
            let rounded = Decimal::from_float(&x.ball(x.bits()).real().midpoint(), self.digits);
            Formula::from(
                rounded
                    .and_then(|x| recwalk_precision::parse_exact(&x.to_string()).ok())
                    .unwrap_or_default(),
            )
        };
        let [real, imaginary] = c.parts();
        closed_form(c)
            .unwrap_or_else(|| plus_multiple(&part(&real), &part(&imaginary), &Formula::i()))
    }

    fn growth(&self, Growth { power, logs }: &Growth) -> Formula {
        let raised = |x: Formula, r: &Rational| {
            if *r == 1 {
                x
            } else if r.is_zero() {
                1.into()
            } else {
                x.pow(r)
            }
        };
        let logarithm = raised(if self.sign > 0 { self.base.ln() } else { -self.base.ln() }, logs);
        joined(
            if self.sign > 0 { Operator::Multiply } else { Operator::Divide },
            &logarithm,
            &raised(self.base.clone(), power),
        )
    }

    /// All of a scale but its real power of X, and with `has_logs` its power of u.
    fn factor(&self, scale: &Scale, has_logs: bool) -> Option<Formula> {
        let exponent = exponents(scale).iter().fold(0.into(), |sum, (growth, g)| {
            plus_multiple(&sum, &self.number(g), &self.growth(growth))
        });
        let logs = self.growth(&Growth {
            power: 0.into(),
            logs: if has_logs { scale.logs.clone() } else { 0.into() },
        });
        Some(if exponent == 0.into() {
            logs
        } else {
            joined(Operator::Multiply, &logs, &exponent.exp())
        })
        .filter(|factor| *factor != 1.into())
    }
}

/// The first `count` terms by falling size. Those that are 0 are left out.
pub fn expand(formula: &Formula, about: &Place, count: usize, goal: &Goal) -> Result<Vec<Term>> {
    let x = Formula::variable(formula.first_variable().unwrap_or("x"));
    let (base, sign, side) = match about {
        Place::At(point) => (joined(Operator::Subtract, &x, point), -1, 1),
        Place::Infinity => (x, 1, 1),
        Place::MinusInfinity => (-x, 1, -1),
    };
    // ln x is −u at a point, and is not real at −∞.
    let is_log_power = |scale: &Scale| side > 0 && (sign > 0 || scale.logs.is_integer());
    let mut scales = Vec::new();
    let answers = goal.reach(|bits| {
        let working = bits + 64 + 4 * count.ilog2();
        let point = about.as_formula().map(|point| point.number(working)).transpose()?;
        let terms = first_terms(formula, &Approach { point, side }, count, working)
            .map_err(|failure| no_series(formula, about, &failure))?;
        let mut numbers = Vec::new();
        for germ::Term { coefficient, scale } in &terms {
            let power = &scale.power.parts()[0] * &Number::fraction(sign, working);
            let logs = if sign < 0 && is_log_power(scale) { scale.logs.clone() } else { 0.into() };
            let turns = if side < 0 { -&power } else { Number::fraction(logs, working) };
            let turn = Number::fraction(-1, working)
                .power(&turns)
                .map_err(|fault| Error::NotASeries(fault.predicate().into()))?;
            numbers.extend([coefficient * &turn, power]);
        }
        numbers.extend(terms.iter().flat_map(|term| decimal_rates(&term.scale)));
        scales = terms.into_iter().map(|term| term.scale).collect();
        Ok(Pass { numbers, guarantee: Guarantee::Proved, allowance: ALLOWANCE })
    })?;
    let writer = Writer { base, sign, digits: goal.digits };
    let term = |(scale, answers): (&Scale, &[crate::Answer])| {
        let power = if let crate::Number::Exact(power) = &answers[1].value {
            Some(power.clone())
        } else {
            None
        };
        Term {
            irrational_power: power.is_none().then(|| answers[1].clone()),
            log_power: if is_log_power(scale) { scale.logs.clone() } else { 0.into() },
            factor: writer.factor(scale, !is_log_power(scale)),
            ..Term::new(power.unwrap_or_default(), answers[0].clone())
        }
    };
    Ok(scales.iter().zip(answers.chunks(2)).map(term).collect())
}
