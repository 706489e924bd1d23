//! Limits.
use crate::error::{Error, Result};
pub fn limit(_: &crate::Formula, _: &crate::Place, _: u32) -> Result<crate::exact::Number> { Err(Error::Unproved(String::new())) }
