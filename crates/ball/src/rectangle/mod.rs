//! The mathematics of complex balls. [`ComplexBall`](crate::ComplexBall) wraps it, and guards what is read.

mod arithmetic;
mod branches;
mod functions;
mod inverses;
mod operand;
mod order;
mod parts;

pub use operand::Operand;
pub use parts::{Rectangle, Role};
