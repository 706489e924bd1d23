#![doc = include_str!("../README.md")]

pub mod constants;

pub use recwalk_ladder::{Error, Result};
pub use recwalk_precision::{Decimal, Estimate, Progress, rug};
