//! Repeats an inversion at higher precision until its error is small beside its value.

use crate::error::Outcome;
use crate::rug::Float;
use crate::settings::Settings;
use crate::watch::Watch;
use crate::{Error, Estimate};
use recwalk_precision::{Magnitude, bits_for, work::Work};

/// Goals come from a fixed ladder, so that several times can share the samples of one rung.
const RUNG: f64 = 16.0;

/// A first attempt allows f to be a million times smaller than the scale of its transform.
const FIRST_MARGIN: f64 = 20.0;

/// A value is looked for down to 2⁻²⁰⁰⁰ of that scale, beyond the range of doubles.
pub const DEEPEST: u32 = 2000;

/// An attempt has stalled if its error falls by less than this share of the bits that its goal rose by.
const PROGRESS: f64 = 0.25;

/// The work of one look for the first digit of an f that may be 0: about a second of a cheap transform.
const BLIND_WORK: f64 = 1.6e6;

type Values = Estimate<Vec<Float>>;

fn rung_above(goal: f64) -> f64 {
    (goal / RUNG).ceil() * RUNG
}

/// `attempt(goal)` aims for `goal` bits below a scale of its own. The search for a first digit goes on
/// beyond [`BLIND_WORK`] only if f `may_be_tiny`.
pub fn refine(
    settings: &Settings,
    watch: &Watch,
    work: &Work,
    may_be_tiny: impl Fn() -> bool,
    mut attempt: impl FnMut(f64) -> Outcome<Values>,
) -> Outcome<Values> {
    let wanted = bits_for(settings.digits);
    let highest = f64::from(2 * wanted + DEEPEST);
    let mut goal = rung_above(f64::from(wanted) + FIRST_MARGIN);
    let mut previous: Option<(f64, Values)> = None;
    let mut stalls = 0;
    let has_a_digit = |x: &Values| Magnitude::of(&x.error) * 8.0 < watch.least_entry(&x.value);
    loop {
        let work_before = work.units();
        let best = match (attempt(goal), &previous) {
            // The search for a first digit has run out of samples.
            (Err(Error::NearBreak { .. } | Error::NoConvergence { .. }), Some((_, best)))
                if !has_a_digit(best) =>
            {
                return Err(Error::Cancellation { best: best.clone() });
            }
            (outcome, _) => outcome?,
        };
        let error = Magnitude::of(&best.error);
        let tolerance = (watch.least_entry(&best.value) >> wanted).max(settings.floor());
        if !error.is_finite() || !best.value.iter().all(Float::is_finite) {
            return Err(Error::Invalid("the value is beyond the range of floats".into()));
        } else if error <= tolerance {
            return Ok(best);
        }

        stalls += u32::from(previous.as_ref().is_some_and(|last| has_stalled(last, goal, error)));
        if stalls == 2 || (goal >= highest && (stalls > 0 || has_a_digit(&best))) {
            return Err(Error::NoConvergence { best });
        } else if goal >= highest {
            return Err(Error::Cancellation { best });
        }
        let blind_step = goal.min(settings.floor().bits_below(error));
        let lacking = if has_a_digit(&best) { tolerance.bits_below(error) } else { blind_step };
        let next = raised(goal, lacking, highest);
        let next_work = work_at(next, goal, work.units() - work_before);
        // A tolerance says how deep to look, and a second look always doubles the digits.
        let is_blind = !has_a_digit(&best) && settings.floor().is_zero() && previous.is_some();
        if is_blind && next_work > BLIND_WORK && !may_be_tiny() {
            return Err(Error::Cancellation { best });
        }
        (previous, goal) = (Some((goal, best)), next);
    }
}

fn has_stalled((earlier, before): &(f64, Values), goal: f64, error: Magnitude) -> bool {
    error.bits_below(Magnitude::of(&before.error)) < PROGRESS * (goal - earlier)
}

/// A further attempt costs more than a tenth and 12 bits too many.
fn raised(goal: f64, lacking: f64, highest: f64) -> f64 {
    rung_above((goal + 1.1 * lacking + 12.0).min(highest))
}

/// From the `units` of work at `goal`. The samples grow as the goal, and each costs more.
fn work_at(next: f64, goal: f64, units: u64) -> f64 {
    let dearer = Work::of_sample(next as u32) as f64 / Work::of_sample(goal as u32) as f64;
    units as f64 * next / goal * dearer
}
