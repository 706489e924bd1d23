//! Sums of terms c·ωᵉ with real powers e, whose coefficients are formulas. Only those up to a horizon are formed.

use crate::builder::Builder;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::program::{Formula, Function, Id, Operator};
use crate::rug::Rational;
use std::cell::RefCell;
use std::cmp::Ordering;

/// The most terms of a sum.
pub const MAX_TERMS: usize = 1_000;

#[derive(Clone)]
pub struct Sum {
    /// The powers, rising, with their coefficients.
    pub terms: Vec<(Number, Id)>,
    /// The terms with a higher power than this are not known.
    pub until: Option<Number>,
}

pub struct Sums {
    pub builder: RefCell<Builder>,
    /// A series goes so far beyond its first power.
    pub horizon: Number,
    /// Every coefficient is a polynomial in these,
    pub factors: RefCell<Vec<Id>>,
    /// and every series is in terms with these coefficients.
    pub ratios: RefCell<Vec<Id>>,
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

impl Sums {
    /// For series of a `formula`.
    pub fn new(formula: &Formula, horizon: Number) -> Self {
        let (factors, ratios) = Default::default();
        Self { builder: Builder::like(formula).into(), horizon, factors, ratios }
    }

    pub fn formula(&self, id: Id) -> Formula {
        self.builder.borrow().finish(id)
    }

    pub fn include(&self, formula: &Formula) -> Id {
        self.builder.borrow_mut().include(formula)
    }

    pub fn zero(&self) -> Number {
        Number::fraction(0, self.horizon.bits())
    }

    pub fn whole(&self, n: i32) -> Id {
        self.builder.borrow_mut().fraction(n)
    }

    pub fn is(&self, id: Id, n: i32) -> bool {
        self.builder.borrow().as_fraction(id).is_some_and(|x| *x == n)
    }

    /// With no step for a 0 or a 1.
    pub fn joined(&self, operator: Operator, a: Id, b: Id) -> Id {
        match operator {
            // A factor that all terms of a divisor share would otherwise pile up, and widen the balls.
            Operator::Divide if a == b => self.whole(1),
            Operator::Multiply => {
                self.builder.borrow_mut().simplified(operator, a.min(b), a.max(b))
            }
            _ => self.builder.borrow_mut().simplified(operator, a, b),
        }
    }

    pub fn single(&self, power: Number, factor: Id) -> Sum {
        self.factors.borrow_mut().push(factor);
        Sum { terms: vec![(power, factor)], until: None }
    }

    fn insert(&self, sum: &mut Sum, power: Number, factor: Id) -> Outcome<()> {
        recwalk_precision::stop::checkpoint();
        if sum.until.as_ref().map(|until| compare(&power, until)).transpose()?
            == Some(Ordering::Greater)
        {
            return Ok(());
        }
        let mut place = sum.terms.len();
        while place > 0 && compare(&sum.terms[place - 1].0, &power)?.is_gt() {
            place -= 1;
        }
        match sum.terms[..place].last_mut() {
            Some(last) if (&last.0 - &power).is_zero() => {
                last.1 = self.joined(Operator::Add, last.1, factor)
            }
            _ => sum.terms.insert(place, (power, factor)),
        }
        if sum.terms.len() > MAX_TERMS { Err(Fault::TooLarge) } else { Ok(()) }
    }

    pub fn collected(
        &self,
        terms: impl Iterator<Item = (Number, Id)>,
        until: Option<Number>,
    ) -> Outcome<Sum> {
        let mut sum = Sum { terms: Vec::new(), until };
        for (count, (power, factor)) in terms.enumerate() {
            (count < 50 * MAX_TERMS).then_some(()).ok_or(Fault::TooLarge)?;
            self.insert(&mut sum, power, factor)?;
        }
        sum.terms.retain(|term| !self.is(term.1, 0));
        Ok(sum)
    }

    pub fn product(&self, a: &Sum, b: &Sum) -> Outcome<Sum> {
        let known = |a: &Sum, b: &Sum| {
            Some(a.until.as_ref()? + b.terms.first().map(|term| &term.0).or(b.until.as_ref())?)
        };
        let pairs = a.terms.iter().flat_map(|left| b.terms.iter().map(move |right| (left, right)));
        let terms = pairs.map(|(a, b)| (&a.0 + &b.0, self.joined(Operator::Multiply, a.1, b.1)));
        self.collected(terms, earlier(known(a, b), known(b, a))?)
    }

    pub fn plus(&self, a: Sum, b: Sum) -> Outcome<Sum> {
        self.collected(a.terms.into_iter().chain(b.terms), earlier(a.until, b.until)?)
    }

    /// Without the first terms that are shown to be 0.
    pub fn trimmed(&self, mut a: Sum) -> Sum {
        let count =
            a.terms.iter().take_while(|term| super::vanishes(&self.formula(term.1))).count();
        a.terms.drain(..count);
        a
    }

    /// The first term, and the others over that.
    pub fn monic(&self, a: &Sum) -> Outcome<((Number, Id), Sum)> {
        let ((power, first), later) = a.terms.split_first().ok_or(Fault::TooFewTerms)?;
        let terms = later
            .iter()
            .map(|term| (&term.0 - power, self.joined(Operator::Divide, term.1, *first)))
            .collect();
        Ok((
            (power.clone(), *first),
            Sum { terms, until: a.until.as_ref().map(|until| until - power) },
        ))
    }

    /// The coefficient of ω⁰ and the later terms, if there is no earlier one.
    pub fn split(&self, a: &Sum) -> Option<(Id, Sum)> {
        let at_once = a.terms.first().filter(|first| first.0.is_zero());
        let later = Sum {
            terms: a.terms[usize::from(at_once.is_some())..].to_vec(),
            until: a.until.clone(),
        };
        let is_small = later.terms.iter().all(|term| term.0.sign() == Some(Ordering::Greater));
        let is_known =
            a.until.as_ref().is_none_or(|until| until.sign().is_some_and(Ordering::is_ge));
        (is_small && is_known).then(|| (at_once.map_or(self.whole(0), |first| first.1), later))
    }

    /// How far a series in `small` is known.
    fn reach(&self, small: &Sum) -> Outcome<Option<Number>> {
        self.ratios.borrow_mut().extend(small.terms.iter().map(|term| term.1));
        earlier((!small.terms.is_empty()).then(|| self.horizon.clone()), small.until.clone())
    }

    pub fn recip(&self, a: &Sum) -> Outcome<Sum> {
        let ((power, first), small) = self.monic(a)?;
        let inverse = self.single(-&power, self.joined(Operator::Divide, self.whole(1), first));
        let ratio: Vec<_> = small
            .terms
            .iter()
            .map(|term| (&term.0, self.joined(Operator::Multiply, self.whole(-1), term.1)))
            .collect();
        // 1/(1 − g) = 1 + g/(1 − g), so each term, once it is complete, gives later ones.
        let mut series =
            Sum { terms: vec![(self.zero(), self.whole(1))], until: self.reach(&small)? };
        let mut done = 0;
        while let Some((power, factor)) = series.terms.get(done).cloned() {
            for term in &ratio {
                self.insert(
                    &mut series,
                    &power + term.0,
                    self.joined(Operator::Multiply, factor, term.1),
                )?;
            }
            done += 1;
        }
        self.product(&series, &inverse)
    }

    /// Σ cₖ `small`ᵏ, where `coefficient` is asked for one cₖ after another.
    pub fn composed(
        &self,
        small: &Sum,
        mut coefficient: impl FnMut(u32) -> Outcome<Id>,
    ) -> Outcome<Sum> {
        let until = self.reach(small)?;
        let (mut power, mut terms) = (self.single(self.zero(), self.whole(1)), Vec::new());
        for k in 0.. {
            let c = coefficient(k)?;
            terms.extend(
                power
                    .terms
                    .iter()
                    .map(|term| (term.0.clone(), self.joined(Operator::Multiply, c, term.1))),
            );
            power =
                self.collected(self.product(&power, small)?.terms.into_iter(), until.clone())?;
            if power.terms.is_empty() {
                break;
            }
            (terms.len() <= 50 * MAX_TERMS).then_some(()).ok_or(Fault::TooLarge)?;
        }
        self.collected(terms.into_iter(), until)
    }

    /// Σ cₖ `small`ᵏ for c₀ = 1 and cₖ = cₖ₋₁·`ratio`(k)/k.
    pub fn by_ratios(&self, small: &Sum, ratio: impl Fn(u32) -> Id) -> Outcome<Sum> {
        let mut c = self.whole(1);
        self.composed(small, |k| {
            if k > 0 {
                c = self.joined(
                    Operator::Multiply,
                    c,
                    self.joined(Operator::Divide, ratio(k), self.whole(k as i32)),
                );
            }
            Ok(c)
        })
    }

    /// The principal power, of a sum whose first coefficient keeps off the cut.
    pub fn raised(&self, a: &Sum, exponent: Id) -> Outcome<Sum> {
        let ((power, first), small) = self.monic(a)?;
        let r = self.formula(exponent).number(self.horizon.bits()).map_err(Fault::Inner)?;
        (r.is_real() || power.is_zero()).then_some(()).ok_or(Fault::NoRule("turns into a wave"))?;
        let leading =
            if self.is(first, 1) { first } else { self.joined(Operator::Power, first, exponent) };
        let series = self.by_ratios(&small, |k| {
            self.joined(Operator::Subtract, exponent, self.whole(k as i32 - 1))
        })?;
        self.product(&series, &self.single(&power * &r, leading))
    }

    /// Its logarithm, but for that of its first power of ω.
    pub fn logarithm(&self, a: &Sum) -> Outcome<Sum> {
        let ((_, first), small) = self.monic(a)?;
        let leading = if self.is(first, 1) {
            self.whole(0)
        } else {
            self.builder.borrow_mut().call(Function::LOG, &[first])
        };
        self.factors.borrow_mut().push(leading);
        self.composed(&small, |k| {
            Ok(if k == 0 {
                leading
            } else {
                self.builder.borrow_mut().fraction((k as i32 % 2 * 2 - 1, k))
            })
        })
    }

    /// Taylor's series of f(`centre` + `small`), for an f in the variable `name`.
    pub fn taylor(&self, f: &Formula, name: &str, centre: Id, small: &Sum) -> Outcome<Sum> {
        let (mut slope, mut share) = (f.clone(), Rational::from(1));
        self.composed(small, |k| {
            if k > 0 {
                slope = slope.slope(name).ok_or(Fault::NoRule("has no known derivative"))?;
                share /= k;
            }
            let value =
                self.builder.borrow_mut().substitute(&slope, |own| (own == name).then_some(centre));
            let is_undefined = Some(self.formula(value))
                .is_some_and(|c| c.variables.is_empty() && c.number(64).is_err());
            (!is_undefined)
                .then_some(())
                .ok_or(Fault::NoRule("has no formula for its derivatives there"))?;
            Ok(self.joined(Operator::Multiply, self.include(&(&share).into()), value))
        })
    }

    /// A `function` of the variable `name`, for these `parameters`.
    pub fn function(&self, function: Function, parameters: &[Id], name: &str) -> Formula {
        let mut builder = self.builder.borrow_mut();
        let arguments = [parameters, &[builder.variable(name)]].concat();
        let call = builder.call(function, &arguments);
        builder.finish(call)
    }
}
