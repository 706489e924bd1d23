//! The functions of a complex ball. Each is that of its rectangle, under the same mark.

use crate::rectangle::Rectangle;
use crate::{ComplexBall, ComplexOperand};

macro_rules! of_one_argument {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        impl ComplexBall {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self) -> Self {
                self.map(Rectangle::$name)
            }
        )*}
    };
}

of_one_argument! {
    /// z².
    square,
    /// 1/z.
    recip,
    /// The complex conjugate.
    conj,
    /// |z|.
    abs,
    /// The floor of the real part.
    floor,
    /// The principal square root.
    sqrt,
    /// eᶻ.
    exp,
    /// eᶻ − 1, without the cancellation.
    exp_m1,
    /// The principal logarithm.
    ln,
    /// ln(1 + z), without the cancellation.
    ln_1p,
    /// sin z.
    sin,
    /// cos z.
    cos,
    /// tan z.
    tan,
    /// The principal arctangent. It is cut along the imaginary axis beyond ±i, and there takes the
    /// values from the right.
    atan,
    /// sinh z.
    sinh,
    /// cosh z.
    cosh,
    /// tanh z.
    tanh,
    /// 1/cosh z. On a wide ball it is much narrower than that quotient.
    sech,
    /// erf z.
    erf,
    /// erfc z = 1 − erf z, without the cancellation.
    erfc,
    /// erfcx z = exp(z²) erfc z.
    erfcx,
}

macro_rules! of_two_arguments {
    ($($(#[$doc:meta])* $name:ident($other:ident),)*) => {
        impl ComplexBall {$(
            $(#[$doc])*
            #[must_use]
            pub fn $name(&self, $other: impl ComplexOperand) -> Self {
                let mut result = self.clone();
                result.update($other, |z, other| *z = z.$name(other));
                result
            }
        )*}
    };
}

of_two_arguments! {
    /// The principal power zʷ. There is no cut if w is exactly a whole number.
    pow(w),
    /// The one with the larger real part.
    max(other),
    /// The one with the smaller real part.
    min(other),
}

impl ComplexBall {
    /// (sin z, cos z).
    pub fn sin_cos(&self) -> (Self, Self) {
        self.map_pair(Rectangle::sin_cos)
    }

    /// The principal `n`-th root; indeterminate if `n` is 0.
    #[must_use]
    pub fn root(&self, n: u32) -> Self {
        self.map(|z| z.root(n))
    }
}
