//! Formulas that a program builds, with operators and functions.

use crate::error::{Error, Result};
use crate::program::{Constant, Formula, Function, Operator, Step};
use crate::rug::Rational;
use crate::syntax::called;

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Formula {
            fn from(x: $number) -> Self {
                Self { steps: vec![Step::Fraction(Rational::from(x))], variables: Vec::new() }
            }
        }
    )*};
}

from_numbers!(i32, usize, Rational, &Rational);

impl From<&Formula> for Formula {
    fn from(formula: &Formula) -> Self {
        formula.clone()
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:ident),*) => {$(
        impl<T: Into<Formula>> std::ops::$name<T> for &Formula {
            type Output = Formula;

            fn $method(self, other: T) -> Formula {
                self.joined(Operator::$operator, &other.into())
            }
        }

        operators!(@through $name $method, Formula, T, <T: Into<Formula>>);
        operators!(@through $name $method, i32, Formula,);
        operators!(@through $name $method, i32, &Formula,);
    )*};
    (@through $name:ident $method:ident, $left:ty, $right:ty, $($generics:tt)*) => {
        impl $($generics)* std::ops::$name<$right> for $left {
            type Output = Formula;

            fn $method(self, other: $right) -> Formula {
                (&Formula::from(self)).$method(other)
            }
        }
    };
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl std::ops::Neg for &Formula {
    type Output = Formula;

    fn neg(self) -> Formula {
        Formula::built(|builder| {
            let operand = builder.include(self);
            builder.push(Step::Negated(operand))
        })
    }
}

impl std::ops::Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! methods {
    ($($(#[$doc:meta])* $method:ident $function:ident),*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $method(&self) -> Self {
            self.through(Function::$function)
        }
    )*};
}

/// Each operator copies its operands. For very many steps, [`from_nodes`](Self::from_nodes) takes linear time.
impl Formula {
    /// The variable of this name. It is no constant, however it is spelled.
    pub fn variable(name: &str) -> Self {
        Self { steps: vec![Step::Variable(0)], variables: vec![name.into()] }
    }

    /// π.
    pub fn pi() -> Self {
        Self::built(|builder| builder.push(Step::Constant(Constant::Pi)))
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Self::built(|builder| builder.push(Step::Constant(Constant::I)))
    }

    /// Any of the [`functions`](crate::functions), by its name.
    ///
    /// # Errors
    /// If there is no such function, or it takes another number of arguments.
    pub fn call(name: &str, arguments: &[&Self]) -> Result<Self> {
        let mut builder = crate::builder::Builder::default();
        let arguments: Vec<_> =
            arguments.iter().map(|argument| builder.include(argument)).collect();
        let root = called(&mut builder, name, &arguments).map_err(Error::Invalid)?;
        Ok(builder.finish(root))
    }

    /// The principal power.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        self.joined(Operator::Power, &exponent.into())
    }

    methods!(
        /// The principal square root.
        sqrt SQRT,
        /// The exponential.
        exp EXP,
        /// The principal logarithm.
        ln LOG,
        /// The sine.
        sin SIN,
        /// The cosine.
        cos COS
    );

    /// With a `value`, which may have variables of its own, in the place of the variable `name`.
    #[must_use]
    pub fn with(&self, name: &str, value: impl Into<Self>) -> Self {
        Self::built(|builder| {
            let value = builder.include(&value.into());
            builder.substitute(self, |variable| (variable == name).then_some(value))
        })
    }

    pub(crate) fn through(&self, function: Function) -> Self {
        Self::built(|builder| {
            let argument = builder.include(self);
            builder.call(function, &[argument])
        })
    }

    fn joined(&self, operator: Operator, other: &Self) -> Self {
        Self::built(|builder| {
            let [a, b] = [self, other].map(|operand| builder.include(operand));
            builder.binary(operator, a, b)
        })
    }
}
