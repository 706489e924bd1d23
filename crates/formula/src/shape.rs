//! The shape of a formula in one of its variables: its factors, its coefficients as a polynomial, and its derivative.

use crate::builder::Builder;
use crate::functions::Nature;
use crate::program::{Constant, Formula, Function, Id, Operator, Step};
use crate::syntax;

/// Parts are copied at each step, so only formulas up to this length are taken apart.
const MAX_STEPS: usize = 600;

/// a·b or a + b, with no step for a 0 or a 1.
pub fn joined(operator: Operator, a: &Formula, b: &Formula) -> Formula {
    Formula::built(|builder| {
        let [a, b] = [a, b].map(|part| builder.include(part));
        builder.simplified(operator, a, b)
    })
}

/// A part, as a factor or as a divisor.
#[derive(Clone)]
pub struct Factor {
    pub part: Formula,
    pub divides: bool,
}

/// The product of some factors.
pub fn product<'a>(factors: impl IntoIterator<Item = &'a Factor>) -> Formula {
    let operator =
        |factor: &Factor| if factor.divides { Operator::Divide } else { Operator::Multiply };
    factors
        .into_iter()
        .fold(1.into(), |product, factor| joined(operator(factor), &product, &factor.part))
}

impl Formula {
    /// x, if it is exp x.
    pub(crate) fn exponent(&self) -> Option<Self> {
        let Step::Call(Function::EXP, x) = &self.steps[self.root()] else { return None };
        Some(self.part(x[0]))
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.depending_on(name)[self.root()]
    }

    /// Whether a function with a cut has a complex argument.
    pub(crate) fn may_cross_a_cut(&self) -> bool {
        let varying = self.varying();
        let argument = |step: &Step| match step {
            Step::Call(function, operands) if !function.definition().cuts.is_empty() => {
                operands.last().copied()
            }
            Step::Binary(Operator::Power, [base, exponent])
                if !self.steps[*exponent].is_whole() =>
            {
                Some(*base)
            }
            _ => None,
        };
        let is_complex = |id: Id| self.part(id).steps.contains(&Step::Constant(Constant::I));
        self.steps.iter().filter_map(argument).any(|id| varying[id] && is_complex(id))
    }

    /// Whether each step depends on the variable `name`.
    pub(crate) fn depending_on(&self, name: &str) -> Vec<bool> {
        let mut depends = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let is_it = matches!(step, Step::Variable(k) if self.variables[*k] == name);
            depends.push(is_it || step.operands().iter().any(|&a| depends[a]));
        }
        depends
    }

    /// Parts whose product it is, wherever it has a value. Whole powers of products, and exponentials of sums, are taken apart.
    pub(crate) fn factors(&self) -> Vec<Factor> {
        let mut left = if self.steps.len() <= MAX_STEPS { 64 } else { 0 };
        self.factors_within(&mut left)
    }

    fn factors_within(&self, left: &mut u32) -> Vec<Factor> {
        let whole = || vec![Factor { part: self.clone(), divides: false }];
        let Some(fewer) = left.checked_sub(1) else { return whole() };
        *left = fewer;
        let inverted = |factors: Vec<Factor>| {
            factors
                .into_iter()
                .map(|factor| Factor { divides: !factor.divides, ..factor })
                .collect()
        };
        let mut of = |part: Formula| part.factors_within(left);
        match self.steps[self.root()] {
            Step::Negated(a) => [of((-1).into()), of(self.part(a))].concat(),
            Step::Binary(Operator::Multiply, [a, b]) => {
                [of(self.part(a)), of(self.part(b))].concat()
            }
            Step::Binary(Operator::Divide, [a, b]) => {
                [of(self.part(a)), inverted(of(self.part(b)))].concat()
            }
            Step::Binary(Operator::Power, [a, n]) if matches!(&self.steps[n], Step::Fraction(n) if n.is_integer() && n.is_positive()) => {
                of(self.part(a))
                    .into_iter()
                    .map(|factor| Factor { part: factor.part.pow(self.part(n)), ..factor })
                    .collect()
            }
            Step::Call(Function::EXP, ref x) => match self.part(x[0]).terms().as_slice() {
                [_] => whole(),
                terms => {
                    terms.iter().map(|term| Factor { part: term.exp(), divides: false }).collect()
                }
            },
            _ => whole(),
        }
    }

    /// The same with a factor 1/Γ for each divisor Γ, so that it has a value at the poles of that.
    pub(crate) fn with_reciprocal_gammas(&self) -> Self {
        let is_gamma = |step: &Step| matches!(step, Step::Call(Function::GAMMA, _));
        let reciprocal = |factor: &Factor| {
            let (part, root) = (&factor.part, &factor.part.steps[factor.part.root()]);
            let of = |id: Id| {
                is_gamma(&part.steps[id])
                    .then(|| part.part(part.steps[id].operands()[0]).through(Function::RGAMMA))
            };
            match *root {
                Step::Binary(Operator::Power, [base, n]) if part.steps[n].is_whole() => {
                    Some(of(base)?.pow(part.part(n)))
                }
                _ => of(part.root()),
            }
        };
        if self.steps.len() > MAX_STEPS || !self.steps.iter().any(is_gamma) {
            return self.clone();
        }
        let changed = self.rewritten(|builder, _, copy| {
            let Step::Binary(Operator::Divide, [top, bottom]) = *builder.step(copy) else {
                return copy;
            };
            let factors = builder.finish(bottom).factors();
            let turned = |factor: &Factor| {
                reciprocal(factor)
                    .filter(|_| !factor.divides)
                    .map(|part| Factor { part, divides: false })
            };
            if !factors.iter().any(|factor| turned(factor).is_some()) {
                return copy;
            }
            let inverse: Vec<_> = factors
                .iter()
                .map(|factor| {
                    turned(factor).unwrap_or(Factor { divides: !factor.divides, ..factor.clone() })
                })
                .collect();
            let inverse = builder.include(&product(&inverse));
            builder.simplified(Operator::Multiply, top, inverse)
        });
        changed.in_order_of(self.variables.clone())
    }

    /// Its coefficients from the constant one on, if it is a polynomial in `name` of at most this `degree`.
    pub(crate) fn polynomial(&self, name: &str, degree: usize) -> Option<Vec<Self>> {
        let (mut builder, depends) = (Builder::default(), self.depending_on(name));
        let (mut wholes, mut all): (Vec<Id>, Vec<Vec<Id>>) = (Vec::new(), Vec::new());
        let [zero, one] = [0, 1].map(|n| builder.fraction(n));
        let times = |builder: &mut Builder, a: &[Id], b: &[Id]| {
            let mut c =
                vec![zero; Some(a.len() + b.len() - 1).filter(|&length| length <= degree + 1)?];
            for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
                let term = builder.simplified(Operator::Multiply, a[i], b[j]);
                c[i + j] = builder.simplified(Operator::Add, c[i + j], term);
            }
            Some(c)
        };
        for (step, &varies) in self.steps.iter().zip(&depends) {
            wholes.push(match step {
                Step::Variable(k) => builder.variable(&self.variables[*k]),
                _ => builder.push(step.renumbered(|a| wholes[a])),
            });
            let at = |id: Id, k: usize| all[id].get(k).copied().unwrap_or(zero);
            all.push(match *step {
                _ if !varies => vec![wholes[wholes.len() - 1]],
                Step::Variable(_) if degree > 0 => vec![zero, one],
                Step::Negated(a) => {
                    all[a].iter().map(|&c| builder.push(Step::Negated(c))).collect()
                }
                Step::Binary(sum @ (Operator::Add | Operator::Subtract), [a, b]) => {
                    (0..all[a].len().max(all[b].len()))
                        .map(|k| builder.simplified(sum, at(a, k), at(b, k)))
                        .collect()
                }
                Step::Binary(Operator::Multiply, [a, b]) => times(&mut builder, &all[a], &all[b])?,
                Step::Binary(Operator::Divide, [a, b]) if !depends[b] => {
                    all[a].iter().map(|&c| builder.binary(Operator::Divide, c, wholes[b])).collect()
                }
                Step::Binary(Operator::Power, [a, n]) if self.steps[n].is_whole() => {
                    let n = builder.as_fraction(wholes[n])?.numer().to_u8()?;
                    (0..n).try_fold(vec![one], |power, _| times(&mut builder, &power, &all[a]))?
                }
                _ => return None,
            });
        }
        Some(all[self.root()].iter().map(|&c| builder.finish(c)).collect())
    }

    /// Its derivative in `name` by the rules of the table, if they give one. That may be 0/0 where the derivative is not.
    pub(crate) fn slope(&self, name: &str) -> Option<Self> {
        let mut builder = Builder::default();
        let (mut values, mut slopes): (Vec<Id>, Vec<Id>) = (Vec::new(), Vec::new());
        for (step, varies) in self.steps.iter().zip(self.depending_on(name)) {
            values.push(match step {
                Step::Variable(k) => builder.variable(&self.variables[*k]),
                _ => builder.push(step.renumbered(|a| values[a])),
            });
            let mut slope =
                builder.fraction(i32::from(varies && matches!(step, Step::Variable(_))));
            for (place, &operand) in step.operands().iter().enumerate() {
                if builder.as_fraction(slopes[operand]).is_none_or(|slope| !slope.is_zero()) {
                    let operands: Vec<_> = step.operands().iter().map(|&a| values[a]).collect();
                    let partial =
                        partial(&mut builder, step, &operands, place, values[values.len() - 1])?;
                    let term = builder.simplified(Operator::Multiply, partial, slopes[operand]);
                    slope = builder.simplified(Operator::Add, slope, term);
                }
            }
            slopes.push(slope);
        }
        Some(builder.finish(slopes[self.root()]))
            .filter(|slope| slope.steps.len() <= 20 * MAX_STEPS)
    }
}

/// The derivative of a `step` that has this `value`, in the operand at this `place`.
fn partial(
    builder: &mut Builder,
    step: &Step,
    operands: &[Id],
    place: usize,
    value: Id,
) -> Option<Id> {
    let is_last = place + 1 == operands.len();
    let rule = match (step, is_last) {
        (Step::Negated(_), _) | (Step::Binary(Operator::Subtract, _), true) => "-1",
        (Step::Binary(Operator::Add | Operator::Subtract, _), _) => "1",
        (Step::Binary(Operator::Multiply, _), _) => return Some(operands[1 - place]),
        (Step::Binary(Operator::Divide, _), false) => "1/x",
        (Step::Binary(Operator::Divide, _), true) => "-a/x/x",
        (Step::Binary(Operator::Power, _), false) => "x*a^(x - 1)",
        (Step::Binary(Operator::Power, _), true) => "a^x*log(a)",
        (Step::Call(function, _), _) => match (function.definition().nature, is_last) {
            (Nature::Same(rule), _) => {
                let name = if is_last { 'x' } else { char::from(b'a' + place as u8) };
                return Some(
                    builder.applied(&syntax::rule(rule).slope(&name.to_string())?, operands),
                );
            }
            (Nature::Slope(rule) | Nature::Derives(rule) | Nature::Solves(_, rule), true) => rule,
            (Nature::LogSlope(rule), true) => {
                let rate = builder.applied(&syntax::rule(rule), operands);
                return Some(builder.binary(Operator::Multiply, value, rate));
            }
            (Nature::Exp, _) => return Some(value),
            (Nature::Digamma, _) => "polygamma(1, x)",
            (Nature::Log, _) => "1/x",
            (Nature::Sin, _) => "cos(x)",
            (Nature::Cos, _) => "-sin(x)",
            _ => return None,
        },
        _ => return None,
    };
    Some(builder.applied(&syntax::rule(rule), operands))
}
