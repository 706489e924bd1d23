//! Repeats an inversion at higher precision until its error is small beside its value.

use crate::error::Outcome;
use crate::rug::Float;
use crate::{Error, Estimate};
use recwalk_precision::{Value, bits_for, magnitude};

/// Goals come from a fixed ladder, so that several times can share the samples of one rung.
const RUNG: f64 = 16.0;

/// `attempt(goal)` aims for `goal` bits below a scale of its own. `floor` is the magnitude of the
/// absolute tolerance.
pub fn refine(
    digits: u32,
    floor: f64,
    mut attempt: impl FnMut(f64) -> Outcome<Estimate<Vec<Float>>>,
) -> Outcome<Estimate<Vec<Float>>> {
    let wanted = f64::from(bits_for(digits));
    let most = 2.0 * wanted + 2000.0;
    let (mut goal, mut evaluations) = (((wanted + 20.0) / RUNG).ceil() * RUNG, 0);
    let (mut previous, mut stalls) = (f64::INFINITY, 0);
    loop {
        let mut best = attempt(goal)?;
        evaluations += best.evaluations;
        best.evaluations = evaluations;
        let (error, size) = (magnitude::of(&best.error), best.value.least_size());
        if best.has_digits(digits) || error <= floor {
            return Ok(best);
        }
        if error == f64::INFINITY {
            return Err(Error::Invalid("the value is beyond the range of floats".into()));
        }
        stalls += u32::from(error > previous - 4.0);
        let significant = error < size - 3.0;
        if stalls == 2 || (goal >= most && significant) {
            return Err(Error::NoConvergence { best });
        } else if goal >= most {
            return Err(Error::Cancellation { best });
        }
        let lacking =
            if significant { error - (size - wanted).max(floor) } else { goal.min(error - floor) };
        (previous, goal) = (error, ((goal + 1.1 * lacking + 12.0).min(most) / RUNG).ceil() * RUNG);
    }
}
