//! Numbers that know when they cancel exactly.

mod coefficient;
mod form;
mod number;
mod values;
mod written;

pub use form::{Atom, Form, Monomial};
pub use written::plus_multiple;

pub use number::{Number, power};
pub use values::Numbers;

use crate::rug::Rational;

/// A fraction with more bits than this becomes a ball.
pub const MAX_EXACT_BITS: u64 = 1 << 20;

/// About the bits that each further factor x adds to a power of x.
pub fn height(x: &Rational) -> u64 {
    let bits = u64::from(x.numer().significant_bits()) + u64::from(x.denom().significant_bits());
    bits.saturating_sub(if x.is_integer() && x.numer().significant_bits() <= 1 { 2 } else { 0 })
}
