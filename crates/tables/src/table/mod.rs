//! The table among the rows, and the columns that hold its labels and its values.

pub mod across;
pub mod alignment;
pub mod body;
pub mod columns;
pub mod filter;
pub mod grid;
pub mod header;
pub mod labels;
pub mod layout;
pub mod selection;
pub mod separator;
pub mod sideways;
