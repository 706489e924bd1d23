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
    /// Nearer in, where balls cannot show that F is analytic.
    pub removable: Vec<Removable>,
}

/// The promise that F is analytic and bounded on a square, as around a pole that has been subtracted.
#[derive(Clone, Debug)]
pub struct Removable {
    centre: ComplexBall,
    half_side: Ball,
    pub(super) bound: Ball,
}

impl Removable {
    /// |F| ≤ `bound` where both parts of s are within `half_side` of those of the `centre`.
    pub fn new(centre: (f64, f64), half_side: f64, bound: Ball) -> Self {
        Self {
            centre: ComplexBall::new(centre, 64),
            half_side: Ball::new(half_side, 64),
            bound: ComplexBall::from(bound).modulus_bound(),
        }
    }

    pub(super) fn holds(&self, z: &ComplexBall) -> bool {
        let offset = z - &self.centre;
        [offset.real(), offset.imag()]
            .iter()
            .all(|part| (&self.half_side - part.abs()).is_positive())
    }
}

impl FarBound {
    /// The promise itself.
    pub fn new(radius: f64, factor: Ball) -> Self {
        Self { radius, factor, removable: Vec::new() }
    }

    /// The same with these further promises.
    #[must_use]
    pub fn with_removable(self, removable: Vec<Removable>) -> Self {
        Self { removable, ..self }
    }

    /// The same of F(z/t).
    pub(super) fn in_z(&self, t: &Float) -> Self {
        let radius = (Ball::new(self.radius, 53) * t).upper().to_f64_round(Round::Up);
        let stretched = |square: &Removable| Removable {
            centre: &square.centre * t,
            half_side: &square.half_side * t,
            bound: square.bound.clone(),
        };
        Self {
            radius,
            factor: &self.factor / t,
            removable: self.removable.iter().map(stretched).collect(),
        }
    }
}
