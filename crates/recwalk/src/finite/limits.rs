//! Checks of a whole request, before any of its work.

use super::{Law, counted, model};
use crate::{Error, Jumps, Result, Walk};

/// Laws for several n do not share their work, so they are limited together.
const MAX_LAW_ROWS: u64 = 1_000_000;

/// The same for their steps, where they have no closed form.
const MAX_LAW_STEPS: u64 = 50_000;

/// Checks that [`summaries`](super::summaries) and [`law`](super::law) prove their digits for these walks.
///
/// # Errors
/// If their errors are estimates.
pub fn check_proved(jumps: &Jumps, walk: Walk, steps: &[u32]) -> Result<()> {
    let is_counted =
        counted::applies(jumps, walk) && !steps.iter().any(|&n| counted::is_estimated(jumps, n));
    if is_counted || model(jumps, walk).is_some() {
        return Ok(());
    }
    Err(Error::Invalid(
        "a proof needs integer or exponential jumps, uniform ones for at most 40 steps, or a free walk; the errors of other bridges are estimates".into(),
    ))
}

/// Checks the size of a law for each n in `steps`, at the `values`, or with none at all of them.
///
/// # Errors
/// Beyond 10⁶ rows, or without a closed form beyond 50,000 steps in all.
pub fn check_laws(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    values: &[u32],
    digits: Option<u32>,
) -> Result<()> {
    let model = model(jumps, walk);
    let has_closed_form = law != Law::LongestAge
        && (model.is_some() || (law == Law::LastAge && !jumps.is_discrete()));
    let is_quick = has_closed_form && digits.is_some_and(|digits| digits <= 100);
    let total: u64 = steps.iter().map(|&n| u64::from(n)).sum();
    let rows = if values.is_empty() { total } else { (steps.len() * values.len()) as u64 };
    if rows > MAX_LAW_ROWS {
        return Err(Error::Invalid(format!(
            "at most {MAX_LAW_ROWS} rows of a law are listed; pick values with --at"
        )));
    }
    if total > MAX_LAW_STEPS && !is_quick {
        let advice = if has_closed_form { "; ask for up to 100 digits to go further" } else { "" };
        return Err(Error::Invalid(format!(
            "the steps of a law may add up to at most {MAX_LAW_STEPS}{advice}"
        )));
    }
    match model {
        Some(model) if !is_quick => steps.iter().try_for_each(|&n| model.check(n)),
        None if *jumps == Jumps::Uniform && !has_closed_form => counted::check_uniform(steps),
        _ => Ok(()),
    }
}
