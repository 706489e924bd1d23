#![doc = include_str!("../README.md")]

mod ball;
mod bound;
mod complex;
mod disc;
mod display;
pub mod elementary;
mod erf;
mod functions;
mod hypergeometric;
mod limbs;
mod midpoint;
mod real;
mod rectangle;
mod scaled;
mod special;

pub use ball::Ball;
pub use complex::{ComplexBall, ComplexOperand};
pub use complex::{Pieces, Reading};
pub use erf::ErfcxSteps;
pub use real::Operand;
pub use recwalk_precision::{Estimate, rug};
pub use scaled::Scaled;
pub use special::tangent_numbers;
