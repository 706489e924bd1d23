//! Integer jumps and uniform bridges, whose laws come from counting paths.

use super::continuous::{of_estimates, universal};
use super::results::{Law, Number};
use super::solvable::rounded;
use crate::rug::{Integer, Rational};
use crate::{Error, Jumps, Progress, Result, Walk, invalid};
use recwalk_ladder::discrete::{self, Statistic};

/// Whether these laws are counted.
pub fn applies(jumps: &Jumps, walk: Walk) -> bool {
    matches!((jumps, walk), (Jumps::Discrete(_), _) | (Jumps::Uniform, Walk::Bridge))
}

/// Whether the results are extrapolated, and not fractions.
pub fn is_estimated(jumps: &Jumps, n: u32) -> bool {
    *jumps == Jumps::Uniform && n > discrete::MAX_UNIFORM_FRACTION_STEPS
}

/// Refuses uniform bridges that are too long, alone or together.
pub fn check_uniform(steps: &[u32]) -> Result<()> {
    /// The work of this many of the longest bridges.
    const MOST: f64 = 4.0;
    let longest = discrete::MAX_UNIFORM_STEPS;
    let work: f64 = steps.iter().map(|&n| (f64::from(n) / f64::from(longest)).powi(4)).sum();
    if work <= MOST && steps.iter().all(|&n| n <= longest) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "uniform bridges go up to {longest} steps, and fewer in a list; `simulate` goes further"
    )))
}

fn fractions(
    jumps: &Jumps,
    walk: Walk,
    n: u32,
    statistic: Statistic,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let Jumps::Discrete(weights) = jumps else {
        return discrete::of_uniform_bridge(n, statistic, progress);
    };
    let weights: Vec<Integer> = weights.as_slice().iter().map(|&weight| weight.into()).collect();
    discrete::of_integer_jumps(&weights, walk == Walk::Bridge, n, statistic, progress)
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n in turn.
pub fn summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    if let Jumps::Discrete(weights) = jumps {
        discrete::check_work(weights.as_slice().len() - 1, steps)?;
        steps
            .iter()
            .filter(|_| walk == Walk::Bridge)
            .try_for_each(|&n| weights.check_bridge(n as usize))
            .map_err(invalid)?;
    } else {
        check_uniform(steps)?;
    }
    let row = |&n: &u32| {
        if is_estimated(jumps, n) {
            let means = discrete::estimate_uniform_bridge(n, Statistic::Means, progress)?;
            return of_estimates(means, digits, |_| None);
        }
        Ok(rounded(fractions(jumps, walk, n, Statistic::Means, progress)?, digits))
    };
    Ok(steps.iter().map(row).collect::<Result<Vec<_>>>()?.concat())
}

/// The probabilities of the values from 0 on; for the records, up to the most that a path can have.
pub fn law(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let statistic = match law {
        Law::Records => Statistic::Records,
        Law::LongestAge => Statistic::LongestAge,
        Law::LastAge => Statistic::LastAge,
        Law::RecordRate => Statistic::RecordRate,
    };
    if is_estimated(jumps, n) {
        let mut values = discrete::estimate_uniform_bridge(n, statistic, progress)?;
        values.truncate(n as usize + 1);
        return of_estimates(values, digits, |k| universal(law, n, k));
    }
    let mut values = fractions(jumps, walk, n, statistic, progress)?;
    while law == Law::Records && values.pop_if(|last| last.is_zero()).is_some() {}
    Ok(rounded(values, digits))
}

/// Whether the laws of so many steps take a few seconds at most.
pub fn is_quick(jumps: &Jumps, steps: usize) -> bool {
    match jumps {
        Jumps::Discrete(weights) => (weights.as_slice().len() - 1) * steps * steps <= 60_000,
        // The fractions of 25 to 40 steps are slower than the estimates beyond.
        _ => steps <= 24 || (is_estimated(jumps, steps as u32) && steps <= 150),
    }
}
