//! The solvable models beyond the reach of fractions: closed forms in balls, and the longest age by
//! interpolation between short walks and the limit.

use super::results::{Law, Number};
use crate::ages::longest_age_estimates;
use crate::constants::{Constant, estimates};
use crate::masses::{Balls, Fractions, Masses};
use crate::rounding::rounded_with;
use crate::rug::Float;
use crate::{Decimal, Error, Estimate, Model, Progress, Result};
use recwalk_ladder::check_range;
use recwalk_precision::bits_for;

/// The most steps of a solvable model, with `digits`.
pub const MAX_LONG_STEPS: u32 = 10_000_000;

/// The most digits of a closed form in balls. More would make ln Γ slow.
const MAX_DIGITS: u32 = 100;

/// The short walks are computed to this many digits, of which interpolation loses up to ten.
const SAMPLE_DIGITS: u32 = 28;

pub fn check(model: Model, n: u32) -> Result<()> {
    check_range("steps", n, 0..=MAX_LONG_STEPS)?;
    if model == Model::LatticeBridge && n % 2 == 1 {
        return Err(Error::Invalid(format!(
            "a lattice bridge needs an even number of steps, not {n}"
        )));
    }
    Ok(())
}

/// `None` for the longest age, which has no closed form.
pub fn closed_form<M: Masses>(
    masses: &M,
    law: Law,
    model: Model,
    value: u32,
    n: u32,
) -> Option<M::Number> {
    match law {
        Law::LongestAge => None,
        Law::Records => Some(masses.records(model, value, n)),
        _ if value > n => Some(masses.ratio(0, 1)),
        Law::LastAge => Some(masses.last_age(model, value, n)),
        Law::RecordRate => Some(masses.rate(model, value, n)),
    }
}

/// One probability of a law with a closed form, with every digit proved.
pub fn probability(law: Law, model: Model, value: u32, n: u32, digits: u32) -> Result<Number> {
    check(model, n)?;
    check_range("digits of a long walk", digits, 1..=MAX_DIGITS)?;
    let rounded = |guard: u32| {
        let ball = closed_form(&Balls(bits_for(digits) + guard), law, model, value, n)?;
        Decimal::from_estimate(&ball.to_estimate(), digits)
    };
    // What is still unsettled is a tie or a zero, and its fraction settles it.
    let exact = || {
        closed_form(&Fractions, law, model, value, n).map(|x| Decimal::from_rational(&x, digits))
    };
    let decimal = rounded(64).or_else(exact);
    decimal
        .map(Number::Rounded)
        .ok_or_else(|| Error::Invalid("the longest age has no closed form".into()))
}

/// The walks that Q(n) and ⟨ℓ_max⟩ are interpolated from have the same n modulo this, and so the same
/// terms of the periods up to 6. A lattice walk needs two steps to return.
fn period(model: Model) -> u32 {
    if model.is_lattice() { 120 } else { 60 }
}

/// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n in turn. The errors of the last two are estimates.
pub fn summaries(
    model: Model,
    steps: &[u32],
    digits: u32,
    progress: Progress,
) -> Result<Vec<Number>> {
    steps.iter().try_for_each(|&n| check(model, n))?;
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
            let records = Balls(bits_for(digits) + 64).mean_records(model, n).to_estimate();
            [records, last_longest, Estimate::new(share.value * n, share.error * n)]
        };
        Ok(steps.iter().flat_map(row).collect())
    };
    Ok(rounded_with(digits, compute, |_, _| None)?.into_iter().map(Number::Rounded).collect())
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
