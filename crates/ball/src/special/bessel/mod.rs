//! Bessel's functions J, Y, I and K of any order ν.

mod far;
mod near;

use super::function::{ARGUMENT, Function, PARAMETER};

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
        far::k(nu, z, goal).unwrap_or_else(|| near::second_kind(Wave::Modified, nu, z, goal))
    },
    ..BESSEL_Y
};

/// Which pair of functions.
#[derive(Clone, Copy, PartialEq)]
enum Wave {
    /// J and Y.
    Plain,
    /// I and K.
    Modified,
}
