//! Integer jumps and uniform bridges, whose laws come from counting paths.

use super::{means::Means, obey, settle};
use crate::family::Family;
use crate::route::{Case, UNIVERSAL_STEPS};
use crate::rug::Rational;
use crate::{Law, Model, Number, Progress, Result};
use recwalk_ladder::discrete;

fn fractions(case: &Case, n: u32, progress: Progress) -> Result<Vec<Rational>> {
    let wanted = case.wanted();
    match (&case.family, case.family.integers()) {
        (_, Some((jumps, end))) => discrete::of_paths(&jumps, end, n, wanted, progress),
        (Family::UniformBridge, _) => discrete::of_uniform_bridge(n, wanted, progress),
        (Family::Solvable(model), _) => discrete::of_continuous_model(*model, n, wanted, progress),
        // The shortest continuous bridges are all exponential ones.
        _ => discrete::of_continuous_model(Model::ExponentialBridge, n, wanted, progress),
    }
}

pub fn means(case: &Case, n: u32, progress: Progress) -> Result<Means<Rational>> {
    Ok(Means::take(&mut fractions(case, n, progress)?.into_iter()))
}

/// The probabilities of the values from 0 on; for the records, up to the most that a path can have.
pub fn law(case: &Case, n: u32, progress: Progress) -> Result<Vec<Rational>> {
    let mut values = fractions(case, n, progress)?;
    while case.law == Some(Law::Records) && values.pop_if(|last| last.is_zero()).is_some() {}
    Ok(values)
}

/// The means of a uniform bridge, or its law from the value 0 on.
pub fn extrapolated(case: &Case, n: u32, progress: Progress) -> Result<Vec<Number>> {
    let compute = || {
        let mut values = discrete::estimate_uniform_bridge(n, case.wanted(), progress)?;
        values.truncate(n as usize + 1);
        if let Some(law) = case.law {
            obey::law(law, n, &values, |k| universal(case, n, k))?;
        }
        Ok(values)
    };
    settle::numbers(case.digits, settle::once(compute), |k| universal(case, n, k))
}

/// The probability of the value `k`, if it is the same fraction for all continuous bridges of n steps.
pub fn universal(case: &Case, n: u32, k: usize) -> Option<Rational> {
    let is_closed = !matches!(&case.family, Family::SmoothBridge(smooth) if !smooth.is_closed());
    // A cyclic shift of the steps moves the maximum to any time, so each has the chance 1/n.
    match case.law.filter(|_| is_closed)? {
        _ if n <= UNIVERSAL_STEPS => law(case, n, &|_| {}).ok()?.into_iter().nth(k),
        Law::Records if k == 1 => Some((1, n).into()),
        Law::LongestAge if (case.rank, k as u32) == (1, n) || (case.rank, k) == (2, 0) => {
            Some((1, n).into())
        }
        Law::RecordRate if k as u32 == n - 1 => Some((1, n).into()),
        Law::RecordRate if k <= 1 => Some((1, k + 1).into()),
        _ => None,
    }
}
