//! Complex balls.

mod arithmetic;
mod branches;
mod functions;
mod order;
mod rectangle;

pub use arithmetic::ComplexOperand;
pub use rectangle::ComplexBall;
