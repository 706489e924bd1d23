//! Series in the fastest exponential, whose coefficients are formulas of slower growth.
//!
//! A germ that is cut off after some powers cannot see a cancellation of them all. These series can.

mod identity;
mod limit;
mod sums;
mod twin;

pub use identity::vanishes;
pub use limit::limit;
pub use sums::{MAX_TERMS, Sum, Sums, compare};
pub use twin::twin;

use crate::functions::Nature;
use crate::program::{Formula, Function, Id, Operator, Step};
use crate::shape::{Factor, joined, product};
use crate::syntax;

impl Formula {
    /// The same with each function that is a formula in others written as that.
    pub(crate) fn written_out(&self) -> Self {
        let varying = self.varying();
        let changed = self.rewritten(|builder, id, copy| match builder.step(copy).clone() {
            Step::Call(function, operands) if varying[id] => match function.definition().nature {
                Nature::Same(rule) => builder.applied(&syntax::rule(rule).written_out(), &operands),
                _ => copy,
            },
            _ => copy,
        });
        changed.in_order_of(self.variables.clone())
    }

    /// The same with every exponential in the open: those of powers, and those that erfc and Γ have where their argument `rises`.
    pub(crate) fn with_open_exponentials(&self, rises: impl Fn(&Self) -> bool) -> Self {
        let whole = self.written_out();
        let varying = whole.varying();
        let opened = whole.rewritten(|builder, id, copy| {
            let step = builder.step(copy).clone();
            let is_rising = || rises(&builder.finish(step.operands()[0]));
            let rule = match whole.steps[id] {
                Step::Binary(Operator::Power, [_, exponent]) if varying[exponent] => {
                    "exp(x*log(a))"
                }
                Step::Call(Function::ERF, _) if varying[id] && is_rising() => {
                    "1 - exp(-x^2)*erfcx(x)"
                }
                Step::Call(Function::ERFC, _) if varying[id] && is_rising() => "exp(-x^2)*erfcx(x)",
                Step::Call(Function::GAMMA, _) if varying[id] && is_rising() => "exp(loggamma(x))",
                _ => return copy,
            };
            builder.applied(&syntax::rule(rule), step.operands())
        });
        opened.with_joined_exponentials().in_order_of(self.variables.clone())
    }

    /// The same for x > 1, where each sum that cancels the leading term of erfcx x = (1 − 2H₋₂(x))/(x√π) is written in H₋₂.
    /// A divisor of that kind holds 0 on every ball that is wider than 1/x.
    pub(crate) fn with_cancelled_erfcx(&self) -> Self {
        const HOLE: &str = "##";
        let without = |sum: &Self, id: Id| {
            let Step::Call(Function::ERFCX, x) = &sum.steps[id] else { return None };
            let linear = sum
                .rewritten(
                    |builder, own, copy| if own == id { builder.variable(HOLE) } else { copy },
                )
                .polynomial(HOLE, 1)?;
            let ([rest, factor], x) = (<[_; 2]>::try_from(linear).ok()?, sum.part(x[0]));
            let leading = factor / (&x * Self::pi().sqrt());
            vanishes(&(rest + &leading)).then(|| {
                Self::call("hermite", &[&(-2).into(), &x]).ok().map(|h| h * leading * -2)
            })?
        };
        self.rewritten(|builder, _, copy| {
            let is_sum =
                matches!(builder.step(copy), Step::Binary(Operator::Add | Operator::Subtract, _));
            let sum = is_sum
                .then(|| builder.finish(copy))
                .filter(|sum| sum.variables.len() == 1 && sum.steps.len() <= 64);
            sum.and_then(|sum| (0..sum.steps.len()).find_map(|id| without(&sum, id)))
                .map_or(copy, |sum| builder.include(&sum))
        })
    }

    /// Whether it calls exp, or a function that may hide that.
    pub(crate) fn has_exponential(&self) -> bool {
        let is_one = |step: &Step| matches!(step, Step::Call(function, _) if function.is_of_exponentials() || matches!(*function, Function::ERF | Function::ERFC));
        self.steps.iter().any(is_one)
    }

    /// The same with one exponential in each product.
    fn with_joined_exponentials(&self) -> Self {
        let exponent = |factor: &Factor| factor.part.exponent();
        self.rewritten(|builder, _, copy: Id| {
            let Step::Binary(Operator::Multiply | Operator::Divide, both) = *builder.step(copy)
            else {
                return copy;
            };
            if !both.iter().all(|&side| {
                builder.finish(side).factors().iter().any(|factor| exponent(factor).is_some())
            }) {
                return copy;
            }
            let (exponentials, others): (Vec<_>, Vec<_>) = builder
                .finish(copy)
                .factors()
                .into_iter()
                .partition(|factor| exponent(factor).is_some());
            let mut terms: Vec<Self> = Vec::new();
            for factor in &exponentials {
                let term = exponent(factor)
                    .map(|term| if factor.divides { -term } else { term })
                    .expect("it is one");
                match terms.iter().position(|other| vanishes(&(other + &term))) {
                    Some(k) => _ = terms.remove(k),
                    None => terms.push(term),
                }
            }
            let sum =
                terms.into_iter().reduce(|sum, term| sum + term).map_or(1.into(), |sum| sum.exp());
            builder.include(&joined(Operator::Multiply, &product(&others), &sum))
        })
    }
}
