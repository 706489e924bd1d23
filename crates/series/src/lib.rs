#![doc = include_str!("../README.md")]

mod block;
mod coefficient;
mod compose;
mod convolve;
mod display;
mod elementary;
mod error;
mod field;
mod fixed_point;
#[cfg(test)]
mod identities;
mod list;
mod operators;
mod rational;
mod recurrence;
mod series;
mod solve;
mod tuning;

pub use coefficient::Coefficient;
pub use convolve::convolve;
pub use error::{Error, MAX_TERMS, Result};
pub use num_complex;
pub use recwalk_precision::rug;
pub use series::Series;
