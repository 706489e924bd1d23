//! Integer jumps and uniform bridges, whose laws come from counting paths.

use super::results::{Law, Number};
use super::solvable::rounded;
use crate::rug::{Integer, Rational};
use crate::{Jumps, Progress, Result, Walk, invalid};
use recwalk_ladder::discrete::{self, Statistic};

/// Whether these laws are counted.
pub fn applies(jumps: &Jumps, walk: Walk) -> bool {
    matches!((jumps, walk), (Jumps::Discrete(_), _) | (Jumps::Uniform, Walk::Bridge))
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
    } else if let Some(&n) = steps.iter().find(|&&n| n > discrete::MAX_UNIFORM_STEPS) {
        fractions(jumps, walk, n, Statistic::Means, progress)?;
    }
    let rows = steps.iter().map(|&n| fractions(jumps, walk, n, Statistic::Means, progress));
    Ok(rounded(rows.collect::<Result<Vec<_>>>()?.concat(), digits))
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
    let mut values = fractions(jumps, walk, n, statistic, progress)?;
    while law == Law::Records && values.pop_if(|last| last.is_zero()).is_some() {}
    Ok(rounded(values, digits))
}

/// Whether the laws of so many steps take a few seconds at most.
pub fn is_quick(jumps: &Jumps, steps: usize) -> bool {
    match jumps {
        Jumps::Discrete(weights) => (weights.as_slice().len() - 1) * steps * steps <= 60_000,
        _ => steps <= 24,
    }
}
