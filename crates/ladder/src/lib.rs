#![doc = include_str!("../README.md")]

mod error;
pub mod limit;

pub use error::{Error, Result};
pub use recwalk_precision::{Estimate, Progress, rug};
