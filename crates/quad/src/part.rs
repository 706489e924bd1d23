//! Partial results, and the goal that they are held to.

use crate::Value;
use crate::rug::Float;
use recwalk_precision::Magnitude;

/// Bits that a well-conditioned integrand and a sum of a million terms may lose to rounding.
const ROUNDING_LOSS: u32 = 12;

/// Bits carried beyond the goal, so that rounding stays 16 bits below it.
pub const GUARD: u32 = ROUNDING_LOSS + 16;

/// A rule may stop once its error is 2^−`bits` of the mass ∫|f|, or at most `floor`.
#[derive(Clone, Copy)]
pub struct Goal {
    pub bits: u32,
    pub floor: Magnitude,
    /// The fewest nodes that a Gauss rule may be believed with.
    pub least_nodes: u32,
}

impl Goal {
    pub fn new(bits: u32, floor: Magnitude) -> Self {
        Self { bits, floor, least_nodes: 0 }
    }

    /// The precision of nodes and sums.
    pub fn working_bits(self) -> u32 {
        self.bits + GUARD
    }

    /// The error allowed.
    pub fn tolerance(self, mass: Magnitude) -> Magnitude {
        (mass >> self.bits).max(self.floor)
    }

    pub fn is_met<V>(self, part: &Part<V>) -> bool {
        part.error <= self.tolerance(part.mass)
    }

    /// The rounding error that a well-conditioned integrand leaves.
    pub fn rounding(self, mass: Magnitude) -> Magnitude {
        mass >> (self.working_bits() - ROUNDING_LOSS)
    }
}

/// The integral over part of the range.
#[derive(Clone)]
pub struct Part<V> {
    pub value: V,
    pub error: Magnitude,
    /// ∫|f|.
    pub mass: Magnitude,
}

impl<V: Value> Part<V> {
    /// One exact term of a sum.
    pub fn term(value: V) -> Self {
        Self { mass: Magnitude::of(&value), error: Magnitude::ZERO, value }
    }

    /// Zero in the shape of `like`, with an `error`.
    pub fn nothing(like: &V, bits: u32, error: Magnitude) -> Self {
        let mut value = like.clone();
        value.parts_mut().for_each(|x| *x = Float::new(bits));
        Self { value, error, mass: Magnitude::ZERO }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.value.accumulate(&other.value);
        Self { value: self.value, error: self.error + other.error, mass: self.mass + other.mass }
    }

    pub fn scaled(self, factor: &Float) -> Self {
        let size = Magnitude::of(factor);
        Self { value: self.value.scaled(factor), error: self.error * size, mass: self.mass * size }
    }

    /// How far its value is from that of `other`.
    pub fn gap_to(&self, other: &Self) -> Magnitude {
        Magnitude::between(&self.value, &other.value)
    }

    /// Adds in the order given.
    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        parts.into_iter().reduce(|sum, part| sum.plus(&part))
    }
}
