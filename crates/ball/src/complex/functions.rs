//! The functions of a complex ball. Each is that of its rectangle, under the same mark.

use super::pieces::Step;
use crate::rectangle::{Rectangle, Role};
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
    /// The principal arctangent. It is cut along the imaginary axis beyond ±i, and takes the values
    /// from the right above i, and from the left below −i.
    atan,
    /// The principal arcsine. It is cut along the real axis beyond ±1, and takes the values from below
    /// beyond 1, and from above beyond −1.
    asin,
    /// The principal arccosine, with the same cuts.
    acos,
    /// The principal inverse of sinh. It has the cuts of the arctangent.
    asinh,
    /// The principal inverse of cosh. It is cut along the real axis below 1.
    acosh,
    /// The principal inverse of tanh. It has the cuts of the arcsine.
    atanh,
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

impl ComplexBall {
    /// The principal power zʷ. There is no cut if w is exactly a whole number.
    #[must_use]
    pub fn pow(&self, w: impl ComplexOperand) -> Self {
        let mut result = self.clone();
        result.update(w, |z, w| *z = z.pow(w));
        result
    }

    /// |z|.
    #[must_use]
    pub fn abs(&self) -> Self {
        self.map_by_pieces(Step::Sign, Rectangle::abs, |z, sign| z * sign)
    }

    /// The real part. In a proof it continues from the axis, as that of a real function does.
    #[must_use]
    pub fn re(&self) -> Self {
        self.map(|z| match z.role {
            Role::Value => z.real_image(z.re.clone()),
            _ => z.conj(),
        })
    }

    /// The imaginary part, likewise.
    #[must_use]
    pub fn im(&self) -> Self {
        self.map(|z| match z.role {
            Role::Value => z.real_image(z.im.clone()),
            _ => z.conj() * crate::Ball::ZERO,
        })
    }

    /// −1, 0 or 1 for a real number, and z/|z| for any other.
    #[must_use]
    pub fn sign(&self) -> Self {
        self.map_by_pieces(Step::Sign, Rectangle::sign, Rectangle::real_image)
    }

    /// The floor of the real part.
    #[must_use]
    pub fn floor(&self) -> Self {
        self.map_by_pieces(Step::Floor, Rectangle::floor, Rectangle::real_image)
    }

    /// The one with the larger real part.
    #[must_use]
    pub fn max(&self, other: impl ComplexOperand) -> Self {
        self.extreme(other, 1)
    }

    /// The one with the smaller real part.
    #[must_use]
    pub fn min(&self, other: impl ComplexOperand) -> Self {
        self.extreme(other, -1)
    }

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
