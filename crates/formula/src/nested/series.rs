//! An infinite sum or product on series, whose terms start at ever higher powers.
//!
//! The body is run once more, on what is known of it for all k from some start on: a part that does not depend on k, and a line
//! in k that the first power of the rest is not below.

use super::Terms;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::functions::{Nature, by_rule};
use crate::local::{Expansion, Item, Laurent, Limit, Local, Near};
use crate::program::{Algebra, Binder, Binding, Constant, Formula, Function, Id, Operator};
use crate::rug::{Integer, Rational};

const UNORDERED: Fault =
    Fault::NoRule("has terms that are not known to start at ever higher powers");

/// `first` + `slope`·(k − start).
#[derive(Clone, Default, PartialEq)]
struct Line {
    first: Rational,
    slope: Rational,
}

impl Line {
    fn level(first: impl Into<Rational>) -> Self {
        Self { first: first.into(), slope: 0.into() }
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            first: (&self.first + &other.first).into(),
            slope: (&self.slope + &other.slope).into(),
        }
    }

    fn scaled(&self, by: &Rational) -> Self {
        Self { first: (&self.first * by).into(), slope: (&self.slope * by).into() }
    }

    fn below_both(&self, other: &Self) -> Self {
        Self {
            first: self.first.clone().min(other.first.clone()),
            slope: self.slope.clone().min(other.slope.clone()),
        }
    }

    fn is_above(&self, other: &Self) -> bool {
        self.first > other.first && self.slope >= other.slope
    }

    /// A line below the product of two numbers that lie above these lines, if those are not negative.
    fn times(&self, other: &Self) -> Option<Self> {
        let is_rising =
            [self, other].iter().all(|line| !line.first.is_negative() && !line.slope.is_negative());
        is_rising.then(|| {
            other
                .scaled(&self.first)
                .plus(&Self { first: 0.into(), slope: (&self.slope * &other.first).into() })
        })
    }
}

/// A lower bound, which with `is_exact` is the thing itself.
#[derive(Clone)]
struct Least {
    line: Line,
    is_exact: bool,
}

#[derive(Clone)]
enum Known {
    /// It does not depend on k.
    Fixed(Item<Expansion>),
    /// It does not depend on the variable of the series. It may be real, with a bound.
    Scalar(Option<Least>),
    /// Something fixed, plus a rest with a bound on its first power.
    Mixed(Item<Expansion>, Least),
}

struct Orders<'a>(Near<'a, Laurent>);

fn loosely(line: Line) -> Least {
    Least { line, is_exact: false }
}

impl Orders<'_> {
    fn zero(&self) -> Item<Expansion> {
        self.0.fraction(&0.into())
    }

    fn pure(&self, least: Least) -> Known {
        Known::Mixed(self.zero(), least)
    }

    /// The first power of something fixed; none if it is 0.
    fn order(&self, a: &Item<Expansion>) -> Option<Least> {
        let series = &self.0.lifted(a).series;
        let first = series.terms().next();
        let line = Line::level(first.as_ref().map_or(series.order(), |term| term.0));
        a.known()
            .is_none_or(|c| !c.is_zero())
            .then(|| Least { line, is_exact: first.is_some_and(|term| !term.1.may_be_zero()) })
    }

    /// The fixed part, and the first power of the rest if there is one.
    fn split(&self, a: &Known) -> (Item<Expansion>, Option<Least>) {
        match a {
            Known::Fixed(c) => (c.clone(), None),
            // A term that divides by 0 has no value, however it is counted.
            Known::Scalar(_) => {
                (self.zero(), Some(Least { line: Line::default(), is_exact: false }))
            }
            Known::Mixed(c, rest) => (c.clone(), Some(rest.clone())),
        }
    }

    fn lowest(orders: impl IntoIterator<Item = Option<Least>>) -> Option<Least> {
        orders.into_iter().flatten().reduce(|a, b| {
            let is_exact = (a.is_exact && b.line.is_above(&a.line))
                || (b.is_exact && a.line.is_above(&b.line));
            Least { line: a.line.below_both(&b.line), is_exact }
        })
    }

    /// The first power of the whole.
    fn whole(&self, a: &Known) -> Option<Least> {
        let (fixed, rest) = self.split(a);
        Self::lowest([self.order(&fixed), rest])
    }

    /// The bound on a number; `Err` if it is none.
    fn scalar(a: &Known) -> Result<Option<Least>, ()> {
        match a {
            Known::Fixed(Item::Known(c)) => {
                Ok(c.as_fraction().map(|x| Least { line: Line::level(x), is_exact: true }))
            }
            Known::Scalar(least) => Ok(least.clone()),
            _ => Err(()),
        }
    }

    fn of_scalars(operator: Operator, a: Least, b: Least) -> Option<Least> {
        let is_exact = a.is_exact && b.is_exact;
        let constant =
            |x: &Least| (x.is_exact && x.line.slope.is_zero()).then(|| x.line.first.clone());
        let scaled = |x: &Least, by: Rational| {
            (x.is_exact || !by.is_negative()).then(|| Least { line: x.line.scaled(&by), ..*x })
        };
        match (operator, constant(&a), constant(&b)) {
            (Operator::Add, ..) => Some(Least { line: a.line.plus(&b.line), is_exact }),
            (Operator::Subtract, ..) => {
                Self::of_scalars(Operator::Add, a, scaled(&b, (-1).into())?)
            }
            (Operator::Multiply, Some(c), _) => scaled(&b, c),
            (Operator::Multiply, _, Some(c)) => scaled(&a, c),
            (Operator::Multiply, ..) => a.line.times(&b.line).map(loosely),
            (Operator::Divide, _, Some(c)) if !c.is_zero() => scaled(&a, c.recip()),
            (Operator::Power, _, Some(n)) if n.is_integer() && (1..=16).contains(n.numer()) => (1
                ..n.numer().to_u32_wrapping())
                .try_fold(a.line.clone(), |power, _| power.times(&a.line))
                .map(loosely),
            // cᵉ ≥ 1 + (c − 1)e for whole e ≥ 0, and for all real e it is above e once c ≥ 2.
            (Operator::Power, Some(c), _) if c >= 2 => Some(loosely(b.line)),
            _ => None,
        }
    }

    fn product(&self, a: &Known, b: &Known) -> Outcome<Known> {
        let ((c, r), (d, s)) = (self.split(a), self.split(b));
        let times = |x: &Option<Least>, y: &Option<Least>| {
            x.as_ref().zip(y.as_ref()).map(|(x, y)| Least {
                line: x.line.plus(&y.line),
                is_exact: x.is_exact && y.is_exact,
            })
        };
        let rest =
            Self::lowest([times(&self.order(&c), &s), times(&r, &self.order(&d)), times(&r, &s)]);
        let fixed = self.0.binary(Operator::Multiply, &c, &d)?;
        Ok(rest.map_or(Known::Fixed(fixed.clone()), |rest| Known::Mixed(fixed, rest)))
    }

    fn raised(&self, base: &Known, exponent: &Known) -> Outcome<Known> {
        let Ok(of_exponent) = Self::scalar(exponent) else {
            return by_rule(self, "exp(x*log(a))", &[base, exponent]);
        };
        let ((fixed, rest), whole) = (self.split(base), self.whole(base).ok_or(UNORDERED)?);
        let leading = self.order(&fixed).filter(|c| {
            c.is_exact && rest.as_ref().is_some_and(|rest| rest.line.is_above(&c.line))
        });
        if let (Some(leading), Some(rest), Known::Fixed(p @ Item::Known(_))) =
            (&leading, &rest, exponent)
        {
            // (c + r)ᵖ = cᵖ (1 + O(r/c)).
            let power = self.0.binary(Operator::Power, &fixed, p)?;
            let line = self
                .order(&power)
                .ok_or(UNORDERED)?
                .line
                .plus(&rest.line)
                .plus(&leading.line.scaled(&(-1).into()));
            return Ok(Known::Mixed(power, loosely(line)));
        } else if whole.is_exact && whole.line == Line::default() {
            let is_one = fixed.known().is_some_and(|c| c.as_whole() == Some(1));
            return Ok(rest
                .filter(|_| is_one && leading.is_some())
                .map_or(self.pure(whole), |rest| Known::Mixed(fixed, loosely(rest.line))));
        }
        let of_exponent =
            of_exponent.filter(|p| whole.is_exact || p.line.times(&Line::default()).is_some());
        Ok(self.pure(
            of_exponent
                .and_then(|p| Self::of_scalars(Operator::Multiply, whole, p))
                .ok_or(UNORDERED)?,
        ))
    }
}

impl Algebra for Orders<'_> {
    type Value = Known;

    fn fraction(&self, x: &Rational) -> Known {
        Known::Fixed(self.0.fraction(x))
    }

    fn constant(&self, constant: Constant) -> Known {
        Known::Fixed(self.0.constant(constant))
    }

    fn negated(&self, a: &Known) -> Outcome<Known> {
        self.binary(Operator::Multiply, a, &self.fraction(&(-1).into()))
    }

    fn binary(&self, operator: Operator, a: &Known, b: &Known) -> Outcome<Known> {
        match (operator, a, b, Self::scalar(a), Self::scalar(b)) {
            (_, Known::Fixed(a), Known::Fixed(b), ..) => {
                self.0.binary(operator, a, b).map(Known::Fixed)
            }
            (.., Ok(x), Ok(y)) => {
                Ok(Known::Scalar(x.zip(y).and_then(|(x, y)| Self::of_scalars(operator, x, y))))
            }
            (Operator::Add | Operator::Subtract, ..) => {
                let ((c, r), (d, s)) = (self.split(a), self.split(b));
                Ok(Known::Mixed(
                    self.0.binary(operator, &c, &d)?,
                    Self::lowest([r, s]).ok_or(UNORDERED)?,
                ))
            }
            (Operator::Multiply, ..) => self.product(a, b),
            (Operator::Divide, ..) => {
                self.product(a, &self.binary(Operator::Power, b, &self.fraction(&(-1).into()))?)
            }
            (Operator::Power, ..) => self.raised(a, b),
        }
    }

    fn call(&self, function: Function, arguments: &[&Known]) -> Outcome<Known> {
        let fixed = |x: &&Known| if let Known::Fixed(x) = x { Some(x.clone()) } else { None };
        if let Some(fixed) = arguments.iter().map(fixed).collect::<Option<Vec<_>>>() {
            return self.0.call(function, &Vec::from_iter(&fixed)).map(Known::Fixed);
        } else if arguments.iter().all(|x| Self::scalar(x).is_ok()) {
            return Ok(Known::Scalar(None));
        } else if let Nature::Same(rule) = function.definition().nature {
            return by_rule(self, rule, arguments);
        }
        let [Known::Mixed(centre, rest)] = arguments else { return Err(UNORDERED) };
        let Limit::Finite(limit) = self.0.0.limit(&self.0.lifted(centre))? else {
            return Err(UNORDERED);
        };
        let around = limit.ball(64).widened(&(crate::Ball::new(1, 2) >> 40));
        if rest.line.is_above(&Line::default())
            && around.analytic_image(false, |z| function.on_balls(&[z])).is_finite()
        {
            return Ok(Known::Mixed(self.0.call(function, &[centre])?, loosely(rest.line.clone())));
        }
        let is_entire =
            matches!(function.definition().nature, Nature::Exp | Nature::Sin | Nature::Cos);
        let least = Least { line: Line::default(), is_exact: function == Function::EXP };
        (is_entire && rest.line.times(&Line::default()).is_some())
            .then(|| self.pure(least))
            .ok_or(UNORDERED)
    }

    fn bound(&self, formula: &Formula, id: Id, operands: &[&Known]) -> Outcome<Known> {
        let fixed = |x: &&Known| if let Known::Fixed(x) = x { Some(x.clone()) } else { None };
        if let Some(fixed) = operands.iter().map(fixed).collect::<Option<Vec<_>>>() {
            return self.0.bound(formula, id, &Vec::from_iter(&fixed)).map(Known::Fixed);
        } else if operands.iter().all(|x| Self::scalar(x).is_ok()) {
            return Ok(Known::Scalar(None));
        }
        // The inner index is at least its first value, and no term starts before the bound on them all.
        let binding = formula.binding(id);
        let (Binder::Sum([None, _]) | Binder::Product([None, _])) = binding.binder else {
            return Err(UNORDERED);
        };
        let (parameters, ends) = operands.split_at(binding.parameter_count());
        let index = Known::Scalar(
            Self::scalar(ends[0]).map_err(|()| UNORDERED)?.map(|first| loosely(first.line)),
        );
        let term = binding.body.run(
            self,
            &[&index].into_iter().chain(parameters.iter().copied()).collect::<Vec<_>>(),
            &[],
        )?;
        let Some(least) = self.whole(&term) else { return Err(UNORDERED) };
        match binding.binder {
            Binder::Sum(_) => Ok(self.pure(loosely(least.line))),
            _ if least.line.times(&Line::default()).is_some() => Ok(self.pure(Least {
                is_exact: least.is_exact && least.line == Line::default(),
                line: Line::default(),
            })),
            _ => Err(UNORDERED),
        }
    }
}

/// A line that the first powers of the terms, or of the factors less 1, are not below from `start` on in the `direction`.
fn rising_line(
    laurent: &Laurent,
    binding: &Binding,
    operands: &[&Item<Expansion>],
    start: &Integer,
    direction: i32,
) -> Outcome<Line> {
    let index = Known::Scalar(Some(Least {
        line: Line { first: start.into(), slope: direction.into() },
        is_exact: true,
    }));
    let variables: Vec<_> =
        [index].into_iter().chain(operands.iter().map(|&x| Known::Fixed(x.clone()))).collect();
    let orders = Orders(Near(laurent));
    let (fixed, rest) =
        orders.split(&binding.body.run(&orders, &Vec::from_iter(&variables), &[])?);
    let is_neutral = fixed.known().and_then(Number::as_whole)
        == binding.binder.fold().map(|(_, empty)| empty.into());
    rest.map(|rest| rest.line)
        .filter(|line| is_neutral && line.slope.is_positive())
        .ok_or(UNORDERED)
}

/// The sum or the product from `first` on in the `direction`.
pub fn on_series(
    laurent: &Laurent,
    binding: &Binding,
    operands: &[&Item<Expansion>],
    first: &Integer,
    direction: i32,
) -> Outcome<Item<Expansion>> {
    /// The first few terms may be of another kind, as z⁰ is.
    const SKIPPED: [i32; 4] = [0, 1, 4, 32];
    let near = Near(laurent);
    let line = |skipped: i32| {
        Some((
            skipped,
            rising_line(
                laurent,
                binding,
                operands,
                &(first.clone() + skipped * direction),
                direction,
            )
            .ok()?,
        ))
    };
    let (skipped, line) = SKIPPED.into_iter().find_map(line).ok_or(UNORDERED)?;
    let (operator, empty) = binding.binder.fold().ok_or(UNORDERED)?;
    let (mut terms, mut whole) =
        (Terms::new(&near, binding, operands), near.fraction(&empty.into()));
    for k in 0..super::MAX_FOLDED as i32 {
        let so_far = near.lifted(&whole);
        let leading = so_far.series.valuation().unwrap_or(0);
        let order = so_far.series.order().min(leading + laurent.length);
        let next = line.slope.clone() * (k - skipped)
            + &line.first
            + if operator == Operator::Add { 0 } else { leading };
        if k >= skipped
            && next >= order
            && (operator == Operator::Add || so_far.series.valuation().is_some())
        {
            // The terms that are left out may not be real.
            let is_real = so_far.is_real && binding.body.is_plainly_real();
            return Ok(Item::Varying(Expansion { series: so_far.series.truncate(order), is_real }));
        }
        whole = near.binary(operator, &whole, &terms.at(&(first.clone() + k * direction))?)?;
        if operator == Operator::Multiply && whole.known().is_some_and(Number::is_zero) {
            return Ok(whole);
        }
    }
    Err(Fault::TooLarge)
}
