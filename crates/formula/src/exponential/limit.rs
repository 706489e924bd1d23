//! Limits, by the method of Gruntz (1996): expand in the fastest exponential, and go on with the first coefficient.

use super::{Sum, Sums};
use crate::error::{Error, Fault, Outcome, Result};
use crate::exact::Number;
use crate::functions::{Identity, Nature, by_rule};
use crate::germ::{Approach, Germ, Germs, Region};
use crate::given::Given;
use crate::place::Place;
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::HashMap;

/// The most leading terms that one limit may ask for, and the most of them inside one another.
const BUDGET: u32 = 2_000;
const MAX_DEPTH: u32 = 24;

/// The powers of ω to which series are tried.
const HORIZONS: [u32; 4] = [1, 3, 8, 20];

const WAVE: Fault = Fault::NoRule("is not real, or keeps turning");

/// A formula is about `coefficient` times something positive that vanishes, is 1 or grows.
struct Lead {
    coefficient: Number,
    order: Ordering,
}

struct Search {
    name: String,
    bits: u32,
    spent: Cell<u32>,
    depth: Cell<u32>,
}

fn germ(formula: &Formula, approach: &Approach, length: usize, bits: u32) -> Outcome<Germ> {
    /// Only the terms are used, so the region can be far out.
    const FAR_OUT: f64 = 64.0;
    Ok(Germs::new(Region::axis(FAR_OUT), length, bits)
        .widest(formula, approach, |_, germ| Ok(germ))?)
}

impl Lead {
    /// If one term of the `germ` outweighs all others and does not turn.
    fn of(germ: &Germ) -> Option<Self> {
        let first = germ
            .terms
            .first()
            .filter(|first| first.scale.is_real() && !first.coefficient.may_be_zero())?;
        let is_alone =
            germ.bounds().skip(1).all(|other| other.scale.compare(&first.scale) == Ok(Less));
        let order = first
            .scale
            .order()
            .ok()
            .filter(|&order| is_alone && (order != Equal || first.scale.is_one()))?;
        Some(Self { coefficient: first.coefficient.clone(), order })
    }
}

impl Search {
    fn sign(&self, f: &Formula) -> Outcome<Ordering> {
        self.lead(f)?.coefficient.sign().ok_or(WAVE)
    }

    /// `None` if it is infinite.
    fn limit(&self, f: &Formula) -> Outcome<Option<Number>> {
        let zero = Number::fraction(0, self.bits);
        if f.variables.is_empty() {
            return f.number(self.bits).map(Some).map_err(Fault::Inner);
        } else if let Ok(germ) = germ(f, &Approach::INFINITY, 6, self.bits) {
            let constant = germ.terms.first().filter(|first| first.scale.is_one());
            if germ
                .bounds()
                .skip(usize::from(constant.is_some()))
                .all(|bound| bound.scale.order() == Ok(Less))
            {
                return Ok(Some(constant.map_or(zero, |first| first.coefficient.clone())));
            }
        }
        if super::vanishes(f) {
            return Ok(Some(zero));
        }
        let lead = self.lead(f)?;
        Ok((lead.order != Greater).then_some(if lead.order == Less {
            zero
        } else {
            lead.coefficient
        }))
    }

    /// Of a formula that is not 0.
    fn lead(&self, f: &Formula) -> Outcome<Lead> {
        recwalk_precision::stop::checkpoint();
        if let Some(lead) = [3, 10]
            .into_iter()
            .find_map(|length| Lead::of(&germ(f, &Approach::INFINITY, length, self.bits).ok()?))
        {
            return Ok(lead);
        } else if f.variables.is_empty() {
            return Err(f.number(self.bits).err().map_or(Fault::TooFewBits, Fault::Inner));
        }
        self.spent.set(self.spent.get() + 1);
        (self.spent.get() <= BUDGET && self.depth.get() < MAX_DEPTH)
            .then_some(())
            .ok_or(Fault::TooLarge)?;
        self.depth.set(self.depth.get() + 1);
        let rises = |x: &Formula| {
            self.lead(x).is_ok_and(|x| x.order == Greater && x.coefficient.sign() == Some(Greater))
        };
        let lead = self.by_series(&f.with_open_exponentials(rises));
        self.depth.set(self.depth.get() - 1);
        lead
    }

    /// The logarithm of an exponential in `f` that falls fastest, unless x itself is as fast.
    fn fastest(&self, f: &Formula) -> Outcome<Option<Formula>> {
        let (mut fastest, logarithm) = (None::<Formula>, Formula::variable(&self.name).ln());
        for step in &f.steps {
            let Step::Call(Function::EXP, x) = step else { continue };
            let exponent = f.part(x[0]);
            if self.limit(&(&exponent / fastest.as_ref().unwrap_or(&logarithm)))?.is_none() {
                fastest = Some(if self.sign(&exponent)? == Less { exponent } else { -exponent });
            }
        }
        Ok(fastest)
    }

    /// f(eˣ), in which ln eˣ is x. It has the same limit.
    fn moved_up(&self, f: &Formula) -> Formula {
        let x = Formula::variable(&self.name);
        let moved = f.with(&self.name, x.exp());
        let logarithm = x.exp().ln();
        moved.rewritten(|builder, _, copy| {
            if copy == builder.include(&logarithm) { builder.include(&x) } else { copy }
        })
    }

    fn by_series(&self, f: &Formula) -> Outcome<Lead> {
        let (f, logarithm) = match self.fastest(f)? {
            Some(logarithm) => (f.clone(), logarithm),
            None => (self.moved_up(f), -Formula::variable(&self.name)),
        };
        for horizon in HORIZONS {
            let sums = Sums::new(&f, Number::fraction(horizon, self.bits));
            let series = Series {
                search: self,
                logarithm: &logarithm,
                sums: &sums,
                profiles: RefCell::default(),
                length: 4 + 6 * horizon as usize,
            };
            match f
                .run(&series, &[&series.slow(&Formula::variable(&self.name))], &[])
                .map_err(Fault::from)
            {
                Ok(sum) => {
                    let Some((power, first)) = sums.trimmed(sum).terms.into_iter().next() else {
                        continue;
                    };
                    let lead = self.lead(&sums.formula(first))?;
                    return Ok(Lead {
                        order: power.sign().ok_or(Fault::TooFewBits)?.reverse().then(lead.order),
                        ..lead
                    });
                }
                Err(Fault::TooFewTerms) => {}
                Err(fault) => return Err(fault),
            }
        }
        Err(Fault::TooFewTerms)
    }
}

/// Real series in ω, which has this `logarithm`. Every part is checked to be real.
struct Series<'a> {
    search: &'a Search,
    logarithm: &'a Formula,
    sums: &'a Sums,
    /// The terms of the expansion of a function.
    length: usize,
    profiles: RefCell<HashMap<Profile, Germ>>,
}

/// A function, a point and a side.
type Profile = (Formula, Option<Formula>, Ordering);

impl Series<'_> {
    fn slow(&self, c: &Formula) -> Sum {
        let term = (self.sums.zero(), self.sums.include(c));
        Sum { terms: Vec::from_iter((*c != 0.into()).then_some(term)), until: None }
    }

    fn written(&self, c: &Number) -> Formula {
        c.form()
            .and_then(|form| form.written())
            .unwrap_or_else(|| Given::formula(c, &Default::default()))
    }

    fn constant_of(&self, a: &Sum) -> Outcome<Id> {
        let (c, later) = self.sums.split(a).ok_or(WAVE)?;
        let is_constant = later.terms.is_empty()
            && later.until.is_none()
            && self.sums.formula(c).variables.is_empty();
        is_constant.then_some(c).ok_or(Fault::NoRule("has a parameter that varies"))
    }

    /// With a first term that is proved not to be 0, and the sign of that.
    fn signed(&self, a: &Sum) -> Outcome<(Sum, Ordering)> {
        let a = self.sums.trimmed(a.clone());
        let sign =
            self.search.sign(&self.sums.formula(a.terms.first().ok_or(Fault::TooFewTerms)?.1))?;
        Ok((a, sign))
    }

    fn positive(&self, a: &Sum) -> Outcome<Sum> {
        let (a, sign) = self.signed(a)?;
        sign.is_gt().then_some(a).ok_or(WAVE)
    }

    /// exp(c + small) is ωᵉ exp(c − e ln ω) exp(small), where e is the limit of c/ln ω.
    fn exp(&self, a: &Sum) -> Outcome<Sum> {
        let (c, small) =
            self.sums.split(&self.sums.trimmed(a.clone())).ok_or(Fault::TooFewTerms)?;
        let c = self.sums.formula(c);
        let power =
            self.search.limit(&(&c / self.logarithm))?.filter(Number::is_real).ok_or(WAVE)?;
        let rest = if power.is_zero() { c } else { c - self.written(&power) * self.logarithm };
        let factor = if super::vanishes(&rest) { 1.into() } else { rest.exp() };
        self.sums.product(
            &self.sums.single(power, self.sums.include(&factor)),
            &self.sums.by_ratios(&small, |_| self.sums.whole(1))?,
        )
    }

    fn log(&self, a: &Sum) -> Outcome<Sum> {
        let a = self.positive(a)?;
        let of_power =
            crate::shape::joined(Operator::Multiply, &self.written(&a.terms[0].0), self.logarithm);
        self.sums.plus(self.sums.logarithm(&a)?, self.slow(&of_power))
    }

    /// The expansion of `f` towards a `point` from one `side`, if it is real and has only powers and logarithms.
    fn profile(&self, f: &Formula, point: Option<Number>, side: Ordering) -> Outcome<Germ> {
        // A coefficient that is only a ball gets a name, by which it cancels against that of a second call.
        let key = (f.clone(), point.as_ref().map(|point| self.written(point)), side);
        if let Some(germ) = self.profiles.borrow().get(&key) {
            return Ok(germ.clone());
        }
        let mut germ =
            germ(f, &Approach { point, side: side as i32 }, self.length, self.search.bits)?;
        for term in &mut germ.terms {
            term.coefficient = Given::formula(&term.coefficient, &Default::default())
                .number(self.search.bits)
                .map_err(Fault::Inner)?;
        }
        let is_tame = germ.is_real
            && germ.bounds().all(|bound| bound.scale.rates.is_empty() && bound.scale.is_real());
        is_tame
            .then(|| self.profiles.borrow_mut().entry(key).or_insert(germ).clone())
            .ok_or(Fault::NoRule("grows, falls or turns too fast there, or is not real"))
    }

    /// A `germ`, with the `large` sum for its variable X.
    fn substituted(&self, germ: &Germ, large: &Sum) -> Outcome<Sum> {
        let raised = |a: &Sum, r: Formula| {
            if r == 0.into() {
                Ok(self.slow(&1.into()))
            } else {
                self.binary(Operator::Power, a, &self.slow(&r))
            }
        };
        let margin = Number::fraction((1, 64), self.search.bits);
        let until =
            germ.rest.as_ref().map(|rest| &(&rest.scale.power + &margin) * &large.terms[0].0);
        germ.terms.iter().try_fold(Sum { terms: Vec::new(), until }, |sum, term| {
            let mut part = self.sums.product(
                &self.slow(&self.written(&term.coefficient)),
                &raised(large, self.written(&term.scale.power))?,
            )?;
            if !term.scale.logs.is_zero() {
                part = self
                    .sums
                    .product(&part, &raised(&self.log(large)?, (&term.scale.logs).into())?)?;
            }
            self.sums.plus(sum, part)
        })
    }

    /// Where f has only powers and logarithms, it varies no faster than its argument does.
    fn of_function(&self, f: &Formula, x: &Sum) -> Outcome<Sum> {
        let x = self.sums.trimmed(x.clone());
        let outwards =
            |a: &Sum, side: Ordering| if side == Less { self.negated(a) } else { Ok(a.clone()) };
        let Some((centre, small)) = self.sums.split(&x) else {
            let (x, side) = self.signed(&x)?;
            (x.terms[0].0.sign() == Some(Less)).then_some(()).ok_or(Fault::TooFewBits)?;
            return self.substituted(&self.profile(f, None, side)?, &outwards(&x, side)?);
        };
        let c = self.sums.formula(centre);
        let point = self.search.limit(&c)?;
        let offset = point.as_ref().map_or(c.clone(), |point| &c - self.written(point));
        if !(c.variables.is_empty() || super::vanishes(&offset)) {
            self.profile(f, point, self.search.sign(&offset)?)?;
            return self.sums.taylor(f, "#", centre, &small);
        } else if small.terms.is_empty() && small.until.is_none() {
            return self.real(&f.with("#", c));
        }
        let (small, side) = self.signed(&small)?;
        self.substituted(
            &self.profile(f, point, side)?,
            &self.sums.recip(&outwards(&small, side)?)?,
        )
    }

    fn real(&self, c: &Formula) -> Outcome<Sum> {
        c.number(self.search.bits)
            .map_err(Fault::Inner)?
            .is_real()
            .then(|| self.slow(c))
            .ok_or(WAVE)
    }
}

impl Algebra for Series<'_> {
    type Value = Sum;

    fn fraction(&self, x: &Rational) -> Sum {
        self.slow(&x.into())
    }

    fn constant(&self, constant: Constant) -> Sum {
        // Nothing is known of a series that ends before it starts.
        let unknown =
            Sum { terms: Vec::new(), until: Some(Number::fraction(i32::MIN, self.search.bits)) };
        self.real(&Formula::built(|builder| builder.push(Step::Constant(constant))))
            .unwrap_or(unknown)
    }

    fn negated(&self, a: &Sum) -> Outcome<Sum> {
        self.sums.product(a, &self.fraction(&(-1).into()))
    }

    fn binary(&self, operator: Operator, a: &Sum, b: &Sum) -> Outcome<Sum> {
        match operator {
            Operator::Add => self.sums.plus(a.clone(), b.clone()),
            Operator::Subtract => self.sums.plus(a.clone(), self.negated(b)?),
            Operator::Multiply => self.sums.product(a, b),
            Operator::Divide => self.sums.product(a, &self.sums.recip(&self.signed(b)?.0)?),
            Operator::Power => {
                let exponent = self.constant_of(b)?;
                match self
                    .sums
                    .formula(exponent)
                    .as_fraction()
                    .filter(|n| n.is_integer())
                    .map(|n| n.numer().to_u8())
                {
                    Some(Some(n @ 1..=8)) => {
                        (1..n).try_fold(a.clone(), |power, _| self.sums.product(&power, a))
                    }
                    Some(_) => self.sums.raised(&self.signed(a)?.0, exponent),
                    None => self.sums.raised(&self.positive(a)?, exponent),
                }
            }
        }
    }

    fn call(&self, function: Function, arguments: &[&Sum]) -> Outcome<Sum> {
        let (x, before) = arguments.split_last().expect("a function has an argument");
        match (function.definition().nature, function.definition().rules) {
            (Nature::Exp, _) => self.exp(x),
            (Nature::Log, _) => self.log(x),
            (Nature::Sign, _) => Ok(self.fraction(&(self.signed(x)?.1 as i32).into())),
            (Nature::Same(rule), _)
            | (_, &[Identity { place: crate::functions::Place::Real, rule, .. }]) => {
                by_rule(self, rule, arguments)
            }
            _ => {
                let parameters: Vec<_> =
                    before.iter().map(|a| self.constant_of(a)).collect::<Outcome<_>>()?;
                self.of_function(&self.sums.function(function, &parameters, "#"), x)
            }
        }
    }
}

/// A formula in the same variable that has, at +∞, the limit of this one at the `place`.
fn moved_to_infinity(formula: &Formula, name: &str, place: &Place) -> Formula {
    let small = 1 / Formula::variable(name);
    let moved = match place {
        Place::At(point) => formula.with(name, crate::shape::joined(Operator::Add, point, &small)),
        Place::Infinity => formula.clone(),
        Place::MinusInfinity => formula.mirrored(),
    };
    // What vanishes may have no value at all. With a further term, each of its parts is looked at.
    if super::vanishes(&moved) { moved + small } else { moved }
}

/// From above at a point, or at an infinity.
pub fn limit(formula: &Formula, place: &Place, bits: u32) -> Result<Number> {
    let Some(name) = formula.first_variable() else { return formula.number(bits) };
    let named = format!("{formula:#} as {name} tends to {}", place.quoted());
    let at_infinity = moved_to_infinity(formula, name, place);
    let search =
        |bits| Search { name: name.into(), bits, spent: Cell::new(0), depth: Cell::new(0) };
    let found = match search(bits + 64).limit(&at_infinity) {
        Err(Fault::TooFewBits | Fault::TooFewTerms) => search(bits + 2_048).limit(&at_infinity),
        found => found,
    };
    // Series have far more terms than germs, and operators.
    let by_series = || {
        (!formula.has_endless_sum()).then_some(())?;
        let rows = crate::expansion::rows(&at_infinity, &Place::Infinity, 1, bits).ok()?;
        let (power, c) = rows.into_iter().next().filter(|row| !row.1.may_be_zero())?;
        Some(
            (!power.is_negative())
                .then(|| if power.is_zero() { c } else { Number::fraction(0, bits) }),
        )
    };
    match found.or_else(|fault| by_series().ok_or(fault)) {
        Ok(Some(value)) => Ok(value),
        Ok(None) => {
            let sign = search(bits + 64)
                .sign(&at_infinity)
                .map_or("", |sign| if sign == Less { ": it is -inf" } else { ": it is +inf" });
            Err(Error::Undefined(format!("the limit of {named} is infinite{sign}")))
        }
        Err(Fault::Inner(error)) => Err(error),
        Err(Fault::TooFewBits | Fault::TooFewTerms) => Err(Error::Unresolved(format!(
            "no limit of {named} was found: it has a wave, a cut, or a cancellation that cannot be decided"
        ))),
        Err(fault) => Err(Error::Unresolved(format!(
            "no limit of {named} was found: a part of it {}",
            fault.predicate()
        ))),
    }
}
