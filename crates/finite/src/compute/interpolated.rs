//! The means of long solvable walks, by interpolation between short walks and the limit.

use super::{means::Means, settle};
use crate::rug::Float;
use crate::{Error, Estimate, Model, Number, Progress, Result};
use recwalk_paper::ages::longest_age_estimates;
use recwalk_paper::constants::{Constant, estimates};

/// The short walks are computed to this many digits, of which interpolation loses up to ten.
const SAMPLE_DIGITS: u32 = 28;

/// The walks that Q(n) and ⟨ℓ_max⟩ are interpolated from have the same n modulo this, and so the same
/// terms of the periods up to 6. A lattice walk needs two steps to return.
fn period(model: Model) -> u32 {
    if model.is_lattice() { 120 } else { 60 }
}

/// The errors of Q and ⟨ℓ_max⟩ are estimates.
pub fn means(
    model: Model,
    steps: &[u32],
    digits: u32,
    progress: Progress,
) -> Result<Vec<Means<Number>>> {
    let limits = if model.is_bridge() {
        [Constant::QBridge, Constant::LambdaBridge]
    } else {
        [Constant::QFree; 2]
    };
    let limits = estimates(&limits, SAMPLE_DIGITS, &|_| {})?;
    // Eleven walks give about 12 digits, and each doubling two or three more at eight times the cost.
    let mut counts = [11, 22, 44].into_iter();
    let compute = |_| {
        let count = counts
            .next()
            .ok_or_else(|| Error::Inaccurate("the interpolation is too rough".into()))?;
        let short =
            |n: u32| (0..count).map(move |k| (n - 1) % period(model) + 1 + k * period(model));
        let mut all: Vec<_> = steps.iter().flat_map(|&n| short(n)).collect();
        all.sort_unstable();
        all.dedup();
        let ages = longest_age_estimates(model, &all, SAMPLE_DIGITS, progress)?;
        let of = |n: u32| &ages[all.partition_point(|&other| other < n)];
        let row = |&n: &u32| {
            let last_longest = interpolated(
                &limits[0],
                short(n).map(|m| (m, of(m).prob_last_longest.value.clone())),
                n,
            );
            let share =
                interpolated(&limits[1], short(n).map(|m| (m, of(m).mean.value.clone() / m)), n);
            Means::of_solvable(
                model,
                n,
                digits,
                last_longest,
                Estimate::new(share.value * n, share.error * n),
            )
        };
        Ok(steps.iter().map(row).collect())
    };
    settle::means(Some(digits), compute, |_| None)
}

/// The polynomial in n^(−1/2) through the `limit` and the longest of the `samples`, at n. The series is
/// asymptotic, so the degree is that at which three changes in a row are least, and they give the error.
fn interpolated(
    limit: &Estimate,
    samples: impl DoubleEndedIterator<Item = (u32, Float)>,
    n: u32,
) -> Estimate {
    const BITS: u32 = 200;
    /// Beyond this degree the rounding of the samples shows.
    const MAX_DEGREE: usize = 18;
    let place = |n: u32| Float::with_val(BITS, n).recip_sqrt();
    // The longest walks, spread out so that they do not multiply each other's periodic terms.
    let samples: Vec<_> = samples.rev().collect();
    let spread = samples.iter().step_by(samples.len().div_ceil(MAX_DEGREE + 4)).take(MAX_DEGREE);
    let points = spread.map(|(m, value)| (place(*m), Float::with_val(BITS, value)));
    let (places, mut differences): (Vec<_>, Vec<_>) =
        [(Float::new(BITS), Float::with_val(BITS, &limit.value))].into_iter().chain(points).unzip();

    // Newton's form, whose terms are the changes.
    let (mut terms, mut product) = (Vec::new(), Float::with_val(BITS, 1));
    for degree in 0..places.len() {
        terms.push(differences[0].clone() * &product);
        product *= place(n) - &places[degree];
        let divided = |(k, pair): (usize, &[Float])| {
            (pair[1].clone() - &pair[0]) / (places[k + degree + 1].clone() - &places[k])
        };
        differences = differences.windows(2).enumerate().map(divided).collect();
    }
    let error = |last: usize| {
        terms[last - 2..=last].iter().fold(Float::new(53), |sum, term| sum + term.clone().abs())
    };
    let best = (3..terms.len()).min_by(|&a, &b| error(a).total_cmp(&error(b))).unwrap_or(3);
    Estimate::new(
        Float::with_val(BITS, Float::sum(terms[..=best].iter())),
        error(best) * 2u32 + 1e-20,
    )
}
