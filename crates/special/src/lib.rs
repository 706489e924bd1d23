#![doc = include_str!("../README.md")]

mod erf_parts;
mod evaluate;
mod gamma;
mod grid;
pub mod in_norm;
mod parts;

pub use gamma::{gamma, ln_gamma};
pub use grid::ErfcxGrid;
pub use recwalk_ball::elementary::{Argument, atan, cos, exp, ln, sin, sin_cos};
pub use recwalk_precision::rug;

use erf_parts::each_part;
use evaluate::Function;

/// erf z = (2/√π) ∫₀ᶻ exp(−t²) dt.
///
/// # Cost
/// O(√p) products and O(p) linear operations on numbers of at most about 2p bits, for a precision
/// of p bits; more beside a complex zero. The same holds for [`erfc`] and [`erfcx`].
pub fn erf<T: Argument>(z: &T) -> T {
    z.through_complex(|z| each_part(Function::Erf, z))
}

/// erfc z = 1 − erf z, without the cancellation.
pub fn erfc<T: Argument>(z: &T) -> T {
    z.through_complex(|z| each_part(Function::Erfc, z))
}

/// erfcx z = exp(z²) erfc z. The Faddeeva function is w(z) = erfcx(−iz).
pub fn erfcx<T: Argument>(z: &T) -> T {
    z.through_complex(|z| each_part(Function::Erfcx, z))
}
