//! Formulas on exact numbers, with the special values of the functions.

use super::Number;
use super::form::Form;
use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::functions::{Function, Identity, Nature, Place, by_rule};
use crate::program::{Algebra, Constant, Operator};
use crate::rug::{Integer, Rational};
use std::cmp::Ordering;

/// The algebra of [`Number`], at so many bits.
#[derive(Clone, Copy)]
pub struct Numbers(pub u32);

/// Γ and ψ are computed exactly up to here.
const MAX_FACTORIAL: u32 = 20_000;

impl Algebra for Numbers {
    type Value = Number;

    fn fraction(&self, x: &Rational) -> Number {
        Number::fraction(x, self.0)
    }

    fn constant(&self, constant: Constant) -> Number {
        Number::constant(constant, self.0)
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
        if let Some(value) = self.special_value(function, arguments) {
            return Ok(value);
        }
        let (x, ball) = (arguments[arguments.len() - 1], function.on_numbers(arguments, self.0));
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
        if !ball.is_finite() && is_singular(function, x) {
            return Err(pole(arguments));
        }
        let is_positive = Number::inexact(ball.clone()).sign().map(Ordering::is_gt);
        Ok(Number::new(
            ball,
            form.or_else(|| Some(Form::opaque(Some(function), forms?, is_positive))),
        ))
    }
}

fn pole(arguments: &[&Number]) -> Fault {
    let all: Vec<_> = arguments.iter().map(ToString::to_string).collect();
    Fault::Infinite(format!("has a pole or is infinite at {}", all.join(", ")))
}

/// Whether `function` has a pole or a branch point at x, as far as its rules tell.
fn is_singular(function: Function, x: &Number) -> bool {
    let Some(whole) = x.as_whole() else { return false };
    let names_it = |identity: &Identity| match identity.place {
        Place::At(point) => whole == i64::from(point),
        Place::Pole => whole <= 0,
        Place::Singular => whole.abs() == 1,
        _ => false,
    };
    let is_logarithm = function.name() == "log" || function.name() == "loggamma";
    function.definition().rules.iter().any(names_it) || (is_logarithm && whole <= 0)
}

impl Numbers {
    pub fn of(self, name: &str, x: &Number) -> Outcome<Number> {
        self.call(Function::known(name), &[x])
    }

    fn number(self, x: impl Into<Rational>) -> Number {
        Number::fraction(x, self.0)
    }

    fn special_value(self, function: Function, arguments: &[&Number]) -> Option<Number> {
        let x = arguments[arguments.len() - 1];
        match function.name() {
            "sin" => self.sine(x.form()?.over_pi()?),
            "cos" => self.sine(x.form()?.over_pi()? + Rational::from((1, 2))),
            "asin" => self.angle(function, "sin", x),
            "acos" => self.angle(function, "cos", x),
            "atan" => self.angle(function, "tan", x),
            "gamma" => self.gamma(x.as_fraction()?),
            "beta" => self.beta(arguments[0], x).or_else(|| self.beta(x, arguments[0])),
            "rgamma" => x.as_whole().filter(|&n| n <= 0).map(|_| self.number(0)),
            "digamma" => {
                let n = u32::try_from(x.as_whole()?)
                    .ok()
                    .filter(|n| (1..=MAX_FACTORIAL).contains(n))?;
                let harmonic: Rational = (1..n).map(|k| Rational::from((1, k))).sum();
                Some(&self.number(harmonic) - &self.constant(Constant::Euler))
            }
            "abs" => Some(if x.sign()?.is_lt() { -x } else { x.clone() }),
            "sign" => Some(self.number(x.sign()? as i32)),
            "floor" => Some(self.number(x.as_fraction()?.clone().floor())),
            "min" => Some(arguments[usize::from((arguments[0] - x).sign()?.is_gt())].clone()),
            "max" => Some(arguments[usize::from((arguments[0] - x).sign()?.is_lt())].clone()),
            _ => None,
        }
    }

    /// sin πr, if its square is a fraction.
    fn sine(self, r: Rational) -> Option<Number> {
        let twelfths = Some(r * 12u32).filter(Rational::is_integer)?.numer().mod_u(24);
        let quarters = match (twelfths % 12).min(12 - twelfths % 12) {
            0 => 0,
            k @ 2..=4 => k - 1,
            6 => 4,
            _ => return None,
        };
        let root = self.number((quarters, 4)).power(&self.number((1, 2))).ok()?;
        Some(if twelfths > 12 { -&root } else { root })
    }

    /// The multiple of π/12 at which the function `direct` is x, if that is the value of its `inverse`.
    fn angle(self, inverse: Function, direct: &str, x: &Number) -> Option<Number> {
        let twelfths = inverse.on_numbers(&[x], 64) * 12 / Ball::pi(64);
        let whole = twelfths.real().midpoint().to_integer()?;
        // On their principal ranges these functions take no value twice, and −π/2 is no value of the tangent.
        ((twelfths - &whole).size().log2() < -20.0).then_some(())?;
        let angle = &self.constant(Constant::Pi) * &self.number((whole, 12));
        (&self.of(direct, &angle).ok()? - x).is_zero().then_some(angle)
    }

    /// B(n, x) = (n − 1)!/(x (x + 1) ⋯ (x + n − 1)) for whole numbers, also where Γ(x) has a pole.
    fn beta(self, n: &Number, x: &Number) -> Option<Number> {
        let (n, x) =
            (n.as_whole().filter(|&n| (1..=MAX_FACTORIAL.into()).contains(&n))?, x.as_whole()?);
        let divisor = (Integer::from(x) + n - 1u32).binomial(n as u32) * n;
        (!divisor.is_zero()).then(|| self.number((1, divisor)))
    }

    /// Γ at whole numbers and halves.
    fn gamma(self, x: &Rational) -> Option<Number> {
        let twice = Some(x.clone() * 2u32).filter(Rational::is_integer)?.numer().to_i32()?;
        let factorial = |n: u32| (n <= MAX_FACTORIAL).then(|| Integer::from(Integer::factorial(n)));
        if twice % 2 == 0 {
            return Some(self.number(factorial(u32::try_from(twice / 2 - 1).ok()?)?));
        }
        // Γ(n + ½) = (2n)! √π/(4ⁿ n!), and Γ(½ − n) Γ(½ + n) = (−1)ⁿ π.
        let n = twice.div_euclid(2).unsigned_abs();
        let ratio = Rational::from((factorial(2 * n)?, factorial(n)? << (2 * n)));
        let ratio = if twice > 0 { ratio } else { ratio.recip() * if n % 2 == 0 { 1 } else { -1 } };
        Some(&self.number(ratio) * &self.constant(Constant::Pi).power(&self.number((1, 2))).ok()?)
    }
}
