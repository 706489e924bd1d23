//! The routes to an answer, what each says of itself, and the choice among them.

mod choice;
mod plan;
mod statements;

pub use plan::Plan;
pub use statements::{MAX_LONG_STEPS, Reach, Route};

pub(crate) use choice::choose;
pub(crate) use statements::{Case, MAX_DOUBLE_DIGITS, UNIVERSAL_STEPS, working_digits};
