//! exp, ln, sin, cos and atan of floats, faster than MPFR and MPC by not rounding correctly.
//!
//! Each part of exp, ln, sin, cos and atan is off by less than one unit of its last place. This is proved:
//!
//! 1. A kernel works in fixed point. It reduces its argument by at most 96 factors 1 + t or 1 + it with
//!    tabulated logarithms and angles, and sums at most 21 terms of a Taylor series. Counting every
//!    truncation gives an error under 2¹⁰ units; `kernels.rs` has the count for each.
//! 2. Its result is used only if it has 15 bits more than are wanted, so that rounding leaves under 0.57
//!    of the last place. Otherwise it is repeated with more, or MPFR takes over.
//! 3. A complex function combines real ones at 8 more bits, by formulas in which no part cancels.
//!
//! Table entries are computed when first needed and kept, at most 2 MB in all, so early calls are slower.
//! From 1,560 to 11,000 digits the same method runs in balls, with tables from the 33rd call on; those take at most 40 MB,
//! and its results are MPFR's. That serves beyond, and for tiny or huge arguments. The result is NaN for the sine or cosine
//! of more than 2^(2²²), and for a complex argument with a part beyond 2^(±2²⁷) that is not 0 or infinite.

mod complex;
mod fixed;
mod kernels;
mod long;
mod real;
mod tables;
mod taylor;

pub use complex::scale_by_exp;

use crate::rug::{Complex, Float, float::MiniFloat};
use recwalk_precision::Scalar;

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

/// eᶻ.
///
/// Like [`ln`], [`sin`], [`cos`] and [`atan`], it has the precision of its argument, and each part is
/// off by less than one unit of its last place: see [the bound](self).
///
/// # Cost
/// About ten products up to 1,500 digits, and a few dozen up to 11,000. Beyond that, MPFR's real functions.
///
/// ```
/// use recwalk_ball::{elementary::exp, rug::Float};
/// assert_eq!(exp(&Float::with_val(100, 1)).to_f64(), std::f64::consts::E);
/// ```
pub fn exp<T: Argument>(z: &T) -> T {
    z.by_kind(|x| real::exp(x, x.prec()), complex::exp)
}

/// The principal logarithm; NaN for a negative `Float`. On the cut, the sign of the zero picks the side.
pub fn ln<T: Argument>(z: &T) -> T {
    z.by_kind(|x| real::ln(x, x.prec()), complex::ln)
}

fn sine(x: &Float, quarter_turns: i64) -> Float {
    let [value] = real::sines(x, [quarter_turns], x.prec());
    value
}

/// The sine.
pub fn sin<T: Argument>(z: &T) -> T {
    z.by_kind(|x| sine(x, 0), complex::sin)
}

/// The cosine.
pub fn cos<T: Argument>(z: &T) -> T {
    z.by_kind(|x| sine(x, 1), complex::cos)
}

/// (sin x, cos x), for little more than the cost of one.
pub fn sin_cos(x: &Float) -> (Float, Float) {
    real::sines(x, [0, 1], x.prec()).into()
}

/// The principal arctangent, which is cut along the imaginary axis beyond ±i. On the cut it is odd:
/// it takes the values from the right above i, and from the left below −i.
pub fn atan<T: Argument>(z: &T) -> T {
    z.by_kind(|x| real::atan2(x, &MiniFloat::from(1).borrow(), x.prec()), complex::atan)
}
