//! The integral of a formula: its range is cut into pieces at its singular points, and each piece into its two
//! ends and what lies between them.

mod end;
mod estimate;
mod features;
mod forms;
mod inside;
mod piece;
mod tail;
mod waves;
mod work;

pub use end::End;
pub use tail::mass;

use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::goal::{Pass, Passes};
use crate::linear::{self, Attempt, Found, Linear, Method, Obstacle};
use crate::opened::Opened;
use crate::place::Place;
use crate::program::{Binder, Formula};
use crate::rug::Integer;
use crate::{Ball, ComplexBall};
use piece::Piece;
use recwalk_precision::Magnitude;
use std::cmp::Ordering;
use work::{MAX_SPLITS, Work};

/// The further bits with which a result is told from 0, where each sample is a job.
pub const NESTED_ALLOWANCE: u32 = 16;

/// The integral from the first of `points` to the last. Those between are where it has been found singular.
struct Integral<'a> {
    integrand: Compiled,
    points: Vec<Place>,
    method: &'a Method,
    /// A guess at the integral of the modulus. It only steers.
    scale: Magnitude,
    has_slow_waves: bool,
    /// The same integral in another variable, once only that has been found to have a proof.
    substitute: Option<Box<Self>>,
}

/// The largest |f|·dx at a few points, which crowd towards the two `ends`.
fn guess(integrand: &Compiled, ends: [&Place; 2]) -> Result<Magnitude> {
    const DEPTHS: [f64; 4] = [-0.3, 1.1, 4.3, 13.7];
    let mut largest = Magnitude::ZERO;
    for (place, other, is_lower) in [(ends[0], ends[1], true), (ends[1], ends[0], false)] {
        let end = End::new(place, other, is_lower)?;
        let origin = place.as_formula().map(Compiled::new).transpose()?;
        let width = match (&origin, other.as_formula()) {
            (Some(_), Some(_)) => place.distance(other)?.modulus_bound() >> 1,
            (Some(origin), None) => origin.value(64).modulus_bound().max(1),
            (None, _) => Ball::new(end.least - 1.0, 64).exp(),
        };
        for depth in DEPTHS.into_iter().take(if origin.is_some() { 4 } else { 2 }) {
            let step =
                (&width * if origin.is_some() { -depth } else { depth + 0.4 }.exp()).centre();
            let start =
                origin.as_ref().map_or(ComplexBall::new(0, 128), |origin| origin.value(128));
            let value = integrand.at(&(start + &step * end.side));
            if !value.contains_zero() {
                largest = largest.max(value.size() * step.size());
            }
        }
    }
    Ok(largest)
}

/// Plans every piece between the `points`, and splits it where it is singular inside.
fn pieces(points: &mut Vec<Place>, work: &Work) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    while let [low, high, ..] = &points[pieces.len()..] {
        let piece = Piece::new(low, high, work)?;
        match piece.singular_point().filter(|_| points.len() < MAX_SPLITS) {
            Some(point) => points.insert(pieces.len() + 1, point),
            None => pieces.push(piece),
        }
    }
    Ok(pieces)
}

impl<'a> Integral<'a> {
    fn new(method: &'a Method, formula: &Formula, ends: [&Place; 2]) -> Result<Self> {
        let integrand = Compiled::new(&forms::with_real_moduli(&formula.separated(true)))?;
        let integrand = if *ends[1] == Place::Infinity { integrand.with_twin() } else { integrand };
        let (scale, points) = (guess(&integrand, ends)?, ends.map(Clone::clone).into());
        Ok(Self { integrand, points, method, scale, has_slow_waves: false, substitute: None })
    }

    /// A form in another variable that shows no obstacle.
    fn in_another_variable(&self, bits: u32) -> Option<Box<Self>> {
        let ends = [&self.points[0], &self.points[self.points.len() - 1]];
        forms::substitutions(self.integrand.formula(), ends).into_iter().find_map(
            |(formula, [from, to])| {
                let mut other = Self::new(self.method, &formula, [&from, &to]).ok()?;
                let work = Work::new(self.method, &other.integrand, other.scale, bits);
                let is_clear = pieces(&mut other.points, &work)
                    .ok()?
                    .iter()
                    .all(|piece| piece.obstacle(&work).is_none());
                is_clear.then(|| other.into())
            },
        )
    }
}

impl Linear for Integral<'_> {
    fn proved(&mut self, bits: u32) -> Attempt<ComplexBall> {
        if let Some(substitute) = &mut self.substitute {
            return substitute.proved(bits);
        }
        let work = Work::new(self.method, &self.integrand, self.scale, bits);
        // Divergence anywhere comes before any other obstacle.
        let pieces = pieces(&mut self.points, &work)?;
        if let Some(why) = pieces.iter().find_map(|piece| piece.obstacle(&work)) {
            self.substitute = self.in_another_variable(bits);
            let why =
                self.integrand.trouble().map_or(why.clone(), |trouble| format!("{why}; {trouble}"));
            return self
                .substitute
                .as_mut()
                .map_or(Err(Obstacle::NoProof(why)), |other| other.proved(bits));
        }
        self.has_slow_waves = pieces.iter().any(Piece::has_slow_waves);
        let mut sum = ComplexBall::new(0, bits);
        for piece in &pieces {
            sum += piece.integral(&work)?;
        }
        if !sum.is_finite() {
            return Err(Obstacle::NoProof(
                "a part of the integral leaves the range of floats".into(),
            ));
        }
        Ok(sum)
    }

    fn estimated(&mut self, bits: u32) -> Result<Found> {
        let work = Work::new(self.method, &self.integrand, self.scale, bits);
        let mut sum = Found::proved(ComplexBall::new(0, bits));
        for piece in pieces(&mut self.points, &work)? {
            sum += estimate::of_piece(&piece, &work)?;
        }
        Ok(sum)
    }

    fn allowance(&self) -> u32 {
        if self.integrand.formula().binds() {
            return NESTED_ALLOWANCE;
        }
        let is_costly = self.has_slow_waves
            || self.substitute.is_some()
            || self.integrand.formula().may_cross_a_cut()
            || self.integrand.formula().is_costly();
        if is_costly { linear::COSTLY_ALLOWANCE } else { linear::ALLOWANCE }
    }
}

pub fn passes<'a>(
    method: &'a Method,
    formula: &Formula,
    from: &Place,
    to: &Place,
) -> Result<Passes<'a>> {
    // An end that is known only as a ball could not be approached, and one that is not real is reached along a straight path.
    let is_awkward = |end: &Formula| {
        Ok::<_, Error>(end.given().is_some() || !Compiled::new(end)?.value(64).imag().is_zero())
    };
    for end in [from, to].into_iter().filter_map(Place::as_formula) {
        end.require_constant()?;
        if is_awkward(end)? {
            let (name, places) =
                (formula.first_variable().unwrap_or("x").into(), vec![from.clone(), to.clone()]);
            let fixed = Opened {
                binder: Binder::Integral([None; 2]),
                variable: name,
                body: formula.clone(),
                places,
            }
            .between_fixed_ends();
            let passes = passes(method, &fixed.body, &fixed.places[0], &fixed.places[1])?;
            return Ok(if end.given().is_some() { passes } else { along_a_path(passes, from, to) });
        }
    }
    [from, to].into_iter().try_for_each(Place::require_real)?;
    let (formula, ends) = match from.compare(to)? {
        Ordering::Equal => {
            return Ok(Box::new(|bits| Ok(Pass::of_ball(ComplexBall::new(0, bits)))));
        }
        Ordering::Less => (formula.clone(), [from, to]),
        Ordering::Greater => (-formula, [to, from]),
    };
    let ends = ends.map(Clone::clone);
    linear::passes(method, &formula, move |term| Integral::new(method, term, ends.each_ref()))
}

/// Says in an error that its variable is that of the path.
fn along_a_path<'a>(mut passes: Passes<'a>, from: &Place, to: &Place) -> Passes<'a> {
    let path = format!("along the path from {} to {}, counted from 0", from.quoted(), to.quoted());
    Box::new(move |bits| {
        passes(bits).map_err(|error| match error {
            Error::Divergent { place } => Error::Divergent { place: format!("{place} {path}") },
            Error::Unproved(why) => Error::Unproved(format!("{path}: {why}")),
            error => error,
        })
    })
}

/// An x beyond `from`, and the integral from there to infinity, to `bits` bits of the `scale`.
pub fn far_out(
    formula: &Formula,
    from: &Integer,
    scale: Magnitude,
    bits: u32,
) -> Attempt<(Ball, ComplexBall)> {
    let integrand = Compiled::new(formula)?;
    let work = Work::new(&Method::new(true), &integrand, scale, bits + 4);
    let least = (Magnitude::of_f64(from.to_f64()).log2() * std::f64::consts::LN_2).floor() + 1.0;
    let end = End { place: Place::Infinity, side: 1, least };
    let plan = end.plan(&work)?;
    let cut = end.cut(&plan).number(2 * bits + 128)?.ball(2 * bits + 128);
    Ok((cut.real().clone(), end.integral(&plan, &work)?))
}
