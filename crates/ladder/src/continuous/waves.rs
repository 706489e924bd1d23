//! The integral over the wave number q of renewal sums with complex weights.
//!
//! By the Spitzer-Baxter identity, with kₙ(q) = E[exp(iqSₙ); Sₙ > 0],
//!
//! ```text
//! 1 − Σ f_ℓ z^ℓ = exp(−Σ kₙ zⁿ/n),      Σ gₐ zᵃ = exp(Σ conj(kₙ) zⁿ/n),
//! Pr(ℓ₁, …, ℓₘ₋₁, a) = ∫ Re[f_ℓ₁ ⋯ f_ℓₘ₋₁ gₐ] dq / ∫ p̂ⁿ dq.
//! ```

use super::characteristic::{Characteristic, Survey};
use super::rows::{Arithmetic, Pair};
use crate::hilbert::Hilbert;
use crate::meter::Meter;
use crate::renewal::{Renewal, Row};
use crate::rug::{Complex, Float, ops::Pow};
use crate::{Progress, Result, converge};
use rayon::prelude::*;
use recwalk_precision::Value;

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
    /// worst m leaves an error whose logarithm is −(ω⁴/n)^(1/3), up to a measured factor, at frequency ω.
    fn longest_step(&self, goal: f64) -> f64 {
        match *self {
            Self::RecordLaw(n) => {
                std::f64::consts::TAU / (1.7 * (n as f64 * goal.powi(3)).sqrt().sqrt())
            }
            _ => f64::INFINITY,
        }
    }

    /// For each n, the real parts of its sums and then p̂ⁿ, which is the sum over all paths.
    fn integrands<R: Arithmetic>(&self, renewal: &Renewal<Pair<R>>, p: &Float) -> Vec<Vec<Float>> {
        let real = |row: &Pair<R>, k: usize| row.0.float(k, p.prec());
        let power = |n: usize| p.clone().pow(n as u32);
        let mut sums: Vec<Vec<Float>> = match *self {
            Self::RecordLaw(n) => {
                vec![renewal.by_records(n).take(n).map(|row| real(&row, 0)).collect()]
            }
            Self::Rates(n) => {
                vec![(0..n).map(|k| real(&renewal.record_at, k) * power(n - k)).collect()]
            }
            Self::LongestLaw(n) => {
                let mut below = Float::new(p.prec());
                let at_most = (1..=n).map(|cap| real(&renewal.capped(cap, n..n + 1).at_most, 0));
                vec![at_most.map(|cdf| cdf.clone() - std::mem::replace(&mut below, cdf)).collect()]
            }
            Self::Means(steps) => {
                let (least, most) = (steps.iter().copied().min().unwrap_or(2), self.most());
                let mut totals = vec![vec![Float::new(p.prec()); 2]; steps.len()];
                for cap in 1..=most {
                    let first = cap.max(least);
                    let capped = renewal.capped(cap, first..most + 1);
                    for (total, &n) in totals.iter_mut().zip(steps).filter(|(_, n)| **n >= cap) {
                        total[0] += real(&capped.last_is_cap, n - first);
                        total[1] += real(&capped.at_most, n - first);
                    }
                }
                let mut sum = Float::new(p.prec());
                let records: Vec<_> = (0..=most)
                    .map(|k| (sum *= p, sum += real(&renewal.record_at, k), sum.clone()).2)
                    .collect();
                let row = |(total, &n): (Vec<Float>, &usize)| {
                    vec![
                        records[n].clone(),
                        total[0].clone(),
                        power(n) * (n as u32 + 1) - &total[1],
                    ]
                };
                totals.into_iter().zip(steps).map(row).collect()
            }
        };
        sums.iter_mut().zip(self.steps()).for_each(|(sums, &n)| sums.push(power(n)));
        sums
    }

    /// The bridge with one record has probability 1/n, and its density jumps at the end point. The
    /// Fourier integral gives half of it, and counts the other half as a record at step n.
    fn mend_jump(&self, values: &mut [Float], n: usize) {
        let half = Float::with_val(values[0].prec(), 2 * n as u32).recip();
        match self {
            Self::Means(_) => {
                (values[0], values[1]) = (values[0].clone() - &half, half.clone() + &values[1])
            }
            Self::RecordLaw(_) => {
                (values[0], values[1]) = (half.clone() + &values[0], values[1].clone() - &half)
            }
            Self::LongestLaw(_) | Self::Rates(_) => {}
        }
    }
}

/// The values of `job`, with an error near exp(−`goal`).
pub fn integrate<R: Arithmetic>(
    law: &Characteristic,
    survey: &Survey,
    job: Job,
    goal: f64,
    progress: Progress,
) -> Result<Vec<Float>> {
    let (most, (step, [left, right])) = (job.most(), survey.grid(goal));
    let step = step.min(job.longest_step(goal));
    // Far to the right the weight q is large, and the sums are as small.
    let excess = right - survey.scales[0];
    let (bits, nodes) = (converge::bits(goal + excess), ((right - left) / step) as usize + 2);
    let step = Float::with_val(bits, step);
    let log_q = |node: f64| step.clone() * node + left;

    let hilbert = Hilbert::new(&step, goal + excess + 3.0);
    let between = (0..nodes + 2 * hilbert.reach - 1)
        .into_par_iter()
        .map(|j| law.at(log_q(j as f64 - hilbert.reach as f64 + 0.5)));
    let between = between.collect::<Result<Vec<_>>>()?;
    let imaginary_parts = |n: usize| {
        let negligible = |x: &Float| x.get_exp().is_none_or(|exponent| exponent < -(bits as i32));
        let powers = between.iter().map(|p| {
            Some(p.clone().pow(n as u32))
                .filter(|x| !negligible(x))
                .unwrap_or_else(|| Float::new(bits))
        });
        hilbert.apply(powers.collect())
    };
    let imaginary: Vec<_> = (1..=most).into_par_iter().map(imaginary_parts).collect();

    let meter = Meter::new(nodes as u64, progress);
    let node = |i: usize| {
        let p = law.at(log_q(i as f64))?;
        let exp = |sign: i32| {
            let term = |n: usize| match n {
                0 => Complex::new(bits),
                _ => {
                    Complex::from((p.clone().pow(n as u32) >> 1u32, imaginary[n - 1][i].clone()))
                        / (sign * n as i32)
                }
            };
            R::exp((0..most + 1).map(term), bits)
        };
        let record_at = exp(1);
        let last_piece = Pair(record_at.0.clone(), record_at.1.clone().negated());
        let first_passage = record_at.window(0..1).sum(&exp(-1).negated(), 0);
        let integrands = job.integrands(&Renewal { first_passage, last_piece, record_at }, &p);
        meter.advance(1);
        // Past either end the terms fall geometrically, like q and like 1/q.
        let weight = log_q(i as f64).exp()
            / if i == 0 || i == nodes - 1 {
                -(-step.clone()).exp_m1()
            } else {
                Float::with_val(2, 1)
            };
        Ok(integrands.scaled(&weight))
    };
    let terms = (0..nodes).into_par_iter().with_max_len(1).map(node).collect::<Result<Vec<_>>>()?;
    let mut sums = terms[0].clone();
    terms[1..].iter().for_each(|term| sums.accumulate(term));

    let normalise = |(mut sums, &n): (Vec<Float>, &usize)| {
        let total = sums.pop().unwrap_or_else(|| Float::new(bits));
        sums.iter_mut().for_each(|sum| *sum /= &total);
        job.mend_jump(&mut sums, n);
        sums
    };
    Ok(sums.into_iter().zip(job.steps()).flat_map(normalise).collect())
}
