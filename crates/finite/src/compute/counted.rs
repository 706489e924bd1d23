//! Integer jumps and uniform bridges, whose laws come from counting paths.

use super::{fourier::universal, means::Means, settle};
use crate::family::Family;
use crate::rug::{Integer, Rational};
use crate::{Law, Number, Progress, Result, Walk};
use recwalk_ladder::discrete::{self, Statistic};

fn statistic(law: Law) -> Statistic {
    match law {
        Law::Records => Statistic::Records,
        Law::LongestAge => Statistic::LongestAge,
        Law::LastAge => Statistic::LastAge,
        Law::RecordRate => Statistic::RecordRate,
    }
}

fn fractions(
    family: &Family,
    walk: Walk,
    n: u32,
    statistic: Statistic,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let Family::Integers(weights) = family else {
        return discrete::of_uniform_bridge(n, statistic, progress);
    };
    let weights: Vec<Integer> = weights.as_slice().iter().map(|&weight| weight.into()).collect();
    discrete::of_integer_jumps(&weights, walk == Walk::Bridge, n, statistic, progress)
}

pub fn means(family: &Family, walk: Walk, n: u32, progress: Progress) -> Result<Means<Rational>> {
    Ok(Means::take(&mut fractions(family, walk, n, Statistic::Means, progress)?.into_iter()))
}

/// The probabilities of the values from 0 on; for the records, up to the most that a path can have.
pub fn law(
    law: Law,
    family: &Family,
    walk: Walk,
    n: u32,
    progress: Progress,
) -> Result<Vec<Rational>> {
    let mut values = fractions(family, walk, n, statistic(law), progress)?;
    while law == Law::Records && values.pop_if(|last| last.is_zero()).is_some() {}
    Ok(values)
}

/// Of a uniform bridge.
pub fn extrapolated_means(
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Means<Number>> {
    let compute = || discrete::estimate_uniform_bridge(n, Statistic::Means, progress);
    Ok(Means::take(&mut settle::numbers(digits, settle::once(compute), |_| None)?.into_iter()))
}

/// Of a uniform bridge, from the value 0 on.
pub fn extrapolated_law(
    law: Law,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let compute = || {
        let mut values = discrete::estimate_uniform_bridge(n, statistic(law), progress)?;
        values.truncate(n as usize + 1);
        Ok(values)
    };
    settle::numbers(digits, settle::once(compute), |k| universal(law, n, k))
}
