//! A binder with its operands written into it, and the way back to a step.

use crate::builder::Builder;
use crate::place::Place;
use crate::program::{Binder, Binding, Constant, Formula, Step};
use crate::syntax;
use std::sync::Arc;

#[derive(Clone)]
pub struct Opened {
    pub binder: Binder,
    pub variable: String,
    pub body: Formula,
    pub places: Vec<Place>,
}

impl Formula {
    fn has_constant(&self, constant: &Constant) -> bool {
        self.steps.iter().any(|step| match step {
            Step::Bound(binding, _) => binding.body.has_constant(constant),
            step => matches!(step, Step::Constant(own) if own == constant),
        })
    }
}

impl Binding {
    /// The first so many operands of its step are the values of the other variables of the body.
    pub fn parameter_count(&self) -> usize {
        self.body.variables.len() - 1
    }

    /// With these `operands` written into it.
    pub fn opened(&self, operands: &[Formula]) -> Opened {
        let (bound, free) = (&self.body.variables[0], &self.body.variables[1..]);
        let mut builder = Builder::default();
        let values: Vec<_> = operands.iter().map(|part| builder.include(part)).collect();
        // An operand may have a variable or a constant of the same name. The marks that once told them apart are dropped first.
        let mut variable = Some(bound.trim_end_matches('_'))
            .filter(|name| !name.is_empty())
            .unwrap_or(bound)
            .to_owned();
        let has_constant = |name: &str| {
            syntax::constant(name).is_some_and(|c| {
                operands.iter().chain([&self.body]).any(|part| part.has_constant(&c))
            })
        };
        while builder.has_variable(&variable) || has_constant(&variable) {
            variable.push('_');
        }
        let own = builder.variable(&variable);
        let root = builder.substitute(&self.body, |name| {
            Some(free.iter().position(|other| other == name).map_or(own, |k| values[k]))
        });
        let mut points = operands[free.len()..].iter().cloned().map(Place::At);
        let mut place = |sign: &Option<i32>| sign.map(Place::infinite).or_else(|| points.next());
        let places = match self.binder {
            Binder::Integral(signs) | Binder::Sum(signs) | Binder::Product(signs) => {
                signs.iter().filter_map(place).collect()
            }
            Binder::Limit(sign) => Vec::from_iter(place(&sign)),
            _ => points.collect(),
        };
        Opened {
            binder: self.binder,
            body: builder.finish(root).in_variable(&variable),
            variable,
            places,
        }
    }
}

impl Opened {
    /// The formula that it is.
    pub fn closed(&self) -> Formula {
        let free = || self.body.variables.iter().filter(|name| **name != self.variable);
        let body = self
            .body
            .clone()
            .in_order_of([self.variable.clone()].into_iter().chain(free().cloned()).collect());
        Formula::built(|builder| {
            let mut operands: Vec<_> = free().map(|name| builder.variable(name)).collect();
            operands.extend(
                self.places
                    .iter()
                    .filter_map(Place::as_formula)
                    .map(|point| builder.include(point)),
            );
            builder.push(Step::Bound(Arc::new(Binding { binder: self.binder, body }), operands))
        })
    }
}
