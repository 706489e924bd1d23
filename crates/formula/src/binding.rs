//! Operators that bind a variable. Each is one step of a program, and runs a job when that step is reached.

use crate::builder::Builder;
use crate::error::Result;
use crate::goal::{Pass, Passes};
use crate::linear::Method;
use crate::place::Place;
use crate::program::{Binder, Binding, Formula, Id, Step};
use crate::{integral, inverse, zero};
use std::sync::Arc;

/// A binder with its operands written into it.
pub struct Opened {
    pub binder: Binder,
    pub variable: String,
    pub body: Formula,
    pub places: Vec<Place>,
}

impl Formula {
    /// +∞, as an end of an integral.
    pub const INFINITY: Place = Place::Infinity;

    /// The integral over the `variable`, along the real axis.
    #[must_use]
    pub fn integral(&self, variable: &str, from: impl Into<Place>, to: impl Into<Place>) -> Self {
        let ends = [from.into(), to.into()];
        let infinities = ends.each_ref().map(|end| Some(end.rank()).filter(|&sign| sign != 0));
        self.bind(Binder::Integral(infinities), variable, ends.iter().filter_map(Place::as_formula))
    }

    /// The inverse Laplace transform in the `variable`, at the time `t`.
    #[must_use]
    pub fn inverse(&self, variable: &str, t: impl Into<Self>) -> Self {
        self.bind(Binder::Inverse, variable, [&t.into()])
    }

    /// The zero of a real formula between `low` and `high`. It has a value only if there is just one, and that is simple.
    #[must_use]
    pub fn solve(&self, variable: &str, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.bind(Binder::Zero, variable, [&low.into(), &high.into()])
    }

    fn bind<'a>(
        &self,
        binder: Binder,
        variable: &str,
        points: impl IntoIterator<Item = &'a Self>,
    ) -> Self {
        let free = || self.variables.iter().filter(|name| *name != variable);
        let body = self
            .clone()
            .in_order_of([variable.into()].into_iter().chain(free().cloned()).collect());
        Self::built(|builder| {
            let mut operands: Vec<_> = free().map(|name| builder.variable(name)).collect();
            operands.extend(points.into_iter().map(|point| builder.include(point)));
            builder.push(Step::Bound(Arc::new(Binding { binder, body }), operands))
        })
    }

    pub(crate) fn binds(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Bound(..)))
    }

    /// The step `id`, if it binds a variable.
    pub(crate) fn opened(&self, id: Id) -> Option<Opened> {
        let Step::Bound(binding, operands) = &self.steps[id] else { return None };
        let (bound, free) = binding.body.variables.split_first()?;
        let mut parts = operands.iter().map(|&operand| self.part(operand));
        let mut builder = Builder::default();
        let values: Vec<_> =
            parts.by_ref().take(free.len()).map(|part| builder.include(&part)).collect();
        // An operand may have a variable of the same name.
        let mut variable = bound.clone();
        while builder.has_variable(&variable) {
            variable.push('_');
        }
        let own = builder.variable(&variable);
        let value = |name: &str| {
            Some(free.iter().position(|other| other == name).map_or(own, |k| values[k]))
        };
        let root = builder.substitute(&binding.body, value);
        let places = match binding.binder {
            Binder::Integral(infinities) => {
                let end = |sign: &Option<i32>| {
                    sign.map(Place::infinite).or_else(|| parts.next().map(Place::At))
                };
                infinities.iter().filter_map(end).collect()
            }
            Binder::Inverse | Binder::Zero => parts.map(Place::At).collect(),
        };
        Some(Opened {
            binder: binding.binder,
            body: builder.finish(root).in_variable(&variable),
            variable,
            places,
        })
    }
}

impl Opened {
    /// Of one that has no other variable.
    pub fn passes<'a>(&'a self, method: &'a Method) -> Result<Passes<'a>> {
        match (self.binder, &self.places[..]) {
            (Binder::Integral(_), [from, to]) => integral::passes(method, &self.body, from, to),
            (Binder::Inverse, [Place::At(t)]) => inverse::passes(method, &self.body, t),
            (Binder::Zero, [Place::At(low), Place::At(high)]) => {
                let bracket = zero::Bracket::find(&self.body, low, high)?;
                Ok(Box::new(move |bits| Ok(Pass::of_ball(bracket.refined(bits).into()))))
            }
            _ => unreachable!("a binder has the operands that it was built with"),
        }
    }
}
