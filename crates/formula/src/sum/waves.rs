//! A term at whole numbers k as a sum of waves exp(iθk) g(k), each with its own θ from −π to π.

use super::tail::rises;
use crate::exact::Number;
use crate::functions::Nature;
use crate::program::{Constant, Formula, Function, Id, Operator, Step};
use crate::rug::Rational;
use crate::shape::{Factor, joined, product};

/// The most waves of one term.
const MAX_WAVES: usize = 64;

const BITS: u32 = 256;

#[derive(Clone)]
pub struct Wave {
    /// θ, if that is not 0.
    pub theta: Option<Formula>,
    pub g: Formula,
}

/// θ less the nearest multiple of 2π; `None` inside if that leaves 0, and outside if that cannot be told.
fn reduced(theta: Formula) -> Option<Option<Formula>> {
    let turns = |theta: &Formula| (theta / (2 * Formula::pi())).number(BITS + 1024).ok();
    let whole =
        (turns(&theta)?.ball(BITS + 1024).real().midpoint() - 0.499f64).ceil().to_integer()?;
    let rest = joined(
        Operator::Subtract,
        &theta,
        &joined(Operator::Multiply, &Rational::from(whole * 2).into(), &Formula::pi()),
    );
    let size = turns(&rest)?;
    (size.is_zero() || !size.may_be_zero()).then(|| (!size.is_zero()).then_some(rest))
}

fn collected(terms: impl IntoIterator<Item = (Formula, Formula)>) -> Option<Vec<Wave>> {
    let mut waves: Vec<Wave> = Vec::new();
    'terms: for (theta, g) in terms {
        for wave in &mut waves {
            if reduced(&theta - wave.frequency())?.is_none() {
                wave.g = &wave.g + g;
                continue 'terms;
            }
        }
        waves.push(Wave { theta: reduced(theta)?, g });
        (waves.len() <= MAX_WAVES).then_some(())?;
    }
    Some(waves)
}

impl Wave {
    fn frequency(&self) -> Formula {
        self.theta.clone().unwrap_or(0.into())
    }
}

fn times(a: &[Wave], b: &[Wave]) -> Option<Vec<Wave>> {
    let pair = |a: &Wave, b: &Wave| {
        (
            joined(Operator::Add, &a.frequency(), &b.frequency()),
            joined(Operator::Multiply, &a.g, &b.g),
        )
    };
    collected(a.iter().flat_map(|a| b.iter().map(move |b| pair(a, b))))
}

/// The slope of the terms of `x` that are linear in k, and all the rest of it.
fn linear_part(x: &Formula, name: &str) -> (Formula, Formula) {
    let split = |(slope, rest): (Formula, Formula), term: Formula| match term
        .polynomial(name, 1)
        .as_deref()
    {
        Some([constant, own]) => {
            (joined(Operator::Add, &slope, own), joined(Operator::Add, &rest, constant))
        }
        _ => (slope, joined(Operator::Add, &rest, &term)),
    };
    x.terms().into_iter().fold((0.into(), 0.into()), split)
}

/// exp x as a wave, if x has a linear term that is not real.
fn exponential(x: &Formula, name: &str) -> Option<(Formula, Formula)> {
    let (slope, rest) = linear_part(x, name);
    let [real, imaginary] = slope.number(BITS).ok()?.parts();
    let [re, theta] = [Function::RE, Function::IM].map(|part| slope.through(part));
    let exponent = if real.is_zero() { rest } else { re * Formula::variable(name) + rest };
    (!imaginary.is_zero()).then(|| (theta, exponent.exp()))
}

/// The waves of exp, cos or sin of an `argument`.
fn of_call(function: Function, argument: &Formula, name: &str) -> Option<Vec<Wave>> {
    let half = |sign: i32, factor: Formula| {
        let (theta, g) = exponential(&(sign * Formula::i() * argument), name)?;
        Some((theta, g * factor / 2))
    };
    match function.definition().nature {
        Nature::Exp => collected([exponential(argument, name)?]),
        Nature::Cos => collected([half(1, 1.into())?, half(-1, 1.into())?]),
        Nature::Sin => collected([half(1, -Formula::i())?, half(-1, Formula::i())?]),
        _ => None,
    }
}

/// The waves of one step, if it has any, from those of its operands.
fn of_step(term: &Formula, id: Id, name: &str, known: &[Option<Vec<Wave>>]) -> Option<Vec<Wave>> {
    let of =
        |id: Id| known[id].clone().unwrap_or_else(|| vec![Wave { theta: None, g: term.part(id) }]);
    let pairs = |id: Id, sign: i32| {
        of(id)
            .into_iter()
            .map(move |wave| (wave.frequency(), joined(Operator::Multiply, &sign.into(), &wave.g)))
    };
    let recip = |id: Id| match &of(id)[..] {
        [wave] => collected([(-wave.frequency(), 1 / &wave.g)]),
        _ => None,
    };
    let has_waves = term.steps[id].operands().iter().any(|&a| known[a].is_some());
    match term.steps[id] {
        Step::Negated(a) if has_waves => collected(pairs(a, -1)),
        Step::Binary(Operator::Add, [a, b]) if has_waves => {
            collected(pairs(a, 1).chain(pairs(b, 1)))
        }
        Step::Binary(Operator::Subtract, [a, b]) if has_waves => {
            collected(pairs(a, 1).chain(pairs(b, -1)))
        }
        Step::Binary(Operator::Multiply, [a, b]) if has_waves => times(&of(a), &of(b)),
        Step::Binary(Operator::Divide, [a, b]) if has_waves => times(&of(a), &recip(b)?),
        Step::Binary(Operator::Power, [a, n]) if has_waves => {
            let n = term
                .part(n)
                .as_fraction()
                .filter(|n| n.is_integer())?
                .numer()
                .to_i8()
                .filter(|&n| n != 0)?;
            let base = if n < 0 { recip(a)? } else { of(a) };
            (1..n.unsigned_abs()).try_fold(base.clone(), |power, _| times(&power, &base))
        }
        Step::Binary(Operator::Power, [a, x]) if term.part(a).variables.is_empty() => {
            collected([exponential(&(term.part(x) * term.part(a).ln()), name)?])
        }
        Step::Call(function, ref x) if !has_waves => of_call(function, &term.part(x[0]), name),
        _ => None,
    }
}

/// A wave inside a function or a divisor stays where it is.
pub fn waves(term: &Formula, name: &str) -> Vec<Wave> {
    /// Each step copies its operands.
    const MAX_STEPS: usize = 1_000;
    let mut known = Vec::new();
    for (id, varies) in term.depending_on(name).into_iter().enumerate() {
        known.push(
            (varies && term.steps.len() <= MAX_STEPS)
                .then(|| of_step(term, id, name, &known))
                .flatten(),
        );
    }
    let waves =
        known.pop().flatten().unwrap_or_else(|| vec![Wave { theta: None, g: term.clone() }]);
    waves
        .into_iter()
        .map(|wave| Wave { g: without_overflow(&wave.g).in_variable(name), ..wave })
        .collect()
}

/// The same at whole numbers, with cos(πn)·cⁿ for each (−c)ⁿ whose n is whole there. It is then real between them too.
pub fn with_cosines(term: &Formula, name: &str) -> Formula {
    let is_whole = |c: &Formula| c.as_fraction().is_some_and(Rational::is_integer);
    let changed = term.rewritten(|builder, id, copy| {
        let Step::Binary(Operator::Power, [base, n]) = term.steps[id] else { return copy };
        let (base, n) = (term.part(base), term.part(n));
        let is_negative = || {
            base.variables.is_empty()
                && base.number(64).is_ok_and(|c| c.sign().is_some_and(|sign| sign.is_lt()))
        };
        if !(n.polynomial(name, 1).is_some_and(|line| line.len() == 2 && line.iter().all(is_whole))
            && is_negative())
        {
            return copy;
        }
        let size = if base == (-1).into() { 1.into() } else { (-base).pow(&n) };
        builder.include(&joined(Operator::Multiply, &(Formula::pi() * n).cos(), &size))
    });
    changed.in_variable(name)
}

/// The q terms from qk + `first` on, in which each sine or cosine of the period q is a constant. `None` if there is none such.
pub fn by_periods(term: &Formula, name: &str, first: &Rational) -> Option<Vec<Formula>> {
    const MAX_PERIOD: u32 = 24;
    let period = |id: Id| {
        let Step::Call(Function::SIN | Function::COS, x) = &term.steps[id] else { return None };
        let [_, slope] = &term.part(x[0]).polynomial(name, 1)?[..] else { return None };
        (slope / (2 * Formula::pi()))
            .number(BITS)
            .ok()?
            .as_fraction()?
            .denom()
            .to_u32()
            .filter(|&q| q <= MAX_PERIOD)
    };
    let q = (0..term.steps.len())
        .filter_map(period)
        .map(crate::rug::Integer::from)
        .reduce(|a, b| a.lcm(&b))?
        .to_u32()
        .filter(|&q| q <= MAX_PERIOD)?;
    let class = |r: u32| {
        let start = Formula::from(first.clone() + r);
        let frozen = term.rewritten(|builder, id, copy| {
            period(id).map_or(copy, |_| builder.include(&term.part(id).with(name, &start)))
        });
        frozen
            .with(name, Formula::from(q as usize) * Formula::variable(name) + start)
            .in_variable(name)
    };
    Some((0..q).map(class).collect())
}

/// The logarithm of a `factor` far to the right, if it is a power or a gamma function, and whether the factor may overflow alone.
fn logarithm(factor: &Factor) -> Option<(Formula, bool)> {
    let (mut part, mut times) =
        (factor.part.clone(), Formula::from(if factor.divides { -1 } else { 1 }));
    while let Step::Binary(Operator::Power, [base, n]) = part.steps[part.root()]
        && part.steps[n].is_whole()
    {
        (times, part) = (times * part.part(n), part.part(base));
    }
    let is_nonzero = |c: &Formula| {
        c.variables.is_empty() && c.number(64).is_ok_and(|c: Number| !c.may_be_zero())
    };
    let (logarithm, may_overflow) = match part.steps[part.root()] {
        Step::Call(Function::GAMMA, ref x) if rises(&part.part(x[0])) => {
            (part.part(x[0]).through(Function::LOGGAMMA), true)
        }
        Step::Binary(Operator::Power, both) => {
            let [base, exponent] = both.map(|id| part.part(id));
            (!exponent.variables.is_empty() && (is_nonzero(&base) || rises(&base))).then_some(())?;
            (exponent * base.ln(), true)
        }
        Step::Constant(Constant::E) => (1.into(), false),
        _ => (part.exponent()?, false),
    };
    Some((joined(Operator::Multiply, &times, &logarithm), may_overflow))
}

/// The same far to the right, where gamma functions and powers that would each overflow are one exponential.
fn without_overflow(g: &Formula) -> Formula {
    let written = g.rewritten(|builder, _, copy| match builder.step(copy).clone() {
        Step::Call(function, operands) => function
            .in_gamma_functions()
            .map_or(copy, |rule| builder.applied(&crate::syntax::rule(rule), &operands)),
        _ => copy,
    });
    let (mut exponent, mut overflowing, mut others) = (Formula::from(0), 0, Vec::new());
    for factor in written.factors() {
        match logarithm(&factor) {
            Some((term, may_overflow)) => {
                exponent = joined(Operator::Add, &exponent, &term);
                overflowing += usize::from(may_overflow);
            }
            None => others.push(factor),
        }
    }
    if overflowing < 2 {
        g.clone()
    } else {
        joined(Operator::Multiply, &exponent.exp(), &product(&others))
    }
}
