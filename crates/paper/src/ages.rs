//! The ages of the records in the solvable models: sections 3 and 4.
//!
//! The single weights f(ℓ), G≥(m − 1, 0, a) and q(m, a) are methods of [`Model`].

use crate::masses::{Fractions, Masses};
use crate::propagators::exponential_above;
use crate::rug::{Float, Rational};
use crate::{Error, Model, Result};

pub use recwalk_ladder::exact::{
    LongestAge, MAX_ESTIMATE_DIGITS, MAX_EXACT_STEPS, MAX_STEPS, longest_age,
    longest_age_estimates, longest_age_law, longest_age_law_estimates, prob_ages_at_most,
    prob_last_longest_with,
};

/// Π f(ℓᵢ)/G(0, 0, n), or `None` for the path of no steps.
fn earlier_ages(model: Model, ages: &[u32], last: u32) -> Result<Option<Rational>> {
    let steps = ages.iter().fold(last, |sum, &age| sum.saturating_add(age));
    model.check(steps)?;
    let product = ages.iter().map(|&age| model.first_passage(age)).product::<Result<Rational>>()?;
    let total = model.weight(steps)?;
    Ok((steps > 0).then(|| product / total))
}

/// The probability that the records have these `ages` ℓ₁, …, ℓₘ₋₁ and then the `last` age, in a
/// walk whose steps are their sum: (3.7) and (3.30).
///
/// # Errors
/// If [`Model::check`] refuses that sum.
pub fn joint_law(model: Model, ages: &[u32], last: u32) -> Result<Rational> {
    match earlier_ages(model, ages, last)? {
        Some(weight) => Ok(weight * model.last_piece(ages.len() as u32 + 1, last)?),
        None => Ok(u32::from(ages.is_empty()).into()),
    }
}

/// The joint density (3.21) of the exponential bridge with b = 1, to `bits` bits. `earlier` holds
/// the age ℓᵢ and the increment ρᵢ of each record that is broken.
///
/// # Errors
/// If an increment is negative, the ages sum to 0 or more than [`MAX_STEPS`], `last` is 2,000 or
/// more, or `bits` is 0 or above 2²⁴ − 16.
pub fn joint_density(earlier: &[(u32, Rational)], last: u32, bits: u32) -> Result<Float> {
    recwalk_ladder::check_range("bits", bits, 1..=(1 << 24) - 16)?;
    let ages: Vec<u32> = earlier.iter().map(|record| record.0).collect();
    let height: Rational = earlier.iter().map(|record| &record.1).sum();
    let weight = earlier_ages(Model::ExponentialBridge, &ages, last)?
        .filter(|_| earlier.iter().all(|record| record.1 >= 0));
    let weight = weight.ok_or_else(|| {
        Error::Invalid("the density needs a step, and increments of at least 0".into())
    })?;
    let descent = exponential_above(&height, last, bits + 16)?;
    Ok(Float::with_val(bits, (-Float::with_val(bits + 96, height)).exp() * descent * weight))
}

/// The law of the last age a, from 0 to n.
///
/// # Errors
/// If [`Model::check`] refuses n.
pub fn last_age_law(model: Model, n: u32) -> Result<Vec<Rational>> {
    model.check(n)?;
    Ok((0..=n).map(|age| Fractions.last_age(model, age, n)).collect())
}
