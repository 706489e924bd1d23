//! Comparisons, and the functions that are made of them.

use super::Operand;
use crate::Ball;
use crate::ball::greater;
use crate::bound::Bound;
use crate::rug::Float;
use std::cmp::Ordering;

impl Ball {
    /// How every point compares with every point of `other`; `None` if that is unknown.
    pub fn compare(&self, other: impl Operand) -> Option<Ordering> {
        let difference = self - other;
        (difference.is_exact() || !difference.contains_zero()).then(|| difference.mid.cmp0())?
    }

    /// |x|.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.contains_zero() {
            return Self::between(&Float::new(2), &self.most().to_float(), self.bits());
        }
        if self.mid.is_sign_negative() { -self } else { self.clone() }
    }

    /// The larger of the two.
    #[must_use]
    pub fn max(&self, other: impl Operand) -> Self {
        let other = other.to_ball(self.bits());
        match self.compare(&other) {
            Some(Ordering::Less) => other,
            Some(_) => self.with_bits(other.bits()),
            None => {
                let low = greater(self.lower(), other.lower());
                Self::between(&low, &greater(self.upper(), other.upper()), other.bits())
            }
        }
    }

    /// The smaller of the two.
    #[must_use]
    pub fn min(&self, other: impl Operand) -> Self {
        -(-self).max(-other.to_ball(self.bits()))
    }

    /// The largest whole number that is not above x.
    #[must_use]
    pub fn floor(&self) -> Self {
        let by_ends = || Self::between(&self.lower().floor(), &self.upper().floor(), self.bits());
        self.floor_by_midpoint().unwrap_or_else(by_ends)
    }

    /// The floor, if the ball clearly misses all whole numbers or clearly holds one.
    fn floor_by_midpoint(&self) -> Option<Self> {
        let nearest = Self::new(self.mid.round_ref(), self.bits());
        let gap = self - &nearest;
        if gap.most() >= Bound::ONE || self.mid.get_exp() >= Some(self.bits() as i32 - 1) {
            return None;
        }
        match gap.least().is_zero() {
            false if gap.mid.is_sign_negative() => Some(nearest - 1),
            false => Some(nearest),
            true => (Bound::above(&gap.mid) < self.rad)
                .then(|| (nearest - 0.5).plus_radius(Bound::ONE << -1)),
        }
    }
}
