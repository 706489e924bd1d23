//! A formula as a straight-line program, and the one evaluator that runs it.

use crate::error::{Error, Fault, Outcome};
use crate::given::Given;
pub use crate::row::Function;
use crate::rug::Rational;
use std::borrow::Cow;
use std::sync::Arc;

/// The place of a step in its program.
pub type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Pi,
    E,
    I,
    Euler,
    Given(Given),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// An operator that binds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Binder {
    /// Between two ends, each of which is an operand unless it is infinite, with this sign.
    Integral([Option<i32>; 2]),
    /// Over the whole numbers between two such ends.
    Sum([Option<i32>; 2]),
    Product([Option<i32>; 2]),
    /// At a point, and of an order.
    Derivative,
    /// Of a power.
    Coefficient,
    /// At a point, unless that is infinite.
    Limit(Option<i32>),
    /// The inverse Laplace transform, at a time.
    Inverse,
    /// The only zero between two points.
    Zero,
}

/// A binder, and the formula that it acts on.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binding {
    pub binder: Binder,
    /// Its first variable is the one that is bound. The others take the values of the first operands of the step.
    pub body: Formula,
}

impl Binding {
    /// As for a formula.
    pub fn is_plainly_real(&self) -> bool {
        self.binder == Binder::Zero
            || (self.binder != Binder::Inverse && self.body.is_plainly_real())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Fraction(Rational),
    Constant(Constant),
    Variable(usize),
    Negated(Id),
    Binary(Operator, [Id; 2]),
    Call(Function, Vec<Id>),
    Bound(Arc<Binding>, Vec<Id>),
}

impl Step {
    /// Whether it is a whole number.
    pub(crate) fn is_whole(&self) -> bool {
        matches!(self, Self::Fraction(n) if n.is_integer())
    }

    pub fn operands(&self) -> &[Id] {
        match self {
            Self::Negated(a) => std::slice::from_ref(a),
            Self::Binary(_, both) => both,
            Self::Call(_, all) | Self::Bound(_, all) => all,
            _ => &[],
        }
    }

    pub fn renumbered(&self, new: impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Negated(a) => Self::Negated(new(*a)),
            Self::Binary(operator, both) => Self::Binary(*operator, both.map(new)),
            Self::Call(function, all) => {
                Self::Call(*function, all.iter().map(|&a| new(a)).collect())
            }
            Self::Bound(binding, all) => {
                Self::Bound(binding.clone(), all.iter().map(|&a| new(a)).collect())
            }
            leaf => leaf.clone(),
        }
    }
}

/// A formula in any number of variables, parsed or built. Equal parts are computed once, and typed numbers are exact.
///
/// It prints as text, and with `{:#}` as the start of that text. That parses back to it.
///
/// ```
/// use recwalk_formula::Formula;
/// let formula: Formula = "π * x**2 − 1e-3".parse()?;
/// assert_eq!(formula.to_string(), "pi*x^2 - 1/1000");
/// assert_eq!(formula, Formula::pi() * Formula::variable("x").pow(2) - Formula::from(1) / 1000);
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula {
    /// Each comes after its operands, and the last is the whole.
    pub(crate) steps: Vec<Step>,
    pub(crate) variables: Vec<String>,
}

/// A kind of number on which a formula can run.
pub trait Algebra {
    type Value: Clone;

    fn fraction(&self, x: &Rational) -> Self::Value;
    fn constant(&self, constant: Constant) -> Self::Value;
    fn negated(&self, a: &Self::Value) -> Outcome<Self::Value>;
    fn binary(&self, operator: Operator, a: &Self::Value, b: &Self::Value) -> Outcome<Self::Value>;
    fn call(&self, function: Function, arguments: &[&Self::Value]) -> Outcome<Self::Value>;

    /// aᵇ, where b is the typed number `exponent`.
    fn power(
        &self,
        a: &Self::Value,
        b: &Self::Value,
        _exponent: &Rational,
    ) -> Outcome<Self::Value> {
        self.binary(Operator::Power, a, b)
    }

    /// The step `id` of a `formula`, which binds a variable and has these `operands`.
    fn bound(
        &self,
        _formula: &Formula,
        _id: Id,
        _operands: &[&Self::Value],
    ) -> Outcome<Self::Value> {
        Err(Fault::NESTED)
    }
}

/// A fault, and the step that met it.
#[derive(Clone, Debug)]
pub struct Failure {
    pub fault: Fault,
    pub step: Id,
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        failure.fault
    }
}

impl Formula {
    /// The names of its variables, in the order in which they occur. Those that it binds are not among them.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    pub(crate) fn first_variable(&self) -> Option<&str> {
        self.variables.first().map(String::as_str)
    }

    /// The same formula as a function of `name`, even if that does not occur in it.
    #[must_use]
    pub fn in_variable(mut self, name: &str) -> Self {
        if !self.variables.iter().any(|known| known == name) {
            self.variables.push(name.into());
        }
        self
    }

    /// The fraction that it is, if it is typed numbers and their arithmetic alone.
    pub fn as_fraction(&self) -> Option<&Rational> {
        if let [Step::Fraction(x)] = &self.steps[..] { Some(x) } else { None }
    }

    pub(crate) fn root(&self) -> Id {
        self.steps.len() - 1
    }

    /// Whether each step depends on the variable.
    pub(crate) fn varying(&self) -> Vec<bool> {
        let mut varying = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let is_variable = matches!(step, Step::Variable(_));
            varying.push(is_variable || step.operands().iter().any(|&a| varying[a]));
        }
        varying
    }

    /// The value of every step. Those that are `known` are not computed again.
    pub(crate) fn trace<'a, A: Algebra>(
        &self,
        algebra: &A,
        variables: &[&'a A::Value],
        known: &'a [Option<A::Value>],
    ) -> Result<Vec<Cow<'a, A::Value>>, Failure> {
        let mut values: Vec<Cow<A::Value>> = Vec::with_capacity(self.steps.len());
        for (id, step) in self.steps.iter().enumerate() {
            let value = match (known.get(id), step) {
                (Some(Some(value)), _) => Cow::Borrowed(value),
                (_, Step::Variable(k)) => Cow::Borrowed(variables[*k]),
                _ => Cow::Owned(
                    self.apply(algebra, id, &values)
                        .map_err(|fault| Failure { fault, step: id })?,
                ),
            };
            values.push(value);
        }
        Ok(values)
    }

    /// The value of the whole.
    pub(crate) fn run<A: Algebra>(
        &self,
        algebra: &A,
        variables: &[&A::Value],
        known: &[Option<A::Value>],
    ) -> Result<A::Value, Failure> {
        Ok(self.trace(algebra, variables, known)?.swap_remove(self.root()).into_owned())
    }

    pub(crate) fn apply<A: Algebra>(
        &self,
        algebra: &A,
        id: Id,
        values: &[Cow<A::Value>],
    ) -> Outcome<A::Value> {
        let all = |ids: &[Id]| ids.iter().map(|&id| &*values[id]).collect::<Vec<_>>();
        match &self.steps[id] {
            Step::Fraction(x) => Ok(algebra.fraction(x)),
            Step::Constant(constant) => Ok(algebra.constant(constant.clone())),
            Step::Variable(_) => unreachable!("a variable is given, not computed"),
            Step::Negated(a) => algebra.negated(&values[*a]),
            Step::Binary(operator, [a, b]) => match (operator, &self.steps[*b]) {
                (Operator::Power, Step::Fraction(x)) => algebra.power(&values[*a], &values[*b], x),
                _ => algebra.binary(*operator, &values[*a], &values[*b]),
            },
            Step::Call(function, ids) => match ids[..] {
                // The usual call allocates nothing.
                [x] => algebra.call(*function, &[&values[x]]),
                _ => algebra.call(*function, &all(ids)),
            },
            Step::Bound(_, ids) => algebra.bound(self, id, &all(ids)),
        }
    }

    /// The error of a constant that has no value.
    pub(crate) fn error(&self, failure: &Failure) -> Error {
        match &failure.fault {
            Fault::Inner(error) => error.clone(),
            _ => Error::Undefined(self.explain(failure)),
        }
    }

    /// The part that failed, and how.
    pub(crate) fn explain(&self, failure: &Failure) -> String {
        match &failure.fault {
            Fault::Inner(error) => {
                format!("{} has no proved value ({error})", self.quoted(failure.step))
            }
            fault => format!("{} {}", self.quoted(failure.step), fault.predicate()),
        }
    }

    /// Whether its steps alone show it to be real wherever its variables are.
    pub(crate) fn is_plainly_real(&self) -> bool {
        let is_positive = |id: Id| matches!(&self.steps[id], Step::Fraction(x) if x.is_positive());
        self.steps.iter().all(|step| match step {
            Step::Constant(Constant::Given(given)) => given.value.is_real(),
            Step::Constant(constant) => *constant != Constant::I,
            Step::Binary(Operator::Power, [base, n]) => {
                self.steps[*n].is_whole() || is_positive(*base)
            }
            Step::Call(function, _) => function.is_always_real(),
            Step::Bound(binding, _) => binding.is_plainly_real(),
            _ => true,
        })
    }
}
