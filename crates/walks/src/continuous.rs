//! Walks and exact bridges whose jumps are kept as doubles: all but the lattice and the Gaussian ones.

use crate::mixture::Mixture;
use crate::streams::Generator;
use crate::variates::{exponential, gamma, normal, uniform};
use crate::weighted::Weighted;
use recwalk_precision::stop::checkpoint;

pub enum Law {
    Exponential,
    Uniform,
    /// With the end of its bridges.
    Discrete(Weighted, f64),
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

/// Fills `values` and gives their sum.
#[inline(always)]
fn fill(
    values: &mut [f64],
    generator: &mut Generator,
    draw: impl Fn(&mut Generator) -> f64,
) -> f64 {
    // A local copy stays in registers.
    let mut own = generator.clone();
    let mut sum = 0.0;
    for value in values {
        *value = draw(&mut own);
        sum += *value;
    }
    *generator = own;
    sum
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
            Law::Discrete(weights, _) => fill(&mut self.jumps, generator, |g| weights.jump(g)),
            Law::Mixture(mixture) => {
                fill(&mut self.jumps, generator, |g| mixture.deviation(g) * normal(g))
            }
        }
    }

    /// Adds `drift` to every jump of a free walk.
    pub fn tilt(&mut self, drift: f64) {
        if drift != 0.0 {
            self.jumps.iter_mut().for_each(|jump| *jump += drift);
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
            Law::Discrete(weights, end) if n > 0 => self.integer_bridge(weights, *end, generator),
            Law::Discrete(..) => {}
            _ if n < 2 => {}
            Law::Exponential => self.exponential_bridge(generator),
            Law::Uniform => {
                while fill(&mut self.jumps[..n - 1], generator, uniform).abs() >= 1.0 {
                    checkpoint();
                }
            }
            Law::Mixture(mixture) => self.mixture_bridge(mixture, generator),
        }
    }

    /// All jumps but the last are drawn, until that one is accepted. Their sums are exact, so there is no pivot.
    fn integer_bridge(&mut self, weights: &Weighted, end: f64, generator: &mut Generator) {
        self.pivot = self.jumps.len();
        let Some((last, others)) = self.jumps.split_last_mut() else { return };
        loop {
            *last = end - fill(others, generator, |g| weights.jump(g));
            if others.is_empty() || weights.accepts(*last, generator) {
                return;
            }
            checkpoint();
        }
    }

    /// Each jump is a rise less a fall, and the two totals agree.
    fn exponential_bridge(&mut self, generator: &mut Generator) {
        let total = gamma((2 * self.jumps.len() - 1) as f64, generator) / 2.0;
        let up = total / fill(&mut self.jumps, generator, exponential);
        let down = total / fill(&mut self.scratch, generator, exponential);
        for (rise, fall) in self.jumps.iter_mut().zip(&self.scratch) {
            *rise = *rise * up - fall * down;
        }
    }

    /// Given their variances the jumps are Gaussian, and conditioning them is linear.
    fn mixture_bridge(&mut self, mixture: &Mixture, generator: &mut Generator) {
        let Self { jumps, scratch: variances, pivot } = self;
        let tilt = mixture.tilt(jumps.len(), generator);
        let total = fill(variances, generator, |g| mixture.tilted_variance(tilt, g));
        for (jump, variance) in jumps.iter_mut().zip(&*variances) {
            *jump = variance.sqrt() * normal(generator);
        }
        let drift = jumps.iter().sum::<f64>() / total;
        for (jump, variance) in jumps.iter_mut().zip(&*variances) {
            *jump -= variance * drift;
        }
        *pivot =
            (0..jumps.len()).max_by(|&i, &j| variances[i].total_cmp(&variances[j])).unwrap_or(0);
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
        let n = self.jumps.len();
        let pivot = self.pivot;
        let mut top = 0.0;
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
