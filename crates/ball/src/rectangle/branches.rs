//! The functions of a complex ball that have a branch cut.

use super::Rectangle;
use super::Role;
use super::operand::{Operand, joint_role};
use crate::Ball;
use crate::bound::Bound;
use crate::elementary;
use crate::real::{by_squaring, guard_for_power};
use crate::rug::Complex;

/// Where a ball lies, for a function that is cut along the negative axis.
enum Place {
    /// On the positive axis.
    Positive,
    /// Clear of the cut.
    Clear,
    /// On the cut, where the values from above hold.
    Negative,
    /// Across the cut or around 0, or touching them.
    Across,
    /// The same, where the function had to be analytic.
    Singular,
}

impl Rectangle {
    /// Whether on a cut along the real axis it takes the values of that axis, or continues them.
    pub(super) fn continues_from_axis(&self) -> bool {
        match self.role {
            Role::Value => self.is_real(),
            role => role == Role::RealOnAxis,
        }
    }

    fn place(&self) -> Place {
        match self.role {
            _ if !self.is_finite() => Place::Singular,
            _ if self.re.is_positive() && self.is_real() => Place::Positive,
            _ if self.re.is_negative() && self.continues_from_axis() => Place::Negative,
            _ if self.re.is_positive() || !self.im.contains_zero() => Place::Clear,
            Role::Value => Place::Across,
            _ => Place::Singular,
        }
    }

    /// An elementary function at the midpoint.
    fn at_midpoint(&self, f: fn(&Complex) -> Complex) -> Self {
        // A ball has one zero, +0, and that picks the side of a cut.
        let part = |x: &Ball| match x.mid.is_zero() {
            true => Ball::new(0, self.bits()).mid.into_float(),
            false => x.with_bits(self.bits()).mid.into_float(),
        };
        let (re, im) = f(&Complex::from((part(&self.re), part(&self.im)))).into_real_imag();
        Self::from_parts(
            Ball::within_last_place(re, Bound::ZERO),
            Ball::within_last_place(im, Bound::ZERO),
        )
    }

    /// The numbers whose parts are at most `limit` in size.
    fn square_of_side(&self, limit: Bound) -> Self {
        let part = || Ball::new(0, self.bits()).plus_radius(limit);
        self.image(part(), part())
    }

    /// The principal square root.
    pub fn sqrt(&self) -> Self {
        match self.place() {
            Place::Positive => self.real_image(self.re.sqrt()),
            Place::Negative => (-self).sqrt().times_i(),
            Place::Across if self.is_real() && self.re.lower() >= 0 => {
                self.real_image(self.re.sqrt())
            }
            Place::Across => self.square_of_side(self.most().sqrt()),
            Place::Singular => self.unknown(),
            Place::Clear => {
                let m = self.point();
                let large = ((m.modulus() + m.re.abs()) >> 1).sqrt();
                let small = (&m.im / &large) >> 1;
                let at_midpoint = match (m.re.mid.is_sign_negative(), m.im.is_negative()) {
                    (false, _) => Self::from_parts(large, small),
                    (true, false) => Self::from_parts(small, large),
                    (true, true) => -Self::from_parts(small, large),
                };
                let slope = || Bound::ONE / (self.least().sqrt_down() << 1);
                self.by_slope(at_midpoint, slope).within(self.most().sqrt())
            }
        }
    }

    /// The principal logarithm.
    pub fn ln(&self) -> Self {
        let pi = || Ball::pi(self.bits());
        match self.place() {
            Place::Positive => self.real_image(self.re.ln()),
            Place::Negative => {
                let opposite = (-self).ln();
                self.complex_image(opposite.re, opposite.im + pi())
            }
            Place::Across => self.image(self.modulus().ln(), Ball::ZERO.widened(&pi())),
            Place::Singular => self.unknown(),
            Place::Clear => {
                self.by_slope(self.at_midpoint(elementary::ln), || Bound::ONE / self.least())
            }
        }
    }

    /// ln(1 + z), without the cancellation.
    pub fn ln_1p(&self) -> Self {
        self.beside_one(|z| (z + 1).ln())
    }

    /// The principal arctangent, which is cut along the imaginary axis beyond ±i.
    pub fn atan(&self) -> Self {
        self.by_kind(Ball::atan, || {
            let distance = |pole: i32| self.re.least().hypot_down((&self.im - pole).least());
            let slope = || Bound::ONE / distance(1).times_down(distance(-1));
            let value = self.by_slope(self.at_midpoint(elementary::atan), slope);
            if !self.re.contains_zero() || self.im.most() < Bound::ONE {
                value
            } else if self.must_be_analytic() {
                self.unknown()
            } else if self.re.is_zero() {
                // On a cut, whose side is that of the midpoint.
                value
            } else {
                // Only the real part jumps.
                Self::from_parts(Ball::ZERO.widened(&(Ball::pi(64) >> 1)), value.im)
            }
        })
    }

    /// The principal `n`-th root; indeterminate if `n` is 0.
    pub fn root(&self, n: u32) -> Self {
        self.pow(Ball::new(1, self.bits() + 32) / n).with_bits(self.bits())
    }

    /// The principal power zʷ. There is no cut if w is exactly a whole number.
    pub fn pow(&self, w: impl Operand) -> Self {
        let bits = w.with_parts(self.bits(), |w| w.re.bits);
        let w = w.to_complex(bits + 64);
        let z = self.with_bits(bits + guard_for_power(&w.re));
        let is_real_constant = w.is_real() && !w.must_be_analytic();
        let whole = |x: &Ball| x.as_whole().filter(|_| is_real_constant);
        let power = match whole(&w.re).ok_or_else(|| whole(&(w.re.clone() << 1))) {
            Ok(n) => z.whole_power(n),
            Err(Some(n)) if n.abs() > 1 && z.is_real() && z.re.is_positive() && !z.is_wide() => {
                let power = z.re.whole_power(n.abs() / 2) * z.re.sqrt();
                z.real_image(if n < 0 { power.recip() } else { power })
            }
            Err(Some(n)) => z.sqrt().whole_power(n),
            // Where the exponent varies, a base that is 0 throughout is constant.
            _ if z.most().is_zero()
                && w.re.is_positive()
                && (!z.must_be_analytic() || (w.must_be_analytic() && !w.rad().is_zero())) =>
            {
                z.clone()
            }
            _ if z.least().is_zero()
                && !z.must_be_analytic()
                && is_real_constant
                && w.re.is_positive() =>
            {
                z.square_of_side(z.modulus_bound().pow(&w.re).most())
            }
            _ => (z.ln() * w.with_bits(z.bits())).exp(),
        };
        Self { role: power.role.max(joint_role(self, &w)), ..power.into_bits(bits) }
    }

    fn whole_power(&self, n: i64) -> Self {
        if self.is_real() {
            return self.real_image(self.re.whole_power(n));
        }
        let base = if n < 0 { self.recip() } else { self.clone() };
        if n == 0 {
            return self.real_image(base.re.pow(0));
        }
        let power = by_squaring(&base, n.unsigned_abs(), Self::square, |a, b| a * b);
        if !power.is_wide() {
            return power;
        }
        // Each product turns the rectangle, and a larger one must hold it. The modulus is not so lost.
        let modulus = if n < 0 { Bound::ONE / self.least() } else { self.most() };
        let limit = Ball::new(modulus.to_float(), 53).pow(n.unsigned_abs()).most();
        if power.is_finite() { power.within(limit) } else { self.square_of_side(limit) }
    }
}
