//! kₘ(q) = E[exp(iqSₘ); Sₘ > 0] for all m, on a grid in ln q.
//!
//! Its imaginary part is the Hilbert transform of p̂ᵐ = exp(−mλ), which is analytic in ln m. So a few
//! transforms in each octave of m give the rest.

use crate::continuous::characteristic::Characteristic;
use crate::continuous::survey::{Grid, Survey};
use crate::parallel::try_in_parallel;
use crate::rug::Float;
use crate::{Error, Result};
use recwalk_series::num_complex::Complex64;
use std::f64::consts::{PI, TAU};

/// Chebyshev points in an octave. The strip of half-width π/2 makes each gain a factor 8.
const POINTS: usize = 19;

/// Below this, every m has its own transform.
const DIRECT: usize = 32;

/// Enough for nλ to be right to a double's rounding.
const BITS: u32 = 112;

pub struct Spitzer {
    grid: Grid,
    pub nodes: usize,
    terms: usize,
    /// λ at the nodes.
    decays: Vec<f64>,
    /// The kernel at the odd multiples of half a step.
    kernel: Vec<f64>,
    /// p̂ᵐ midway between the nodes, for each m that has a transform.
    powers: Vec<Vec<f64>>,
    /// The place of each m in its octave, from −1 to 1.
    places: Vec<f64>,
}

fn chebyshev_angle(j: usize) -> f64 {
    PI * (j as f64 + 0.5) / POINTS as f64
}

/// λ = −ln p̂.
fn decay(law: &Characteristic, log_q: Float) -> Result<f64> {
    let p = law.at(log_q)?;
    if p < -1e-25 {
        return Err(Error::Invalid(
            "a long bridge needs a characteristic function that is not negative".into(),
        ));
    }
    Ok(if p < 1e-25 { f64::INFINITY } else { (-p.ln().to_f64()).max(0.0) })
}

impl Spitzer {
    /// For m below `terms`.
    pub fn new(law: &Characteristic, survey: &Survey, goal: f64, terms: usize) -> Result<Self> {
        let grid = survey.grid(goal);
        let nodes = ((grid.right - grid.left) / grid.step) as usize + 2;
        // Far to the right the weight q is large, and the sums are as small.
        let reach = ((goal + grid.right - survey.narrow + 3.0) / grid.step) as usize + 1;
        let decays = |first: f64, count: usize| {
            let at = |j: usize| {
                decay(law, Float::with_val(BITS, grid.step) * (first + j as f64) + grid.left)
            };
            try_in_parallel(0..count, at)
        };
        let between = decays(0.5 - reach as f64, nodes + 2 * reach - 1)?;
        let octaves = (DIRECT.ilog2()..=(terms - 1).ilog2()).map(f64::from);
        let anchors = octaves.flat_map(|octave| {
            (0..POINTS).map(move |j| (octave + (1.0 + chebyshev_angle(j).cos()) / 2.0).exp2())
        });
        let powers = (1..DIRECT)
            .map(|m| m as f64)
            .chain(anchors)
            .map(|m| between.iter().map(|decay| (-m * decay).exp()).collect());
        let place = |m: usize| 2.0 * (m as f64 / (1u64 << m.max(1).ilog2()) as f64).log2() - 1.0;
        Ok(Self {
            nodes,
            terms,
            decays: decays(0.0, nodes)?,
            kernel: (0..reach)
                .map(|j| grid.step / TAU / (grid.step * (j as f64 + 0.5)).sinh())
                .collect(),
            powers: powers.collect(),
            places: (0..terms).map(place).collect(),
            grid,
        })
    }

    /// dq, over the step and up to a factor. Past either end the terms fall like q and like 1/q.
    pub fn weight(&self, node: usize) -> f64 {
        let q = (Float::with_val(BITS, self.grid.step) * node).exp().to_f64();
        if node == 0 || node == self.nodes - 1 { q / -(-self.grid.step).exp_m1() } else { q }
    }

    /// λ and kₘ at a node, from m = 0, where k is 0.
    pub fn at(&self, node: usize) -> (f64, Vec<Complex64>) {
        let middle = node + self.kernel.len();
        let transform = |p: &Vec<f64>| -> f64 {
            self.kernel
                .iter()
                .enumerate()
                .rev()
                .map(|(j, weight)| weight * (p[middle - 1 - j] - p[middle + j]))
                .sum()
        };
        let transforms: Vec<_> = self.powers.iter().map(transform).collect();
        let (direct, anchors) = transforms.split_at(DIRECT - 1);
        let mut imaginary = [&[0.0], direct].concat();
        for values in anchors.chunks(POINTS) {
            let octave = imaginary.len()..self.terms.min(2 * imaginary.len());
            let coefficients = chebyshev_coefficients(values);
            imaginary.extend(self.places[octave].iter().map(|&x| clenshaw(&coefficients, x)));
        }
        let decay = self.decays[node];
        // Subnormal numbers would be slow.
        let real = |m: usize| {
            Some(decay * m as f64).filter(|&x| m > 0 && x < 200.0).map_or(0.0, |x| (-x).exp() / 2.0)
        };
        (
            decay,
            imaginary.into_iter().enumerate().map(|(m, im)| Complex64::new(real(m), im)).collect(),
        )
    }
}

fn chebyshev_coefficients(values: &[f64]) -> [f64; POINTS] {
    std::array::from_fn(|k| {
        let sum: f64 = values
            .iter()
            .enumerate()
            .map(|(j, value)| value * (k as f64 * chebyshev_angle(j)).cos())
            .sum();
        sum * if k == 0 { 1.0 } else { 2.0 } / POINTS as f64
    })
}

fn clenshaw(coefficients: &[f64; POINTS], x: f64) -> f64 {
    let (b1, b2) = coefficients[1..]
        .iter()
        .rev()
        .fold((0.0, 0.0), |(b1, b2), c| (2.0 * x * b1 + (c - b2), b1));
    x * b1 + coefficients[0] - b2
}
