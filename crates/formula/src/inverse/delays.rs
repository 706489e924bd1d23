//! A transform as a sum of delayed terms e^(−τs) F(s).
//!
//! A quotient is expanded as a geometric series. Only the terms up to a horizon are formed, since the later
//! ones have not begun at t.

use crate::builder::Builder;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::functions::{Nature, by_rule};
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// Each term is an inversion of its own.
pub const MAX_TERMS: usize = 1_000;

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
struct Sum {
    terms: Vec<(Number, Id)>,
    /// The terms with a longer delay than this are not known.
    until: Option<Number>,
}

#[derive(Clone)]
enum Value {
    Plain(Plain),
    Sum(Sum),
}

struct Delays<'a> {
    builder: RefCell<Builder>,
    horizon: &'a Number,
    factors: RefCell<Vec<Id>>,
    ratios: RefCell<Vec<Id>>,
}

pub fn compare(a: &Number, b: &Number) -> Outcome<Ordering> {
    (a - b).sign().ok_or(Fault::TooFewBits)
}

fn earlier(a: Option<Number>, b: Option<Number>) -> Outcome<Option<Number>> {
    Ok(match (a, b) {
        (Some(a), Some(b)) => Some(if compare(&a, &b)?.is_lt() { a } else { b }),
        (a, b) => a.or(b),
    })
}

impl Delays<'_> {
    fn whole(&self, n: i32) -> Id {
        self.builder.borrow_mut().fraction(n)
    }

    fn is(&self, id: Id, n: i32) -> bool {
        self.builder.borrow().as_fraction(id).is_some_and(|x| *x == n)
    }

    /// With no step for a 0 or a 1.
    fn joined(&self, operator: Operator, a: Id, b: Id) -> Id {
        match operator {
            // A factor that all terms of a divisor share would otherwise pile up, and widen the balls.
            Operator::Divide if a == b => self.whole(1),
            Operator::Multiply => self.builder.borrow_mut().simplified(operator, a.min(b), a.max(b)),
            _ => self.builder.borrow_mut().simplified(operator, a, b),
        }
    }

    fn opaque(&self, step: Step, is_constant: bool) -> Value {
        let whole = self.builder.borrow_mut().push(step);
        Value::Plain(Plain { whole, slope: self.whole(0), rest: whole, is_constant })
    }

    fn single(&self, delay: Number, factor: Id) -> Sum {
        self.factors.borrow_mut().push(factor);
        Sum { terms: vec![(delay, factor)], until: None }
    }

    fn lifted(&self, a: &Value) -> Sum {
        match a {
            Value::Plain(plain) => {
                self.single(Number::fraction(0, self.horizon.bits()), plain.whole)
            }
            Value::Sum(sum) => sum.clone(),
        }
    }

    fn insert(&self, sum: &mut Sum, delay: Number, factor: Id) -> Outcome<()> {
        if sum.until.as_ref().map(|until| compare(&delay, until)).transpose()?
            == Some(Ordering::Greater)
        {
            return Ok(());
        }
        let mut place = sum.terms.len();
        while place > 0 && compare(&sum.terms[place - 1].0, &delay)?.is_gt() {
            place -= 1;
        }
        match sum.terms[..place].last_mut() {
            Some(last) if (&last.0 - &delay).is_zero() => {
                last.1 = self.joined(Operator::Add, last.1, factor)
            }
            _ => sum.terms.insert(place, (delay, factor)),
        }
        if sum.terms.len() > MAX_TERMS { Err(Fault::TooLarge) } else { Ok(()) }
    }

    fn collected(
        &self,
        terms: impl Iterator<Item = (Number, Id)>,
        until: Option<Number>,
    ) -> Outcome<Sum> {
        let mut sum = Sum { terms: Vec::new(), until };
        for (count, (delay, factor)) in terms.enumerate() {
            (count < 50 * MAX_TERMS).then_some(()).ok_or(Fault::TooLarge)?;
            self.insert(&mut sum, delay, factor)?;
        }
        sum.terms.retain(|term| !self.is(term.1, 0));
        Ok(sum)
    }

    fn product(&self, a: &Sum, b: &Sum) -> Outcome<Sum> {
        let known = |a: &Sum, b: &Sum| {
            Some(a.until.as_ref()? + b.terms.first().map(|term| &term.0).or(b.until.as_ref())?)
        };
        let pairs = a.terms.iter().flat_map(|left| b.terms.iter().map(move |right| (left, right)));
        let terms = pairs.map(|(a, b)| (&a.0 + &b.0, self.joined(Operator::Multiply, a.1, b.1)));
        self.collected(terms, earlier(known(a, b), known(b, a))?)
    }

    fn recip(&self, a: &Sum) -> Outcome<Sum> {
        let ((delay, first), later) = a.terms.split_first().ok_or(Fault::TooFewTerms)?;
        let inverse = self.single(-delay, self.joined(Operator::Divide, self.whole(1), *first));
        if later.is_empty() && a.until.is_none() {
            return Ok(inverse);
        } else if a.until.is_some() {
            return Err(Fault::NoRule("divides by a quotient of delays; write it as one fraction"));
        }
        let minus_first = self.joined(Operator::Multiply, self.whole(-1), *first);
        let ratio: Vec<_> = later
            .iter()
            .map(|term| (&term.0 - delay, self.joined(Operator::Divide, term.1, minus_first)))
            .collect();
        self.ratios.borrow_mut().extend(ratio.iter().map(|term| term.1));

        // 1/(1 − g) = 1 + g/(1 − g), so each term, once it is complete, gives later ones.
        let start = (Number::fraction(0, self.horizon.bits()), self.whole(1));
        let mut series = Sum { terms: vec![start], until: Some(self.horizon.clone()) };
        let mut done = 0;
        while let Some((delay, factor)) = series.terms.get(done).cloned() {
            for term in &ratio {
                self.insert(
                    &mut series,
                    &delay + &term.0,
                    self.joined(Operator::Multiply, factor, term.1),
                )?;
            }
            done += 1;
        }
        self.product(&series, &inverse)
    }

    /// exp a, where only the first term of a may have no delay.
    fn exp(&self, a: &Sum) -> Outcome<Sum> {
        // Every later term must be bounded, and those that were left out cannot be looked at.
        a.until.is_none().then_some(()).ok_or(ENTANGLED)?;
        let zero = Number::fraction(0, self.horizon.bits());
        let at_once = a.terms.first().filter(|first| first.0.is_zero());
        let later = Sum { terms: a.terms[usize::from(at_once.is_some())..].to_vec(), until: None };
        later
            .terms
            .iter()
            .all(|term| term.0.sign() == Some(Ordering::Greater))
            .then_some(())
            .ok_or(ENTANGLED)?;
        self.ratios.borrow_mut().extend(later.terms.iter().map(|term| term.1));

        let factor = at_once.map_or(self.whole(1), |first| {
            self.builder.borrow_mut().call(Function::EXP, &[first.1])
        });
        let until = Some(self.horizon.clone());
        let mut power = Sum { until: until.clone(), ..self.single(zero.clone(), factor) };
        let mut terms = Vec::new();
        for k in 1.. {
            terms.extend(power.terms.iter().cloned());
            let share = self.single(zero.clone(), self.builder.borrow_mut().fraction((1, k)));
            power = self.collected(
                self.product(&self.product(&power, &later)?, &share)?.terms.into_iter(),
                until.clone(),
            )?;
            if power.terms.is_empty() {
                break;
            }
            (terms.len() <= 50 * MAX_TERMS).then_some(()).ok_or(Fault::TooLarge)?;
        }
        self.collected(terms.into_iter(), until)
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

impl Algebra for Delays<'_> {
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
            (Operator::Add, ..) => {
                let (a, b) = (self.lifted(a), self.lifted(b));
                self.collected(a.terms.into_iter().chain(b.terms), earlier(a.until, b.until)?)
            }
            (Operator::Multiply, ..) => self.product(&self.lifted(a), &self.lifted(b)),
            (Operator::Divide, ..) => self.product(&self.lifted(a), &self.recip(&self.lifted(b))?),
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
        if n > 0 { Ok(power) } else { self.recip(&power) }.map(Value::Sum)
    }

    fn call(&self, function: Function, arguments: &[&Value]) -> Outcome<Value> {
        let plain = |x: &&Value| if let Value::Plain(plain) = x { Some(*plain) } else { None };
        let Some(plains) = arguments.iter().map(plain).collect::<Option<Vec<_>>>() else {
            return if function == Function::EXP {
                self.exp(&self.lifted(arguments[0])).map(Value::Sum)
            } else {
                Err(ENTANGLED)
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
        Ok(Value::Plain(Plain { whole, slope: self.whole(0), rest: whole, is_constant: part.variables.is_empty() }))
    }
}

/// Why a transform has no terms.
pub enum Unsplit {
    /// A delay sits where it cannot be taken out. The text names the part.
    Entangled(String),
    /// No other method would do better.
    Hopeless(String),
}

impl<'a> Delays<'a> {
    /// The algebra for a `transform`, and its variable.
    fn new(transform: &Formula, horizon: &'a Number) -> (Self, Value) {
        let (factors, ratios) = Default::default();
        let delays = Self { builder: Builder::like(transform).into(), horizon, factors, ratios };
        let whole = delays.builder.borrow_mut().only_variable();
        let s = Plain { whole, slope: delays.whole(1), rest: delays.whole(0), is_constant: false };
        (delays, Value::Plain(s))
    }
}

/// The terms that are delayed by at most the `horizon`, or nearly, and up to where they are all known.
fn up_to(transform: &Formula, horizon: &Number) -> Result<(Delayed, Option<Number>), Unsplit> {
    let (delays, s) = Delays::new(transform, horizon);
    let value = transform.run(&delays, &[&s], &[]).map_err(|failure| match failure.fault {
        Fault::TooLarge => Unsplit::Hopeless(format!(
            "{} has over {MAX_TERMS} delayed terms before t",
            transform.quoted(failure.step)
        )),
        _ => Unsplit::Entangled(transform.explain(&failure)),
    })?;
    let sum = delays.lifted(&value);
    let formula = |id: Id| delays.builder.borrow().finish(id);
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
                "it has a term that grows like exp({}*{})",
                -delay,
                transform.first_variable().unwrap_or("s")
            )))
        }
        _ => Ok(delayed),
    }
}
