//! Operators that bind a variable. Each is one step of a program, and runs a job when that step is reached.

use crate::error::Result;
use crate::exact::Number;
use crate::goal::{Pass, Passes};
use crate::linear::Method;
use crate::opened::Opened;
use crate::place::Place;
use crate::program::{Binder, Binding, Formula, Function, Id, Step};
use crate::{integral, inverse, sum, taylor, zero};
use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

fn infinities(ends: &[Place; 2]) -> [Option<i32>; 2] {
    ends.each_ref().map(|end| Some(end.rank()).filter(|&sign| sign != 0))
}

impl Formula {
    /// +∞, as an end of an integral or a sum.
    pub const INFINITY: Place = Place::Infinity;

    /// The integral over the `variable`, along a straight path.
    #[must_use]
    pub fn integral(&self, variable: &str, from: impl Into<Place>, to: impl Into<Place>) -> Self {
        let ends = [from.into(), to.into()];
        self.bind(Binder::Integral(infinities(&ends)), variable, ends.into())
    }

    /// The sum over the whole numbers from one end to the other. It is 0 if there are none.
    ///
    /// ```
    /// use recwalk_formula::{Ball, Formula};
    /// let k = Formula::variable("k");
    /// let basel = (6 / k.pow(2)).sum("k", 1, Formula::INFINITY).sqrt().enclose(200)?;
    /// assert!((basel - Ball::pi(200)).contains_zero());
    /// # Ok::<(), recwalk_formula::Error>(())
    /// ```
    #[must_use]
    pub fn sum(&self, variable: &str, from: impl Into<Place>, to: impl Into<Place>) -> Self {
        let ends = [from.into(), to.into()];
        self.bind(Binder::Sum(infinities(&ends)), variable, ends.into())
    }

    /// The product over the same. An infinite one whose logarithm diverges has no value.
    #[must_use]
    pub fn product(&self, variable: &str, from: impl Into<Place>, to: impl Into<Place>) -> Self {
        let ends = [from.into(), to.into()];
        self.bind(Binder::Product(infinities(&ends)), variable, ends.into())
    }

    /// The derivative of this `order`, as a formula in the same `variable`.
    #[must_use]
    pub fn derivative(&self, variable: &str, order: impl Into<Self>) -> Self {
        self.bind(
            Binder::Derivative,
            variable,
            vec![Self::variable(variable).into(), order.into().into()],
        )
    }

    /// The coefficient of this `power` of the `variable`, about 0.
    #[must_use]
    pub fn coefficient(&self, variable: &str, power: impl Into<Self>) -> Self {
        self.bind(Binder::Coefficient, variable, vec![power.into().into()])
    }

    /// The limit from above, or at an infinity.
    #[must_use]
    pub fn limit(&self, variable: &str, place: impl Into<Place>) -> Self {
        let place = place.into();
        self.bind(
            Binder::Limit(Some(place.rank()).filter(|&sign| sign != 0)),
            variable,
            vec![place],
        )
    }

    /// The inverse Laplace transform in the `variable`, at the time `t`.
    #[must_use]
    pub fn inverse(&self, variable: &str, t: impl Into<Self>) -> Self {
        self.bind(Binder::Inverse, variable, vec![t.into().into()])
    }

    /// The zero of a real formula between `low` and `high`. It has a value only if there is just one, and that is simple.
    #[must_use]
    pub fn solve(&self, variable: &str, low: impl Into<Self>, high: impl Into<Self>) -> Self {
        self.bind(Binder::Zero, variable, vec![low.into().into(), high.into().into()])
    }

    fn bind(&self, binder: Binder, variable: &str, places: Vec<Place>) -> Self {
        let body = if binder.fold().is_some() { self.at_whole(variable) } else { self.clone() };
        Opened { binder, variable: variable.into(), body, places }.closed()
    }

    /// The same for a whole `variable`. A function of whole numbers then has a rule of growth.
    fn at_whole(&self, variable: &str) -> Self {
        let is_whole = |x: Self| {
            x.polynomial(variable, 4)
                .is_some_and(|all| all.iter().all(|c| c.steps[c.root()].is_whole()))
        };
        let changed = self.rewritten(|builder, id, copy| match builder.step(copy).clone() {
            Step::Call(Function::AIRY_ZERO, k)
                if is_whole(self.part(self.steps[id].operands()[0])) =>
            {
                builder.call(Function::AIRY_ZERO_AT_WHOLE, &k)
            }
            _ => copy,
        });
        changed.in_order_of(self.variables.clone())
    }

    pub(crate) fn binds(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Bound(..)))
    }

    /// How many operators lie inside one another.
    pub(crate) fn depth(&self) -> usize {
        let of_step = |step: &Step| {
            if let Step::Bound(binding, _) = step { 1 + binding.body.depth() } else { 0 }
        };
        self.steps.iter().map(of_step).max().unwrap_or(0)
    }

    /// That of the step `id`, which binds a variable.
    pub(crate) fn binding(&self, id: Id) -> &Binding {
        let Step::Bound(binding, _) = &self.steps[id] else {
            unreachable!("the step binds a variable")
        };
        binding
    }

    /// The step `id`, if it binds a variable.
    pub(crate) fn opened(&self, id: Id) -> Option<Opened> {
        let Step::Bound(binding, operands) = &self.steps[id] else { return None };
        Some(
            binding.opened(&operands.iter().map(|&operand| self.part(operand)).collect::<Vec<_>>()),
        )
    }

    /// The same, with what `value` makes of its place for each operand that has a variable.
    pub(crate) fn opened_with(&self, id: Id, value: impl Fn(usize) -> Self) -> Opened {
        let varying = self.varying();
        let operand = |(k, &operand): (usize, &Id)| {
            if varying[operand] { value(k) } else { self.part(operand) }
        };
        self.binding(id)
            .opened(&self.steps[id].operands().iter().enumerate().map(operand).collect::<Vec<_>>())
    }

    /// One pass of a formula whose last step binds a variable, as a step of a larger one. A job looks at its formula many times,
    /// so the latest results are kept.
    pub(crate) fn of_binder(&self, bits: u32) -> Result<Number> {
        const KEPT: usize = 256;
        type Results = HashMap<(Formula, u32), Number>;
        static RESULTS: LazyLock<Mutex<Results>> = LazyLock::new(Mutex::default);
        let (key, results) =
            ((self.clone(), bits), || RESULTS.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(value) = results().get(&key) {
            return Ok(value.clone());
        }
        let job = self.opened(self.root()).expect("the last step binds a variable");
        let value = job.passes(&Method::new(true))?(bits)?.numbers.swap_remove(0);
        let mut results = results();
        if results.len() >= KEPT {
            results.clear();
        }
        Ok(results.entry(key).or_insert(value).clone())
    }
}

impl Opened {
    /// Of one that has no other variable.
    pub fn passes<'a>(&'a self, method: &'a Method) -> Result<Passes<'a>> {
        let (body, name) = (&self.body, &*self.variable);
        if let Some((operator, _)) = self.binder.fold() {
            return sum::passes(operator, body, name, &self.places);
        }
        Ok(match (self.binder, &self.places[..]) {
            (Binder::Integral(_), [from, to]) => integral::passes(method, body, from, to)?,
            (Binder::Inverse, [Place::At(t)]) => inverse::passes(method, body, t)?,
            (Binder::Zero, [Place::At(low), Place::At(high)]) => {
                let bracket = zero::Bracket::find(body, low, high)?;
                Box::new(move |bits| Ok(Pass::of_number(bracket.value(bits))))
            }
            (Binder::Derivative, [Place::At(point), Place::At(order)]) => Box::new(move |bits| {
                taylor::derivative(body, name, point, order, bits).map(Pass::of_number)
            }),
            (Binder::Coefficient, [Place::At(power)]) => {
                Box::new(move |bits| taylor::coefficient(body, power, bits).map(Pass::of_number))
            }
            (Binder::Limit(_), [place]) => Box::new(move |bits| {
                crate::exponential::limit(body, place, bits).map(Pass::of_number)
            }),
            _ => unreachable!("a binder has the operands that it was built with"),
        })
    }
}
