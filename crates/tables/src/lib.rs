#![doc = include_str!("../README.md")]

// The stages, each of which uses only those before it: what a `cell` holds, the rows of a `source`, the `table` among
// them, its order in `time`, and its `values`.
mod cell;
mod dataset;
mod file;
mod memory;
mod options;
mod question;
mod seasons;
mod several;
mod skipped;
mod source;
mod table;
mod time;
mod values;
mod words;

pub use cell::numeral::Mark;
pub use dataset::{Dataset, Series};
pub use options::{MAX_BYTES, MAX_CELLS, MAX_ROWS, Missing, Reader, Separator};
pub use recwalk_message::{Message, Note};
pub use skipped::Skipped;
pub use source::{encoding::decode, page::Column};
