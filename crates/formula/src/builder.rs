//! Builds programs: equal steps are shared, and arithmetic on fractions is done at once.

use crate::exact::{MAX_EXACT_BITS, height};
use crate::functions::Function;
use crate::program::{Formula, Id, Operator, Step};
use crate::rug::{Rational, ops::Pow};
use std::collections::HashMap;

#[derive(Default)]
pub struct Builder {
    steps: Vec<Step>,
    places: HashMap<Step, Id>,
    /// Of all fractions so far.
    exact_bits: u64,
}

/// Beyond this, fractions are left to be combined when they are needed, so that parsing stays quick.
const MAX_FOLDED_BITS: u64 = 16 * MAX_EXACT_BITS;

impl Builder {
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

    pub fn call(&mut self, name: &str, arguments: &[Id]) -> Id {
        self.push(Step::Call(Function::known(name), arguments.to_vec()))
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
        let mut places: Vec<Id> = Vec::new();
        for step in &formula.steps {
            places.push(self.push(step.renumbered(|a| places[a])));
        }
        places[formula.root()]
    }

    /// The steps that `root` needs, in the order in which its text would name them.
    pub fn finish(&self, root: Id, variable: Option<&str>) -> Formula {
        extracted(&self.steps, root, variable)
    }
}

fn extracted(all: &[Step], root: Id, variable: Option<&str>) -> Formula {
    let (mut steps, mut places) = (Vec::new(), HashMap::new());
    let mut open = vec![root];
    while let Some(&id) = open.last() {
        match all[id].operands().iter().find(|&a| !places.contains_key(a)) {
            Some(&operand) => open.push(operand),
            None => {
                steps.push(all[id].renumbered(|a| places[&a]));
                places.insert(id, steps.len() - 1);
                open.pop();
            }
        }
    }
    let varies = steps.iter().any(|step| matches!(step, Step::Variable(_)));
    Formula { steps, variable: variable.filter(|_| varies).map(Into::into) }
}

impl Formula {
    /// The part that the step `id` computes.
    pub(crate) fn part(&self, id: Id) -> Self {
        extracted(&self.steps, id, self.variable())
    }

    /// What `build` makes of this formula.
    pub(crate) fn within(&self, build: impl FnOnce(&mut Builder, Id) -> Id) -> Self {
        let mut builder = Builder::default();
        let inner = builder.include(self);
        let root = build(&mut builder, inner);
        builder.finish(root, self.variable())
    }
}

impl From<Rational> for Formula {
    fn from(x: Rational) -> Self {
        Self { steps: vec![Step::Fraction(x)], variable: None }
    }
}
