//! Builds programs: equal steps are shared, and arithmetic on fractions is done at once.

use crate::exact::{MAX_EXACT_BITS, height};
use crate::program::{Formula, Function, Id, Operator, Step};
use crate::rug::{Rational, ops::Pow};
use std::collections::HashMap;

#[derive(Default)]
pub struct Builder {
    steps: Vec<Step>,
    places: HashMap<Step, Id>,
    /// Of all fractions so far.
    exact_bits: u64,
    /// Those of the variables.
    names: Vec<String>,
    numbers: HashMap<String, usize>,
}

/// Beyond this, fractions are left to be combined when they are needed, so that parsing stays quick.
const MAX_FOLDED_BITS: u64 = 16 * MAX_EXACT_BITS;

impl Builder {
    /// One in which the variables of `formula` have the numbers that they have there.
    pub fn like(formula: &Formula) -> Self {
        let mut builder = Self::default();
        formula.variables.iter().for_each(|name| _ = builder.variable(name));
        builder
    }

    pub fn variable(&mut self, name: &str) -> Id {
        let number = *self.numbers.entry(name.into()).or_insert(self.names.len());
        self.names.extend((number == self.names.len()).then(|| name.into()));
        self.push(Step::Variable(number))
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The variable of a formula that has at most one.
    pub fn only_variable(&mut self) -> Id {
        let name = self.names.first().map_or("x".into(), Clone::clone);
        self.variable(&name)
    }

    pub fn push(&mut self, step: Step) -> Id {
        let step = self.folded(&step).map_or(step, Step::Fraction);
        if let Some(&id) = self.places.get(&step) {
            return id;
        }
        if let Step::Fraction(x) = &step {
            self.exact_bits += height(x);
        }
        self.places.insert(step.clone(), self.steps.len());
        self.steps.push(step);
        self.steps.len() - 1
    }

    pub fn fraction(&mut self, x: impl Into<Rational>) -> Id {
        self.push(Step::Fraction(x.into()))
    }

    pub fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.push(Step::Binary(operator, [a, b]))
    }

    /// The same, with no step for a 0 or a 1. A product with 0 is 0 even where its other factor has no value.
    pub fn simplified(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let is = |id: Id, n: i32| self.as_fraction(id).is_some_and(|x| *x == n);
        match operator {
            Operator::Add if is(a, 0) => b,
            Operator::Add | Operator::Subtract if is(b, 0) => a,
            Operator::Multiply if is(a, 1) || is(b, 0) => b,
            Operator::Multiply | Operator::Divide if is(b, 1) || is(a, 0) => a,
            _ => self.binary(operator, a, b),
        }
    }

    /// A `rule` of the table of functions, for these `arguments`.
    pub fn applied(&mut self, rule: &Formula, arguments: &[Id]) -> Id {
        let place = |name: &str| {
            if name == "x" { arguments.len() - 1 } else { usize::from(name.as_bytes()[0] - b'a') }
        };
        self.substitute(rule, |name| Some(arguments[place(name)]))
    }

    pub fn call(&mut self, function: Function, arguments: &[Id]) -> Id {
        self.push(Step::Call(function, arguments.to_vec()))
    }

    pub fn step(&self, id: Id) -> &Step {
        &self.steps[id]
    }

    pub fn as_fraction(&self, id: Id) -> Option<&Rational> {
        if let Step::Fraction(x) = &self.steps[id] { Some(x) } else { None }
    }

    pub fn is_full(&self) -> bool {
        self.exact_bits > MAX_FOLDED_BITS
    }

    fn folded(&self, step: &Step) -> Option<Rational> {
        let (operator, a, b) = match step {
            Step::Negated(a) => return self.as_fraction(*a).map(|x| (-x).into()),
            Step::Binary(operator, [a, b]) => {
                (operator, self.as_fraction(*a)?, self.as_fraction(*b)?)
            }
            _ => return None,
        };
        if height(a) + height(b) > MAX_EXACT_BITS || self.is_full() {
            return None;
        }
        match operator {
            Operator::Add => Some((a + b).into()),
            Operator::Subtract => Some((a - b).into()),
            Operator::Multiply => Some((a * b).into()),
            Operator::Divide => (!b.is_zero()).then(|| (a / b).into()),
            Operator::Power => {
                let n =
                    b.numer().to_i32().filter(|&n| b.is_integer() && (n >= 0 || !a.is_zero()))?;
                (height(a) * u64::from(n.unsigned_abs()) <= MAX_EXACT_BITS).then(|| a.pow(n).into())
            }
        }
    }

    /// Adds the steps of `formula`, and gives the place of the whole.
    pub fn include(&mut self, formula: &Formula) -> Id {
        self.substitute(formula, |_| None)
    }

    /// The same, with each variable that has a `value` replaced by that.
    pub fn substitute(&mut self, formula: &Formula, value: impl Fn(&str) -> Option<Id>) -> Id {
        let mut places: Vec<Id> = Vec::new();
        for step in &formula.steps {
            places.push(match step {
                Step::Variable(k) => value(&formula.variables[*k])
                    .unwrap_or_else(|| self.variable(&formula.variables[*k])),
                _ => self.push(step.renumbered(|a| places[a])),
            });
        }
        places[formula.root()]
    }

    /// The steps that `root` needs, in the order in which its text would name them.
    pub fn finish(&self, root: Id) -> Formula {
        extracted(&self.steps, &self.names, root)
    }
}

fn extracted(all: &[Step], names: &[String], root: Id) -> Formula {
    let (mut steps, mut variables, mut places) = (Vec::new(), Vec::new(), HashMap::new());
    let mut open = vec![root];
    while let Some(&id) = open.last() {
        if let Some(&operand) = all[id].operands().iter().find(|&a| !places.contains_key(a)) {
            open.push(operand);
            continue;
        }
        steps.push(match all[id] {
            Step::Variable(k) => {
                variables.push(names[k].clone());
                Step::Variable(variables.len() - 1)
            }
            ref step => step.renumbered(|a| places[&a]),
        });
        places.insert(id, steps.len() - 1);
        open.pop();
    }
    Formula { steps, variables }
}

impl Formula {
    /// The part that the step `id` computes.
    pub(crate) fn part(&self, id: Id) -> Self {
        extracted(&self.steps, &self.variables, id)
    }

    /// What `build` makes from nothing.
    pub(crate) fn built(build: impl FnOnce(&mut Builder) -> Id) -> Self {
        let mut builder = Builder::default();
        let root = build(&mut builder);
        builder.finish(root)
    }

    /// The same formula, with each step replaced by what `change` makes of its place and of its copy.
    pub(crate) fn rewritten(&self, mut change: impl FnMut(&mut Builder, Id, Id) -> Id) -> Self {
        let (mut builder, mut places) = (Builder::like(self), Vec::new());
        for (id, step) in self.steps.iter().enumerate() {
            let copy = builder.push(step.renumbered(|a| places[a]));
            places.push(change(&mut builder, id, copy));
        }
        builder.finish(places[self.root()])
    }

    /// The same formula, whose variables are these `names` in their order. They include all of its own.
    pub(crate) fn in_order_of(mut self, names: Vec<String>) -> Self {
        for step in &mut self.steps {
            if let Step::Variable(k) = step {
                *k = names
                    .iter()
                    .position(|name| *name == self.variables[*k])
                    .expect("it is among the names");
            }
        }
        Self { variables: names, ..self }
    }
}
