//! The singularities of a formula by rising modulus, with a proof that there is no other before them.
//!
//! The plane is cut into squares, and the nearest is looked at first. It is done with once balls show the formula to be analytic
//! on it, or it lies in the disc on which the germ of a singular point holds.

use super::point::{BITS, Hazard, Point};
use crate::balls::Compiled;
use crate::error::Fault;
use crate::germ::Germ;
use crate::program::{Failure, Formula};
use crate::rug::{Float, float::OrdFloat};
use crate::{Ball, ComplexBall};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The search ends at the modulus 2^this.
const FARTHEST: i32 = 256;

/// The most squares, before the first singularity and after each.
const BUDGET: usize = 60_000;

/// A square is searched for a point once it is 2^this times smaller than its distance, and then after as many halvings again.
const SMALL: i32 = 5;

/// Enough to show what kind of point it is.
const LENGTHS: [usize; 3] = [4, 10, 24];

#[derive(Clone)]
pub struct Singularity<'a> {
    pub point: Point<'a>,
    pub ball: ComplexBall,
    /// The germs hold within this distance.
    radius: Ball,
    /// Whether the formula is analytic all around it.
    pub is_isolated: bool,
    /// At least the terms that it gives.
    terms: usize,
}

pub struct Found<'a> {
    /// All those up to some modulus, and none that is removable.
    pub singularities: Vec<Singularity<'a>>,
    /// What has ended the search early.
    pub obstacle: Option<String>,
}

pub fn shown(z: &ComplexBall) -> String {
    let [re, im] = [z.real(), z.imag()]
        .map(|part| if part.size() <= z.size() >> 24 { 0.0 } else { part.midpoint().to_f64() });
    let short = |x: f64| format!("{x:.5e}").parse::<f64>().unwrap_or(x);
    if im == 0.0 { format!("{}", short(re)) } else { format!("{}{:+}i", short(re), short(im)) }
}

impl<'a> Singularity<'a> {
    fn new(formula: &Formula, point: Point<'a>) -> Result<Self, Failure> {
        let germ = |side: i32| {
            let is_short = |outcome: &Result<(f64, Germ), Failure>| match outcome {
                Ok((_, germ)) => germ
                    .rest
                    .as_ref()
                    .is_some_and(|rest| rest.scale.order().is_ok_and(|order| order.is_gt())),
                Err(failure) => failure.fault == Fault::TooFewTerms,
            };
            let attempt = |length| point.germ(formula, side, length, BITS - 64);
            LENGTHS[1..].iter().fold(attempt(LENGTHS[0]), |outcome, &length| {
                if is_short(&outcome) { attempt(length) } else { outcome }
            })
        };
        let whole = |fault| Failure { fault, step: formula.root() };
        let ((start, own), other) = (germ(1)?, germ(-1).ok());
        let has_rates = |germ: &Germ| germ.bounds().any(|bound| !bound.scale.rates.is_empty());
        if has_rates(&own) || other.as_ref().is_some_and(|other| has_rates(&other.1)) {
            return Err(whole(Fault::NoRule("has an essential singularity")));
        }
        let ball = point.value(BITS - 64).map_err(whole)?.ball(BITS);
        let size = if ball.size().is_zero() { Ball::new(1, 64) } else { ball.modulus() };
        let is_large =
            |bound: &crate::germ::Bound| bound.scale.order().is_ok_and(std::cmp::Ordering::is_gt);
        let radius =
            size * Ball::new(-other.as_ref().map_or(start, |other| other.0.max(start)), 64).exp();
        let terms = if other.is_some() {
            usize::from(own.bounds().any(|bound| is_large(&bound)))
        } else {
            usize::MAX
        };
        Ok(Self { point, ball, radius, is_isolated: other.is_some(), terms })
    }

    fn covers(&self, square: &ComplexBall) -> bool {
        (&self.radius - (square - &self.ball).modulus_bound()).is_positive()
    }
}

struct Search<'a> {
    formula: &'a Formula,
    name: &'a str,
    hazards: &'a [Hazard],
    /// By their distance from the origin, and of equal ones the latest first. Each has the exponent of its half-width.
    open: BTreeMap<(OrdFloat, Reverse<usize>), (ComplexBall, i32)>,
    count: usize,
    found: Vec<Singularity<'a>>,
    /// Why a point has no germ.
    failures: Vec<(ComplexBall, String)>,
}

impl<'a> Search<'a> {
    fn add(&mut self, centre: ComplexBall, exponent: i32) {
        let half = Ball::new(1, 2) << exponent;
        let [re, im] = [centre.real(), centre.imag()]
            .map(|part| (part.abs() - &half).max(0).lower().max(&Float::new(2)));
        let distance = (Ball::new(&re, re.prec()).square() + Ball::new(&im, im.prec()).square())
            .sqrt()
            .lower()
            .max(&Float::new(2));
        self.count += 1;
        self.open.insert((distance.into(), Reverse(self.count)), (centre, exponent));
    }

    fn quarter(&mut self, centre: &ComplexBall, exponent: i32) {
        let bits = 64
            + 2 * (centre.size().log2().max(0.0) as i32)
                .max(exponent)
                .saturating_sub(exponent)
                .max(0) as u32
            + 2 * (-exponent).max(0) as u32;
        for corner in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            let step = ComplexBall::new(corner, bits.min(2 * BITS)) >> (1 - exponent);
            self.add(centre.with_bits(step.bits()) + step, exponent - 1);
        }
    }

    /// Takes note of the points in a `square` that are new.
    fn look_into(&mut self, square: &ComplexBall) {
        for point in self.hazards.iter().filter_map(|hazard| hazard.zero_near(square, self.name)) {
            let Ok(ball) = point.value(BITS - 64).map(|value| value.ball(BITS)) else { continue };
            if !self.found.iter().any(|old| (&old.ball - &ball).contains_zero()) {
                match Singularity::new(self.formula, point) {
                    Ok(singularity) => self.found.push(singularity),
                    Err(failure) => self.failures.push((
                        ball.clone(),
                        format!(
                            "at {} = {}, {}",
                            self.name,
                            shown(&ball),
                            self.formula.explain(&failure)
                        ),
                    )),
                }
            }
        }
        self.failures.retain(|failure| {
            !self.found.iter().any(|old| (&old.ball - &failure.0).contains_zero())
        });
    }

    /// Those that count, and that the search has passed at this `distance`.
    fn passed(&self, distance: &Float) -> impl Iterator<Item = &Singularity<'a>> {
        self.found.iter().filter(move |own| {
            own.terms > 0 && !own.ball.size().is_zero() && own.ball.modulus().upper() < *distance
        })
    }

    /// Why the square about `centre` cannot be settled.
    fn obstacle(&self, centre: &ComplexBall) -> String {
        let unknown = || {
            let (name, point) = (self.name, shown(centre));
            format!(
                "near {name} = {point} it overflows, has a cut, or has a singularity that is no simple zero of one of its parts"
            )
        };
        self.failures.last().map_or_else(unknown, |failure| failure.1.clone())
    }

    /// The modulus below which all is known, and what has stopped it.
    fn run(&mut self, wanted: usize) -> (Float, Option<String>) {
        let (name, zero) = (self.name, Float::new(2));
        let Ok(compiled) = Compiled::new(self.formula) else {
            return (zero, Some("a constant in it has no value".into()));
        };
        while let Some(((distance, _), (centre, exponent))) = self.open.pop_first() {
            recwalk_precision::stop::checkpoint();
            let distance = Float::from(distance);
            let square = centre.widened(&(Ball::new(1, 2) << exponent));
            let terms =
                self.passed(&distance).fold(0usize, |sum, own| sum.saturating_add(own.terms));
            if terms >= wanted {
                return (distance, None);
            } else if self.found.iter().any(|own| own.ball.size().is_zero() && !own.is_isolated) {
                return (zero, Some(format!("it has no series in whole powers about {name} = 0")));
            } else if self.found.iter().any(|own| own.covers(&square))
                || square.analytic_image(false, |z| compiled.at(z)).is_finite()
            {
                continue;
            }
            let depth = distance.get_exp().unwrap_or(0) - exponent;
            let reach = distance.clone() * 1.001;
            let has_met_failure =
                self.failures.iter().any(|failure| failure.0.modulus().lower() <= reach);
            let is_spent = self.count > BUDGET * (1 + self.found.len().min(4));
            if has_met_failure || is_spent || depth > BITS as i32 / 2 {
                return (distance, Some(self.obstacle(&centre)));
            } else if depth >= SMALL
                && depth % SMALL == 0
                && !self.failures.iter().any(|failure| (&failure.0 - &square).contains_zero())
            {
                self.look_into(&square);
            }
            self.quarter(&centre, exponent);
        }
        let is_entire = format!(
            "it has no singularity up to |{name}| = 1e77, so its coefficients fall faster than such terms"
        );
        (Float::with_val(2, 1) << FARTHEST, Some(is_entire))
    }
}

/// Enough singularities for the `wanted` terms.
pub fn singularities<'a>(
    formula: &'a Formula,
    name: &'a str,
    hazards: &'a [Hazard],
    wanted: usize,
) -> Found<'a> {
    let mut search = Search {
        formula,
        name,
        hazards,
        open: BTreeMap::new(),
        count: 0,
        found: Vec::new(),
        failures: Vec::new(),
    };
    search.add(ComplexBall::new(0, 64), FARTHEST);
    let (distance, obstacle) = search.run(wanted);
    let mut singularities: Vec<_> = search.passed(&distance).cloned().collect();
    singularities
        .sort_by(|a, b| a.ball.modulus().midpoint().total_cmp(&b.ball.modulus().midpoint()));
    // Beyond a branch point, its disc is not known to be free of others.
    if let Some(last) =
        singularities.iter().find(|own| !own.is_isolated).map(|own| own.ball.modulus())
    {
        singularities.retain(|own| !(own.ball.modulus() - &last).is_positive());
    }
    Found { singularities, obstacle }
}
