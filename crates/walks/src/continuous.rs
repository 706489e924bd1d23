//! Walks and exact bridges with continuous jumps that are not Gaussian.

use crate::mixture::Mixture;
use crate::streams::Generator;
use rand::RngExt;
use rand_distr::{Distribution, Exp1, Gamma};

pub enum Law {
    Exponential,
    Uniform,
    Mixture(Mixture),
}

/// A path, as its jumps.
pub struct Path {
    jumps: Vec<f64>,
    scratch: Vec<f64>,
    /// For a bridge, the jump that is taken as minus the sum of the others. Positions after it
    /// are summed from the end, so that a huge pair of jumps never has to cancel in floating point.
    pivot: usize,
}

fn normal(generator: &mut Generator) -> f64 {
    crate::normal::ZIGGURAT.sample(generator)
}

pub fn exponential(generator: &mut Generator) -> f64 {
    Exp1.sample(generator)
}

pub fn gamma(shape: f64, generator: &mut Generator) -> f64 {
    Gamma::new(shape, 1.0).map_or(f64::NAN, |law| law.sample(generator))
}

/// Fills `values` and gives their sum.
#[inline(always)]
fn fill(
    values: &mut [f64],
    generator: &mut Generator,
    draw: impl Fn(&mut Generator) -> f64,
) -> f64 {
    // A local copy stays in registers.
    let (mut own, mut sum) = (generator.clone(), 0.0);
    for value in values {
        *value = draw(&mut own);
        sum += *value;
    }
    *generator = own;
    sum
}

fn uniform(generator: &mut Generator) -> f64 {
    2.0 * generator.random::<f64>() - 1.0
}

impl Path {
    pub fn new(steps: usize) -> Self {
        Self { jumps: vec![0.0; steps], scratch: vec![0.0; steps], pivot: steps }
    }

    /// Draws a free walk, and gives its end point.
    pub fn free(&mut self, law: &Law, generator: &mut Generator) -> f64 {
        self.pivot = self.jumps.len();
        match law {
            Law::Exponential => {
                fill(&mut self.jumps, generator, |g| exponential(g) - exponential(g))
            }
            Law::Uniform => fill(&mut self.jumps, generator, uniform),
            Law::Mixture(mixture) => {
                fill(&mut self.jumps, generator, |g| mixture.deviation(g) * normal(g))
            }
        }
    }

    /// Construction (5.3), x(k) − (k/n) x(n), which is not a true bridge for these jumps.
    pub fn detrended(&mut self, law: &Law, generator: &mut Generator) {
        let drift = self.free(law, generator) / self.jumps.len() as f64;
        self.jumps.iter_mut().for_each(|jump| *jump -= drift);
        self.pivot = self.jumps.len().saturating_sub(1);
    }

    pub fn bridge(&mut self, law: &Law, generator: &mut Generator) {
        let n = self.jumps.len();
        self.pivot = n.saturating_sub(1);
        match law {
            _ if n < 2 => {}
            // Each jump is a rise less a fall, and the two totals agree.
            Law::Exponential => {
                let total = gamma((2 * n - 1) as f64, generator) / 2.0;
                let [up, down] = [&mut self.jumps, &mut self.scratch]
                    .map(|parts| total / fill(parts, generator, exponential));
                self.jumps
                    .iter_mut()
                    .zip(&self.scratch)
                    .for_each(|(rise, fall)| *rise = *rise * up - fall * down);
            }
            Law::Uniform => {
                while fill(&mut self.jumps[..n - 1], generator, uniform).abs() >= 1.0 {}
            }
            // Given their variances the jumps are Gaussian, and conditioning them is linear.
            Law::Mixture(mixture) => {
                let tilt = mixture.tilt(n, generator);
                let variance =
                    fill(&mut self.scratch, generator, |g| mixture.tilted_variance(tilt, g));
                self.jumps
                    .iter_mut()
                    .zip(&self.scratch)
                    .for_each(|(jump, w)| *jump = w.sqrt() * normal(generator));
                let drift = self.jumps.iter().sum::<f64>() / variance;
                self.jumps.iter_mut().zip(&self.scratch).for_each(|(jump, w)| *jump -= w * drift);
                self.pivot = (0..n)
                    .max_by(|&i, &j| self.scratch[i].total_cmp(&self.scratch[j]))
                    .unwrap_or(0);
            }
        }
    }

    /// Follows the depth below the maximum and not the position, in which a small jump after a
    /// huge one would be lost.
    pub fn record_times(&mut self, times: &mut Vec<u32>) {
        fn scan(jumps: &[f64], start: usize, mut record: impl FnMut(usize, f64)) {
            let mut height = 0.0;
            for (k, jump) in jumps.iter().enumerate() {
                height += jump;
                if height > 0.0 {
                    record(start + k + 1, height);
                    height = 0.0;
                }
            }
        }
        let (n, pivot, mut top) = (self.jumps.len(), self.pivot, 0.0);
        scan(&self.jumps[..pivot], 0, |time, increment| {
            times.push(time as u32);
            top += increment;
        });
        if pivot + 1 < n {
            let mut position = 0.0;
            for k in (pivot + 1..n).rev() {
                position -= self.jumps[k];
                self.scratch[k] = position;
            }
            let mut candidate =
                |time: usize, _| times.extend((self.scratch[time] > top).then_some(time as u32));
            candidate(pivot + 1, 0.0);
            scan(&self.jumps[pivot + 1..n - 1], pivot + 1, candidate);
        }
    }

    /// `path` has zeros at both ends, and a bridge leaves them.
    pub fn positions(&self, path: &mut [f64]) {
        (0..self.pivot).for_each(|k| path[k + 1] = path[k] + self.jumps[k]);
        (self.pivot + 1..self.jumps.len())
            .rev()
            .for_each(|k| path[k] = path[k + 1] - self.jumps[k]);
    }
}
