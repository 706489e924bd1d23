#![doc = include_str!("../README.md")]

mod elementary;
mod erf_parts;
mod evaluate;
mod expansions;
mod gamma;
mod grid;
pub mod in_norm;
mod parts;
pub mod steps;

pub use elementary::{atan, cos, exp, ln, sin, sin_cos};
pub use gamma::tangent_numbers;
pub use gamma::{gamma, ln_gamma};
pub use grid::ErfcxGrid;
pub use recwalk_precision::rug;

use erf_parts::each_part;
use evaluate::Function;
use recwalk_precision::Scalar;
use rug::{Complex, Float};

/// An argument of these functions: [`Float`] or [`Complex`].
///
/// Results beyond MPFR's exponent range become 0 or infinite. An argument that is NaN gives NaN,
/// and for the error functions so does one off the real axis with modulus above 2^65536.
pub trait Argument: Scalar {
    /// `f` of it as a complex number. A real argument takes the real part.
    fn through_complex(&self, f: impl Fn(&Complex) -> Complex) -> Self;

    /// The one of two functions that takes its type.
    fn by_kind(&self, _real: impl Fn(&Float) -> Float, complex: fn(&Complex) -> Complex) -> Self {
        self.through_complex(complex)
    }
}

impl Argument for Float {
    fn through_complex(&self, f: impl Fn(&Complex) -> Complex) -> Self {
        f(&Complex::with_val(self.prec(), self)).into_real_imag().0
    }

    fn by_kind(&self, real: impl Fn(&Float) -> Float, _complex: fn(&Complex) -> Complex) -> Self {
        real(self)
    }
}

impl Argument for Complex {
    fn through_complex(&self, f: impl Fn(&Complex) -> Complex) -> Self {
        f(self)
    }
}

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
