//! The solvable models: fractions where they are cheap or wanted, bounded estimates elsewhere.

use super::results::{Law, Number};
use crate::ages::{self, LongestAge, MAX_EXACT_STEPS};
use crate::rounding::rounded_with;
use crate::rug::Rational;
use crate::{Decimal, Error, Estimate, Model, Progress, Result, records};

/// Up to here fractions cost nothing, and one of them may lie exactly on a rounding boundary.
const ALWAYS_EXACT: u32 = 200;

/// Leaves room for the further digits that settle a rounding.
const MAX_ESTIMATED_DIGITS: u32 = 100;

pub fn rounded(values: Vec<Rational>, digits: Option<u32>) -> Vec<Number> {
    let number = |x: Rational| match digits {
        Some(digits) => Number::Rounded(Decimal::from_rational(&x, digits)),
        None => Number::Exact(x),
    };
    values.into_iter().map(number).collect()
}

fn cheaper_of(
    steps: u32,
    digits: Option<u32>,
    exact: impl FnOnce() -> Result<Vec<Rational>>,
    mut estimates: impl FnMut(u32) -> Result<Vec<Estimate>>,
    known: impl Fn(usize) -> Option<Rational>,
) -> Result<Vec<Number>> {
    if let Some(digits) =
        digits.filter(|&digits| steps > ALWAYS_EXACT && digits <= MAX_ESTIMATED_DIGITS)
    {
        // With thousands of values, one is likely to lie near a boundary.
        let estimates = |working: u32| estimates((working + 2).min(ages::MAX_ESTIMATE_DIGITS));
        match rounded_with(digits, estimates, |k, _| known(k)) {
            Err(Error::Inaccurate(_)) if steps <= MAX_EXACT_STEPS => {}
            decimals => return Ok(decimals?.into_iter().map(Number::Rounded).collect()),
        }
    } else if digits.is_some() && steps > MAX_EXACT_STEPS {
        return Err(Error::Invalid(format!(
            "beyond {MAX_EXACT_STEPS} steps, digits must be from 1 to {MAX_ESTIMATED_DIGITS}"
        )));
    }
    Ok(rounded(exact()?, digits))
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n in turn.
pub fn summaries(
    model: Model,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    fn flat<T>(ages: Vec<LongestAge<T>>) -> Vec<T> {
        ages.into_iter().flat_map(|age| [age.prob_last_longest, age.mean]).collect()
    }
    steps.iter().try_for_each(|&n| model.check(n))?;
    let of_ages = |steps: Vec<u32>| {
        let exact = || ages::longest_age(model, &steps, progress).map(flat);
        let estimates =
            |digits| ages::longest_age_estimates(model, &steps, digits, progress).map(flat);
        cheaper_of(steps.iter().copied().max().unwrap_or(0), digits, exact, estimates, |_| None)
            .map(Vec::into_iter)
    };
    let (small, large) = steps.iter().partition(|&&n| n <= ALWAYS_EXACT);
    let (mut large, mut small) = (of_ages(large)?, of_ages(small)?);
    let mut numbers = Vec::new();
    for &n in steps {
        numbers.extend(rounded(vec![records::mean(model, n)?], digits));
        numbers.extend(if n <= ALWAYS_EXACT { &mut small } else { &mut large }.take(2));
    }
    Ok(numbers)
}

/// Pr(ℓ_max = `age`) for an age near n, where it is a fraction short enough to be a tie. It sums
/// over the ways to cut the other steps into ages, and over the place of the long one among them.
fn nearly_whole(model: Model, n: u32, age: u32) -> Option<Rational> {
    /// The ways double with each step, and each further one adds a factor near n to the denominator.
    const MOST_OTHER_STEPS: u32 = 6;
    let rest = n.checked_sub(age).filter(|&rest| rest <= MOST_OTHER_STEPS && rest < age)?;
    let mut sum = Rational::new();
    for others in compositions(rest) {
        for place in 0..=others.len() {
            let all = [&others[..place], &[age], &others[place..]].concat();
            let (last, earlier) = all.split_last()?;
            sum += ages::joint_law(model, earlier, *last).ok()?;
            // A free walk may end on a record.
            sum += ages::joint_law(model, &all, 0).ok()?;
        }
    }
    Some(sum)
}

/// The lists of positive numbers with this `sum`.
fn compositions(sum: u32) -> Vec<Vec<u32>> {
    if sum == 0 {
        return vec![Vec::new()];
    }
    let ending_in =
        |last| compositions(sum - last).into_iter().map(move |l| [l, vec![last]].concat());
    (1..=sum).flat_map(ending_in).collect()
}

/// The probabilities of the values from 0 on.
pub fn law(
    law: Law,
    model: Model,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    model.check(n)?;
    let exact = match law {
        Law::Records => records::law(model, n)?,
        Law::RecordRate => records::rates(model, n)?,
        Law::LastAge => ages::last_age_law(model, n)?,
        Law::LongestAge => {
            let estimates = |digits| ages::longest_age_law_estimates(model, n, digits, progress);
            let exact = || ages::longest_age_law(model, n, progress);
            return cheaper_of(n, digits, exact, estimates, |age| {
                nearly_whole(model, n, age as u32)
            });
        }
    };
    Ok(rounded(exact, digits))
}

#[test]
fn the_longest_ages_near_n_are_those_of_the_whole_law() {
    use Model::*;
    for model in [LatticeBridge, ExponentialBridge, FreeLattice, FreeContinuous] {
        let law = ages::longest_age_law(model, 20, &|_| {}).unwrap();
        for age in 14..=20 {
            assert_eq!(nearly_whole(model, 20, age).as_ref(), Some(&law[age as usize]));
        }
    }
}
