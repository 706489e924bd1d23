//! Richardson extrapolation.

use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate};
use recwalk_precision::Magnitude;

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

    let mut table = Table::new(samples, &powers[..order]);
    let mut limits = vec![table.limit()];
    for power in 0..order {
        table.eliminate(power);
        limits.push(table.limit());
    }

    let value = limits[order].clone();
    if !value.is_finite() {
        return Err(Error::Invalid(
            "a sample is not finite, or the samples cannot separate these powers".into(),
        ));
    }
    let change = |k: usize| Magnitude::of(&(limits[k].clone() - &limits[k - 1]));
    let error = change(order).max(change(order - 1)) * 2.0 + table.inherited_error();
    Ok(Estimate::new(value, error.to_float()).with_evaluations(samples.len() as u64))
}

/// Combinations of neighbouring samples from which the corrections are removed one by one.
struct Table<'a> {
    samples: &'a [(u64, Estimate)],
    bits: u32,
    /// Each row has a weight for each sample, and then what it leaves of each correction.
    rows: Vec<Vec<Float>>,
}

impl<'a> Table<'a> {
    fn new(samples: &'a [(u64, Estimate)], powers: &[Rational]) -> Self {
        /// An elimination cancels as many bits as neighbouring n share, at most 32 below n = 2³².
        const BITS_PER_POWER: u32 = 32;
        let precision = samples.iter().map(|(_, s)| s.value.prec()).max().unwrap_or(53);
        let bits = precision + BITS_PER_POWER * powers.len() as u32;
        let row = |i: usize| {
            let n = Float::with_val(bits, samples[i].0);
            let weights = (0..samples.len()).map(|j| Float::with_val(bits, u32::from(i == j)));
            weights.chain((0..powers.len()).map(|k| correction(&n, powers, k))).collect()
        };
        Self { samples, bits, rows: (0..samples.len()).map(row).collect() }
    }

    fn eliminate(&mut self, power: usize) {
        let column = self.samples.len() + power;
        let combine = |pair: &[Vec<Float>]| {
            let share = pair[1][column].clone() / (pair[0][column].clone() - &pair[1][column]);
            pair[1].iter().zip(&pair[0]).map(|(b, a)| (b.clone() - a) * &share + b).collect()
        };
        self.rows = self.rows.windows(2).map(combine).collect();
    }

    /// The weights of the row with the newest samples, each with its sample.
    fn newest(&self) -> impl Iterator<Item = (&Float, &Estimate)> {
        self.rows[self.rows.len() - 1].iter().zip(self.samples.iter().map(|(_, s)| s))
    }

    fn limit(&self) -> Float {
        self.newest().fold(Float::new(self.bits), |sum, (weight, s)| sum + weight * &s.value)
    }

    fn inherited_error(&self) -> Magnitude {
        self.newest().map(|(weight, s)| Magnitude::of(weight) * Magnitude::of(&s.error)).sum()
    }
}

/// n^−pₖ, times ln n for each earlier power that equals pₖ.
fn correction(n: &Float, powers: &[Rational], k: usize) -> Float {
    let logarithms = powers[..k].iter().filter(|&p| *p == powers[k]).count() as u32;
    n.clone().ln().pow(logarithms) * n.clone().pow(-Float::with_val(n.prec(), &powers[k]))
}
