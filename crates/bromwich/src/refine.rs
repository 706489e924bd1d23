//! Repeats an inversion at higher precision until its error is small beside its value.

use crate::error::Outcome;
use crate::rug::Float;
use crate::settings::Settings;
use crate::{Error, Estimate};
use recwalk_precision::{Magnitude, bits_for};

/// Goals come from a fixed ladder, so that several times can share the samples of one rung.
const RUNG: f64 = 16.0;

/// A first attempt allows f to be a million times smaller than the scale of its transform.
const FIRST_MARGIN: f64 = 20.0;

/// A value is looked for down to 2⁻²⁰⁰⁰ of that scale, beyond the range of doubles.
pub const DEEPEST: u32 = 2000;

/// An attempt whose error is not this many bits below the one before has stalled.
const PROGRESS: f64 = 4.0;

fn rung_above(goal: f64) -> f64 {
    (goal / RUNG).ceil() * RUNG
}

/// `attempt(goal)` aims for `goal` bits below a scale of its own.
pub fn refine(
    settings: &Settings,
    mut attempt: impl FnMut(f64) -> Outcome<Estimate<Vec<Float>>>,
) -> Outcome<Estimate<Vec<Float>>> {
    let wanted = bits_for(settings.digits);
    let highest = f64::from(2 * wanted + DEEPEST);
    let mut goal = rung_above(f64::from(wanted) + FIRST_MARGIN);
    let mut evaluations = 0;
    let mut previous = Magnitude::INFINITE;
    let mut stalls = 0;
    loop {
        let mut best = attempt(goal)?;
        evaluations += best.evaluations;
        best.evaluations = evaluations;
        let error = Magnitude::of(&best.error);
        if best.has_digits(settings.digits) || error <= settings.floor() {
            return Ok(best);
        } else if !error.is_finite() {
            return Err(Error::Invalid("the value is beyond the range of floats".into()));
        }

        stalls += u32::from(error.bits_below(previous) < PROGRESS);
        let size = Magnitude::of_least_entry(&best.value);
        let has_a_digit = error * 8.0 < size;
        if stalls == 2 || (goal >= highest && has_a_digit) {
            return Err(Error::NoConvergence { best });
        } else if goal >= highest {
            return Err(Error::Cancellation { best });
        }
        let lacking = if has_a_digit {
            (size >> wanted).max(settings.floor()).bits_below(error)
        } else {
            goal.min(settings.floor().bits_below(error))
        };
        // A further attempt costs more than a tenth and 12 bits too many.
        goal = rung_above((goal + 1.1 * lacking + 12.0).min(highest));
        previous = error;
    }
}
