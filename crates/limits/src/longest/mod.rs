//! The longest age as n → ∞.

mod constants;
mod delays;
mod first_pole;
mod kept;
mod law;
mod ranges;
mod ranked;
mod stable;
mod summaries;
mod tail;

pub use constants::{BridgeConstants, ConstantSums, MAX_CONSTANT_DIGITS};
pub use law::{LimitLaw, MAX_LAW_DIGITS, Point};
pub use ranked::{MAX_RANKED_DIGITS, RankedLimit};
