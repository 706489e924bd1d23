//! The longest age as n → ∞, for jumps of finite variance.

mod constants;
mod free_correction;

pub use constants::{BridgeConstants, ConstantSums, MAX_CONSTANT_DIGITS};
