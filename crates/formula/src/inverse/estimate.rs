//! The estimate of an inverse that has no proof, told of all that the formula shows.

use super::contour::{inversion, is_real, named};
use super::growth;
use super::sightings::{self, Reach};
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::exponential::MAX_TERMS;
use crate::linear::{Found, no_estimate};
use crate::program::{Formula, Step};
use crate::rug::{Complex, Float};
use crate::{Ball, ComplexBall};

/// The greatest height, times t, that a sum reaches.
const MAX_HEIGHT: f64 = 1e5;

/// The greatest real part, times t. Its exponential is well within the range of floats.
const MAX_SHIFT: f64 = 1e8;

fn unresolved<V>(error: &recwalk_bromwich::Error<V>) -> Error {
    match error {
        recwalk_bromwich::Error::NearBreak { is_jump, .. } => no_estimate(format!(
            "the inverse has a {} at or near t, and the formula does not show its delay as a factor exp(-a*s)",
            if *is_jump { "jump" } else { "kink" }
        )),
        recwalk_bromwich::Error::TooHigh { .. } => {
            no_estimate("the samples show a singularity that is too far out to be summed at this t")
        }
        recwalk_bromwich::Error::NotFinite { .. } => no_estimate(
            "a part of the transform is infinite or leaves the range of floats at a sample",
        ),
        error => no_estimate(error),
    }
}

/// How far the singularities reach, unless the formula shows an obstacle.
fn surveyed(transform: &Compiled, t: &Number) -> Result<Reach> {
    let formula = transform.formula();
    if let Some(why) = growth::too_fast(formula, t) {
        return Err(no_estimate(why));
    }
    let has_kinks = |(step, varies): (&Step, bool)| {
        varies && matches!(step, Step::Call(function, _) if function.definition().is_piecewise)
    };
    if let Some(id) = formula.steps.iter().zip(formula.varying()).position(has_kinks) {
        return Err(no_estimate(format!(
            "{} is not analytic, as a Laplace transform must be",
            formula.quoted(id)
        )));
    }
    let reach = sightings::reach(formula, t, is_real(transform, 1e3))
        .map_err(|part| no_estimate(format!("{part:#} may have zeros however far out")))?;
    let beyond = |point: (f64, f64)| {
        let place = named(formula, &Complex::with_val(53, point), t);
        Err(no_estimate(format!(
            "the transform overflows or has a pole or a cut near {place}, which is too far out to be summed at this t"
        )))
    };
    if reach.highest.1 > MAX_HEIGHT {
        return beyond(reach.highest);
    } else if reach.rightmost.0 > MAX_SHIFT {
        return beyond(reach.rightmost);
    }
    Ok(reach)
}

/// The inverse at a time before 0, which is 0 if the formula is a transform at all.
pub fn before_its_delay(transform: &Formula, t: &Number, bits: u32) -> Result<Found> {
    surveyed(&Compiled::new(transform)?, t)?;
    Ok(Found::estimated(ComplexBall::new(0, bits)))
}

/// The inverse at t. It is exp(c) times that of F((z + c)/t)/t at 1, with c right of all singularities.
pub fn inverse(transform: &Formula, t: &Number, bits: u32) -> Result<Found> {
    let compiled = Compiled::new(transform)?;
    let reach = surveyed(&compiled, t)?;
    let delays = sightings::least_delay(transform).map(|delay| t.bound().upper().to_f64() / delay);
    if delays.is_some_and(|delays| delays > MAX_TERMS as f64) {
        return Err(no_estimate(format!(
            "t is over {MAX_TERMS} times the least delay of the transform"
        )));
    }
    let (shift, time) = (reach.rightmost.0, t.ball(t.bits()).real().midpoint());
    let sample = |z: &Complex| {
        let bits = z.prec().0;
        let s = Complex::with_val(bits + 64, z + shift) / &time;
        Complex::with_val(bits, compiled.sample(&s))
    };
    let (rule, one) = (inversion(bits).height(reach.highest.1), Float::with_val(2, 1));
    let f = if is_real(&compiled, 1e3 + shift / time.to_f64()) {
        match rule.invert(sample, &one) {
            Ok(f) | Err(recwalk_bromwich::Error::Cancellation { best: f, .. }) => {
                Ball::from(&f).into()
            }
            Err(error) => return Err(unresolved(&error)),
        }
    } else {
        ComplexBall::from(&rule.invert_complex(sample, &one).map_err(|error| unresolved(&error))?)
    };
    Ok(Found::estimated(f * Ball::new(shift, bits + 64).exp() / t.ball(bits + 64)))
}
