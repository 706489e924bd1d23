//! From text or nodes to a program, and back to text.

mod display;
mod linker;
mod names;
mod nodes;
mod operators;
mod parser;
mod tokens;

pub use linker::{MAX_LENGTH, Names, Source};
pub use names::{called, constant};
pub use nodes::Node;
pub use parser::{MAX_NESTING, rule};
