//! Bridges with other continuous jumps: double precision first, and more only where it is needed.

use super::results::{Law, Number};
use crate::rounding::rounded_with;
use crate::rug::{Float, Rational, float::Round};
use crate::{Decimal, Error, Estimate, Jumps, Model, Progress, Result};
use recwalk_ladder::continuous::{Bridge, Characteristic};

/// The most digits shown when none are asked for, and the most that doubles can settle.
const DEFAULT_DIGITS: u32 = 13;

/// The fewest working digits that are worth leaving doubles for.
const BEYOND_DOUBLES: u32 = 16;

/// Up to here the signs of the steps and their cyclic order decide the records, so all continuous
/// bridges have the laws of the exponential one.
const UNIVERSAL_STEPS: u32 = 3;

fn characteristic(jumps: &Jumps) -> Result<Characteristic> {
    match jumps {
        Jumps::Gaussian => Characteristic::stable(&Rational::from(2)),
        Jumps::Cauchy => Characteristic::stable(&Rational::from(1)),
        Jumps::Stable(mu) => Characteristic::stable(mu),
        Jumps::Student(nu) => Characteristic::student(nu),
        _ => Err(Error::Invalid(format!("{jumps} jumps have no smooth characteristic function"))),
    }
}

/// As many digits as the error supports. If that is only one, it may be off by one; if none, it is a bound.
fn vouched(x: &Estimate, known: Option<Rational>) -> Number {
    if let Some(fraction) = known {
        return Number::Rounded(Decimal::from_rational(&fraction, DEFAULT_DIGITS));
    }
    let settled = (1..=DEFAULT_DIGITS).rev().find_map(|digits| Decimal::from_estimate(x, digits));
    let unit = Float::with_val(53, &x.value).log10().floor().exp10();
    let first_digit = || Decimal::from_float(&x.value, 1).filter(|_| x.error < unit / 2u32);
    let digits = settled.or_else(first_digit).filter(|_| x.value >= 0).map(Number::Rounded);
    digits.unwrap_or_else(|| {
        let bound = Decimal::from_float_towards(&(x.value.clone().abs() + &x.error), 1, Round::Up);
        Number::Below(bound.unwrap_or_else(|| Decimal::from_rational(&1.into(), 1)))
    })
}

/// `known(k)` is result k of `compute`, if that is the same fraction for every continuous law.
fn numbers(
    jumps: &Jumps,
    digits: Option<u32>,
    progress: Progress,
    compute: impl Fn(Bridge) -> Result<Vec<Estimate>>,
    known: impl Fn(usize) -> Option<Rational>,
) -> Result<Vec<Number>> {
    let law = characteristic(jumps)
        .map_err(|error| Error::Invalid(format!("{error}; `simulate` may go further")))?;
    let bridge = Bridge::new(&law).progress(progress);
    let Some(digits) = digits else { return of_estimates(compute(bridge)?, None, known) };
    let mut try_doubles = digits <= DEFAULT_DIGITS;
    let attempt = |working: u32| {
        if std::mem::take(&mut try_doubles) {
            return compute(bridge);
        }
        compute(bridge.digits(working.max(BEYOND_DOUBLES)))
    };
    let decimals = rounded_with(digits, attempt, |k, _| known(k))?;
    Ok(decimals.into_iter().map(Number::Rounded).collect())
}

/// Estimates that no further work improves. `known` is as for [`numbers`].
pub fn of_estimates(
    estimates: Vec<Estimate>,
    digits: Option<u32>,
    known: impl Fn(usize) -> Option<Rational>,
) -> Result<Vec<Number>> {
    let Some(digits) = digits else {
        return Ok(estimates.iter().enumerate().map(|(k, x)| vouched(x, known(k))).collect());
    };
    let decimals = rounded_with(digits, |_| Ok(estimates.clone()), |k, _| known(k))?;
    Ok(decimals.into_iter().map(Number::Rounded).collect())
}

fn fraction(numbers: Result<Vec<Number>>, k: usize) -> Option<Rational> {
    match numbers.ok()?.into_iter().nth(k)? {
        Number::Exact(fraction) => Some(fraction),
        _ => None,
    }
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n in turn.
pub fn summaries(
    jumps: &Jumps,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let known = |k: usize| {
        let n = Some(steps[k / 3]).filter(|&n| n <= UNIVERSAL_STEPS)?;
        fraction(super::solvable::summaries(Model::ExponentialBridge, &[n], None, &|_| {}), k % 3)
    };
    let compute = |bridge: Bridge| {
        let means = bridge.means(steps)?.concat();
        // For a small stable index the sums cancel, by a factor near Γ(1 + 1/μ).
        let poor = digits.is_none()
            && steps.iter().all(|&n| n <= 200)
            && !means.iter().all(|x| x.has_digits(13));
        Ok(if poor { bridge.digits(14).means(steps)?.concat() } else { means })
    };
    numbers(jumps, digits, progress, compute, known)
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ of one long bridge.
pub fn long_summary(
    jumps: &Jumps,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let law = characteristic(jumps)?;
    let means = Bridge::new(&law).progress(progress).long_means(n)?;
    if digits.is_none() && !means.iter().all(|x| x.has_digits(2)) {
        return Err(Error::Inaccurate(format!(
            "doubles give no digit for {jumps} jumps at {n} steps; `simulate` does"
        )));
    }
    of_estimates(means, digits, |_| None)
}

/// The probability of the value `k`, if it is the same fraction for all continuous bridges of n steps.
pub fn universal(law: Law, n: u32, k: usize) -> Option<Rational> {
    // A cyclic shift of the steps moves the maximum to any time, so each has the chance 1/n.
    match law {
        _ if n <= UNIVERSAL_STEPS => {
            fraction(super::solvable::law(law, Model::ExponentialBridge, n, None, &|_| {}), k)
        }
        Law::Records if k == 1 => Some((1, n).into()),
        Law::LongestAge if k as u32 == n => Some((1, n).into()),
        Law::RecordRate if k as u32 == n - 1 => Some((1, n).into()),
        Law::RecordRate if k <= 1 => Some((1, k + 1).into()),
        _ => None,
    }
}

/// The probabilities of the values from 0 on.
pub fn law(
    law: Law,
    jumps: &Jumps,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let known = |k: usize| universal(law, n, k);
    match law {
        Law::Records => numbers(jumps, digits, progress, |bridge| bridge.record_law(n), known),
        Law::LongestAge => {
            numbers(jumps, digits, progress, |bridge| bridge.longest_age_law(n), known)
        }
        Law::RecordRate => numbers(jumps, digits, progress, |bridge| bridge.record_rates(n), known),
        Law::LastAge => super::solvable::law(law, Model::ExponentialBridge, n, digits, progress),
    }
}
