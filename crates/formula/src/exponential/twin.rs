//! A formula whose sums cancel to all orders at infinity, written so that they do not.
//!
//! Each part is εⁿ S(x, ε), for an exponential ε and an S that is analytic at ε = 0. If S(x, 0) is 0, then S/ε is the mean of
//! ∂S/∂ε at θε over 0 ≤ θ ≤ 1. With a ball for θ, that formula holds the mean: on balls, and as a germ.

use super::vanishes;
use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::germ::{Approach, Germ, Germs, Region};
use crate::given::Given;
use crate::program::{Algebra, Constant, Formula, Function, Operator, Step};
use crate::rug::Rational;
use crate::shape::joined;
use std::cell::Cell;

const EPSILON: &str = "#";
const NO_TWIN: Fault = Fault::NoRule("is not analytic in its exponential");

/// The most powers of ε that cancel in one sum.
const MAX_CANCELLED: u32 = 4;

/// n and S.
type Part = (i32, Formula);

struct Parts {
    /// ε = exp(−`rate`·x^`power`).
    rate: Rational,
    power: Rational,
    x: Formula,
    has_cancelled: Cell<bool>,
}

fn germ(formula: &Formula, length: usize) -> Option<Germ> {
    Germs::new(Region::axis(4.0), length, 128)
        .widest(formula, &Approach::INFINITY, |_, germ| Ok(germ))
        .ok()
}

/// p and c, if it grows like c·xᵖ for fractions.
fn growth(exponent: &Formula) -> Option<(Rational, Rational)> {
    let first = germ(exponent, 3)?.terms.into_iter().next()?;
    let growth = first
        .scale
        .as_growth()
        .filter(|growth| growth.power.is_positive() && growth.logs.is_zero())?;
    Some((growth.power, first.coefficient.as_fraction()?.clone()))
}

fn at_zero(body: &Formula) -> Formula {
    body.with(EPSILON, 0).rewritten(|builder, _, copy| match *builder.step(copy) {
        Step::Binary(operator, [a, b]) => builder.simplified(operator, a, b),
        _ => copy,
    })
}

impl Parts {
    /// As S alone.
    fn level(&self, (n, body): &Part) -> Outcome<Formula> {
        match n {
            ..0 => Err(NO_TWIN),
            0 => Ok(body.clone()),
            _ => Ok((0..*n).fold(body.clone(), |body, _| {
                joined(Operator::Multiply, &body, &Formula::variable(EPSILON))
            })),
        }
    }

    fn sum(&self, operator: Operator, a: &Part, b: &Part) -> Outcome<Part> {
        let mut n = a.0.min(b.0);
        let mut body = joined(
            operator,
            &self.level(&(a.0 - n, a.1.clone()))?,
            &self.level(&(b.0 - n, b.1.clone()))?,
        );
        for _ in 0..MAX_CANCELLED {
            if !(body.has(EPSILON) && vanishes(&at_zero(&body))) {
                break;
            }
            let theta = Given::loose(Ball::new(0, 64).union(&Ball::new(1, 64)).into());
            (n, body) = (
                n + 1,
                body.slope(EPSILON)
                    .ok_or(NO_TWIN)?
                    .with(EPSILON, theta * Formula::variable(EPSILON)),
            );
            self.has_cancelled.set(true);
        }
        Ok(if !body.has(EPSILON) && vanishes(&body) { (0, 0.into()) } else { (n, body) })
    }

    /// The path from 0 to ε must not cross a cut.
    fn is_safe(x: &Formula) -> Outcome<()> {
        (!x.has(EPSILON) || x.is_plainly_real()).then_some(()).ok_or(NO_TWIN)
    }
}

impl Algebra for Parts {
    type Value = Part;

    fn fraction(&self, x: &Rational) -> Part {
        (0, x.into())
    }

    fn constant(&self, constant: Constant) -> Part {
        (0, Formula::built(|builder| builder.push(Step::Constant(constant))))
    }

    fn negated(&self, (n, body): &Part) -> Outcome<Part> {
        Ok((*n, -body))
    }

    fn binary(&self, operator: Operator, a: &Part, b: &Part) -> Outcome<Part> {
        /// Each step copies its operands.
        const MAX_STEPS: usize = 2_000;
        (a.1.steps.len() + b.1.steps.len() <= MAX_STEPS && a.0.abs() + b.0.abs() <= 64)
            .then_some(())
            .ok_or(Fault::TooLarge)?;
        match operator {
            Operator::Add | Operator::Subtract => self.sum(operator, a, b),
            Operator::Multiply => Ok((a.0 + b.0, joined(operator, &a.1, &b.1))),
            Operator::Divide => Ok((a.0 - b.0, joined(operator, &a.1, &b.1))),
            Operator::Power => {
                let exponent = self.level(b)?;
                let n = exponent
                    .as_fraction()
                    .map_or((a.0 == 0).then(Rational::new), |r| Some(r.clone() * a.0));
                if !exponent.steps[exponent.root()].is_whole() {
                    Self::is_safe(&a.1)?;
                }
                Ok((
                    n.filter(Rational::is_integer)
                        .and_then(|n| n.numer().to_i8())
                        .ok_or(NO_TWIN)?
                        .into(),
                    a.1.pow(exponent),
                ))
            }
        }
    }

    fn call(&self, function: Function, arguments: &[&Part]) -> Outcome<Part> {
        let bodies: Vec<_> = arguments.iter().map(|x| self.level(x)).collect::<Outcome<_>>()?;
        let x = &bodies[bodies.len() - 1];
        if function == Function::EXP
            && let Some((_, rate)) = growth(&at_zero(x)).filter(|growth| growth.0 == self.power)
        {
            let n = (-rate.clone() / &self.rate).numer().to_i8().ok_or(NO_TWIN)?;
            let rest = self.sum(
                Operator::Add,
                arguments[0],
                &(0, Formula::from(self.rate.clone() * n) * self.x.pow(&self.power)),
            )?;
            let rest = self.level(&rest)?;
            return Ok((n.into(), if rest == 0.into() { 1.into() } else { rest.exp() }));
        } else if !function.definition().cuts.is_empty() {
            Self::is_safe(x)?;
        }
        let call = Formula::built(|builder| {
            let arguments: Vec<_> = bodies.iter().map(|x| builder.include(x)).collect();
            builder.call(function, &arguments)
        });
        Ok((0, call))
    }
}

/// A formula that holds this one for x > 1, if that has a sum which cancels to all orders as x → ∞.
pub fn twin(formula: &Formula) -> Option<Formula> {
    let name =
        formula.first_variable().filter(|_| formula.has_exponential() && !formula.binds())?;
    let is_piecewise =
        |step: &Step| matches!(step, Step::Call(function, _) if function.is_piecewise());
    (!formula.steps.iter().any(is_piecewise)
        && germ(formula, 4).is_none_or(|germ| {
            germ.sure_terms().unwrap_or_default().iter().all(|term| term.coefficient.may_be_zero())
        }))
    .then_some(())?;
    let opened = formula.with_open_exponentials(crate::sum::rises);
    let exponent = |step: &Step| {
        if let Step::Call(Function::EXP, x) = step { growth(&opened.part(x[0])) } else { None }
    };
    let growths: Vec<_> = opened.steps.iter().filter_map(exponent).collect();
    let power = growths.iter().map(|growth| &growth.0).max()?.clone();
    let divisor = |a: Rational, b: Rational| {
        Rational::from((a.numer().clone().gcd(b.numer()), a.denom().clone().lcm(b.denom())))
    };
    let rate = growths
        .into_iter()
        .filter(|growth| growth.0 == power)
        .map(|growth| growth.1.abs())
        .reduce(divisor)?;

    let parts = Parts { rate, power, x: Formula::variable(name), has_cancelled: Cell::new(false) };
    let (n, body) = opened
        .run(&parts, &[&(0, parts.x.clone())], &[])
        .ok()
        .filter(|_| parts.has_cancelled.get())?;
    let exponent = Formula::from(-parts.rate) * parts.x.pow(parts.power);
    Some(
        (body.with_cancelled_erfcx().with(EPSILON, exponent.exp()) * (n * exponent).exp())
            .in_variable(name),
    )
}
