//! Bridges with other continuous jumps: double precision first, and more only where it is needed.

use super::results::{Law, Number};
use crate::rug::{Float, Rational};
use crate::{Decimal, Error, Estimate, Jumps, Progress, Result};
use recwalk_ladder::continuous::{Bridge, Characteristic};

/// The most digits shown when none are asked for, and the most that doubles can settle.
const DEFAULT_DIGITS: u32 = 13;

fn characteristic(jumps: &Jumps) -> Result<Characteristic> {
    match jumps {
        Jumps::Gaussian => Characteristic::stable(&Rational::from(2)),
        Jumps::Cauchy => Characteristic::stable(&Rational::from(1)),
        Jumps::Stable(mu) => Characteristic::stable(mu),
        Jumps::Student(nu) => Characteristic::student(nu),
        _ => Ok(Characteristic::new(|q| q.clone().sin() / q)),
    }
}

fn numbers(
    jumps: &Jumps,
    digits: Option<u32>,
    progress: Progress,
    compute: impl Fn(Bridge) -> Result<Vec<Estimate>>,
) -> Result<Vec<Number>> {
    let law = characteristic(jumps)
        .map_err(|error| Error::Invalid(format!("{error}; `simulate` may go further")))?;
    let bridge = Bridge::new(&law).progress(progress);
    let vouched = |x: &Estimate| {
        let settled =
            (1..=DEFAULT_DIGITS).rev().find_map(|digits| Decimal::from_estimate(x, digits));
        settled.or_else(|| Decimal::from_float(&Float::new(2), 1))
    };
    let doubles: Option<Vec<_>> = match digits {
        None => compute(bridge)?.iter().map(vouched).collect(),
        Some(digits @ 1..=DEFAULT_DIGITS) => {
            compute(bridge)?.iter().map(|x| Decimal::from_estimate(x, digits)).collect()
        }
        Some(_) => None,
    };
    let decimals = match (doubles, digits.unwrap_or(DEFAULT_DIGITS)) {
        (Some(decimals), _) => decimals,
        (None, digits @ 1..=DEFAULT_DIGITS) => crate::rounded(digits, |working| compute(bridge.digits(working.max(16)))).map_err(|error| {
            Error::Inaccurate(format!("doubles do not settle {digits} digits of every number, and {error}; without digits, each shows those it has"))
        })?,
        (None, digits) => crate::rounded(digits, |working| compute(bridge.digits(working)))?,
    };
    Ok(decimals.into_iter().map(Number::Rounded).collect())
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n in turn.
pub fn summaries(
    jumps: &Jumps,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    numbers(jumps, digits, progress, |bridge| {
        let means = bridge.means(steps)?.concat();
        // For a small stable index the sums cancel, by a factor near Γ(1 + 1/μ).
        let poor = digits.is_none()
            && steps.iter().all(|&n| n <= 200)
            && !means.iter().all(|x| x.has_digits(13));
        Ok(if poor { bridge.digits(14).means(steps)?.concat() } else { means })
    })
}

/// The probabilities of the values from 0 on.
pub fn law(
    law: Law,
    jumps: &Jumps,
    n: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    match law {
        Law::Records => numbers(jumps, digits, progress, |bridge| bridge.record_law(n)),
        Law::LongestAge => numbers(jumps, digits, progress, |bridge| bridge.longest_age_law(n)),
        Law::RecordRate => numbers(jumps, digits, progress, |bridge| bridge.record_rates(n)),
        // It is uniform for every continuous law.
        Law::LastAge => {
            super::solvable::law(law, crate::Model::ExponentialBridge, n, digits, progress)
        }
    }
}
