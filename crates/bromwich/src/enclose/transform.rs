//! A transform on balls, and what is promised of it far out.

use crate::rug::{Float, float::Round};
use crate::{Ball, ComplexBall};

pub type Scaled<'a> = &'a (dyn Fn(&ComplexBall) -> ComplexBall + Sync);

/// The promise that F is analytic, with |F(s)| ≤ `factor`·|s|, for |s| ≥ `radius` and |arg s| ≤ 3π/4.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FarBound {
    /// From where it holds.
    pub radius: f64,
    /// The constant of the bound.
    pub factor: Ball,
}

impl FarBound {
    /// The promise itself.
    pub fn new(radius: f64, factor: Ball) -> Self {
        Self { radius, factor }
    }

    /// The same of F(z/t).
    pub(super) fn in_z(&self, t: &Float) -> Self {
        let radius = (Ball::new(self.radius, 53) * t).upper().to_f64_round(Round::Up);
        Self { radius, factor: &self.factor / t }
    }
}
