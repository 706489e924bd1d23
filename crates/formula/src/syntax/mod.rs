//! From text to a program, and back.

mod display;
mod graph;
mod names;
mod parser;
mod scope;
mod tokens;

pub use graph::{Graph, Linker, Node, Source};
pub use parser::MAX_NESTING;
pub use scope::{MAX_LENGTH, Names, rule};
