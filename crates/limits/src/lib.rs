#![doc = include_str!("../README.md")]

pub mod levy;
pub mod longest;

pub use recwalk_ladder::{Error, Result};
pub use recwalk_precision::{Estimate, Progress, rug};
