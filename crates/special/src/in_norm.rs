//! The same functions for callers that use a complex result whole.
//!
//! The error is within two units of the last place of the modulus, so a much smaller part may have
//! no right digit. They cost less where one part is tiny, and about the same elsewhere.

use crate::evaluate::{Function, evaluate};
use crate::{Argument, rug::Complex};

fn of<T: Argument>(function: Function, z: &T) -> T {
    z.through_complex(|z| evaluate(function, z, z.prec().0.max(z.prec().1)))
}

/// [`erf`](crate::erf), accurate in norm.
pub fn erf<T: Argument>(z: &T) -> T {
    of(Function::Erf, z)
}

/// [`erfc`](crate::erfc), accurate in norm.
pub fn erfc<T: Argument>(z: &T) -> T {
    of(Function::Erfc, z)
}

/// [`erfcx`](crate::erfcx), accurate in norm.
pub fn erfcx<T: Argument>(z: &T) -> T {
    of(Function::Erfcx, z)
}

/// [`gamma`](crate::gamma), accurate in norm.
pub fn gamma(z: &Complex) -> Complex {
    crate::gamma::gamma_in_norm(z)
}
