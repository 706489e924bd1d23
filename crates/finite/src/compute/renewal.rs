//! The renewal sums of the solvable models, in fractions or in fixed point with bounds.

use super::{means::Means, settle};
use crate::rug::Rational;
use crate::{Model, Number, Progress, Result};
use recwalk_paper::{ages, records};

pub use ages::longest_age_law;

pub fn means(model: Model, steps: &[u32], progress: Progress) -> Result<Vec<Means<Rational>>> {
    let row = |(&n, age): (&u32, ages::LongestAge<Rational>)| {
        Ok(Means {
            records: records::mean(model, n)?,
            last_longest: age.prob_last_longest,
            longest_age: age.mean,
        })
    };
    steps.iter().zip(ages::longest_age(model, steps, progress)?).map(row).collect()
}

/// With thousands of values, one is likely to lie near a rounding boundary.
fn for_many_values(working: u32) -> u32 {
    (working + 2).min(ages::MAX_ESTIMATE_DIGITS)
}

pub fn bounded_means(
    model: Model,
    steps: &[u32],
    digits: u32,
    progress: Progress,
) -> Result<Vec<Means<Number>>> {
    let compute = |working| {
        let ages = ages::longest_age_estimates(model, steps, for_many_values(working), progress)?;
        Ok(steps
            .iter()
            .zip(ages)
            .map(|(&n, age)| Means::of_solvable(model, n, working, age.prob_last_longest, age.mean))
            .collect())
    };
    settle::means(Some(digits), compute, |_| None)
}

/// The probabilities of the ages from 0 on.
pub fn bounded_longest_age_law(
    model: Model,
    n: u32,
    digits: u32,
    progress: Progress,
) -> Result<Vec<Number>> {
    let compute =
        |working| ages::longest_age_law_estimates(model, n, for_many_values(working), progress);
    settle::numbers(Some(digits), compute, |age| nearly_whole(model, n, age as u32))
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
