//! The values of outer variables, as steps of an inner formula.

use crate::ComplexBall;
use crate::exact::Number;
use crate::given::{Budget, Given};
use crate::program::{Constant, Formula, Step};
use std::sync::Arc;

impl Given {
    /// `value` as a formula.
    pub fn formula(value: &Number, budget: &Arc<Budget>) -> Formula {
        value.as_fraction().map_or_else(|| Self::new(value, budget).into_formula(), Formula::from)
    }

    /// Some number of a ball, which need not be the same wherever it occurs. Nothing cancels against it.
    pub fn loose(ball: ComplexBall) -> Formula {
        let value = Number::inexact(ball);
        if let Some(x) = value.as_fraction() {
            return x.into();
        }
        let mut given = Self::new(&value, &Arc::default());
        given.value = value;
        given.into_formula()
    }

    fn into_formula(self) -> Formula {
        Formula { steps: vec![Step::Constant(Constant::Given(self))], variables: Vec::new() }
    }
}

impl Formula {
    /// One of its numbers that are known only as balls.
    pub(crate) fn given(&self) -> Option<&Given> {
        self.steps.iter().find_map(|step| match step {
            Step::Constant(Constant::Given(given)) => Some(given),
            Step::Bound(binding, _) => binding.body.given(),
            _ => None,
        })
    }

    /// The fewest bits to which one of those is known.
    pub(crate) fn known_bits(&self) -> u32 {
        let of_step = |step: &Step| match step {
            Step::Constant(Constant::Given(given)) => {
                let z = given.value.ball(given.value.bits());
                if z.radius_size().is_zero() {
                    u32::MAX
                } else {
                    z.size().whole_bits_above(z.radius_size())
                }
            }
            Step::Bound(binding, _) => binding.body.known_bits(),
            _ => u32::MAX,
        };
        self.steps.iter().map(of_step).min().unwrap_or(u32::MAX)
    }

    /// That of the job which it is a part of, or a new one.
    pub(crate) fn budget(&self) -> Arc<Budget> {
        self.given().map(|given| given.budget.clone()).unwrap_or_default()
    }
}
