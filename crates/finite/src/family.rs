//! The kinds of walk that are computed alike, each with what it assumes of the jumps.

use crate::rug::Rational;
use crate::{Characteristic, Error, Jumps, Model, Result, Walk};
use recwalk_walks::Weights;
use recwalk_walks::profile::{Profile, Shape};

#[derive(Clone, Debug, PartialEq)]
pub enum Family {
    /// Its laws are known in closed form or as renewal sums of fractions.
    Solvable(Model),
    /// Integer jumps, whose paths are counted.
    Integers(Weights),
    /// The bridge of uniform jumps, as a limit of those.
    UniformBridge,
    /// A bridge whose characteristic function is smooth and does not oscillate.
    SmoothBridge(Smooth),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Smooth {
    Stable(Rational),
    Student(Rational),
}

impl Family {
    /// `None` if no method's assumptions hold. Every method here needs symmetric jumps.
    pub fn of(jumps: &Jumps, walk: Walk) -> Option<Self> {
        let Profile { shape, is_symmetric, .. } = jumps.profile();
        let is_bridge = match walk {
            Walk::Bridge if is_symmetric => true,
            Walk::Free if is_symmetric => false,
            _ => return None,
        };
        Some(match (shape, is_bridge) {
            (Shape::Lattice, true) => Self::Solvable(Model::LatticeBridge),
            (Shape::Lattice, false) => Self::Solvable(Model::FreeLattice),
            (Shape::Integers(weights), _) => Self::Integers(weights),
            // By Sparre Andersen's theorem, all symmetric continuous jumps give the same free walk.
            (Shape::Exponential | Shape::Uniform | Shape::Stable(_) | Shape::Student(_), false) => {
                Self::Solvable(Model::FreeContinuous)
            }
            (Shape::Exponential, true) => Self::Solvable(Model::ExponentialBridge),
            (Shape::Uniform, true) => Self::UniformBridge,
            (Shape::Stable(mu), true) => Self::SmoothBridge(Smooth::Stable(mu)),
            (Shape::Student(nu), true) => Self::SmoothBridge(Smooth::Student(nu)),
        })
    }
}

impl Smooth {
    /// Nothing is computed until it is sampled.
    pub fn characteristic(&self) -> Result<Characteristic> {
        let law = match self {
            Self::Stable(mu) => Characteristic::stable(mu),
            Self::Student(nu) => Characteristic::student(nu),
        };
        law.map_err(|error| Error::Invalid(format!("{error}; `simulate` may go further")))
    }

    /// The index of the stable law that attracts the jumps.
    pub fn index(&self) -> f64 {
        let (Self::Stable(index) | Self::Student(index)) = self;
        index.to_f64().min(2.0)
    }
}

/// The solvable model with the same record statistics, if there is one.
pub fn model(jumps: &Jumps, walk: Walk) -> Option<Model> {
    match Family::of(jumps, walk)? {
        Family::Solvable(model) => Some(model),
        _ => None,
    }
}
