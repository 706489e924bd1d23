//! The name by which programs and normal forms know a function.

/// A row of the table of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function(pub usize);
