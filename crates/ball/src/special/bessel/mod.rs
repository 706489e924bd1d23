//! Bessel's functions J, Y, I and K of any order ν.

mod far;
mod near;

use super::function::{ARGUMENT, Function, PARAMETER};
use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;

pub const BESSEL_J: Function<2> = Function {
    formula: |[nu, z], goal| {
        far::j(nu, z, goal).unwrap_or_else(|| near::first_kind(Wave::Plain, nu, z, goal))
    },
    has_cut: |[nu, _]| nu.as_constant_whole().is_none(),
    limits: [PARAMETER, ARGUMENT],
};
pub const BESSEL_I: Function<2> = Function {
    formula: |[nu, z], goal| {
        far::i(nu, z, goal).unwrap_or_else(|| near::first_kind(Wave::Modified, nu, z, goal))
    },
    ..BESSEL_J
};
pub const BESSEL_Y: Function<2> = Function {
    formula: |[nu, z], goal| {
        far::y(nu, z, goal).unwrap_or_else(|| near::second_kind(Wave::Plain, nu, z, goal))
    },
    has_cut: |_| true,
    ..BESSEL_J
};
pub const BESSEL_K: Function<2> = Function {
    formula: |[nu, z], goal| {
        let by_series = || near::second_kind(Wave::Modified, nu, z, goal);
        far::k(nu, z, goal).or_else(|| k_by_slope(nu, z, goal)).unwrap_or_else(by_series)
    },
    ..BESSEL_Y
};

/// K on a wide ball right of the imaginary axis, where its series would multiply the radius by exp 2|z|.
///
/// For a real order K′ = −∫ exp(−z cosh t) cosh t cosh νt dt, which is at most K of the order |ν| + 1 at the least Re z.
fn k_by_slope(nu: &Rectangle, z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let is_wide = z.rad() > Bound::power_of_two(-16) && z.rad() < z.re.least();
    (is_wide
        && z.re.is_positive()
        && z.least() > Bound::power_of_two(-1)
        && nu.is_real()
        && nu.rad() < Bound::power_of_two(-24))
    .then_some(())?;
    let at = |nu: Rectangle, z: Rectangle, goal: u32| (BESSEL_K.formula)(&[nu, z], goal);
    let [order, least] =
        [(nu.re.abs() + 1).upper().ceil(), z.re.lower()].map(|x| Ball::new(&x, x.prec()).into());
    Some(z.by_slope(at(nu.clone(), z.point(), goal), || at(order, least, 4).most()))
}

/// Which pair of functions.
#[derive(Clone, Copy, PartialEq)]
enum Wave {
    /// J and Y.
    Plain,
    /// I and K.
    Modified,
}
