//! The same formula, with its inner integrals between fixed ends, and with all taken out of them that can be.

use crate::exact::Number;
use crate::given::Given;
use crate::opened::Opened;
use crate::place::Place;
use crate::program::{Binder, Formula, Function, Operator, Step};
use crate::shape::{Factor, joined, product};
use crate::{Ball, ComplexBall};

/// A derivative up to this order is written out.
const MAX_WRITTEN_ORDER: u8 = 6;

/// Whether it is 0 whatever its variables are. They are given values that only cancel as symbols do.
fn vanishes_identically(formula: &Formula) -> bool {
    let is_piecewise = |step: &Step| match step {
        Step::Call(function, _) => function.is_piecewise(),
        step => matches!(step, Step::Bound(..)),
    };
    let generic = Number::inexact(ComplexBall::new((0.4, 0.3), 64).widened(&Ball::new(1e-3, 64)));
    let closed = formula.variables.iter().fold(formula.clone(), |formula, name| {
        formula.with(name, Given::formula(&generic, &Default::default()))
    });
    !formula.steps.iter().any(is_piecewise) && closed.number(64).is_ok_and(|value| value.is_zero())
}

/// f(a + (b − a)y), for 0 < y < 1.
///
/// A linear part that is 0 at a is its value at b times y, and one that is 0 at b is its value at a times 1 − y. Those last factors
/// are positive, so they leave a power or a logarithm.
fn on_unit_range(body: &Formula, name: &str, [a, b]: [&Formula; 2]) -> Formula {
    let (y, depends) = (Formula::variable(name), body.depending_on(name));
    let point = joined(
        Operator::Add,
        a,
        &joined(Operator::Multiply, &joined(Operator::Subtract, b, a), &y),
    );
    let split = |id| {
        let part =
            Some(body.part(id)).filter(|part| depends[id] && part.polynomial(name, 1).is_some())?;
        let [at_a, at_b] = [a, b].map(|end| part.with(name, end));
        match [&at_a, &at_b].map(vanishes_identically) {
            [true, false] => Some((at_b, y.clone())),
            [false, true] => Some((at_a, 1 - &y)),
            _ => None,
        }
    };
    body.rewritten(|builder, id, copy| {
        let changed = match body.steps[id] {
            Step::Binary(Operator::Power, [base, p]) if !depends[p] => {
                split(base).map(|(c, unit)| c.pow(body.part(p)) * unit.pow(body.part(p)))
            }
            Step::Call(Function::SQRT, ref x) => {
                split(x[0]).map(|(c, unit)| c.sqrt() * unit.sqrt())
            }
            Step::Call(Function::LOG, ref x) => split(x[0]).map(|(c, unit)| c.ln() + unit.ln()),
            Step::Variable(_) if depends[id] => Some(point.clone()),
            Step::Binary(Operator::Add | Operator::Subtract, _) => {
                split(id).map(|(c, unit)| c * unit)
            }
            _ => None,
        };
        changed.map_or(copy, |changed| builder.include(&changed))
    })
}

/// The same, where each exponential of a quadratic in y has its three terms, so that they can be bounded one by one.
fn with_powers_apart(body: &Formula, name: &str) -> Formula {
    body.rewritten(|builder, id, copy| {
        let Step::Call(Function::EXP, x) = &body.steps[id] else { return copy };
        let Some(Ok([c, b, a])) = body.part(x[0]).polynomial(name, 2).map(<[_; 3]>::try_from)
        else {
            return copy;
        };
        let y = Formula::variable(name);
        builder.include(&(c.exp() * (b * &y).exp() * (a * y.pow(2)).exp()))
    })
}

/// Over the whole axis, f with y moved so that its factor exp(αy² + βy) is centred, if β/α is real for real variables.
fn centred(body: &Formula, name: &str) -> Option<Formula> {
    let exponent =
        |factor: &Factor| factor.part.exponent().filter(|_| !factor.divides)?.polynomial(name, 2);
    let (gaussians, others): (Vec<_>, Vec<_>) =
        body.factors().into_iter().partition(|factor| exponent(factor).is_some());
    let exponents: Vec<_> = gaussians.iter().filter_map(exponent).collect();
    let [gamma, beta, alpha] = [0, 1, 2].map(|k| {
        exponents
            .iter()
            .filter_map(|c| c.get(k))
            .fold(0.into(), |sum, c| joined(Operator::Add, &sum, c))
    });
    let is_rational = |step: &Step| match step {
        Step::Binary(Operator::Power, [_, n]) => beta.steps[*n].is_whole(),
        step => matches!(
            step,
            Step::Fraction(_) | Step::Variable(_) | Step::Negated(_) | Step::Binary(..)
        ),
    };
    let is_falling = alpha.variables.is_empty() && alpha.number(64).ok()?.sign()?.is_lt();
    (is_falling && !beta.variables.is_empty() && beta.steps.iter().all(is_rational))
        .then_some(())?;
    let (y, centre) = (Formula::variable(name), -&beta / (2 * &alpha));
    Some(
        (gamma + beta * &centre / 2).exp()
            * (alpha * y.pow(2)).exp()
            * product(&others).with(name, y + centre),
    )
}

impl Opened {
    /// The same integral between ends that have no variable and are real.
    pub fn between_fixed_ends(&self) -> Self {
        let (name, y) = (&self.variable, Formula::variable(&self.variable));
        let (body, places) = match &self.places[..] {
            [Place::At(a), Place::At(b)] => (
                on_unit_range(&self.body, name, [a, b]) * joined(Operator::Subtract, b, a),
                [0.into(), 1.into()],
            ),
            [Place::At(a), infinity] => (self.body.with(name, a + y), [0.into(), infinity.clone()]),
            [infinity, Place::At(b)] => (self.body.with(name, b + y), [infinity.clone(), 0.into()]),
            _ => return self.clone(),
        };
        // An error names a place in the new variable.
        let variable = format!(
            "{name}_{}",
            if self.places.iter().all(|end| end.rank() == 0) { "share" } else { "offset" }
        );
        let body = with_powers_apart(&body, name).with(name, Formula::variable(&variable));
        Self { body, variable, places: places.into(), ..self.clone() }
    }

    fn separated(mut self, has_real_variables: bool) -> Option<Formula> {
        let mut name = self.variable.clone();
        if let (Binder::Derivative, [Place::At(point), Place::At(order)]) =
            (self.binder, &self.places[..])
        {
            // The rules know nothing of a cut that a complex argument crosses, or of a constant that has no value.
            (!self.body.may_cross_a_cut() && self.body.constant_steps(64).is_ok()).then_some(())?;
            let order = order
                .as_fraction()
                .filter(|n| n.is_integer())?
                .numer()
                .to_u8()
                .filter(|&n| n <= MAX_WRITTEN_ORDER)?;
            return Some(
                (0..order)
                    .try_fold(self.body.separated(has_real_variables), |f, _| f.slope(&name))?
                    .with(&name, point),
            );
        } else if let Binder::Integral(infinities) = self.binder {
            let is_fixed = |end: &Place| {
                end.as_formula().is_none_or(|x| {
                    x.variables.is_empty() && x.number(64).is_ok_and(|x| x.is_real())
                })
            };
            if !self.places.iter().all(is_fixed) {
                self = self.between_fixed_ends();
                name.clone_from(&self.variable);
            } else if has_real_variables && infinities.iter().all(Option::is_some) {
                self.body = centred(&self.body, &name).unwrap_or(self.body);
            }
        } else if !matches!(self.binder, Binder::Sum(_)) {
            return None;
        }
        let (inner, outer): (Vec<_>, Vec<_>) = self
            .body
            .separated(has_real_variables)
            .factors()
            .into_iter()
            .partition(|factor| factor.part.has(&name));
        // An empty sum is 0 even where a factor has no value, so its factors stay unless it is infinite.
        if self.binder == Binder::Sum([None; 2]) {
            return Some(Self { body: self.body.separated(has_real_variables), ..self }.closed());
        }
        Some(joined(
            Operator::Multiply,
            &product(&outer),
            &Self { body: product(&inner), ..self }.closed(),
        ))
    }
}

impl Formula {
    /// It has the same value wherever both have one. Some steps are right only if it `has_real_variables`.
    pub(crate) fn separated(&self, has_real_variables: bool) -> Self {
        if !self.is_nested() {
            return self.clone();
        }
        let varying = self.varying();
        let rewritten = self.rewritten(|builder, id, copy| {
            let own = (varying[id] && matches!(self.steps[id], Step::Bound(..)))
                .then(|| builder.finish(copy));
            let changed = own.and_then(|own| own.opened(own.root())?.separated(has_real_variables));
            changed.map_or(copy, |changed| builder.include(&changed))
        });
        rewritten.in_order_of(self.variables.clone())
    }

    /// Whether an infinite sum or product in it depends on a variable. Its series may then be only formal.
    pub(crate) fn has_endless_sum(&self) -> bool {
        self.steps.iter().zip(self.varying()).any(|(step, varies)| match step {
            Step::Bound(binding, _) if varies => {
                matches!(binding.binder, Binder::Sum(ends) | Binder::Product(ends) if ends != [None; 2]) || binding.body.has_endless_sum()
            }
            _ => false,
        })
    }

    /// Whether an operator in it depends on a variable.
    pub(crate) fn is_nested(&self) -> bool {
        self.binds()
            && self
                .steps
                .iter()
                .zip(self.varying())
                .any(|(step, varies)| varies && matches!(step, Step::Bound(..)))
    }
}
