//! The sums over ages that each statistic needs, at one wave number.

use super::rows::{Arithmetic, Pair};
use crate::renewal::Renewal;
use crate::rug::{Float, ops::Pow};

/// What to compute. Every number of steps is at least 2.
#[derive(Clone, Copy)]
pub enum Job<'a> {
    /// ⟨R⟩, Q and ⟨ℓ_max⟩ for each n.
    Means(&'a [usize]),
    /// For m from 1 to n.
    RecordLaw(usize),
    /// For ℓ from 1 to n.
    LongestLaw(usize),
    /// For k from 0 to n − 1.
    Rates(usize),
}

impl Job<'_> {
    pub fn steps(&self) -> &[usize] {
        match self {
            Self::Means(steps) => steps,
            Self::RecordLaw(n) | Self::LongestLaw(n) | Self::Rates(n) => std::slice::from_ref(n),
        }
    }

    pub fn most(&self) -> usize {
        self.steps().iter().copied().max().unwrap_or(2)
    }

    /// For a fixed m the integrand oscillates like exp(imq − mq²/2), with weight exp(−m²/4n). The
    /// worst m leaves an error whose logarithm is −(ω⁴/n)^(1/3), up to a factor, at frequency ω.
    pub fn longest_step(&self, goal: f64) -> f64 {
        /// The factor. The Gaussian law at n = 150 has all its digits from 1.7 on, and loses some at 1.5.
        const MARGIN: f64 = 1.7;
        match *self {
            Self::RecordLaw(n) => {
                std::f64::consts::TAU / (MARGIN * (n as f64 * goal.powi(3)).sqrt().sqrt())
            }
            _ => f64::INFINITY,
        }
    }

    /// For each n, the real parts of its sums and then p̂ⁿ, which is the sum over all paths.
    pub fn integrands<R: Arithmetic>(&self, wave: &Wave<R>) -> Vec<Vec<Float>> {
        let mut sums = match *self {
            Self::RecordLaw(n) => vec![wave.record_law(n)],
            Self::Rates(n) => vec![wave.record_rates(n)],
            Self::LongestLaw(n) => vec![wave.longest_age_law(n)],
            Self::Means(steps) => wave.means(steps, self.most()),
        };
        for (sums, &n) in sums.iter_mut().zip(self.steps()) {
            sums.push(wave.all_paths(n));
        }
        sums
    }

    /// The bridge with one record has probability 1/n, and its density jumps at the end point. The
    /// Fourier integral gives half of it, and counts the other half as a record at step n.
    pub fn mend_jump(&self, values: &mut [Float], n: usize) {
        let half = Float::with_val(values[0].prec(), 2 * n as u32).recip();
        match (self, values) {
            (Self::Means(_), [records, last_longest, ..]) => {
                *records -= &half;
                *last_longest += half;
            }
            (Self::RecordLaw(_), [one_record, two_records, ..]) => {
                *one_record += &half;
                *two_records -= half;
            }
            _ => {}
        }
    }
}

/// The weights of ages at one wave number q.
pub struct Wave<R> {
    pub renewal: Renewal<Pair<R>>,
    /// p̂(q).
    pub p: Float,
}

impl<R: Arithmetic> Wave<R> {
    fn zero(&self) -> Float {
        Float::new(self.p.prec())
    }

    fn real(&self, row: &Pair<R>, k: usize) -> Float {
        row.0.float(k, self.p.prec())
    }

    fn all_paths(&self, n: usize) -> Float {
        self.p.clone().pow(n as u32)
    }

    fn record_law(&self, n: usize) -> Vec<Float> {
        self.renewal.by_records(n).take(n).map(|row| self.real(&row, 0)).collect()
    }

    /// A record at step k, and then any n − k steps.
    fn record_rates(&self, n: usize) -> Vec<Float> {
        (0..n).map(|k| self.real(&self.renewal.record_at, k) * self.all_paths(n - k)).collect()
    }

    fn longest_age_law(&self, n: usize) -> Vec<Float> {
        let at_most = |cap| self.real(&self.renewal.capped(cap, n..n + 1).at_most, 0);
        let cdf: Vec<_> = [self.zero()].into_iter().chain((1..=n).map(at_most)).collect();
        cdf.windows(2).map(|pair| pair[1].clone() - &pair[0]).collect()
    }

    /// The sum of the record rates, for each n up to `most`, by Horner's rule in p̂.
    fn mean_records(&self, most: usize) -> Vec<Float> {
        let mut sum = self.zero();
        let mut sums = Vec::new();
        for k in 0..=most {
            sum *= &self.p;
            sum += self.real(&self.renewal.record_at, k);
            sums.push(sum.clone());
        }
        sums
    }

    /// ⟨R⟩, Q = Σ_ℓ Pr(a = ℓ_max = ℓ) and ⟨ℓ_max⟩ = n + 1 − Σ_ℓ Pr(ℓ_max ≤ ℓ), for each n.
    fn means(&self, steps: &[usize], most: usize) -> Vec<Vec<Float>> {
        let least = steps.iter().copied().min().unwrap_or(most);
        let mut last_longest = vec![self.zero(); steps.len()];
        let mut at_most = last_longest.clone();
        for cap in 1..=most {
            let first = cap.max(least);
            let capped = self.renewal.capped(cap, first..most + 1);
            for (i, &n) in steps.iter().enumerate().filter(|(_, n)| **n >= cap) {
                last_longest[i] += self.real(&capped.last_is_cap, n - first);
                at_most[i] += self.real(&capped.at_most, n - first);
            }
        }
        let records = self.mean_records(most);
        let row = |(i, &n): (usize, &usize)| {
            let longest = self.all_paths(n) * (n as u32 + 1) - &at_most[i];
            vec![records[n].clone(), last_longest[i].clone(), longest]
        };
        steps.iter().enumerate().map(row).collect()
    }
}
