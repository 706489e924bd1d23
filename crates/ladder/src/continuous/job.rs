//! The sums over ages that each statistic needs, at one wave number.

use super::rows::{Arithmetic, Pair};
use crate::Wanted;
use crate::renewal::{Renewal, Row};
use crate::rug::{Complex, Float};
use crate::wanted::Statistic;
use std::cmp::Ordering;
use std::ops::RangeInclusive;

/// What to compute.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub wanted: Wanted,
    /// Each is at least 2. A law has only one.
    pub steps: &'a [usize],
    /// The sign of the end point.
    pub end: Ordering,
}

impl<'a> Job<'a> {
    /// The means of the paper's bridges.
    pub fn means(steps: &'a [usize]) -> Self {
        Self { wanted: Statistic::Means.into(), steps, end: Ordering::Equal }
    }

    pub fn most(&self) -> usize {
        self.steps.iter().copied().max().unwrap_or(2)
    }

    pub fn least(&self) -> usize {
        self.steps.iter().copied().min().unwrap_or(2)
    }

    /// The values of a law that can occur. Only a bridge that rises must have a second record, or may end on one.
    pub fn support(&self) -> RangeInclusive<usize> {
        let (n, rises) = (self.most(), usize::from(self.end.is_gt()));
        match self.wanted.statistic {
            Statistic::Means => 0..=2,
            Statistic::Records => 1 + rises..=n + rises,
            Statistic::LongestAge => usize::from(self.wanted.rank == 1)..=self.wanted.longest(n),
            Statistic::LastAge => 1 - rises..=n - rises,
            Statistic::RecordRate => 0..=n - 1 + rises,
        }
    }

    /// For a fixed m the integrand oscillates like exp(imq − mq²/2), with weight exp(−m²/4n). The
    /// worst m leaves an error whose logarithm is −(ω⁴/n)^(1/3), up to a factor, at frequency ω.
    pub fn longest_step(&self, goal: f64) -> f64 {
        /// The factor. The Gaussian law at n = 150 has all its digits from 1.7 on, and loses some at 1.5.
        const MARGIN: f64 = 1.7;
        if self.wanted.statistic != Statistic::Records {
            return f64::INFINITY;
        }
        std::f64::consts::TAU / (MARGIN * (self.most() as f64 * goal.powi(3)).sqrt().sqrt())
    }

    /// For each n, the real parts of its sums and then of the sum over all paths.
    pub fn integrands<R: Arithmetic>(&self, wave: &Wave<R>) -> Vec<Vec<Float>> {
        let (n, support) = (self.most(), self.support());
        let mut sums = match self.wanted.statistic {
            Statistic::Means => wave.means(self),
            Statistic::Records => vec![wave.record_law(n, support)],
            Statistic::LongestAge => vec![wave.ranked_age_law(n, self.wanted.rank, support)],
            Statistic::LastAge => vec![support.map(|age| wave.last_age(n, age)).collect()],
            Statistic::RecordRate => vec![support.map(|time| wave.record_rate(n, time)).collect()],
        };
        for (sums, &n) in sums.iter_mut().zip(self.steps) {
            sums.push(wave.any[n].real().clone());
        }
        sums
    }

    /// A bridge to 0 has one record with probability 1/n, and that density jumps at the end point. The
    /// Fourier integral gives half of it, and counts the other half as a record at step n.
    pub fn mend_jump(&self, values: &mut [Float], n: usize) {
        let half = Float::with_val(values[0].prec(), 2 * n as u32).recip();
        match (self.wanted.statistic, values) {
            _ if self.end.is_ne() => {}
            (Statistic::Means, [records, last_longest, ..]) => {
                *records -= &half;
                if self.wanted.rank == 1 {
                    *last_longest += half;
                }
            }
            (Statistic::Records, [one_record, two_records, ..]) => {
                *one_record += &half;
                *two_records -= half;
            }
            (Statistic::LastAge, [.., whole_walk]) => *whole_walk += half,
            _ => {}
        }
    }
}

/// The weights of ages at one wave number q. The last piece carries the phase of the quadrature's weight.
pub struct Wave<R> {
    renewal: Renewal<Pair<R>>,
    /// p̂(q).
    p: Complex,
    /// All paths of each length: p̂ⁿ, with that phase.
    any: Vec<Complex>,
}

impl<R: Arithmetic> Wave<R> {
    /// f and g by the Spitzer-Baxter identity, where `above(n, p̂ⁿ)` is kₙ. The `angle` is 0 if p̂ is real.
    pub fn new(
        p: Complex,
        angle: &Float,
        most: usize,
        above: impl Fn(usize, &Complex) -> Complex,
    ) -> Self {
        let bits = p.prec().0;
        let powers = |first: Complex| {
            std::iter::successors(Some(first), |x| Some(x.clone() * &p)).take(most + 1)
        };
        let all: Vec<_> = powers(Complex::with_val(bits, 1)).collect();
        let k: Vec<_> = (1..=most).map(|n| above(n, &all[n])).collect();
        let exp_of_sum = |first: Complex, term: &dyn Fn(usize) -> Complex| {
            R::exp(
                (0..most + 1).map(|n| if n == 0 { first.clone() } else { term(n) / n as u32 }),
                bits,
            )
        };
        let record_at = exp_of_sum(Complex::new(bits), &|n| k[n - 1].clone());
        let one_less_f = exp_of_sum(Complex::new(bits), &|n| -k[n - 1].clone());
        let first_passage = record_at.window(0..1).sum(&one_less_f.negated(), 0);
        let (last_piece, any) = if p.imag().is_zero() && angle.is_zero() {
            (Pair(record_at.0.clone(), record_at.1.clone().negated()), all)
        } else {
            let turn = Complex::with_val(bits, (0, angle));
            (
                exp_of_sum(turn.clone(), &|n| all[n].clone() - &k[n - 1]),
                powers(turn.exp()).collect(),
            )
        };
        Self { renewal: Renewal { first_passage, last_piece, record_at }, p, any }
    }

    fn zero(&self) -> Float {
        Float::new(self.p.prec().0)
    }

    fn real(&self, row: &Pair<R>, k: usize) -> Float {
        row.0.float(k, self.p.prec().0)
    }

    fn complex(&self, row: &Pair<R>, k: usize) -> Complex {
        (self.real(row, k), row.1.float(k, self.p.prec().0)).into()
    }

    fn record_law(&self, n: usize, records: RangeInclusive<usize>) -> Vec<Float> {
        let rows = self.renewal.by_records(n).take(*records.end()).skip(records.start() - 1);
        rows.map(|row| self.real(&row, 0)).collect()
    }

    /// A record at step `time`, and then any steps.
    fn record_rate(&self, n: usize, time: usize) -> Float {
        (self.complex(&self.renewal.record_at, time) * &self.any[n - time]).into_real_imag().0
    }

    fn last_age(&self, n: usize, age: usize) -> Float {
        let Renewal { record_at, last_piece, .. } = &self.renewal;
        (self.complex(record_at, n - age) * self.complex(last_piece, age)).into_real_imag().0
    }

    fn ranked_age_law(&self, n: usize, rank: usize, ages: RangeInclusive<usize>) -> Vec<Float> {
        let at_most = |cap| self.real(&self.renewal.capped(cap, rank, n..n + 1).at_most, 0);
        let cdf: Vec<_> = [self.zero()].into_iter().chain(ages.map(at_most)).collect();
        cdf.windows(2).map(|pair| pair[1].clone() - &pair[0]).collect()
    }

    /// The sum of the record rates, for each n up to `most`, by Horner's rule in p̂.
    fn mean_records(&self, most: usize) -> Vec<Float> {
        let mut sum = Complex::new(self.p.prec());
        let mut sums = Vec::new();
        for time in 0..=most {
            sum *= &self.p;
            sum += self.complex(&self.renewal.record_at, time);
            sums.push((sum.clone() * &self.any[0]).into_real_imag().0);
        }
        sums
    }

    /// ⟨R⟩, Q = Σ_ℓ Pr(the last age is ℓ and has the rank) and the mean Σ_ℓ Pr(the ranked age exceeds ℓ), for each n.
    fn means(&self, job: &Job) -> Vec<Vec<Float>> {
        let (least, most, rank) = (job.least(), job.most(), job.wanted.rank);
        let mut last_longest = vec![self.zero(); job.steps.len()];
        let mut at_most = last_longest.clone();
        for cap in usize::from(rank == 1)..=job.wanted.longest(most) {
            let first = (cap * rank).max(least);
            let capped = self.renewal.capped(cap, rank, first..most + 1);
            for (i, &n) in job.steps.iter().enumerate().filter(|(_, n)| **n >= first) {
                if cap > 0 || job.end.is_gt() {
                    last_longest[i] += self.real(&capped.last_is_cap, n - first);
                }
                if cap < job.wanted.longest(n) {
                    at_most[i] += self.real(&capped.at_most, n - first);
                }
            }
        }
        let records = self.mean_records(most);
        let row = |(i, &n): (usize, &usize)| {
            let ranked = self.any[n].real().clone() * job.wanted.longest(n) as u32 - &at_most[i];
            vec![records[n].clone(), last_longest[i].clone(), ranked]
        };
        job.steps.iter().enumerate().map(row).collect()
    }
}
