#![doc = include_str!("../README.md")]

mod answer;
mod balls;
mod builder;
mod calculator;
mod error;
mod exact;
mod expansion;
mod functions;
mod germ;
mod goal;
mod integral;
mod inverse;
mod linear;
mod local;
mod place;
mod program;
mod syntax;
mod value;

pub use answer::{Answer, Part};
#[doc(hidden)]
pub use balls::Compiled;
pub use calculator::{Calculator, MAX_DIGITS, MAX_INTEGRAL_DIGITS};
pub use error::Error;
pub use expansion::{MAX_TERMS, Term};
pub use functions::functions;
pub use place::Place;
pub use program::Formula;
pub use recwalk_precision::{Decimal, Guarantee, rug};
pub use syntax::{Graph, Linker, Node, Source};
pub use syntax::{MAX_LENGTH, MAX_NESTING, Names};

use recwalk_ball::{Ball, ComplexBall};

/// The value of a formula with no variable, as [`Calculator::evaluate`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn evaluate(formula: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits).evaluate(&formula.parse()?)
}

/// The integral of a formula, as [`Calculator::integrate`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn integrate(formula: &str, from: &str, to: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits).integrate(&formula.parse()?, &from.parse()?, &to.parse()?)
}

/// The inverse Laplace transform of a formula, as [`Calculator::invert`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn invert(transform: &str, t: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits).invert(&transform.parse()?, &t.parse()?)
}

/// The expansion of a formula, as [`Calculator::expand`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn expand(formula: &str, about: &str, terms: usize, digits: u32) -> Result<Vec<Term>, Error> {
    Calculator::new(digits).expand(&formula.parse()?, &about.parse()?, terms)
}
