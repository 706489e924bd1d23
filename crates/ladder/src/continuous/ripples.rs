//! Bridges whose characteristic function oscillates, as that of jumps with a kink or two humps does.
//!
//! The grid of [`waves`](super::waves) is made even in q wherever p̂ ripples. If the ripples die slowly, each
//! jump gets a Gaussian blur of width ε, which cuts them off, and the results are extrapolated to ε = 0.

use super::characteristic::Characteristic;
use super::job::{Job, Wave};
use super::survey::Survey;
use super::waves::over_nodes;
use crate::converge::compare;
use crate::parallel::try_in_parallel;
use crate::rug::{Complex, Float};
use crate::{Error, Estimate, Progress, Result};
use std::f64::consts::{FRAC_PI_2, PI};

/// The error aimed for is exp(−this).
const GOAL: f64 = 36.0;

/// The nodes are placed to more bits than doubles have, as the kernel takes their differences.
const BITS: u32 = 96;

/// The widest blur, over the scale of p̂. It keeps the kinks of uniform jumps 12 widths apart.
const FIRST_BLUR: f64 = 0.16;

/// The blurs shrink by this factor, so many times. Extrapolation then magnifies rounding up to 3,000 times.
const BLUR_RATIO: f64 = 0.8;
const BLURS: usize = 10;

/// Ripples that die within this many times the scale of p̂ need no blur.
const SHORT: f64 = 300.0;

/// The most nodes of one grid. Its Hilbert transform is quadratic in them.
const MAX_NODES: f64 = 16_000.0;

/// A grid with equal steps in x = ln q + (Q/s) atan(q/Q): even in q from the scale s to about Q.
#[derive(Clone, Copy)]
struct Grid {
    scale: f64,
    /// p̂ is negligible from here on. Q is a little over half of it.
    reach: f64,
    left: f64,
    step: f64,
    blur: f64,
}

struct Node {
    /// q as the sum of two doubles.
    q: [f64; 2],
    /// dq, over the step.
    weight: f64,
    p: f64,
}

impl Grid {
    fn even(&self) -> f64 {
        0.6 * self.reach
    }

    /// The nodes from `left` to where the integrands are a plain power of q.
    fn nodes(&self) -> f64 {
        (self.reach.ln() + GOAL / 2.0 + self.even() / self.scale * FRAC_PI_2 - self.left)
            / self.step
    }

    fn node(&self, law: &Characteristic, index: f64) -> Result<Node> {
        let (even, x) = (self.even(), Float::with_val(BITS, self.step) * index + self.left);
        let slope = |q: f64| 1.0 + q / self.scale / (1.0 + (q / even).powi(2));
        let (mut low, mut high) = (-700.0f64, 700.0);
        for _ in 0..50 {
            let middle = low.midpoint(high);
            if x > middle + even / self.scale * (middle.exp() / even).atan() {
                low = middle
            } else {
                high = middle
            }
        }
        let mut log_q = Float::with_val(BITS, low);
        let excess = (log_q.clone().exp() / even).atan() * even / self.scale + &log_q - x;
        log_q -= excess / slope(low.exp());
        let q = log_q.clone().exp();
        let rough = q.to_f64();
        let damping = (q.clone() * self.blur).square() / -2i32;
        let p = if rough < self.reach { (law.at(log_q)? * damping.exp()).to_f64() } else { 0.0 };
        Ok(Node { q: [rough, (q - rough).to_f64()], weight: rough / slope(rough), p })
    }

    fn integrate(&self, law: &Characteristic, job: Job) -> Result<Vec<Float>> {
        let (count, most) = (self.nodes() as usize, job.most());
        // The kernel falls like q′/q to the left.
        let places = -(GOAL / self.step) as i32..count as i32;
        let between = try_in_parallel(places, |j| self.node(law, f64::from(j) + 0.5))?;
        let powers = |node: &Node| -> Vec<f64> {
            let all = std::iter::successors(Some(node.p), |power| Some(power * node.p));
            all.take(most).take_while(|power| power.abs() > 1e-19).collect()
        };
        let powers: Vec<_> = between.iter().map(powers).collect();
        let node = |k: usize| {
            let Node { q: [q, fine], weight, p } = self.node(law, k as f64)?;
            // Im kₙ(q) is the principal value of (q/π) ∫ p̂ⁿ(q′) dq′/(q² − q′²).
            let mut imaginary = vec![0.0; most];
            for (other, powers) in
                between.iter().zip(&powers).filter(|(_, powers)| !powers.is_empty())
            {
                let kernel =
                    other.weight / (((q - other.q[0]) + (fine - other.q[1])) * (q + other.q[0]));
                imaginary.iter_mut().zip(powers).for_each(|(sum, power)| *sum += kernel * power);
            }
            let above = |n: usize, all: &Complex| {
                Complex::with_val(
                    64,
                    (all.real().clone() >> 1u32, imaginary[n - 1] * q * self.step / PI),
                )
            };
            let tail = if k == 0 || k == count - 1 { -(-self.step).exp_m1() } else { 1.0 };
            let wave = Wave::<Vec<f64>>::new(Complex::with_val(64, p), &Float::new(2), most, above);
            Ok((wave, Float::with_val(64, weight / tail)))
        };
        over_nodes(count, job, &|_| {}, node)
    }
}

/// The values of `job`, to about ten digits.
pub fn estimates(
    law: &Characteristic,
    survey: &Survey,
    job: Job,
    progress: Progress,
) -> Result<Vec<Estimate>> {
    let (scale, own_reach) = survey.scale_and_reach(GOAL);
    let is_short = own_reach < SHORT * scale;
    let blur =
        |k: usize| if is_short { 0.0 } else { FIRST_BLUR / scale * BLUR_RATIO.powi(k as i32) };
    let grid = |k: usize, step: f64| {
        let reach = own_reach.min((2.0 * GOAL).sqrt() / blur(k));
        Grid { scale, reach, left: survey.left(GOAL), step, blur: blur(k) }
    };

    // The step is settled on the widest blur, whose grid is the shortest.
    let mut step = job.longest_step(GOAL).min(0.14);
    let mut coarse = grid(0, step).integrate(law, job)?;
    let first = loop {
        let fine = grid(0, 0.75 * step).integrate(law, job)?;
        let both = compare(&coarse, &fine);
        if both.iter().all(|x| x.error < 1e-13 * x.value.to_f64().max(1.0)) {
            break both;
        }
        (step, coarse) = (0.75 * step, fine);
        if grid(if is_short { 0 } else { BLURS - 1 }, step).nodes() > MAX_NODES {
            return both
                .iter()
                .all(|x| is_short && x.error < 1e-4 * x.value.to_f64().max(1.0))
                .then_some(both)
                .ok_or_else(|| {
                    Error::Inaccurate(
                        "the characteristic function has a kink, or too many waves for a grid"
                            .into(),
                    )
                });
        }
    };
    if is_short {
        return Ok(first);
    }
    let mut runs = vec![coarse];
    for k in 1..BLURS {
        progress(BLUR_RATIO.powi((BLURS - k) as i32));
        runs.push(grid(k, step).integrate(law, job)?);
    }
    let limit = |(k, first): (usize, &Estimate)| {
        without_blur(runs.iter().map(|run| run[k].clone()).collect(), &first.error)
    };
    Ok(first.iter().enumerate().map(limit).collect())
}

/// Richardson's extrapolation, to the order at which it changes least. Each value has about this `noise`.
fn without_blur(mut column: Vec<Float>, noise: &Float) -> Estimate {
    let mut noise = noise.clone() / 4u32 + column[0].clone().abs() * f64::EPSILON;
    let mut limits = vec![column[column.len() - 1].clone()];
    let mut candidates = Vec::new();
    for order in 1..column.len() {
        let ratio = BLUR_RATIO.powi(order as i32);
        column = column
            .windows(2)
            .map(|pair| (&pair[1] - pair[0].clone() * ratio) / (1.0 - ratio))
            .collect();
        noise *= (1.0 + ratio) / (1.0 - ratio);
        limits.push(column[column.len() - 1].clone());
        if let [.., a, b, c] = &limits[..] {
            // One change may be small by chance.
            let changes = (c.clone() - b).abs() * 2u32 + (b.clone() - a).abs() / 4u32;
            candidates.push(Estimate::new(c.clone(), changes + &noise));
        }
    }
    candidates
        .into_iter()
        .min_by(|a, b| a.error.total_cmp(&b.error))
        .expect("there are more than two blurs")
}
