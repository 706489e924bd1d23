//! A range with no named singular point inside.

use super::end::{End, Plan};
use super::inside::{self, Finding};
use super::work::{MAX_SPLITS, Work};
use crate::ComplexBall;
use crate::balls::Compiled;
use crate::error::Result;
use crate::linear::{Attempt, Obstacle};
use crate::place::Place;
use crate::program::Formula;
use crate::rug::Float;
use recwalk_quad::Real;
use std::cmp::Ordering;

/// Where an end has no plan, the search for poles goes this far in u towards it.
const MARGIN: f64 = 8.0;

/// How the integrand behaves at an end.
pub enum Edge {
    /// It is bounded there, and left to the plain enclosure.
    Bounded(Formula),
    Planned(Plan),
    /// No plan was found, for this reason.
    Unproved(String),
}

pub struct Piece {
    pub ends: [(End, Edge); 2],
    inside: Finding,
}

/// A real constant, as a rule takes it.
pub fn real(point: &Formula) -> Result<Real> {
    if let Some(x) = point.number(64)?.as_fraction() {
        return Ok(if x.denom().is_power_of_two() {
            Float::with_val(x.numer().significant_bits().max(2), x).into()
        } else {
            x.into()
        });
    }
    let compiled = Compiled::new(point)?;
    Ok(Real::enclosed(move |bits| compiled.value(bits + 8).real().clone()))
}

/// Near enough to a real constant for a search.
pub fn rough(point: &Formula) -> Result<Float> {
    Ok(Compiled::new(point)?.value(1024).real().midpoint())
}

impl Edge {
    fn new(end: &End, work: &Work) -> Result<Self> {
        let point = end.place.as_formula();
        if let Some(point) = point.filter(|_| end.is_regular(work)) {
            return Ok(Self::Bounded(point.clone()));
        }
        let is_bounded =
            |x: &&Formula| x.number(128).is_ok_and(|x| work.integrand.at(&x.ball(128)).is_finite());
        match end.plan(work) {
            Ok(plan) => Ok(Self::Planned(plan)),
            Err(Obstacle::Fatal(error)) => Err(error),
            Err(Obstacle::NoProof(why)) => {
                Ok(point.filter(is_bounded).cloned().map_or(Self::Unproved(why), Self::Bounded))
            }
        }
    }

    /// Where the middle of the piece meets it.
    pub fn cut(&self, end: &End) -> Formula {
        match self {
            Self::Bounded(point) => point.clone(),
            Self::Planned(plan) => end.cut(plan),
            Self::Unproved(_) => end.point(end.least + MARGIN),
        }
    }
}

impl Work<'_> {
    /// The plain enclosure, of an integrand that is bounded from `low` to `high`.
    pub fn between(&self, low: &Formula, high: &Formula) -> Attempt<ComplexBall> {
        let sum =
            self.ball(self.rule.enclose(|z| self.integrand.at(z), real(low)?, real(high)?))?;
        let [low, high] = [Compiled::new(low)?, Compiled::new(high)?].map(|x| x.value(256));
        let is_real = sum.imag().contains_zero()
            && (self.integrand.formula().is_plainly_real()
                || self.integrand.is_real_between(low.real(), high.real()));
        Ok(if is_real { sum.real().into() } else { sum })
    }
}

impl Piece {
    pub fn new(low: &Place, high: &Place, work: &Work) -> Result<Self> {
        let with_edge = |end: End| Edge::new(&end, work).map(|edge| (end, edge));
        let ends =
            [with_edge(End::new(low, high, true)?)?, with_edge(End::new(high, low, false)?)?];
        let [low, high] = ends.each_ref().map(|(end, edge)| rough(&edge.cut(end)));
        Ok(Self { inside: inside::search(work.integrand, low?, high?), ends })
    }

    /// A point at which it should be split. The search has only seen rounded ends, so its place is checked.
    pub fn singular_point(&self) -> Option<Place> {
        let Finding::Point(point) = &self.inside else { return None };
        let point = Place::At(point.clone());
        let is_before = |a: &Place, b: &Place| a.compare(b).is_ok_and(Ordering::is_lt);
        let [(low, _), (high, _)] = &self.ends;
        (is_before(&low.place, &point) && is_before(&point, &high.place)).then_some(point)
    }

    /// What is already known to stop its proof.
    pub fn obstacle(&self, work: &Work) -> Option<String> {
        match &self.inside {
            Finding::Point(_) if self.singular_point().is_some() => {
                Some(format!("the integrand has over {MAX_SPLITS} singular points"))
            }
            Finding::Unnamed(x) => Some(inside::unbounded_near(work.variable(), x)),
            Finding::Overflow(x) => Some(format!(
                "a part of the integrand overflows at {} = {}",
                work.variable(),
                inside::shown(x)
            )),
            _ => self.ends.iter().find_map(|(_, edge)| match edge {
                Edge::Unproved(why) => Some(why.clone()),
                _ => None,
            }),
        }
    }

    pub fn has_slow_waves(&self) -> bool {
        self.ends
            .iter()
            .any(|(_, edge)| matches!(edge, Edge::Planned(plan) if plan.has_slow_waves()))
    }

    /// The integral of a piece that has no obstacle.
    pub fn integral(&self, work: &Work) -> Attempt<ComplexBall> {
        let mut sum = ComplexBall::new(0, work.bits + 32);
        for (end, edge) in &self.ends {
            match edge {
                Edge::Bounded(_) => {}
                Edge::Planned(plan) => sum += end.integral(plan, work)?,
                Edge::Unproved(why) => return Err(Obstacle::NoProof(why.clone())),
            }
        }
        let [low, high] = self.ends.each_ref().map(|(end, edge)| edge.cut(end));
        Ok(sum + work.between(&low, &high)?)
    }
}
