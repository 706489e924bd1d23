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
/// the samples' own errors as the fit amplifies them. The fit is tested by leaving out the newest
/// samples. If the limit then drifts more slowly than the powers say, the error holds all the drift to come.
///
/// # Errors
/// [`Error::Invalid`] unless there are at least two powers, positive and in order, and three
/// finite samples with positive, rising n. [`Error::Misfit`] if the drift hardly dies out, as for ln n.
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
    let mut drifts = Vec::new();
    for (power, exponent) in powers[..order].iter().enumerate() {
        if power + 2 <= order {
            drifts.push(table.drift(power, exponent.to_f64()));
        }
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
    let misfit = drift_to_come(&drifts, powers[0].to_f64())?;
    let error = change(order).max(change(order - 1)) * 2.0 + table.inherited_error() + misfit;
    Ok(Estimate::new(value, error.to_float()).with_evaluations(samples.len() as u64))
}

/// How the limit moves from the third newest window of samples to the second, and on to the newest.
struct Drift {
    /// The later move.
    latest: Magnitude,
    /// The step in ln n that it took.
    step: f64,
    /// The power of n by which the moves shrink, and the one by which they should. The first is
    /// infinite if the later move is lost in the samples' errors, or turns back.
    observed: f64,
    expected: f64,
}

/// What a slow drift will still add. It counts if it outlasts the last three eliminations: at one, a
/// coefficient may be small by chance.
fn drift_to_come(drifts: &[Drift], first_power: f64) -> Result<Magnitude, Error> {
    /// A drift like 1/ln n has twice as much to come as the power of n that it looks like.
    const SAFETY: f64 = 4.0;
    let last = &drifts[drifts.len().saturating_sub(3)..];
    match last.last().filter(|_| last.iter().all(|drift| drift.observed < 0.75 * drift.expected)) {
        Some(drift) if drift.observed < first_power.min(1.0) / 4.0 => {
            Err(Error::Misfit { observed: drift.observed.max(0.0) })
        }
        Some(drift) => Ok(drift.latest * SAFETY / (drift.observed * drift.step)),
        None => Ok(Magnitude::ZERO),
    }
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

    /// The drift of the last three rows, whose leading correction is number `power`, n^−`exponent`.
    fn drift(&self, power: usize, exponent: f64) -> Drift {
        let rows = &self.rows[self.rows.len() - 3..];
        let moves =
            |of: &dyn Fn(&[Float]) -> Float| [1, 2].map(|k| of(&rows[k]) - of(&rows[k - 1]));
        let [earlier, later] = moves(&|row| self.limit_of(row));
        let [should_earlier, should_later] = moves(&|row| row[self.samples.len() + power].clone());
        let is_noise = Magnitude::of(&later) <= self.inherited_error() * 4.0;
        let ratio = if is_noise { 0.0 } else { (later.clone() / earlier).to_f64().max(0.0) };
        // The moves shrink like n^−p times the steps in ln n, which is all that is left at p = 0.
        let [a, b, c] = [3, 2, 1].map(|k| (self.samples[self.samples.len() - k].0 as f64).ln());
        let level = (c - b) / (b - a);
        let expected_ratio = (should_later / should_earlier).to_f64().abs();
        let observed = exponent * (ratio / level).ln() / (expected_ratio / level).ln();
        let is_telling = ratio > 0.0 && expected_ratio < level;
        let observed = if is_telling { observed } else { f64::INFINITY };
        Drift { latest: Magnitude::of(&later), step: c - b, observed, expected: exponent }
    }

    fn limit_of(&self, row: &[Float]) -> Float {
        row.iter()
            .zip(self.samples)
            .fold(Float::new(self.bits), |sum, (weight, (_, s))| sum + weight * &s.value)
    }

    /// The weights of the row with the newest samples, each with its sample.
    fn newest(&self) -> impl Iterator<Item = (&Float, &Estimate)> {
        self.rows[self.rows.len() - 1].iter().zip(self.samples.iter().map(|(_, s)| s))
    }

    fn limit(&self) -> Float {
        self.limit_of(&self.rows[self.rows.len() - 1])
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
