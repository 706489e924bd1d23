//! A formula as a straight-line program, and the one evaluator that runs it.

use crate::error::{Fault, Outcome};
use crate::functions::Function;
use crate::rug::Rational;
use std::borrow::Cow;

/// The place of a step in its program.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Pi,
    E,
    I,
    Euler,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Fraction(Rational),
    Constant(Constant),
    Variable(usize),
    Negated(Id),
    Binary(Operator, [Id; 2]),
    Call(Function, Vec<Id>),
}

impl Step {
    pub fn operands(&self) -> &[Id] {
        match self {
            Self::Negated(a) => std::slice::from_ref(a),
            Self::Binary(_, both) => both,
            Self::Call(_, all) => all,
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
            leaf => leaf.clone(),
        }
    }
}

/// A parsed formula in at most one variable. Equal parts are computed once, and typed numbers are exact.
///
/// It prints as text that parses back to it, and with `{:#}` as the start of that text.
///
/// ```
/// use recwalk_formula::Formula;
/// let formula: Formula = "π * x**2 − 1e-3".parse()?;
/// assert_eq!(formula.to_string(), "pi*x^2 - 1/1000");
/// assert_eq!(formula.variable(), Some("x"));
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// Each comes after its operands, and the last is the whole.
    pub(crate) steps: Vec<Step>,
    pub(crate) variable: Option<String>,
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

/// No function has more arguments.
const MAX_ARITY: usize = 3;

impl Formula {
    /// The name of the variable, if there is one.
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// The same formula as a function of `name`, even if it is constant.
    #[must_use]
    pub fn in_variable(self, name: &str) -> Self {
        Self { variable: Some(name.into()), ..self }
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
                    self.apply(algebra, step, &values)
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
        step: &Step,
        values: &[Cow<A::Value>],
    ) -> Outcome<A::Value> {
        match step {
            Step::Fraction(x) => Ok(algebra.fraction(x)),
            Step::Constant(constant) => Ok(algebra.constant(*constant)),
            Step::Variable(_) => unreachable!("a variable is given, not computed"),
            Step::Negated(a) => algebra.negated(&values[*a]),
            Step::Binary(operator, [a, b]) => match (operator, &self.steps[*b]) {
                (Operator::Power, Step::Fraction(x)) => algebra.power(&values[*a], &values[*b], x),
                _ => algebra.binary(*operator, &values[*a], &values[*b]),
            },
            Step::Call(function, ids) => {
                let arguments: [_; MAX_ARITY] =
                    std::array::from_fn(|k| &*values[ids[k.min(ids.len() - 1)]]);
                algebra.call(*function, &arguments[..ids.len()])
            }
        }
    }

    /// The part that failed, and how.
    pub(crate) fn explain(&self, failure: &Failure) -> String {
        format!("{} {}", self.quoted(failure.step), failure.fault.predicate())
    }
}
