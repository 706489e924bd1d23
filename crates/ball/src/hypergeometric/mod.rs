//! The two series from which the special functions are built, each with a proved bound on what is cut off.

mod asymptotic;
mod convergent;
mod ratio;
mod rows;
mod sizes;
mod terms;

pub use asymptotic::Asymptotic;
pub use rows::by_rows;
pub use terms::Terms;

/// Bits that a sum has beyond its goal, for the rounding of up to a million terms.
const GUARD: u32 = 24;
