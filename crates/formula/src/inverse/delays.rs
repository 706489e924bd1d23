//! A transform as a sum of delayed terms e^(−τs) F(s).
//!
//! A quotient is expanded as a geometric series. Only the terms up to a horizon are formed, since the later
//! ones have not begun at t.

use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::exponential::{MAX_TERMS, Sum, Sums, compare, vanishes};
use crate::functions::{Nature, by_rule};
use crate::given::Given;
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The largest whole power of a delayed sum.
const MAX_POWER: i32 = 64;

const ENTANGLED: Fault = Fault::NoRule("has a delay inside a function");

pub struct Delayed {
    /// The delays, rising, with their factors.
    pub terms: Vec<(Number, Formula)>,
    /// Terms were left out. They vanish at t if these grow at most like a power of s,
    pub factors: Vec<Formula>,
    /// and if these are bounded, so that the geometric and exponential series converge far to the right.
    pub ratios: Vec<Formula>,
}

/// A part with no delay.
#[derive(Clone, Copy)]
struct Plain {
    whole: Id,
    /// It is slope·s + rest, with a constant slope.
    slope: Id,
    rest: Id,
    is_constant: bool,
}

#[derive(Clone)]
enum Value {
    Plain(Plain),
    Sum(Sum),
}

/// Series in ω = e⁻ˢ, and whether the transform has had its exponentials opened.
struct Delays(Sums, bool);

impl std::ops::Deref for Delays {
    type Target = Sums;

    fn deref(&self) -> &Sums {
        &self.0
    }
}

impl Delays {
    fn opaque(&self, step: Step, is_constant: bool) -> Value {
        let whole = self.builder.borrow_mut().push(step);
        Value::Plain(Plain { whole, slope: self.whole(0), rest: whole, is_constant })
    }

    fn lifted(&self, a: &Value) -> Sum {
        match a {
            Value::Plain(plain) => {
                self.single(Number::fraction(0, self.horizon.bits()), plain.whole)
            }
            Value::Sum(sum) => sum.clone(),
        }
    }

    /// A sum of which a series may be formed. Every term must be bounded, and those that were left out cannot be looked at.
    fn finite(&self, a: &Value) -> Outcome<Sum> {
        let a = self.trimmed(self.lifted(a));
        a.until.is_none().then_some(a).ok_or(Fault::NoRule(
            "has an endless series of delays inside it; write it as one fraction",
        ))
    }

    /// exp a, where only the first term of a may have no delay.
    fn exp(&self, a: &Value) -> Outcome<Sum> {
        let (first, mut later) = self.split(&self.finite(a)?).ok_or(ENTANGLED)?;
        later.terms.retain(|term| !vanishes(&self.formula(term.1)));
        let (exponent, s) = (self.formula(first), self.builder.borrow_mut().only_variable());
        let slope = exponent.first_variable().map_or(0.into(), |name| exponent.with(name, 1));
        let factor = match slope.number(self.horizon.bits()) {
            Ok(rate) if rate.is_real() && vanishes(&(&exponent - &slope * self.formula(s))) => {
                self.single(-&rate, self.whole(1))
            }
            _ => self.lifted(&self.without_hidden_delay(Step::Call(Function::EXP, vec![first]))),
        };
        self.product(&factor, &self.by_ratios(&later, |_| self.whole(1))?)
    }

    /// Asks that f be analytic, and grow at most like a power, on a disc of a fixed size about the `centre`. Its series in the delays
    /// then converges far to the right.
    fn require_analytic(&self, f: &Formula, centre: Id) -> Outcome<()> {
        const RADIUS: f64 = 1.0 / 64.0;
        let (centre, disc) =
            (self.formula(centre), ComplexBall::new(0, 64).widened(&Ball::new(RADIUS, 64)));
        if !centre.variables.is_empty() {
            let around = self.include(&f.with("#", centre + Given::loose(disc)));
            self.factors.borrow_mut().push(around);
            return Ok(());
        }
        let f = crate::balls::Compiled::new(f).map_err(Fault::Inner)?;
        let image = (disc + centre.number(64).map_err(Fault::Inner)?.ball(64))
            .analytic_image(false, |z| f.at(z));
        image
            .is_finite()
            .then_some(())
            .ok_or(Fault::NoRule("has a delay beside a singular point or a cut"))
    }

    /// The same sum, if its logarithm is that of its first term plus a series.
    fn off_the_cut(&self, x: Sum) -> Outcome<Sum> {
        let first = self.formula(x.terms.first().ok_or(Fault::TooFewTerms)?.1);
        let (disc, one) = (
            Given::loose(ComplexBall::new(1, 64).widened(&Ball::new(1.0 / 64.0, 64))),
            self.whole(1),
        );
        if first.variables.is_empty() {
            self.require_analytic(&(first * Formula::variable("#")).ln(), one)?;
        } else {
            let around = self.include(&(first * disc).ln());
            self.factors.borrow_mut().push(around);
        }
        Ok(x)
    }

    fn of_delayed(&self, function: Function, parameters: &[Id], x: &Value) -> Outcome<Sum> {
        let x = self.finite(x)?;
        if function == Function::LOG && x.terms.first().is_some_and(|first| first.0.is_zero()) {
            return self.logarithm(&self.off_the_cut(x)?);
        }
        let (f, (centre, small)) =
            (self.function(function, parameters, "#"), self.split(&x).ok_or(ENTANGLED)?);
        self.require_analytic(&f, centre)?;
        self.taylor(&f, "#", centre, &small)
    }

    /// A function that falls like e^(−τs), as erfc √s and E₁(s) do, is that delay times the rest.
    fn without_hidden_delay(&self, step: Step) -> Value {
        let whole = self.builder.borrow_mut().push(step.clone());
        let part = self.builder.borrow().finish(whole);
        let Some(delay) = super::far::exponential_rate(&part) else {
            return self.opaque(step, false);
        };
        let mut builder = self.builder.borrow_mut();
        let (s, rate) = (builder.only_variable(), builder.fraction(&delay));
        let exponent = builder.binary(Operator::Multiply, rate, s);
        let advance = builder.call(Function::EXP, &[exponent]);
        let factor = builder.binary(Operator::Multiply, advance, whole);
        Value::Sum(self.single(Number::fraction(delay, self.horizon.bits()), factor))
    }

    fn plain(&self, operator: Operator, a: Plain, b: Plain) -> Value {
        let whole = self.builder.borrow_mut().binary(operator, a.whole, b.whole);
        let both = |a: [Id; 2], b: [Id; 2]| [0, 1].map(|k| self.joined(operator, a[k], b[k]));
        let [slope, rest] = match operator {
            Operator::Add | Operator::Subtract => both([a.slope, a.rest], [b.slope, b.rest]),
            Operator::Multiply | Operator::Divide if b.is_constant => {
                both([a.slope, a.rest], [b.whole; 2])
            }
            Operator::Multiply if a.is_constant => both([a.whole; 2], [b.slope, b.rest]),
            _ => [self.whole(0), whole],
        };
        Value::Plain(Plain { whole, slope, rest, is_constant: a.is_constant && b.is_constant })
    }
}

impl Algebra for Delays {
    type Value = Value;

    fn fraction(&self, x: &Rational) -> Value {
        self.opaque(Step::Fraction(x.clone()), true)
    }

    fn constant(&self, constant: Constant) -> Value {
        self.opaque(Step::Constant(constant), true)
    }

    fn negated(&self, a: &Value) -> Outcome<Value> {
        self.binary(Operator::Multiply, &self.fraction(&(-1).into()), a)
    }

    fn binary(&self, operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
        let sum = match (operator, a, b) {
            (Operator::Power, Value::Plain(base), Value::Plain(x))
                if base.is_constant && !self.is(x.slope, 0) =>
            {
                return by_rule(self, "exp(x*log(a))", &[a, b]);
            }
            (_, Value::Plain(a), Value::Plain(b)) => return Ok(self.plain(operator, *a, *b)),
            (Operator::Subtract, ..) => return self.binary(Operator::Add, a, &self.negated(b)?),
            (Operator::Add, ..) => self.plus(self.lifted(a), self.lifted(b)),
            (Operator::Multiply, ..) => self.product(&self.lifted(a), &self.lifted(b)),
            (Operator::Divide, ..) => self.product(&self.lifted(a), &self.recip(&self.finite(b)?)?),
            (Operator::Power, _, Value::Plain(r)) if r.is_constant => {
                self.raised(&self.off_the_cut(self.finite(a)?)?, r.whole)
            }
            (Operator::Power, ..) => Err(ENTANGLED),
        };
        sum.map(Value::Sum)
    }

    fn power(&self, a: &Value, b: &Value, exponent: &Rational) -> Outcome<Value> {
        let whole = exponent
            .numer()
            .to_i32()
            .filter(|n| exponent.is_integer() && (1..=MAX_POWER).contains(&n.saturating_abs()));
        let (Value::Sum(base), Some(n)) = (a, whole) else {
            return self.binary(Operator::Power, a, b);
        };
        let power = (1..n.abs()).try_fold(base.clone(), |power, _| self.product(&power, base))?;
        if n > 0 { Ok(power) } else { self.recip(&self.finite(&Value::Sum(power))?) }
            .map(Value::Sum)
    }

    fn call(&self, function: Function, arguments: &[&Value]) -> Outcome<Value> {
        let plain = |x: &&Value| if let Value::Plain(plain) = x { Some(*plain) } else { None };
        let Some(plains) = arguments.iter().map(plain).collect::<Option<Vec<_>>>() else {
            let (x, before) = arguments.split_last().expect("a function has an argument");
            let parameters: Option<Vec<_>> = before
                .iter()
                .map(|x| plain(x).filter(|x| x.is_constant).map(|x| x.whole))
                .collect();
            return match function.definition().nature {
                Nature::Exp => self.exp(x).map(Value::Sum),
                Nature::Same(rule) => by_rule(self, rule, arguments),
                _ => self.of_delayed(function, &parameters.ok_or(ENTANGLED)?, x).map(Value::Sum),
            };
        };
        let is_linear = !self.is(plains[0].slope, 0);
        let step = Step::Call(function, plains.iter().map(|x| x.whole).collect());
        match (function, function.definition().nature) {
            (Function::EXP, _) if is_linear => {
                let slope = self.builder.borrow().finish(plains[0].slope);
                let slope = slope
                    .number(self.horizon.bits())
                    .ok()
                    .filter(Number::is_real)
                    .ok_or(ENTANGLED)?;
                let factor = self.builder.borrow_mut().call(Function::EXP, &[plains[0].rest]);
                Ok(Value::Sum(self.single(
                    -&slope,
                    if self.is(plains[0].rest, 0) { self.whole(1) } else { factor },
                )))
            }
            (Function::EXP, _) if self.1 && !plains[0].is_constant => {
                self.exp(arguments[0]).map(Value::Sum)
            }
            (_, Nature::Same(rule)) if is_linear && function.is_of_exponentials() => {
                by_rule(self, rule, arguments)
            }
            (Function::ERF, _) if !plains[0].is_constant => by_rule(self, "1 - erfc(x)", arguments),
            _ if plains.iter().all(|x| x.is_constant) => Ok(self.opaque(step, true)),
            _ => Ok(self.without_hidden_delay(step)),
        }
    }

    fn bound(&self, formula: &Formula, id: Id, _: &[&Value]) -> Outcome<Value> {
        let part = formula.part(id);
        let whole = self.builder.borrow_mut().include(&part);
        Ok(Value::Plain(Plain {
            whole,
            slope: self.whole(0),
            rest: whole,
            is_constant: part.variables.is_empty(),
        }))
    }
}

/// Why a transform has no terms.
pub enum Unsplit {
    /// A delay sits where it cannot be taken out. The text names the part.
    Entangled(String),
    /// No other method would do better.
    Hopeless(String),
}

/// The terms that are delayed by at most the `horizon`, or nearly, and up to where they are all known.
fn up_to(transform: &Formula, horizon: &Number) -> Result<(Delayed, Option<Number>), Unsplit> {
    let has_inner_erfc = |step: &Step| matches!(step, Step::Call(Function::ERF | Function::ERFC, x) if transform.part(x[0]).has_exponential());
    let is_opened = transform.steps.iter().any(has_inner_erfc);
    let transform = &if is_opened {
        transform.with_open_exponentials(crate::sum::rises)
    } else {
        transform.clone()
    };
    let delays = Delays(Sums::new(transform, horizon.clone()), is_opened);
    let whole = delays.builder.borrow_mut().only_variable();
    let s = Value::Plain(Plain {
        whole,
        slope: delays.whole(1),
        rest: delays.whole(0),
        is_constant: false,
    });
    let value = transform.run(&delays, &[&s], &[]).map_err(|failure| match failure.fault {
        Fault::TooLarge => Unsplit::Hopeless(format!(
            "{} has over {MAX_TERMS} delayed terms before t",
            transform.quoted(failure.step)
        )),
        _ => Unsplit::Entangled(transform.explain(&failure)),
    })?;
    let sum = delays.trimmed(delays.lifted(&value));
    let formula = |id: Id| {
        if is_opened { delays.formula(id).with_cancelled_erfcx() } else { delays.formula(id) }
    };
    let formulas = |ids: &RefCell<Vec<Id>>| {
        let distinct: BTreeSet<Id> = ids.borrow().iter().copied().collect();
        distinct.into_iter().filter(|_| sum.until.is_some()).map(formula).collect()
    };
    let delayed = Delayed {
        factors: formulas(&delays.factors),
        ratios: formulas(&delays.ratios),
        terms: sum.terms.iter().map(|(delay, id)| (delay.clone(), formula(*id))).collect(),
    };
    Ok((delayed, sum.until))
}

/// The terms of `transform`: all that are delayed by at most t, and perhaps later ones.
pub fn delayed(transform: &Formula, t: &Number) -> Result<Delayed, Unsplit> {
    let falls_short = |until: &Number| !compare(until, t).is_ok_and(Ordering::is_ge);
    let (mut delayed, mut until) = up_to(transform, t)?;
    // An advance brings later terms forward.
    if let Some(short) = until.take_if(|until| falls_short(until)) {
        (delayed, until) = up_to(transform, &(t + &(t - &short)))?;
    }
    match delayed.terms.first() {
        _ if until.is_some_and(|until| falls_short(&until)) => {
            Err(Unsplit::Entangled("its delays cannot be put in order up to t".into()))
        }
        Some((delay, _)) if delay.sign().is_none_or(Ordering::is_lt) => {
            Err(Unsplit::Entangled(format!(
                "one of its terms grows like exp({}*{}), and no other is seen to cancel it",
                -delay,
                transform.first_variable().unwrap_or("s")
            )))
        }
        _ => Ok(delayed),
    }
}
