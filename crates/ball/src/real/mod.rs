//! Operations on real balls.

mod arithmetic;
mod functions;
mod operand;
mod order;

pub(crate) use functions::{as_exponent, by_squaring, guard_for_power};
pub use operand::Operand;
pub(crate) use operand::{Sealed, View};
