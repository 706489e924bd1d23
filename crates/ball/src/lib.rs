#![doc = include_str!("../README.md")]

mod ball;
mod bound;
mod complex;
mod display;
mod erf;
mod hypergeometric;
mod real;
mod rectangle;

pub use ball::Ball;
#[doc(hidden)]
pub use complex::Reading;
pub use complex::{ComplexBall, ComplexOperand};
pub use real::Operand;
pub use recwalk_precision::{Estimate, rug};
