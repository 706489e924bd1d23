//! From text to a program, and back.

mod display;
mod names;
mod parser;
mod tokens;

pub use names::is_infinity;
pub use parser::{MAX_LENGTH, MAX_NESTING, rule};
