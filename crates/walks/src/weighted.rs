//! Draws integer jumps, and the last jump of their bridges.

use crate::error::require;
use crate::streams::Generator;
use crate::{IntegerJumps, Result};
use rand::RngExt;
use std::f64::consts::TAU;

pub struct Weighted {
    lowest: i32,
    /// Of each jump from the lowest on.
    weights: Vec<u64>,
    total: u64,
}

impl Weighted {
    pub fn new(jumps: &IntegerJumps) -> Self {
        Self::of(jumps, |_, weight| weight.into())
    }

    fn of(jumps: &IntegerJumps, weight_of: impl Fn(i32, u32) -> u64) -> Self {
        let (lowest, highest) = jumps.ends();
        let mut weights = vec![0; (highest - lowest + 1) as usize];
        for &(jump, weight) in jumps.as_slice() {
            weights[(jump - lowest) as usize] = weight_of(jump, weight);
        }
        Self { lowest, total: weights.iter().sum(), weights }
    }

    /// Jumps with the same bridges, and a mean that leads to `end`. The factor exp(θ·jump) in the weights is
    /// the same for all such bridges, and keeps them from being exponentially rare.
    pub fn for_bridges(jumps: &IntegerJumps, steps: usize, end: i64) -> Self {
        /// exp(−64) outweighs any ratio of two weights, times the steps.
        const STEEPEST: f64 = 64.0;
        /// A hundred weights of this size fit in a word.
        const LARGEST: f64 = (1u64 << 56) as f64;
        if end == 0 && jumps.is_symmetric() {
            return Self::new(jumps);
        }
        let tilted = |theta: f64| {
            let exponent =
                |jump: i32, weight: u32| libm::log(weight.into()) + theta * f64::from(jump);
            let top =
                jumps.as_slice().iter().map(|&(k, w)| exponent(k, w)).fold(f64::MIN, f64::max);
            Self::of(jumps, |jump, weight| {
                (LARGEST * libm::exp(exponent(jump, weight) - top)) as u64
            })
        };
        let (mut low, mut high) = (-STEEPEST, STEEPEST);
        for _ in 0..60 {
            let middle = low.midpoint(high);
            let mean: f64 = tilted(middle).chances().map(|(jump, chance)| jump * chance).sum();
            if mean * (steps as f64) < end as f64 { low = middle } else { high = middle }
        }
        tilted(low)
    }

    fn chances(&self) -> impl Iterator<Item = (f64, f64)> {
        let jumps = (self.lowest..).map(f64::from);
        jumps.zip(self.weights.iter().map(|&weight| weight as f64 / self.total as f64))
    }

    /// Checks that the bridges are not too rare to be drawn by rejection.
    pub fn check_bridges(&self, steps: usize, end: i64) -> Result<()> {
        /// Usually K√n Pr(Sₙ = `end`) is above 0.4, for a largest jump K.
        const LEAST: f64 = 1e-3;
        let scale = self.weights.len().div_ceil(2) as f64 * (steps.max(1) as f64).sqrt();
        let nodes = (8.0 * scale) as u32 + 1;
        let term = |q: f64| {
            let part =
                |wave: fn(f64) -> f64| self.chances().map(|(k, p)| p * wave(k * q)).sum::<f64>();
            let (real, imag) = (part(f64::cos), part(f64::sin));
            real.hypot(imag).powi(steps as i32)
                * (steps as f64 * imag.atan2(real) - q * end as f64).cos()
        };
        let arrivals: f64 = (0..nodes).map(|j| term(TAU * f64::from(j) / f64::from(nodes))).sum();
        require(arrivals / f64::from(nodes) * scale > LEAST, || {
            format!("bridges of {steps} such steps are too rare to be drawn")
        })
    }

    pub fn jump(&self, generator: &mut Generator) -> f64 {
        let mut rest = generator.random_range(0..self.total);
        let is_hit =
            |&weight: &u64| rest.checked_sub(weight).inspect(|&left| rest = left).is_none();
        f64::from(self.lowest + self.weights.iter().position(is_hit).unwrap_or(0) as i32)
    }

    /// True with a probability that is proportional to the weight of `jump`.
    pub fn accepts(&self, jump: f64, generator: &mut Generator) -> bool {
        let place = usize::try_from(jump as i64 - i64::from(self.lowest)).ok();
        let weight = place.and_then(|k| self.weights.get(k)).copied().unwrap_or(0);
        let largest = self.weights.iter().copied().max().unwrap_or(1);
        // The width of the draw is part of the format of shards.
        match u32::try_from(largest) {
            Ok(largest) => u64::from(generator.random_range(0..largest)) < weight,
            Err(_) => generator.random_range(0..largest) < weight,
        }
    }
}
