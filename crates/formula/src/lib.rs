#![doc = include_str!("../README.md")]

mod answer;
mod asymptotics;
mod balls;
mod binding;
mod builder;
mod calculator;
mod chain;
mod compose;
mod enclose;
mod error;
mod exact;
mod expansion;
mod exponential;
mod functions;
mod germ;
mod given;
mod goal;
mod integral;
mod inverse;
mod linear;
mod local;
mod nested;
mod opened;
mod place;
mod program;
mod row;
mod scales;
mod shape;
mod sum;
mod syntax;
mod taylor;
mod value;
mod zero;

pub use answer::Answer;
pub use asymptotics::{AsymptoticTerm, MAX_ASYMPTOTIC_TERMS};
pub use balls::Compiled;
pub use calculator::{Calculator, MAX_DIGITS, MAX_INTEGRAL_DIGITS};
pub use error::Error;
pub use expansion::{MAX_TERMS, Term};
pub use functions::{functions, functions_by_kind};
pub use given::{MAX_INNER_JOBS, inner_jobs};
pub use place::Place;
pub use program::Formula;
pub use recwalk_ball::{Ball, ComplexBall};
pub use recwalk_precision::{Decimal, Guarantee, Number, rug};
pub use syntax::{MAX_LENGTH, MAX_NESTING, Names, Node, Source};

/// The value of a formula with no variable, as [`Calculator::evaluate`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn evaluate(formula: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits).evaluate(&Names::default().formula(formula)?)
}

/// The integral of a formula, as [`Calculator::integrate`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn integrate(formula: &str, from: &str, to: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits).integrate(
        &Names::default().formula(formula)?,
        &from.parse()?,
        &to.parse()?,
    )
}

/// The inverse Laplace transform of a formula, as [`Calculator::invert`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn invert(transform: &str, t: &str, digits: u32) -> Result<Answer, Error> {
    Calculator::new(digits)
        .invert(&Names::default().formula(transform)?, &Names::default().formula(t)?)
}

/// The expansion of a formula, as [`Calculator::expand`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn expand(formula: &str, about: &str, terms: usize, digits: u32) -> Result<Vec<Term>, Error> {
    Calculator::new(digits).expand(&Names::default().formula(formula)?, &about.parse()?, terms)
}

/// The coefficient of zⁿ as n → ∞, as [`Calculator::asymptotics`] gives it.
///
/// # Errors
/// Those of parsing, and of that method.
pub fn asymptotics(formula: &str, terms: usize, digits: u32) -> Result<Vec<AsymptoticTerm>, Error> {
    Calculator::new(digits).asymptotics(&Names::default().formula(formula)?, terms)
}
