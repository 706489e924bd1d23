//! Formulas on exact numbers.

use super::form::{Atom, Form};
use super::number::Number;
use crate::error::{Fault, Outcome};
use crate::functions::{Nature, by_rule};
use crate::given::Given;
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator};
use crate::rug::Rational;
use std::cmp::Ordering;

/// The algebra of [`Number`], at so many bits.
#[derive(Clone, Copy)]
pub struct Numbers(pub u32);

impl Algebra for Numbers {
    type Value = Number;

    fn fraction(&self, x: &Rational) -> Number {
        Number::fraction(x, self.0)
    }

    fn constant(&self, constant: Constant) -> Number {
        match constant {
            Constant::Pi => Number::pi(self.0),
            Constant::E => Number::e(self.0),
            Constant::I => Number::i(self.0),
            Constant::Euler => Number::euler(self.0),
            Constant::Given(given) => given.value.at_bits(self.0),
        }
    }

    fn negated(&self, a: &Number) -> Outcome<Number> {
        Ok(-a)
    }

    fn binary(&self, operator: Operator, a: &Number, b: &Number) -> Outcome<Number> {
        match operator {
            Operator::Add => Ok(a + b),
            Operator::Subtract => Ok(a - b),
            Operator::Multiply => Ok(a * b),
            Operator::Divide => a.over(b),
            Operator::Power => a.power(b),
        }
    }

    fn call(&self, function: Function, arguments: &[&Number]) -> Outcome<Number> {
        recwalk_precision::stop::checkpoint();
        if let Some(demand) = (function.definition().refuses)(arguments) {
            return Err(Fault::Infinite(demand.into()));
        } else if let Some(value) = (function.definition().exact)(arguments, self.0) {
            return Ok(value);
        }
        let ball = function.on_numbers(arguments, self.0);
        let forms: Option<Vec<Form>> =
            arguments.iter().map(|x| Some(x.form()?.into_owned())).collect();
        let form = match (function.definition().nature, &forms) {
            (Nature::Same(rule), Some(_)) => match by_rule(self, rule, arguments) {
                Ok(value) if value.as_fraction().is_some() => return Ok(value),
                Ok(value) => value.form().map(|form| form.into_owned()),
                Err(_) if !ball.is_finite() => return Err(pole(arguments)),
                Err(_) => None,
            },
            (Nature::Exp, Some(forms)) => forms[0].exp(),
            (Nature::Log, Some(forms)) => forms[0].log(),
            _ => None,
        };
        if !ball.is_finite()
            && function.definition().is_infinite.is_some_and(|is_infinite| is_infinite(arguments))
        {
            return Err(pole(arguments));
        }
        let is_positive = Number::inexact(ball.clone()).sign().map(Ordering::is_gt);
        Ok(Number::new(
            ball,
            form.or_else(|| Some(Form::opaque(Some(function), forms?, is_positive))),
        ))
    }

    fn bound(&self, formula: &Formula, id: Id, operands: &[&Number]) -> Outcome<Number> {
        let whole =
            formula.opened_with(id, |k| Given::formula(operands[k], &formula.budget())).closed();
        let value = whole.of_binder(self.0).map_err(Fault::Inner)?;
        if value.form().is_some() {
            return Ok(value);
        }
        // A form lets it cancel against itself. The listing of its steps names it, unless a given number is among them.
        Ok(match value.sign().filter(|sign| sign.is_ne()) {
            None => value,
            Some(_) if whole.given().is_some() => Given::new(&value, &formula.budget()).value,
            Some(sign) => {
                let modulus = Form::atom(Atom::Bound(format!("{whole:?}").into()));
                Number::new(value.ball(self.0), Some(modulus.scaled(&(sign as i32).into())))
            }
        })
    }
}

fn pole(arguments: &[&Number]) -> Fault {
    let all: Vec<_> = arguments.iter().map(ToString::to_string).collect();
    Fault::Infinite(format!("has a pole or is infinite at {}", all.join(", ")))
}

impl Numbers {
    pub fn of(self, function: Function, x: &Number) -> Outcome<Number> {
        self.call(function, &[x])
    }
}
