//! Complex balls.

mod arithmetic;
mod branches;
mod functions;
mod operand;
mod order;
mod rectangle;

pub use operand::ComplexOperand;
pub use rectangle::ComplexBall;
