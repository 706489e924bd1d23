//! abs, sign, min, max and floor of complex balls, for formulas that are real on the real axis.
//!
//! Each is analytic only piece by piece. Where it must be analytic, it continues the piece that the ball lies in.

use super::Rectangle;
use super::Role;
use super::operand::{Operand, joint_role};
use crate::Ball;
use crate::bound::Bound;
use crate::rug::Float;
use std::cmp::Ordering;

impl Rectangle {
    /// |z|, as a real ball.
    pub fn modulus(&self) -> Ball {
        if self.is_real() {
            return self.re.abs();
        }
        if self.is_wide() {
            let least = Some(self.least()).filter(|&least| least > Bound::LEAST_FLOAT);
            return Ball::between(
                &least.map_or(Float::new(2), Bound::to_float),
                &self.most().to_float(),
                self.bits(),
            );
        }
        Ball::new(self.re.mid.hypot_ref(&self.im.mid), self.bits()).plus_radius(self.rad())
    }

    /// |z|.
    pub fn abs(&self) -> Self {
        match self.role {
            Role::Value => self.modulus().into(),
            Role::RealOnAxis if self.re.is_positive() => self.clone(),
            Role::RealOnAxis if self.re.is_negative() => -self,
            _ => self.unknown(),
        }
    }

    /// The sign of a real number, and z/|z| of any other.
    pub fn sign(&self) -> Self {
        let is_real = self.is_real() || self.role == Role::RealOnAxis;
        match () {
            () if !self.is_finite() || self.role == Role::Analytic => self.unknown(),
            () if is_real && !self.re.contains_zero() => {
                self.real_image(Ball::new(if self.re.is_positive() { 1 } else { -1 }, self.bits()))
            }
            () if self.must_be_analytic() => self.unknown(),
            () if self.most().is_zero() => self.clone(),
            () if self.least().is_zero() => {
                Self::new(0, self.bits()).plus_error(Bound::ONE, is_real)
            }
            () => self / self.modulus(),
        }
    }

    /// The one with the larger real part.
    pub fn max(&self, other: impl Operand) -> Self {
        let other = other.to_complex(self.bits());
        let role = joint_role(self, &other);
        let bits = self.bits().max(other.bits());
        let larger = match self.re.compare(&other.re) {
            Some(Ordering::Greater) if role != Role::Analytic => self.clone(),
            Some(Ordering::Less) if role != Role::Analytic => other.into_owned(),
            _ if role == Role::Value => {
                Self::from_parts(self.re.max(&other.re), self.im.union(&other.im))
            }
            _ => self.unknown(),
        };
        Self { role, ..larger.with_bits(bits) }
    }

    /// The one with the smaller real part.
    pub fn min(&self, other: impl Operand) -> Self {
        -(-self).max(-other.to_complex(self.bits()).into_owned())
    }

    /// The floor of the real part.
    pub fn floor(&self) -> Self {
        let floor = self.re.floor();
        match self.role {
            Role::Value => floor.into(),
            Role::RealOnAxis if floor.is_exact() => self.real_image(floor),
            _ => self.unknown(),
        }
    }
}
