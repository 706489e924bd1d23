//! Record statistics after n steps, for any jump law that can be computed, ready to print.
//!
//! With `digits`, every number is correctly rounded to that many significant digits, or the call
//! fails. Without, the solvable [`Model`]s, integer jumps and short uniform bridges give fractions.
//! Other bridges give the digits, up to 13, that their error estimates support. A lone digit may then
//! be off by one, and a probability with no digit is a [`Number::Below`].

mod continuous;
pub(crate) mod counted;
mod limits;
mod long;
mod results;
mod solvable;

pub use limits::{check_laws, check_proved};
pub use long::MAX_LONG_STEPS;
pub use recwalk_ladder::continuous::{Bridge, Characteristic};
pub use results::{Law, Number};

use crate::masses::{Balls, Fractions, most_records};
use crate::rug::Rational;
use crate::{Error, Jumps, Model, Progress, Result, Walk, ages};
use rayon::prelude::*;
use recwalk_ladder::continuous as bridges;

/// The three main statistics.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// n.
    pub steps: u32,
    /// ⟨R(n)⟩.
    pub mean_records: Number,
    /// Q(n).
    pub prob_last_longest: Number,
    /// ⟨ℓ_max(n)⟩.
    pub mean_longest_age: Number,
}

/// The solvable model with the same record statistics, if there is one.
pub fn model(jumps: &Jumps, walk: Walk) -> Option<Model> {
    match (jumps, walk) {
        (Jumps::Lattice, Walk::Bridge) => Some(Model::LatticeBridge),
        (Jumps::Exponential, Walk::Bridge) => Some(Model::ExponentialBridge),
        (Jumps::Lattice, Walk::Free) => Some(Model::FreeLattice),
        (Jumps::Discrete(_), _) => None,
        (_, Walk::Free) => Some(Model::FreeContinuous),
        _ => None,
    }
}

fn check(jumps: &Jumps, digits: Option<u32>) -> Result<()> {
    recwalk_ladder::check_range("digits", digits.unwrap_or(1), 1..=crate::constants::MAX_DIGITS)?;
    jumps.check().map_err(crate::invalid)
}

/// The statistics for each n in `steps`, which share their work.
///
/// # Errors
/// If a size is past its limit, the bridge does not exist, or the digits cannot be reached.
///
/// ```
/// use recwalk::{Jumps, Walk, finite::summaries};
/// let ten = &summaries(&Jumps::Exponential, Walk::Bridge, &[10], None, &|_| {})?[0];
/// assert_eq!(ten.prob_last_longest.to_string(), "8626/12155");
/// # Ok::<(), recwalk::Error>(())
/// ```
pub fn summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Summary>> {
    check(jumps, digits)?;
    let numbers = match model(jumps, walk) {
        Some(model) => solvable::summaries(model, steps, digits, progress)?,
        None if counted::applies(jumps, walk) => {
            counted::summaries(jumps, walk, steps, digits, progress)?
        }
        None => continuous::summaries(jumps, steps, digits, progress)?,
    };
    Ok(in_rows(steps, &numbers))
}

fn in_rows(steps: &[u32], numbers: &[Number]) -> Vec<Summary> {
    let summary = |(&steps, row): (&u32, &[Number])| Summary {
        steps,
        mean_records: row[0].clone(),
        prob_last_longest: row[1].clone(),
        mean_longest_age: row[2].clone(),
    };
    steps.iter().zip(numbers.chunks(3)).map(summary).collect()
}

/// As [`summaries`], by the quickest route, whose errors may be estimates where those are proved.
///
/// With up to about 12 `digits` it goes to 10⁷ steps for the solvable models, in seconds, and to 10⁵ for
/// other bridges, in a time that is about linear in n.
///
/// # Errors
/// As for [`summaries`].
pub fn quick_summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Summary>> {
    /// The digits that the quick routes usually settle.
    const QUICK_DIGITS: u32 = 11;
    /// From here on one continuous bridge is quicker alone, and up to so many are than all together.
    const QUICK_BRIDGES: (u32, usize) = (400, 8);
    /// Twice the longest walk that the interpolation starts from.
    const QUICK_MODELS: u32 = 2_600;
    check(jumps, digits)?;
    if counted::applies(jumps, walk) {
        return summaries(jumps, walk, steps, digits, progress);
    }
    let model = model(jumps, walk);
    let (limit, last) = if model.is_some() {
        (ages::MAX_STEPS, MAX_LONG_STEPS)
    } else {
        (bridges::MAX_STEPS, bridges::MAX_LONG_STEPS)
    };
    steps.iter().try_for_each(|&n| recwalk_ladder::check_range("steps", n, 0..=last))?;
    let is_few = steps.iter().filter(|&&n| n >= QUICK_BRIDGES.0).count() <= QUICK_BRIDGES.1;
    let from = match (digits.is_some_and(|digits| digits <= QUICK_DIGITS), model) {
        (true, Some(_)) => QUICK_MODELS,
        (true, None) if is_few => QUICK_BRIDGES.0,
        _ => limit + 1,
    };
    let (long, short): (Vec<u32>, Vec<u32>) = steps.iter().partition(|&&n| n >= from);
    let numbers = match (model, digits) {
        _ if long.is_empty() => Ok(Vec::new()),
        (Some(_), None) => Err(needs_digits(ages::MAX_EXACT_STEPS)),
        (Some(_), Some(19..)) | (None, Some(14..)) => {
            Err(Error::Invalid(format!("beyond {limit} steps, about 12 digits can be had")))
        }
        (Some(model), Some(digits)) => long::summaries(model, &long, digits, progress),
        (None, _) => long
            .iter()
            .map(|&n| continuous::long_summary(jumps, n, digits, progress))
            .collect::<Result<Vec<_>>>()
            .map(|rows| rows.concat()),
    };
    let mut long = match numbers {
        Err(Error::Inaccurate(_)) if steps.iter().all(|&n| n <= limit) => {
            return summaries(jumps, walk, steps, digits, progress);
        }
        numbers => in_rows(&long, &numbers?).into_iter(),
    };
    let mut short = summaries(jumps, walk, &short, digits, progress)?.into_iter();
    Ok(steps.iter().filter_map(|&n| if n >= from { long.next() } else { short.next() }).collect())
}

fn needs_digits(most: u32) -> Error {
    Error::Invalid(format!(
        "fractions go up to {most} steps; ask for digits to go up to {MAX_LONG_STEPS}"
    ))
}

/// The solvable model whose closed form gives this law. The last age is alike for all continuous bridges.
fn closed_model(law: Law, jumps: &Jumps, walk: Walk) -> Option<Model> {
    let universal =
        (law == Law::LastAge && !jumps.is_discrete()).then_some(Model::ExponentialBridge);
    model(jumps, walk).or(universal).filter(|_| law != Law::LongestAge)
}

/// The probabilities of some `values` of a law. What has a closed form goes to 10⁷ steps, with `digits`.
///
/// # Errors
/// As for [`summaries`].
///
/// ```
/// use recwalk::{Jumps, Walk, finite::{Law, law_at}};
/// let p = law_at(Law::Records, &Jumps::Exponential, Walk::Bridge, 10_000_000, &[1], Some(3), &|_| {})?;
/// assert_eq!(p[0].to_string(), "1.00e-7");
/// # Ok::<(), recwalk::Error>(())
/// ```
pub fn law_at(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: u32,
    values: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    check(jumps, digits)?;
    let Some(model) = closed_model(law, jumps, walk) else {
        let whole = self::law(law, jumps, walk, steps, digits, progress)?;
        let find = |value: &u32| {
            whole
                .binary_search_by_key(value, |row| row.0)
                .map_or(Number::Exact(Rational::new()), |k| whole[k].1.clone())
        };
        return Ok(values.iter().map(find).collect());
    };
    long::check(model, steps)?;
    let exact =
        |&value: &u32| long::closed_form(&Fractions, law, model, value, steps).unwrap_or_default();
    match digits {
        Some(digits)
            if steps > ages::MAX_STEPS || (steps > ages::MAX_EXACT_STEPS && digits <= 100) =>
        {
            values
                .par_iter()
                .map(|&value| long::probability(law, model, value, steps, digits))
                .collect()
        }
        None if steps > ages::MAX_STEPS => Err(needs_digits(ages::MAX_STEPS)),
        _ => Ok(solvable::rounded(values.iter().map(exact).collect(), digits)),
    }
}

/// A law with a closed form, in doubles from the value 0, without the records too many to count in them.
pub(crate) fn closed_law(law: Law, jumps: &Jumps, walk: Walk, steps: u32) -> Option<Vec<f64>> {
    let model = closed_model(law, jumps, walk)?;
    // Pr(R > 16√n) is below exp(−64).
    let last = if law == Law::Records {
        most_records(model, steps).min(16 * steps.isqrt() + 32)
    } else {
        steps
    };
    let at = |value: u32| {
        Some(long::closed_form(&Balls(64), law, model, value, steps)?.midpoint().to_f64())
    };
    (0..=last).into_par_iter().map(at).collect()
}

/// The pairs (value, probability) of a law.
///
/// # Errors
/// As for [`summaries`].
pub fn law(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<(u32, Number)>> {
    check(jumps, digits)?;
    if let Some(model) = closed_model(law, jumps, walk).filter(|_| steps > ages::MAX_EXACT_STEPS) {
        long::check(model, steps)?;
        let values: Vec<u32> =
            if law == Law::Records { 1..=most_records(model, steps) } else { 0..=steps }.collect();
        let numbers = law_at(law, jumps, walk, steps, &values, digits, progress)?;
        return Ok(values.into_iter().zip(numbers).collect());
    }
    let numbers = match model(jumps, walk) {
        Some(model) => solvable::law(law, model, steps, digits, progress)?,
        None if counted::applies(jumps, walk) && closed_model(law, jumps, walk).is_none() => {
            counted::law(law, jumps, walk, steps, digits, progress)?
        }
        None => continuous::law(law, jumps, steps, digits, progress)?,
    };
    let first = law == Law::Records || (law == Law::LongestAge && steps > 0);
    Ok((0..).zip(numbers).skip(first.into()).collect())
}
