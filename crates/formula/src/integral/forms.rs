//! Other forms of an integral, which have a proof where the typed one has none.

use crate::builder::Builder;
use crate::functions::Nature;
use crate::place::Place;
use crate::program::{Algebra, Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;

/// The real and the imaginary part of a step, for a real variable. A real step has no second one.
type Parts = (Formula, Option<Formula>);

/// The algebra of steps whose parts are known. It refuses functions that have cuts.
struct Apart;

/// A formula is copied at each step, so only short ones are taken apart.
const MAX_STEPS: usize = 200;

fn times((a, b): &Parts, (c, d): &Parts) -> Parts {
    let cross = [b.as_ref().map(|b| b * c), d.as_ref().map(|d| a * d)];
    let real = b.as_ref().zip(d.as_ref()).map_or(a * c, |(b, d)| a * c - b * d);
    (real, cross.into_iter().flatten().reduce(|x, y| x + y))
}

fn recip((a, b): &Parts) -> Parts {
    let Some(b) = b else { return (1 / a, None) };
    let square = a.pow(2) + b.pow(2);
    (a / &square, Some(-b / square))
}

impl Algebra for Apart {
    type Value = Option<Parts>;

    fn fraction(&self, x: &Rational) -> Self::Value {
        Some((x.into(), None))
    }

    fn constant(&self, constant: Constant) -> Self::Value {
        if constant == Constant::I {
            return Some((0.into(), Some(1.into())));
        }
        let own = Formula::built(|builder| builder.push(Step::Constant(constant)));
        own.is_plainly_real().then_some((own, None))
    }

    fn negated(&self, a: &Self::Value) -> crate::error::Outcome<Self::Value> {
        Ok(a.as_ref().map(|(a, b)| (-a, b.as_ref().map(|b| -b))))
    }

    fn binary(
        &self,
        operator: Operator,
        a: &Self::Value,
        b: &Self::Value,
    ) -> crate::error::Outcome<Self::Value> {
        let is_short = |parts: &&Parts| parts.0.steps.len() <= MAX_STEPS;
        let Some((z, w)) = a.as_ref().filter(is_short).zip(b.as_ref().filter(is_short)) else {
            return Ok(None);
        };
        let whole =
            w.0.as_fraction()
                .filter(|n| n.is_integer() && w.1.is_none())
                .and_then(|n| n.numer().to_i32());
        Ok(match (operator, whole) {
            (Operator::Add, _) => {
                Some((&z.0 + &w.0, z.1.iter().chain(&w.1).cloned().reduce(|x, y| x + y)))
            }
            (Operator::Subtract, _) => return self.binary(Operator::Add, a, &self.negated(b)?),
            (Operator::Multiply, _) => Some(times(z, w)),
            (Operator::Divide, _) => Some(times(z, &recip(w))),
            (Operator::Power, Some(n)) if z.1.is_none() => Some((z.0.pow(n), None)),
            (Operator::Power, Some(n @ (-16..=-1 | 1..=16))) => {
                let power = (1..n.abs()).fold(z.clone(), |power, _| times(&power, z));
                Some(if n < 0 { recip(&power) } else { power })
            }
            (Operator::Power, _) if z.0.steps == [Step::Constant(Constant::E)] && z.1.is_none() => {
                return self.call(Function::EXP, &[b]);
            }
            (Operator::Power, _) => None,
        })
    }

    fn call(
        &self,
        function: Function,
        arguments: &[&Self::Value],
    ) -> crate::error::Outcome<Self::Value> {
        let [Some((a, b))] = arguments else { return Ok(None) };
        let definition = function.definition();
        let hyperbolic = |b: &Formula| [(b.exp() + (-b).exp()) / 2, (b.exp() - (-b).exp()) / 2];
        Ok(match (definition.nature, b) {
            (_, None)
                if a.variables.is_empty()
                    && a.through(function).number(64).is_ok_and(|x| x.is_real()) =>
            {
                Some((a.through(function), None))
            }
            (Nature::Same(rule), _) => return crate::functions::by_rule(self, rule, arguments),
            (_, None) => definition.cuts.is_empty().then(|| (a.through(function), None)),
            (Nature::Exp, Some(b)) => Some((a.exp() * b.cos(), Some(a.exp() * b.sin()))),
            (Nature::Sin, Some(b)) => {
                Some((a.sin() * &hyperbolic(b)[0], Some(a.cos() * &hyperbolic(b)[1])))
            }
            (Nature::Cos, Some(b)) => {
                Some((a.cos() * &hyperbolic(b)[0], Some(-a.sin() * &hyperbolic(b)[1])))
            }
            (_, Some(b)) => {
                (function == Function::ABS).then(|| ((a.pow(2) + b.pow(2)).sqrt(), None))
            }
        })
    }
}

/// The same on the real axis, with the modulus of a complex value written in its parts, which are analytic.
pub fn with_real_moduli(formula: &Formula) -> Formula {
    let Some(name) = formula.first_variable() else { return formula.clone() };
    let x = Some((Formula::variable(name), None));
    let modulus = |builder: &mut Builder, id: Id| {
        let Step::Call(Function::ABS, argument) = &formula.steps[id] else { return None };
        let part = Some(formula.part(argument[0])).filter(|part| {
            !part.variables.is_empty() && part.steps.contains(&Step::Constant(Constant::I))
        })?;
        let (a, b) = part.run(&Apart, &[&x], &[]).ok()??;
        Some(builder.include(&(a.pow(2) + b?.pow(2)).sqrt()))
    };
    formula.rewritten(|builder, id, copy| modulus(builder, id).unwrap_or(copy))
}

/// f(`inner`(y))·`slope`, where `inner` undoes the function `outer` on the whole range.
fn substituted(
    formula: &Formula,
    name: &str,
    outer: Function,
    inner: Function,
    slope: Formula,
) -> Formula {
    let changed = formula.with(name, Formula::variable(name).through(inner));
    let undone = |builder: &mut Builder, _, copy| match builder.step(copy) {
        Step::Call(function, argument) if *function == outer => match builder.step(argument[0]) {
            Step::Call(function, y)
                if *function == inner && matches!(builder.step(y[0]), Step::Variable(_)) =>
            {
                y[0]
            }
            _ => copy,
        },
        _ => copy,
    };
    changed.rewritten(undone) * slope
}

/// The same integral in ln x, where a power of that is no fraction, and in exp x, where a phase grows like that.
pub fn substitutions(formula: &Formula, [from, to]: [&Place; 2]) -> Vec<(Formula, [Place; 2])> {
    let Some(name) = formula.first_variable() else { return Vec::new() };
    let (y, zero) = (Formula::variable(name), Place::from(0));
    let varying = formula.varying();
    let calls = |wanted: Function| {
        formula.steps.iter().zip(&varying).any(|(step, &varies)| {
            varies && matches!(step, Step::Call(function, _) if *function == wanted)
        })
    };
    let has_irrational_power = formula.steps.iter().any(|step| {
        matches!(*step, Step::Binary(Operator::Power, [base, exponent]) if varying[base] && !varying[exponent] && !matches!(formula.steps[exponent], Step::Fraction(_)))
    });
    let mut forms = Vec::new();
    if calls(Function::LOG)
        && has_irrational_power
        && from.compare(&zero).is_ok_and(|order| order.is_ge())
    {
        let end = |end: &Place| match end.as_formula() {
            Some(x) if x.number(64).is_ok_and(|x| x.is_zero()) => Place::MinusInfinity,
            point => point.map_or(Place::Infinity, |x| x.ln().into()),
        };
        forms.push((
            substituted(formula, name, Function::LOG, Function::EXP, y.exp()),
            [from, to].map(end),
        ));
    }
    if *to == Place::Infinity
        && (calls(Function::SIN)
            || calls(Function::COS)
            || formula.steps.contains(&Step::Constant(Constant::I)))
    {
        let low = from.as_formula().map_or(zero, |x| x.exp().into());
        forms.push((
            substituted(formula, name, Function::EXP, Function::LOG, 1 / y),
            [low, Place::Infinity],
        ));
    }
    forms
}
