//! The value of a formula.

use crate::error::{Error, Result};
use crate::exact::{Number, Numbers};
use crate::goal::{COSTLY_ALLOWANCE, MAX_EXTRA_BITS, Pass, enclose};
use crate::program::{Binder, Formula, Id, Operator, Step};
use recwalk_precision::{Guarantee, with_overflow_flag};
use std::borrow::Cow;

/// sin x − x + x³/6 − ... cancels a power of x for each term. So many are allowed for.
const CANCELLED_POWERS: u32 = 8;

/// The largest order or parameter of a special function.
const MAX_PARAMETER: u32 = 1 << 20;

/// Below this size of its arguments, no special function cancels by more bits than it may.
const LARGE_ARGUMENT: u32 = 10_000;

/// The most bits by which any of these `values` differs from 1 in size.
///
/// One that has overflowed or underflowed tells nothing of the bits that would help.
pub fn span(values: &[Cow<Number>]) -> u32 {
    let sizes = values.iter().filter(|x| !x.may_be_zero()).map(|x| x.ball(32).size().log2().abs());
    sizes.filter(|&size| size < f64::from(MAX_EXTRA_BITS)).fold(0.0, f64::max) as u32
}

impl Formula {
    /// The value of a formula with no variable.
    pub(crate) fn number(&self, bits: u32) -> Result<Number> {
        self.run(&Numbers(bits), &[], &[]).map_err(|failure| self.error(&failure))
    }

    /// Whether thousands of digits of it take seconds.
    pub(crate) fn is_costly(&self) -> bool {
        (0..self.steps.len()).any(|id| self.is_costly_step(id))
    }

    /// The further bits with which a formula that has operators is told from 0.
    pub(crate) fn allowance(&self) -> u32 {
        let of_step = |step: &Step| match step {
            Step::Bound(binding, _) if binding.body.binds() => crate::integral::NESTED_ALLOWANCE,
            Step::Bound(binding, _)
                if binding.binder != Binder::Zero || binding.body.is_costly() =>
            {
                crate::linear::COSTLY_ALLOWANCE
            }
            _ => COSTLY_ALLOWANCE,
        };
        self.steps.iter().map(of_step).min().unwrap_or(COSTLY_ALLOWANCE)
    }

    fn is_costly_step(&self, id: Id) -> bool {
        match &self.steps[id] {
            Step::Call(function, _) => function.is_costly(),
            step => matches!(step, Step::Bound(..)),
        }
    }

    /// The error for a step that has no bound, and that more bits would not mend.
    pub(crate) fn past_limit(&self, id: Id, values: &[Cow<Number>]) -> Option<Error> {
        let step = &self.steps[id];
        let exceeds =
            |&operand: &Id| (values[operand].ball(64).modulus() - MAX_PARAMETER).is_positive();
        let Step::Call(function, operands) = step else { return None };
        let &operand = operands[..function.definition().limited?].iter().find(|id| exceeds(id))?;
        Some(Error::Invalid(format!(
            "in {}, {} is past the limit of {MAX_PARAMETER} in size",
            self.quoted(id),
            values[operand]
        )))
    }

    /// Why the step `id` has no bound, though its operands have.
    pub(crate) fn unbounded(&self, id: Id, values: &[Cow<Number>], bits: u32) -> Error {
        let step = &self.steps[id];
        let (_, has_overflowed) = with_overflow_flag(|| self.apply(&Numbers(bits), id, values));
        let is_large = |&id: &Id| (values[id].ball(64).modulus() - LARGE_ARGUMENT).is_positive();
        let cause = match step {
            _ if has_overflowed => "is too large: numbers end at 1e323228496",
            Step::Binary(Operator::Divide, _) => "divides by a number that cannot be told from 0",
            _ if self.is_costly_step(id) && step.operands().iter().any(is_large) => {
                "is out of reach: its series cancels by over 262144 bits, \
                 or its argument is above 2^65536 or cannot be told from a pole"
            }
            _ => "has an argument that cannot be told from a singular point",
        };
        let undefined = || Error::Undefined(format!("{} {cause}", self.quoted(id)));
        self.past_limit(id, values).unwrap_or_else(undefined)
    }
}

/// One pass of the value of a formula, `at` a point if it has a variable. The result will need the `wanted` bits.
pub fn pass(formula: &Formula, at: Option<&Formula>, wanted: u32, bits: u32) -> Result<Pass> {
    let formula = &formula.with_reciprocal_gammas();
    // A pass at a few more bits costs no more, and allows for the roundings of a long formula.
    let working = bits + 16 + formula.steps.len().ilog2();
    let point = at.map(|at| at.number(working)).transpose()?;
    let values = formula.trace(&Numbers(working), &Vec::from_iter(&point), &[]);
    let values = values.map_err(|failure| formula.error(&failure))?;

    let allowance = match formula.is_costly() || at.is_some_and(Formula::is_costly) {
        true if formula.binds() => formula.allowance(),
        true => MAX_EXTRA_BITS.min(COSTLY_ALLOWANCE + CANCELLED_POWERS * span(&values)),
        false => MAX_EXTRA_BITS,
    };
    let whole = values[formula.root()].clone().into_owned();
    if let Some(step) = values.iter().position(|x| !x.is_finite()).filter(|_| !whole.is_finite()) {
        formula.past_limit(step, &values).map_or(Ok(()), Err)?;
        if bits >= 2 * wanted + allowance {
            return Err(match (at, &formula.steps[step]) {
                (Some(at), Step::Variable(_)) => {
                    let unsettled =
                        || Error::Unresolved(format!("{at:#} is not settled by {bits} bits"));
                    enclose(wanted, |bits| pass(at, None, wanted, bits))
                        .err()
                        .unwrap_or_else(unsettled)
                }
                _ => formula.unbounded(step, &values, working),
            });
        }
    }
    Ok(Pass { numbers: vec![whole], guarantee: Guarantee::Proved, allowance })
}
