//! The ages of records in the four solvable models, as fractions or with proved error bounds.
//!
//! The last age is n less the time of the last record, and it counts as the longest in a tie.
//! Every function refuses steps that
//! [`Model::check`] refuses, or past its own limit.

mod bounded;
mod bridge;
mod law;
mod means;
mod model;
mod rarity;
mod tables;

pub use model::binomial_mass;
pub use model::{MAX_STEPS, Model};
pub(crate) use tables::DIGIT;

use crate::error::check_range;
use crate::parallel::try_in_parallel;
use crate::rug::Rational;
use crate::{Error, Estimate, Progress, Result};
use recwalk_precision::bits_for;
use recwalk_series::Series;

/// The most steps for which the longest age is computed in fractions.
pub const MAX_EXACT_STEPS: u32 = 2_000;

/// The most digits of an estimate.
pub const MAX_ESTIMATE_DIGITS: u32 = 300;

/// Two statistics of the longest age.
#[derive(Clone, Debug, PartialEq)]
pub struct LongestAge<T> {
    /// Q(n), the probability that no age exceeds the last one, (1.7).
    pub prob_last_longest: T,
    /// ⟨ℓ_max(n)⟩, (1.8).
    pub mean: T,
}

fn check_exact(model: Model, steps: &[u32]) -> Result<()> {
    if let Some(n) = steps.iter().find(|&&n| n > MAX_EXACT_STEPS) {
        return Err(Error::Invalid(format!(
            "fractions go up to {MAX_EXACT_STEPS} steps, not {n}; ask for digits to go up to {MAX_STEPS}"
        )));
    }
    steps.iter().try_for_each(|&n| model.check(n))
}

fn goal(model: Model, steps: &[u32], digits: u32) -> Result<u32> {
    check_range("digits", digits, 1..=MAX_ESTIMATE_DIGITS)?;
    steps.iter().try_for_each(|&n| model.check(n)).map(|()| bits_for(digits))
}

/// Q(n) and ⟨ℓ_max(n)⟩ for each n in `steps`, up to [`MAX_EXACT_STEPS`].
///
/// # Cost
/// About n ln n products of series of n terms, for the largest n; smaller ones add little.
///
/// ```
/// use recwalk_ladder::exact::{Model, longest_age};
/// let ages = longest_age(Model::LatticeBridge, &[10], &|_| {})?;
/// assert_eq!(ages[0].prob_last_longest.to_string(), "7/9");
/// # Ok::<(), recwalk_ladder::Error>(())
/// ```
pub fn longest_age(
    model: Model,
    steps: &[u32],
    progress: Progress,
) -> Result<Vec<LongestAge<Rational>>> {
    check_exact(model, steps)?;
    let means = means::means(model, steps, None, progress).into_iter();
    Ok(means.map(|[q, mean]| LongestAge { prob_last_longest: q.value, mean: mean.value }).collect())
}

/// [`longest_age`] to about `digits` digits, with proved error bounds, in O(n² log n) operations.
pub fn longest_age_estimates(
    model: Model,
    steps: &[u32],
    digits: u32,
    progress: Progress,
) -> Result<Vec<LongestAge<Estimate>>> {
    let goal = goal(model, steps, digits)?;
    let means = means::means(model, steps, Some(goal), progress).into_iter();
    Ok(means
        .map(|[q, mean]| LongestAge {
            prob_last_longest: q.estimate(goal),
            mean: mean.estimate(goal),
        })
        .collect())
}

/// Pr(ℓ_max = ℓ) for ℓ from 0 to `steps`, up to [`MAX_EXACT_STEPS`].
pub fn longest_age_law(model: Model, steps: u32, progress: Progress) -> Result<Vec<Rational>> {
    check_exact(model, &[steps])?;
    Ok(law::law(model, steps as usize, None, progress).into_iter().map(|p| p.value).collect())
}

/// [`longest_age_law`] with each probability, however small, to about `digits` digits and with a
/// proved error bound.
pub fn longest_age_law_estimates(
    model: Model,
    steps: u32,
    digits: u32,
    progress: Progress,
) -> Result<Vec<Estimate>> {
    let goal = goal(model, &[steps], digits)?;
    Ok(law::law(model, steps as usize, Some(goal), progress)
        .into_iter()
        .map(|p| p.estimate(goal))
        .collect())
}

/// F(ℓ, n) = Pr(ℓ_max ≤ `cap`) for each n in `steps`, up to [`MAX_EXACT_STEPS`].
pub fn prob_ages_at_most(model: Model, cap: u32, steps: &[u32]) -> Result<Vec<Rational>> {
    check_exact(model, steps)?;
    Ok(law::at_most_for_each(model, cap as usize, steps))
}

/// Q(m, n) of (1.6): the probability of m `records` with no age above the last one.
/// `steps` goes up to [`MAX_EXACT_STEPS`].
///
/// # Cost
/// n powers of series.
pub fn prob_last_longest_with(model: Model, records: u32, steps: u32) -> Result<Rational> {
    check_exact(model, &[steps])?;
    if records == 0 || records - 1 > steps || steps == 0 {
        return Ok(u32::from(records == 1).into());
    }
    let first_passage =
        (0..=steps).map(|age| model.first_passage(age)).collect::<Result<Vec<_>>>()?;
    let with_last_age = |age: u32| {
        let rest = i64::from(steps - age);
        let capped = Series::<Rational>::new(&first_passage[..=age as usize], rest + 2);
        let earlier = capped.pow(records - 1)?.coefficient(rest).unwrap_or_default();
        Ok(earlier * model.last_piece(records, age)?)
    };
    let terms = try_in_parallel(steps.div_ceil(records)..=steps, with_last_age)?;
    Ok(terms.into_iter().sum::<Rational>() / model.weight(steps)?)
}
