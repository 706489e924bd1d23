//! The parts of a ball with no allocation, for code that bounds the radii of many results at once.

use crate::Ball;
use crate::bound::Bound;
use crate::rug::Float;

/// A bound `fraction`·2^`exponent`, where the fraction is a double that is not negative or subnormal.
#[derive(Clone, Copy, Debug)]
pub struct Scaled {
    /// In the bounds of a ball, it is 0 or ∞ or lies from 1/2 to 1.
    pub fraction: f64,
    /// It means nothing beside a fraction of 0 or ∞.
    pub exponent: i64,
}

impl Ball {
    /// The midpoint, borrowed.
    pub fn as_midpoint(&self) -> &Float {
        &self.mid
    }

    /// The radius.
    pub fn scaled_radius(&self) -> Scaled {
        self.rad.scaled()
    }

    /// At least the largest |x|.
    pub fn scaled_size(&self) -> Scaled {
        self.most().scaled()
    }

    /// The same numbers and all within the sum of the `errors` of them.
    #[must_use]
    pub fn widened_by(self, errors: &[Scaled]) -> Self {
        let add = |sum: Bound, error: &Scaled| sum + Bound::new(error.fraction, error.exponent);
        self.plus_radius(errors.iter().fold(Bound::ZERO, add))
    }
}
