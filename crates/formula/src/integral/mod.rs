//! The integral of a formula: proved if that can be done, and otherwise estimated.

mod end;
pub mod estimate;
mod inside;
mod tail;

pub use end::Obstacle;

use crate::answer::Answer;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::goal::{Goal, Pass};
use crate::place::Place;
use crate::program::Formula;
use crate::rug::{Complex, Float};
use crate::{Ball, Calculator, ComplexBall};
use end::{End, Plan};
use inside::Finding;
use recwalk_precision::{Decimal, Estimate, Guarantee, Magnitude};
use recwalk_quad::{Quadrature, Real};
use std::cmp::Ordering;
use std::ops::ControlFlow;

/// The most points at which a range is split.
const MAX_SPLITS: usize = 256;

/// A zero is looked for with twice the digits, and this many further bits.
const PATIENCE: u32 = 256;

/// What one pass needs.
pub struct Work<'a> {
    integrand: &'a Compiled,
    rule: Quadrature,
    bits: u32,
    /// For each part of the sum.
    tolerance: Magnitude,
}

/// A range with no singular point known inside. An end that is regular needs no plan.
struct Piece {
    ends: [End; 2],
    plans: [Option<Plan>; 2],
}

/// The decimal digits that hold `bits` bits.
pub fn digits_for(bits: u32) -> u32 {
    (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as u32
}

/// Lets a stop that has been asked for end a rule.
pub fn heed(_samples: u64) -> ControlFlow<()> {
    recwalk_precision::stop::checkpoint();
    ControlFlow::Continue(())
}

fn shown(x: &Float) -> String {
    Decimal::from_float(x, 17).map_or_else(|| x.to_string(), |x| x.to_string())
}

/// A real constant, as a rule takes it.
fn real(point: &Formula) -> Result<Real> {
    if let Some(x) = point.number(64)?.as_fraction() {
        return Ok(if x.denom().is_power_of_two() {
            Float::with_val(x.numer().significant_bits().max(2), x).into()
        } else {
            x.into()
        });
    }
    let compiled = Compiled::new(point)?;
    if !crate::balls::has_bits(&compiled.value(64), 32) {
        return Err(Error::Unresolved(format!("{point:#} cannot be told from 0")));
    }
    Ok(Real::computed(move |bits| {
        Float::with_val(bits, compiled.value(bits + 8).real().midpoint())
    }))
}

impl Work<'_> {
    /// The ball that a rule has proved, with however many digits.
    fn ball(
        &self,
        outcome: std::result::Result<Estimate<Complex>, recwalk_quad::Error<Complex>>,
    ) -> std::result::Result<ComplexBall, Obstacle> {
        match outcome {
            Ok(sum) | Err(recwalk_quad::Error::Cancellation { best: sum, .. }) => Ok((&sum).into()),
            Err(recwalk_quad::Error::Budget { .. }) => Err(Obstacle::NoProof(
                "the integrand is not analytic in enough places, or oscillates too fast".into(),
            )),
            Err(error) => Err(Obstacle::NoProof(error.to_string())),
        }
    }

    /// Whether the integrand is real on all of a stretch, as far as a few halvings show.
    fn is_real_between(&self, low: &Ball, high: &Ball) -> bool {
        const BUDGET: usize = 2_000;
        let mut open = vec![(low.clone(), high.clone())];
        for _ in 0..BUDGET {
            let Some((a, b)) = open.pop() else { return true };
            let values = self.integrand.at(&a.union(&b).into());
            if !(values.is_finite() && values.imag().is_zero()) {
                let middle = ((&a + &b) >> 1).centre();
                if !self.integrand.at(&middle.clone().into()).imag().contains_zero() {
                    break;
                }
                open.extend([(a, middle.clone()), (middle, b)]);
            }
        }
        false
    }
}

impl Piece {
    /// The ends of the part that the plain enclosure covers.
    fn middle(&self, unplanned: [bool; 2]) -> [Formula; 2] {
        // Where no plan was found, the search for poles stops a little before the end.
        const MARGIN: f64 = 8.0;
        [0, 1].map(|k| match (&self.plans[k], &self.ends[k]) {
            (Some(plan), end) => end.cut(plan),
            (None, End { place: Place::At(point), .. }) if !unplanned[k] => point.clone(),
            (None, end) => end.point(end.least + MARGIN),
        })
    }

    fn integral(&self, work: &Work) -> std::result::Result<ComplexBall, Obstacle> {
        let mut sum = ComplexBall::new(0, work.bits + 32);
        for (end, plan) in self.ends.iter().zip(&self.plans) {
            if let Some(plan) = plan {
                sum += end.integral(plan, work)?;
            }
        }
        let [low, high] = self.middle([false; 2]);
        let middle =
            work.ball(work.rule.enclose(|z| work.integrand.at(z), real(&low)?, real(&high)?))?;
        let [low, high] = [low.number(256)?, high.number(256)?].map(|x| x.ball(256));
        let is_real =
            middle.imag().contains_zero() && work.is_real_between(low.real(), high.real());
        Ok(sum + if is_real { middle.real().into() } else { middle })
    }
}

/// The integral from the first of `points` to the last. Those between are where it has been found singular.
struct Integral<'a> {
    integrand: Compiled,
    points: Vec<Place>,
    calculator: &'a Calculator,
    /// A guess at the integral of the modulus. It only steers.
    scale: Magnitude,
}

impl Integral<'_> {
    /// The largest |f|·dx at a few points, which crowd towards the ends.
    fn guess(&self) -> Result<Magnitude> {
        const DEPTHS: [f64; 4] = [-0.3, 1.1, 4.3, 13.7];
        let mut largest = Magnitude::ZERO;
        for (end, other, is_lower) in [(0, 1, true), (1, 0, false)] {
            let end = End::new(&self.points[end], &self.points[other], is_lower)?;
            let origin = end.place.as_formula().map(Compiled::new).transpose()?;
            let width = match (&origin, self.points[other].as_formula()) {
                (Some(origin), Some(other)) => {
                    (origin.value(256) - other.number(256)?.ball(256)).modulus_bound() >> 1
                }
                (Some(origin), None) => origin.value(64).modulus_bound().max(1),
                (None, _) => Ball::new(end.least - 1.0, 64).exp(),
            };
            for depth in DEPTHS.into_iter().take(if origin.is_some() { 4 } else { 2 }) {
                let step =
                    (&width * if origin.is_some() { -depth } else { depth + 0.4 }.exp()).centre();
                let x = |bits| {
                    origin.as_ref().map_or(ComplexBall::new(0, bits), |origin| origin.value(bits))
                        + &step * end.side
                };
                let value = self.integrand.at(&x(128));
                if !value.contains_zero() {
                    largest = largest.max(value.size() * step.size());
                }
            }
        }
        Ok(largest)
    }

    /// Plans every piece, and splits it where it is singular inside. Divergence anywhere comes before any other obstacle.
    fn pieces(&mut self, work: &Work) -> std::result::Result<Vec<Piece>, Obstacle> {
        let (mut pieces, mut obstacle) = (Vec::new(), None);
        while let [low, high, ..] = &self.points[pieces.len()..] {
            let ends = [End::new(low, high, true)?, End::new(high, low, false)?];
            let mut piece = Piece { ends, plans: [None, None] };
            let (mut unplanned, mut reason) = ([false; 2], None);
            for (k, end) in piece.ends.iter().enumerate().filter(|(_, end)| !end.is_regular(work)) {
                match end.plan(work) {
                    Ok(plan) => piece.plans[k] = Some(plan),
                    Err(Obstacle::NoProof(why)) => {
                        unplanned[k] = true;
                        // The plain enclosure may still manage a function that is bounded.
                        let at_end = end.place.as_formula().and_then(|x| x.number(128).ok());
                        if !at_end.is_some_and(|x| work.integrand.at(&x.ball(128)).is_finite()) {
                            reason = Some(why);
                        }
                    }
                    Err(fatal) => return Err(fatal),
                }
            }
            let [low, high] = piece
                .middle(unplanned)
                .map(|x| Compiled::new(&x).map(|x| x.value(1024).real().midpoint()));
            let variable = work.integrand.formula().variable().unwrap_or("x");
            match inside::search(work.integrand, low?, high?) {
                Finding::Point(point) if self.points.len() < MAX_SPLITS => {
                    self.points.insert(pieces.len() + 1, Place::At(point));
                    continue;
                }
                Finding::Point(_) => {
                    reason = Some(format!("the integrand has over {MAX_SPLITS} singular points"))
                }
                Finding::Unnamed(x, true) => {
                    return Err(
                        Error::Divergent { place: format!("{variable} = {}", shown(&x)) }.into()
                    );
                }
                Finding::Unnamed(x, false) => {
                    reason = Some(format!(
                        "the integrand cannot be bounded at {variable} = {}",
                        shown(&x)
                    ))
                }
                Finding::Overflow(x) => {
                    reason = Some(format!(
                        "a part of the integrand overflows at {variable} = {}",
                        shown(&x)
                    ))
                }
                Finding::Nothing => {}
            }
            obstacle = obstacle.or(reason);
            pieces.push(piece);
        }
        obstacle.map_or(Ok(pieces), |why| Err(Obstacle::NoProof(why)))
    }

    fn proved(
        &mut self,
        integrand: &Compiled,
        bits: u32,
    ) -> std::result::Result<ComplexBall, Obstacle> {
        let digits = digits_for(bits).min(recwalk_quad::MAX_DIGITS);
        let tolerance =
            (if self.scale.is_zero() { Magnitude::ONE } else { self.scale }) >> (bits + 4);
        let mut rule = self
            .calculator
            .rule
            .clone()
            .digits(digits)
            .absolute_tolerance(tolerance.to_float())
            .progress(heed);
        if !self.calculator.demands_proof {
            // A proof that takes more than this is far slower than an estimate.
            rule = rule.budget(100_000 + 2_000 * u64::from(digits));
        }
        let work = Work { integrand, rule, bits, tolerance };
        let pieces = self.pieces(&work)?;
        let sum = pieces.iter().try_fold(ComplexBall::new(0, bits), |sum, piece| {
            Ok::<_, Obstacle>(sum + piece.integral(&work)?)
        })?;
        if !sum.is_finite() {
            return Err(Obstacle::NoProof(
                "a part of the integral leaves the range of floats".into(),
            ));
        }
        Ok(sum)
    }
}

/// The proved answer of `pass`; or, if it meets an obstacle and no proof is demanded, that of `estimated`.
pub fn proved_or(
    calculator: &Calculator,
    mut pass: impl FnMut(u32) -> std::result::Result<ComplexBall, Obstacle>,
) -> Result<Option<Answer>> {
    let answer = Goal::new(calculator.digits).reach_one(|bits| match pass(bits) {
        Ok(ball) => Ok(Pass {
            numbers: vec![Number::inexact(ball)],
            guarantee: Guarantee::Proved,
            allowance: PATIENCE,
        }),
        Err(Obstacle::NoProof(why)) => Err(Error::Unproved(why)),
        Err(Obstacle::Fatal(error)) => Err(error),
    });
    match answer {
        Err(Error::Unproved(_)) if !calculator.demands_proof => Ok(None),
        answer => answer.map(Some),
    }
}

pub fn integrate(
    calculator: &Calculator,
    formula: &Formula,
    from: &Place,
    to: &Place,
) -> Result<Answer> {
    [from, to].into_iter().try_for_each(Place::require_real)?;
    let (formula, points) = match from.compare(to)? {
        Ordering::Equal => return calculator.evaluate(&crate::rug::Rational::new().into()),
        Ordering::Less => (formula.clone(), [from, to]),
        Ordering::Greater => (
            formula.within(|builder, f| builder.push(crate::program::Step::Negated(f))),
            [to, from],
        ),
    };
    let integrand = Compiled::new(&formula)?;
    let points = points.map(Clone::clone).into();
    let mut integral = Integral {
        integrand: Compiled::new(&formula)?,
        points,
        calculator,
        scale: Magnitude::ZERO,
    };
    integral.scale = integral.guess()?;
    match proved_or(calculator, |bits| integral.proved(&integrand, bits))? {
        Some(answer) => Ok(answer),
        None => estimate::integrate(&integrand, &integral.points, calculator.digits),
    }
}
