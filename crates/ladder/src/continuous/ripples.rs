//! Bridges whose characteristic function oscillates, as that of jumps with a kink or two humps does.
//!
//! The grid of [`waves`](super::waves) is made even in q wherever p̂ ripples. If the ripples die slowly, each
//! jump gets a Gaussian blur of width ε, which cuts them off, and the results are extrapolated to ε = 0.
//!
//! That needs two things. The blur must be narrower than the finest feature of the density: humps that it
//! swamps all look Gaussian, and the results settle on the wrong limit. And the bridge must exist without it:
//! otherwise ∫ p̂ⁿ dq, which divides every result, cancels to rounding noise as ε falls.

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

/// The widest blur, over the finest feature of the density. It keeps the kinks of uniform jumps 12 widths apart.
const FIRST_BLUR: f64 = 0.16;

/// The blurs shrink by this factor, so many times. Extrapolation then magnifies rounding up to 3,000 times.
const BLUR_RATIO: f64 = 0.8;
const BLURS: usize = 10;

/// Ripples that die within this many times the scale of p̂ need no blur.
const SHORT: f64 = 300.0;

/// The longest step in x, at which a bell has all the digits of a double.
const FIRST_STEP: f64 = 0.14;

/// The most nodes of a grid on which the step is sought, and of the narrowest blur. The Hilbert transform is
/// quadratic in them: about a second, and half a minute for all the blurs.
const MAX_NODES: f64 = 16_000.0;
const MAX_BLURRED_NODES: f64 = 64_000.0;

/// The most by which ∫ p̂ⁿ dq may cancel. It leaves ten digits of a double.
const MAX_CANCELLATION: f64 = 1e6;

/// The values on one grid.
struct Run {
    values: Vec<Float>,
    /// ∫ |p̂|ⁿ dq / ∫ p̂ⁿ dq, for each n.
    cancellations: Vec<f64>,
}

fn no_bridge(steps: usize) -> Error {
    Error::Invalid(format!(
        "no bridge of {steps} such jumps exists, or it is too rare to compute: the density of their sum at 0 is 0, or nearly so"
    ))
}

fn too_many_waves() -> Error {
    Error::Inaccurate(
        "the characteristic function has a kink, or too many waves for a grid, as when the density has narrow humps far apart".into(),
    )
}

fn cancellation(nodes: &[Node], steps: usize) -> Result<f64> {
    let terms = nodes.iter().map(|node| node.weight * node.p.powi(steps as i32));
    let (sum, size) = (terms.clone().sum::<f64>(), terms.map(f64::abs).sum::<f64>());
    if size < MAX_CANCELLATION * sum { Ok(size / sum) } else { Err(no_bridge(steps)) }
}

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

    /// The nodes half-way between those of the rule. The kernel falls like q′/q to the left.
    fn between(&self, law: &Characteristic) -> Result<Vec<Node>> {
        let places = -(GOAL / self.step) as i32..self.nodes() as i32;
        try_in_parallel(places, |j| self.node(law, f64::from(j) + 0.5))
    }

    fn integrate(&self, law: &Characteristic, job: Job) -> Result<Run> {
        let (count, most) = (self.nodes() as usize, job.most());
        let between = self.between(law)?;
        let cancellations =
            job.steps.iter().map(|&n| cancellation(&between, n)).collect::<Result<_>>()?;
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
        Ok(Run { values: over_nodes(count, job, &|_| {}, node)?, cancellations })
    }
}

/// The grids for one law, from the widest blur to the narrowest. A law that needs no blur has one.
fn grids(survey: &Survey, step: f64) -> Vec<Grid> {
    let (scale, own_reach) = survey.scale_and_reach(GOAL);
    let widest = FIRST_BLUR / scale.max(survey.last_bend());
    // A finer grid also reaches further, so that the gap between two shows the error of the cut.
    let left = survey.left_of_first_crest(GOAL) - (FIRST_STEP / step).ln();
    let grid = |blur: f64| {
        let reach = own_reach.min((2.0 * GOAL).sqrt() / blur);
        Grid { scale, reach, left, step, blur }
    };
    // A blur is of use only if it cuts the ripples off.
    if own_reach < SHORT * scale || grid(widest).reach == own_reach {
        return vec![grid(0.0)];
    }
    (0..BLURS).map(|k| grid(widest * BLUR_RATIO.powi(k as i32))).collect()
}

/// Why the `grids` are too long. A bridge that does not exist shows on the widest, in time linear in its nodes.
fn refusal(law: &Characteristic, grids: &[Grid], job: Job) -> Result<Error> {
    /// That is a second or so.
    const MAX_LINEAR_NODES: f64 = 100_000.0;
    if grids[0].nodes() <= MAX_LINEAR_NODES {
        let nodes = grids[0].between(law)?;
        job.steps.iter().try_for_each(|&n| cancellation(&nodes, n).map(drop))?;
    }
    Ok(too_many_waves())
}

/// The step, settled on the widest blur, whose grid is the shortest; the run at that step, and its errors.
fn settled_step(
    law: &Characteristic,
    survey: &Survey,
    job: Job,
) -> Result<(f64, Run, Vec<Estimate>)> {
    /// Each step is this share of the one before.
    const FINER: f64 = 0.75;
    /// Two grids have settled within the first. Within the second they may serve, with no blur, if no finer one fits.
    const SETTLED: f64 = 1e-13;
    const USABLE: f64 = 1e-4;
    let agree = |both: &[Estimate], within: f64| {
        both.iter().all(|x| x.error < within * x.value.to_f64().max(1.0))
    };
    let fits = |step| {
        let grids = grids(survey, step);
        grids[0].nodes() <= MAX_NODES && grids[grids.len() - 1].nodes() <= MAX_BLURRED_NODES
    };
    let mut step = job.longest_step(GOAL).min(FIRST_STEP);
    if !fits(step) {
        return Err(refusal(law, &grids(survey, step), job)?);
    }
    let mut coarse = grids(survey, step)[0].integrate(law, job)?;
    loop {
        let finer = grids(survey, FINER * step);
        let fine = finer[0].integrate(law, job)?;
        let both = compare(&coarse.values, &fine.values);
        let is_last = !fits(FINER * step);
        if agree(&both, SETTLED) || (is_last && finer.len() == 1 && agree(&both, USABLE)) {
            return Ok((step, coarse, both));
        } else if is_last {
            return Err(too_many_waves());
        }
        (step, coarse) = (FINER * step, fine);
    }
}

/// The values of `job`, to about ten digits.
pub fn estimates(
    law: &Characteristic,
    survey: &Survey,
    job: Job,
    progress: Progress,
) -> Result<Vec<Estimate>> {
    /// If the sums cancel so many times more than on the widest blur, it is the blur that closes the bridge.
    const GROWTH: f64 = 2.0;
    let (step, widest, first) = settled_step(law, survey, job)?;
    let grids = grids(survey, step);
    if grids.len() == 1 {
        return Ok(first);
    }
    let mut runs = vec![widest.values];
    for (k, grid) in grids.iter().enumerate().skip(1) {
        progress(BLUR_RATIO.powi((BLURS - k) as i32));
        let Run { values, cancellations } = grid.integrate(law, job)?;
        let has_grown = |&i: &usize| cancellations[i] > GROWTH * widest.cancellations[i];
        if let Some(i) = (0..job.steps.len()).find(has_grown) {
            return Err(no_bridge(job.steps[i]));
        }
        runs.push(values);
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
