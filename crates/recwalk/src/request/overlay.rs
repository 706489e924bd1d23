//! The limits as n → ∞, to the few digits that a picture shows.

use super::error::require;
use super::{Error, Result};
use crate::constants::{Constant, enclosures_for_rank};
use crate::density::{self, LimitLaw};
use crate::finite::Law;
use crate::rug::{Float, Rational};
use crate::walks::IntegerJumps;
use crate::walks::profile::Shape;
use crate::{Extras, Jumps, Model, Walk, levy, scaling};
use rayon::prelude::*;
use recwalk_report::{Name, message, option};
use std::f64::consts::PI;

const DIGITS: u32 = 4;

/// The points of a curve.
const POINTS: u32 = 96;

/// The limit of one kind of walk.
#[derive(Clone, Debug)]
pub struct Limit {
    walk: Walk,
    /// That of the stable law which attracts the jumps of a bridge.
    index: Rational,
    rank: u32,
    /// The share of the records that ties leave.
    untied: f64,
}

/// exp(−Σ Pr(x(n) = 0)/2n), where the sum is the mean of −ln(1 − p̂) over a period.
fn untied_share(jumps: &IntegerJumps) -> f64 {
    const NODES: u32 = 100_000;
    let weights =
        || jumps.as_slice().iter().map(|&(jump, weight)| (f64::from(jump), f64::from(weight)));
    let total: f64 = weights().map(|pair| pair.1).sum();
    let logarithm = |j: u32| {
        let q = PI * (f64::from(j) + 0.5) / f64::from(NODES);
        weights()
            .map(|(jump, weight)| 2.0 * (jump * q / 2.0).sin().powi(2) * weight / total)
            .sum::<f64>()
            .ln()
    };
    ((0..NODES).map(logarithm).sum::<f64>() / f64::from(2 * NODES)).exp()
}

impl Limit {
    /// Fails if no limit law is computed for such walks.
    pub fn of(jumps: &Jumps, walk: Walk, extras: &Extras) -> Result<Self> {
        let needs = |what: &str| message!("{} needs {what}", option(Name::Limit));
        require(extras.drift.is_zero() && extras.end.is_zero(), || {
            needs("a walk with no drift and no end point")
        })?;
        let integers = jumps.integers();
        require(integers.as_ref().is_none_or(IntegerJumps::is_symmetric), || {
            needs("symmetric jumps")
        })?;
        let index = match (jumps.shape(), walk) {
            (Shape::Stable(index) | Shape::Student(index), Walk::Bridge) => index.min(2.into()),
            (Shape::Typed(_), Walk::Bridge) => {
                return Err(Error::refused(needs("a named jump law, or a free walk")));
            }
            _ => 2.into(),
        };
        require(index.clone() * 2u32 >= 1, || {
            needs("a bridge whose jumps have an index of at least 0.5")
        })?;
        Ok(Self {
            walk,
            index,
            rank: extras.rank,
            untied: integers.as_ref().map_or(1.0, untied_share),
        })
    }

    fn model(&self) -> Model {
        if self.walk == Walk::Bridge { Model::ExponentialBridge } else { Model::FreeContinuous }
    }

    /// The limits of ⟨R⟩/√n, Q and the mean age over n, where they are computed.
    pub fn means(&self) -> [Option<f64>; 3] {
        if self.index < 2 {
            let amplitude = levy::amplitude(&self.index, DIGITS).ok();
            let ages = (self.rank == 1)
                .then(|| levy::longest_age(&self.index, DIGITS, &|_| {}).ok())
                .flatten();
            let (last, mean) = ages.map(|ages| (ages.prob_last_longest, ages.mean)).unzip();
            return [amplitude, last, mean].map(|x| x.map(|x| x.value.to_f64()));
        }
        let names = if self.walk == Walk::Bridge {
            [Constant::QBridge, Constant::LambdaBridge]
        } else {
            [Constant::QFree; 2]
        };
        let ages = enclosures_for_rank(&names, self.rank, DIGITS, &|_| {}).unwrap_or_default();
        let age = |k: usize| ages.get(k).map(|x| x.value.to_f64());
        [Some(self.untied * scaling::amplitude(self.model(), 53).to_f64()), age(0), age(1)]
    }

    /// The limit law at the `points` of its scaled variable, each where it is computed.
    fn values(&self, law: Law, points: &[Rational]) -> Vec<Option<f64>> {
        let by_formula =
            |f: &dyn Fn(f64) -> f64| points.iter().map(|x| Some(f(x.to_f64()))).collect();
        let of_stable = |function| {
            let values = levy::function(function, &self.index, points, DIGITS).unwrap_or_default();
            values.iter().map(|x| Some(x.value.to_f64())).collect()
        };
        match (law, self.walk) {
            (Law::Records, _) if self.index < 2 => of_stable(levy::Function::Records),
            (Law::Records, _) => {
                by_formula(&|x| scaling::density(self.model(), &Float::with_val(53, x)).to_f64())
            }
            (Law::LongestAge, walk) => {
                let law = if self.index < 2 {
                    LimitLaw::stable(&self.index)
                } else {
                    Ok(density::law(walk))
                };
                let Ok(law) = law.and_then(|law| law.ranked(self.rank)) else { return Vec::new() };
                // Stable laws are slow in their tail, where they are too small to be seen.
                let is_shown =
                    |r: &&Rational| self.index == 2 || **r >= Rational::from((1, 10 * self.rank));
                let at = |r: &Rational| {
                    Some(law.at(Some(r).filter(is_shown)?, 3).ok()?.pdf.value.to_f64())
                };
                if self.index < 2 {
                    points.iter().map(at).collect()
                } else {
                    points.par_iter().map(at).collect()
                }
            }
            (Law::LastAge, Walk::Bridge) => by_formula(&|_| 1.0),
            (Law::LastAge, _) => by_formula(&|x| (x * (1.0 - x)).sqrt().recip() / PI),
            (_, Walk::Bridge) => of_stable(levy::Function::RecordRate),
            _ => by_formula(&|x| (PI * x).sqrt().recip()),
        }
    }

    /// The curve of a `law`, as a function of the number of steps.
    pub fn law(&self, law: Law) -> impl Fn(u32) -> Vec<(f64, f64)> {
        let point = |k: u32| match law {
            Law::Records => Rational::from((k * 6, POINTS)),
            // A short age has most of its weight near 0.
            Law::LongestAge if self.rank > 1 => Rational::from((k, POINTS)).square() / self.rank,
            _ => (k, POINTS).into(),
        };
        let points: Vec<_> = (1..POINTS).map(point).collect();
        let values = self.values(law, &points);
        move |n| {
            let (n, root) = (f64::from(n), f64::from(n).sqrt());
            let unscaled = |x: f64, y: f64| match law {
                Law::Records => (x * root * self.untied + 0.5, y / root / self.untied),
                Law::RecordRate => (x * n, y * self.untied / root),
                _ => (x * n, y / n),
            };
            points
                .iter()
                .zip(&values)
                .filter_map(|(x, y)| Some(unscaled(x.to_f64(), (*y)?)))
                .collect()
        }
    }
}
