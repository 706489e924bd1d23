//! Richardson extrapolation.

use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate};
use recwalk_precision::magnitude;

/// The limit of a sequence s(n) = s(∞) + c₁ n^−p₁ + c₂ n^−p₂ + ⋯, from samples (n, s(n)).
///
/// `powers` holds p₁ ≤ p₂ ≤ ⋯; each repetition of a power adds a factor ln n. With k powers the
/// last k + 1 samples are used, and with fewer samples only the leading powers.
///
/// The error is an estimate: twice the larger of the changes made by the last two powers, plus
/// the samples' own errors as the fit amplifies them. It presumes that no power is missing.
///
/// # Errors
/// [`Error::Invalid`] unless there are at least two powers, positive and in order, and three
/// finite samples with positive, rising n.
///
/// # Cost
/// O(k³) operations.
///
/// ```
/// use recwalk_quad::{Estimate, richardson, rug::{Float, Rational, ops::Pow}};
/// let term = |n: u32| (Float::with_val(200, n).recip() + 1u32).pow(n);
/// let samples: Vec<_> = (20..40).map(|n| (n.into(), Estimate::rounded(term(n)))).collect();
/// let powers: Vec<Rational> = (1..20).map(Rational::from).collect();
/// let e = richardson(&samples, &powers)?;
/// assert!(e.has_digits(25) && e.value.to_f64() == std::f64::consts::E);
/// # Ok::<(), recwalk_quad::Error>(())
/// ```
pub fn richardson(samples: &[(u64, Estimate)], powers: &[Rational]) -> Result<Estimate, Error> {
    if samples.len() < 3 || samples[0].0 == 0 || !samples.is_sorted_by(|a, b| a.0 < b.0) {
        return Err(Error::Invalid(
            "extrapolation needs at least three samples with positive, rising n".into(),
        ));
    }
    if powers.len() < 2 || powers[0] <= 0 || !powers.is_sorted() {
        return Err(Error::Invalid(
            "extrapolation needs at least two positive powers, in rising order".into(),
        ));
    }
    let order = powers.len().min(samples.len() - 1);
    let samples = &samples[samples.len() - 1 - order..];
    let bits = samples.iter().map(|(_, s)| s.value.prec()).max().unwrap_or(53) + 32 * order as u32;

    // A row is a combination of samples: its weights, then what it leaves of each correction.
    let mut rows: Vec<Vec<Float>> = (samples.iter().enumerate())
        .map(|(i, (n, _))| {
            let n = Float::with_val(bits, n);
            let weights = (0..=order).map(|j| Float::with_val(bits, u32::from(i == j)));
            let corrections = (0..order).map(|k| {
                let logs = powers[..k].iter().filter(|&p| *p == powers[k]).count() as u32;
                n.clone().ln().pow(logs) * n.clone().pow(-Float::with_val(bits, &powers[k]))
            });
            weights.chain(corrections).collect()
        })
        .collect();
    let last_value = |rows: &[Vec<Float>]| {
        rows[rows.len() - 1]
            .iter()
            .zip(samples)
            .fold(Float::new(bits), |sum, (w, (_, s))| sum + w * &s.value)
    };
    let mut limits = vec![last_value(&rows)];
    for column in order + 1..=2 * order {
        rows = (rows.windows(2))
            .map(|pair| {
                let share = pair[1][column].clone() / (pair[0][column].clone() - &pair[1][column]);
                pair[1].iter().zip(&pair[0]).map(|(b, a)| (b.clone() - a) * &share + b).collect()
            })
            .collect();
        limits.push(last_value(&rows));
    }

    let value = limits[order].clone();
    let change = |k: usize| magnitude::of(&(limits[k].clone() - &limits[k - 1]));
    let inherited =
        rows[0].iter().zip(samples).map(|(w, (_, s))| magnitude::of(w) + magnitude::of(&s.error));
    let error =
        magnitude::add(change(order).max(change(order - 1)) + 1.0, magnitude::sum(inherited));
    if !value.is_finite() {
        return Err(Error::Invalid(
            "a sample is not finite, or the samples cannot separate these powers".into(),
        ));
    }
    Ok(Estimate::new(value, magnitude::to_float(error)).with_evaluations(samples.len() as u64))
}
