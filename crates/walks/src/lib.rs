#![doc = include_str!("../README.md")]

mod error;
mod jumps;

pub use error::{Error, Result};
pub use jumps::{Jumps, Walk};
