//! The numbers of each series.

pub mod assemble;
pub mod entries;
pub mod markers;
pub mod numbers;
