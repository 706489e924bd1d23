//! The inverse Laplace transform of a formula: proved if that can be done, and otherwise estimated.

mod delays;
mod far;

use crate::answer::Answer;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::germ::Scale;
use crate::goal::{Goal, Pass};
use crate::integral::{Obstacle, digits_for, estimate, heed, proved_or};
use crate::place::Place;
use crate::program::Formula;
use crate::rug::{Complex, Float, Rational};
use crate::{Ball, Calculator, ComplexBall};
use recwalk_bromwich::{FarBound, Inversion};
use recwalk_precision::Guarantee;
use std::cmp::Ordering;

/// Any power of s would do for a term that has not begun.
const ANY_POWER: i32 = 10_000;

fn inversion(bits: u32) -> Inversion {
    Inversion::new(digits_for(bits).min(recwalk_bromwich::MAX_DIGITS)).progress(heed)
}

/// Whether it is real on a stretch of the positive axis beyond `radius`. Its inverse is then real.
fn is_real(transform: &Compiled, radius: f64) -> bool {
    let stretch = Ball::new(2.0 * radius, 128).widened(&(Ball::new(radius, 64) >> 64));
    transform.at(&stretch.into()).imag().is_zero()
}

/// The inverse at t of a transform with no delay. In z = st the time is 1, and need not be a float.
fn undelayed(
    transform: &Formula,
    far: &FarBound,
    t: &Number,
    bits: u32,
) -> std::result::Result<ComplexBall, Obstacle> {
    if transform.variable().is_none() {
        // A constant is a pulse at the time 0.
        return Ok(ComplexBall::new(0, bits));
    }
    let compiled = Compiled::new(transform)?;
    let rate = t.recip().map_err(|fault| Obstacle::NoProof(fault.predicate().into()))?;
    let in_z = FarBound::new(
        (t.bound() * far.radius).upper().to_f64() * (1.0 + 1e-9),
        &far.factor * rate.bound(),
    );
    let scaled = |z: &ComplexBall| compiled.at(&(z * rate.ball(z.bits())));
    let f = match inversion(bits).enclose_bounded(scaled, &in_z, &Float::with_val(2, 1)) {
        Ok(f) | Err(recwalk_bromwich::Error::Cancellation { best: f, .. }) => ComplexBall::from(&f),
        Err(_) => {
            return Err(Obstacle::NoProof(
                "no contour within reach passes all singularities of the transform".into(),
            ));
        }
    };
    let f = f * rate.ball(bits + 32);
    Ok(if is_real(&compiled, far.radius) { f.real().into() } else { f })
}

/// The sum of the terms that have begun at t.
fn by_delays(
    transform: &Formula,
    t: &Number,
    bits: u32,
) -> std::result::Result<ComplexBall, Obstacle> {
    let bounded =
        |part: &Formula, scale: Scale| far::bound(part, &scale).map_err(Obstacle::NoProof);
    let delayed = delays::delayed(transform, t).map_err(Obstacle::NoProof)?;
    delayed
        .factors
        .iter()
        .try_for_each(|factor| bounded(factor, Scale::new(ANY_POWER, 0)).map(drop))?;
    delayed.ratios.iter().try_for_each(|ratio| bounded(ratio, Scale::one()).map(drop))?;

    let mut sum = ComplexBall::new(0, bits);
    for (delay, factor) in &delayed.terms {
        match delays::compare(t, delay) {
            Ok(Ordering::Greater) => {
                sum += undelayed(factor, &bounded(factor, Scale::new(1, 0))?, &(t - delay), bits)?
            }
            Ok(Ordering::Less) => drop(bounded(factor, Scale::new(ANY_POWER, 0))?),
            // A term starts from 0 if it is integrable along a vertical line.
            Ok(Ordering::Equal) if bounded(factor, Scale::new(-1, -2)).is_ok() => {}
            Ok(Ordering::Equal) if bounded(factor, Scale::new(ANY_POWER, 0)).is_ok() => {
                return Err(Error::Undefined(format!(
                    "the inverse jumps or is infinite at t = {t}; move t to one side"
                ))
                .into());
            }
            _ => return Err(Obstacle::NoProof("t cannot be told from a delay".into())),
        }
    }
    Ok(sum)
}

fn unresolved<V>(error: &recwalk_bromwich::Error<V>) -> Error {
    Error::Unresolved(match error {
        recwalk_bromwich::Error::NearBreak { is_jump, .. } => format!(
            "the inverse has a {} at or near t, and the formula does not show its delay as a factor exp(-a*s)",
            if *is_jump { "jump" } else { "kink" }
        ),
        error => error.to_string(),
    })
}

fn estimated(transform: &Formula, t: &Formula, digits: u32) -> Result<Answer> {
    let (compiled, t) = (Compiled::new(transform)?, Compiled::new(t)?);
    let sample = |s: &Complex| estimate::sample(&compiled, s);
    Goal::new(digits).reach_one(|bits| {
        let t = t.value(2 * bits + 64).real().midpoint();
        let f = if is_real(&compiled, 1e3) {
            match inversion(bits).invert(sample, &t) {
                Ok(f) | Err(recwalk_bromwich::Error::Cancellation { best: f, .. }) => {
                    Ball::from(&f).into()
                }
                Err(error) => return Err(unresolved(&error)),
            }
        } else {
            ComplexBall::from(
                &inversion(bits).invert_complex(sample, &t).map_err(|error| unresolved(&error))?,
            )
        };
        Ok(Pass {
            numbers: vec![Number::inexact(f)],
            guarantee: Guarantee::Estimated,
            allowance: 0,
        })
    })
}

pub fn invert(calculator: &Calculator, transform: &Formula, t: &Formula) -> Result<Answer> {
    let time = Place::At(t.clone());
    time.require_real()?;
    if time.compare(&Place::At(Rational::new().into()))?.is_le() {
        return Err(Error::Invalid(format!("t must be positive, not {}", time.quoted())));
    }
    Compiled::new(transform)?;
    let continued = far::with_short_cuts(transform);
    let far = far::bound(&continued, &Scale::new(1, 0));
    let pass = |bits: u32| {
        // A contour that passes far to the right cancels, and then needs t to more bits.
        let t = t.number(4 * bits + 1024)?;
        match &far {
            Ok(far) => undelayed(&continued, far, &t, bits),
            Err(_) => by_delays(&continued, &t, bits),
        }
    };
    proved_or(calculator, pass)?.map_or_else(|| estimated(transform, t, calculator.digits), Ok)
}
