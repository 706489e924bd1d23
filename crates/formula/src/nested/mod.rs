//! An operator as a function of outer variables.
//!
//! At a point it is a job of its own. On a wide ball it is only bounded, and that is all that an outer rule needs of it there.

mod balls;
mod far;
mod outer;
mod rewrite;
mod series;
mod span;

pub use balls::{BITS_PER_LEVEL, on_balls};
pub use far::far_bound;
pub use series::on_series;

use crate::error::Outcome;
use crate::program::{Algebra, Binder, Binding, Operator};
use crate::rug::Integer;

/// The most terms that are run one by one on series, germs or wide balls.
const MAX_FOLDED: u32 = 100_000;

impl Binder {
    /// How the terms of a sum or a product are joined, and what none of them gives.
    pub fn fold(self) -> Option<(Operator, i32)> {
        match self {
            Self::Sum(_) => Some((Operator::Add, 0)),
            Self::Product(_) => Some((Operator::Multiply, 1)),
            _ => None,
        }
    }
}

/// The body of a binder at one whole number after another, in any algebra. What does not depend on that is computed once.
pub struct Terms<'a, A: Algebra> {
    algebra: &'a A,
    binding: &'a Binding,
    parameters: &'a [&'a A::Value],
    known: Vec<Option<A::Value>>,
}

impl<'a, A: Algebra> Terms<'a, A> {
    pub fn new(algebra: &'a A, binding: &'a Binding, operands: &'a [&'a A::Value]) -> Self {
        Self {
            algebra,
            binding,
            parameters: &operands[..binding.parameter_count()],
            known: Vec::new(),
        }
    }

    pub fn at(&mut self, k: &Integer) -> Outcome<A::Value> {
        recwalk_precision::stop::checkpoint();
        let (body, k) = (&self.binding.body, self.algebra.fraction(&k.into()));
        let variables: Vec<_> = [&k].into_iter().chain(self.parameters.iter().copied()).collect();
        if !self.known.is_empty() {
            return Ok(body.run(self.algebra, &variables, &self.known)?);
        }
        let values = body.trace(self.algebra, &variables, &[])?;
        let fixed = values.iter().zip(body.depending_on(&body.variables[0]));
        self.known =
            fixed.map(|(value, varies)| (!varies).then(|| value.clone().into_owned())).collect();
        Ok(values[body.root()].clone().into_owned())
    }

    /// The sum or the product from `first` to `last`; `None` if it is neither, or has too many terms.
    pub fn folded(mut self, first: &Integer, last: &Integer) -> Option<Outcome<A::Value>> {
        let (operator, empty) = self.binding.binder.fold()?;
        let count = (Integer::from(last - first) + 1u32)
            .max(Integer::new())
            .to_u32()
            .filter(|&count| count <= MAX_FOLDED)?;
        let algebra = self.algebra;
        let mut join =
            |so_far, k: u32| algebra.binary(operator, &so_far, &self.at(&(first.clone() + k))?);
        Some((0..count).try_fold(algebra.fraction(&empty.into()), &mut join))
    }
}
