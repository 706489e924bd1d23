//! exp, ln, sin, cos and atan, faster than MPFR and MPC by not rounding correctly.

mod complex;
mod fixed;
mod kernels;
mod limbs;
mod real;
mod tables;
mod taylor;

use crate::Argument;
use crate::rug::{Float, float::MiniFloat};

/// eᶻ.
///
/// Like [`ln`], [`sin`], [`cos`] and [`atan`], it has the precision of its argument, and each part is
/// off by less than one unit of its last place: see [the bound](crate#elementary-functions).
///
/// # Cost
/// About ten products, up to 1,500 digits. Beyond that, MPFR's real functions.
///
/// ```
/// use recwalk_special::{exp, rug::Float};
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
