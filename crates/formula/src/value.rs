//! The value of a formula.

use crate::answer::{Answer, Goal, MAX_EXTRA_BITS};
use crate::error::{Error, Result};
use crate::exact::{Number, Numbers};
use crate::program::{Formula, Id, Step};
use recwalk_precision::{Guarantee, bits_for};

/// The bits with which a zero is looked at, if the functions are cheap and if one is costly.
const PATIENCE: [u32; 2] = [16_384, 2_048];

/// sin x − x + x³/6 − ... cancels a power of x for each term. So many are allowed for.
const CANCELLED_POWERS: f64 = 8.0;

pub fn unbounded(formula: &Formula, step: Id) -> Error {
    Error::Undefined(format!(
        "{} cannot be bounded: it is at a pole, or it or its argument is too large",
        formula.quoted(step)
    ))
}

impl Formula {
    /// The value of a formula with no variable.
    pub(crate) fn number(&self, bits: u32) -> Result<Number> {
        self.run(&Numbers(bits), &[], &[])
            .map_err(|failure| Error::Undefined(self.explain(&failure)))
    }

    /// How many bits are worth spending to tell the value from 0, before the sizes of its parts are known.
    pub(crate) fn patience(&self) -> u32 {
        let is_costly = |step: &Step| matches!(step, Step::Call(function, _) if function.definition().is_costly);
        PATIENCE[usize::from(self.steps.iter().any(is_costly))]
    }
}

pub fn value(formula: &Formula, at: Option<&Formula>, digits: u32) -> Result<Answer> {
    Goal::new(digits, Guarantee::Proved).reach_one(|bits| {
        // A pass at a few more bits costs no more, and allows for the roundings of a long formula.
        let working = bits + 16 + formula.steps.len().ilog2();
        let point = at.map(|at| at.number(working)).transpose()?;
        let values = formula.trace(&Numbers(working), &Vec::from_iter(&point), &[]);
        let values = values.map_err(|failure| Error::Undefined(formula.explain(&failure)))?;

        // A part that has overflowed or underflowed tells nothing of the bits that would help.
        let sizes =
            values.iter().filter(|x| !x.may_be_zero()).map(|x| x.ball(32).size().log2().abs());
        let span = sizes.filter(|&size| size < f64::from(MAX_EXTRA_BITS)).fold(0.0, f64::max);
        let patience = (formula.patience() + (CANCELLED_POWERS * span) as u32).min(MAX_EXTRA_BITS);
        let whole = values[formula.root()].clone().into_owned();
        match values.iter().position(|x| !x.is_finite()) {
            Some(step) if bits >= 2 * bits_for(digits) + patience && !whole.is_finite() => {
                Err(unbounded(formula, step))
            }
            _ => Ok((whole, patience)),
        }
    })
}
