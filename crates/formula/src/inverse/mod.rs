//! The inverse Laplace transform of a formula, as the sum over its delayed terms.

mod contour;
mod delays;
mod estimate;
mod far;
mod growth;
mod poles;
mod ratio;
mod rays;
mod residues;
mod roots;
mod shared;
mod sightings;

pub use shared::Shared;

use crate::ComplexBall;
use crate::balls::Compiled;
use crate::error::{Error, Result};
use crate::exact::Number;
use crate::exponential::compare;
use crate::germ::Scale;
use crate::goal::Passes;
use crate::linear::{self, Attempt, Found, Linear, Method, Obstacle, no_estimate};
use crate::place::Place;
use crate::program::Formula;
use crate::rug::Rational;
use delays::{Delayed, Unsplit};
use rayon::prelude::*;
use recwalk_bromwich::FarBound;
use std::cmp::Ordering;
use std::sync::OnceLock;

/// Any power of s would do for a term that has not begun.
const ANY_POWER: i32 = 10_000;

struct Inverse<'a> {
    /// With its cuts made short.
    transform: Formula,
    /// Its bound far out, if it has no delay.
    far: OnceLock<Option<FarBound>>,
    t: &'a Formula,
}

fn bounded(part: &Formula, scale: &Scale) -> Attempt<FarBound> {
    far::bound(part, scale).map_err(Obstacle::NoProof)
}

/// The inverse at t of `factor`·e^(−s·`delay`).
fn of_term(factor: &Formula, delay: &Number, t: &Number, bits: u32) -> Attempt<ComplexBall> {
    let zero = |_| ComplexBall::new(0, bits);
    match compare(t, delay) {
        Ok(Ordering::Greater) => poles::inverse(factor, None, &(t - delay), bits),
        Ok(Ordering::Less) => bounded(factor, &Scale::new(ANY_POWER, 0)).map(zero),
        // A term starts from 0 if it is integrable along a vertical line.
        Ok(Ordering::Equal) => bounded(factor, &Scale::new(-1, -2)).map(zero).map_err(|_| {
            let why = format!("a delayed term sets in at t = {t}, and the inverse may jump there");
            Error::Undefined(format!("{why}; move t to one side")).into()
        }),
        Err(_) => Err(Error::Unresolved("t cannot be told from a delay".into()).into()),
    }
}

/// Checks that the series in the delays converge.
fn require_convergence(delayed: &Delayed) -> std::result::Result<(), String> {
    delayed.ratios.iter().try_for_each(|ratio| {
        let unbounded = |_| format!("its series in the delays needs a bound on {ratio:#} far out");
        far::bound(ratio, &Scale::one()).map(drop).map_err(unbounded)
    })
}

impl Inverse<'_> {
    fn far(&self) -> Option<&FarBound> {
        self.far.get_or_init(|| far::bound(&self.transform, &Scale::new(1, 0)).ok()).as_ref()
    }

    /// A contour that passes far to the right cancels, and then needs t to more bits.
    fn time(&self, bits: u32) -> Result<Number> {
        let t = self.t.number(4 * bits + 1024)?;
        if crate::goal::has_bits(&t.ball(t.bits()), 4 * bits) {
            return Ok(t);
        }
        Ok(Number::inexact(Compiled::new(self.t)?.value(t.bits())))
    }

    fn by_delays(&self, t: &Number, bits: u32) -> Attempt<ComplexBall> {
        let delayed = delays::delayed(&self.transform, t)
            .map_err(|(Unsplit::Entangled(why) | Unsplit::Hopeless(why))| Obstacle::NoProof(why))?;
        for factor in &delayed.factors {
            bounded(factor, &Scale::new(ANY_POWER, 0))?;
        }
        require_convergence(&delayed).map_err(Obstacle::NoProof)?;
        let term = recwalk_precision::stop::checked(|(delay, factor): &(Number, Formula)| {
            of_term(factor, delay, t, bits)
        });
        // The first alone, so that what stops them all is found at once.
        let Some((first, later)) = delayed.terms.split_first() else {
            return Ok(ComplexBall::new(0, bits));
        };
        let first = term(first)?;
        let later: Vec<_> = later.par_iter().map(term).collect();
        later.into_iter().try_fold(first, |sum, term| Ok(sum + term?))
    }
}

impl Linear for Inverse<'_> {
    fn proved(&mut self, bits: u32) -> Attempt<ComplexBall> {
        let t = self.time(bits)?;
        if let Some(f) = poles::of_rational(&self.transform, &t, bits) {
            return f;
        } else if let Some(far) = self.far() {
            return poles::inverse(&self.transform, Some(far), &t, bits);
        }
        let by_delays = self.by_delays(&t, bits);
        by_delays
            .or_else(|obstacle| rays::inverse(&self.transform, self.t, &t, bits).ok_or(obstacle)?)
            .map_err(|obstacle| match obstacle {
                Obstacle::NoProof(why) => {
                    Obstacle::NoProof(growth::too_fast(&self.transform, &t).unwrap_or(why))
                }
                fatal => fatal,
            })
    }

    fn estimated(&mut self, bits: u32) -> Result<Found> {
        let t = self.time(bits)?;
        let delayed = match delays::delayed(&self.transform, &t) {
            Ok(delayed) if self.far().is_none() => delayed,
            Err(Unsplit::Hopeless(why)) => return Err(no_estimate(why)),
            _ => return estimate::inverse(&self.transform, &t, bits),
        };
        let mut parts = std::iter::once(&self.transform).chain(&delayed.factors);
        if let Some(why) = parts.find_map(|part| growth::too_fast(part, &t)) {
            return Err(no_estimate(why));
        }
        require_convergence(&delayed).map_err(no_estimate)?;
        let mut sum = Found::proved(ComplexBall::new(0, bits));
        for (delay, factor) in &delayed.terms {
            sum += match (of_term(factor, delay, &t, bits), compare(&t, delay)) {
                (Ok(ball), _) => Found::proved(ball),
                (Err(Obstacle::Fatal(error)), _) => return Err(error),
                (_, Ok(Ordering::Greater)) => estimate::inverse(factor, &(&t - delay), bits)?,
                _ => estimate::before_its_delay(factor, &t, bits)?,
            };
        }
        Ok(sum)
    }

    fn allowance(&self) -> u32 {
        // A contour itself looks for a zero with twice its bits, and 2,000 more.
        let of_contour = |allowance: u32| allowance.saturating_sub(2_000) / 2;
        let allowance =
            if self.transform.is_costly() { linear::COSTLY_ALLOWANCE } else { linear::ALLOWANCE };
        if self.far.get().is_some_and(Option::is_some) { of_contour(allowance) } else { allowance }
    }
}

pub fn passes<'a>(method: &Method, transform: &Formula, t: &'a Formula) -> Result<Passes<'a>> {
    let time = Place::At(t.clone());
    time.require_real()?;
    if time.compare(&Place::At(Rational::new().into()))?.is_le() {
        return Err(Error::Invalid(format!("t must be positive, not {}", time.quoted())));
    }
    let job = move |term: &Formula| {
        Compiled::new(term)?;
        Ok(Inverse { transform: far::with_short_cuts(term), far: OnceLock::new(), t })
    };
    linear::passes(method, transform, job)
}
