#![doc = include_str!("../README.md")]

mod analytic;
mod ball;
mod bound;
mod complex;
mod display;
mod erf;
mod hypergeometric;
mod real;

pub use ball::Ball;
pub use complex::{ComplexBall, ComplexOperand};
pub use real::Operand;
pub use recwalk_precision::{Estimate, rug};
