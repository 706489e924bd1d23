//! Stable and Student jumps, as √W times a normal variable.
//!
//! In a bridge the variances W carry the weight (ΣW)^(−1/2) ∝ ∫ exp(−q² ΣW/2) dq. So draw the wave
//! number q with density ∝ p̂(q)ⁿ, and then each W on its own, tilted by exp(−tW) with t = q²/2.
//!
//! The functions come from `libm`, so that every machine draws the same paths.

use crate::continuous::{exponential, gamma};
use crate::streams::Generator;
use libm::{exp, expm1, log, log1p, pow, sin};
use rand::RngExt;
use rand_distr::Open01;
use std::f64::consts::{PI, SQRT_2};

pub enum Mixture {
    /// With this index μ < 2.
    Stable(f64),
    Student(Student),
}

impl Mixture {
    /// √W.
    pub fn deviation(&self, generator: &mut Generator) -> f64 {
        match *self {
            // Kanter's formula for the law with E exp(−tW/2) = exp(−tᵅ).
            Self::Stable(mu) => {
                let (alpha, u) = (mu / 2.0, PI * generator.sample::<f64, _>(Open01));
                let rest = sin((1.0 - alpha) * u) / exponential(generator);
                SQRT_2
                    * exp(0.5
                        * (log(sin(alpha * u)) + ((1.0 - alpha) * log(rest) - log(sin(u))) / alpha))
            }
            Self::Student(Student { shape, .. }) => shape.sqrt() / gamma(shape, generator).sqrt(),
        }
    }

    /// t for a bridge of `steps` steps.
    pub fn tilt(&self, steps: usize, generator: &mut Generator) -> f64 {
        let q = match self {
            Self::Stable(mu) => pow(gamma(mu.recip(), generator) / steps as f64, mu.recip()),
            Self::Student(student) => student.wave_number(generator),
        };
        q * q / 2.0
    }

    /// W with the weight exp(−tW), by rejection.
    pub fn tilted_variance(&self, t: f64, generator: &mut Generator) -> f64 {
        // A stable W is a sum of smaller ones, and then each is accepted at least once in e times.
        let (pieces, scale) = match self {
            Self::Stable(mu) if t > 0.5 => {
                Some(pow(2.0 * t, mu / 2.0).ceil()).map(|m| (m as u32, pow(m, -2.0 / mu)))
            }
            _ => None,
        }
        .unwrap_or((1, 1.0));
        let piece = |_| loop {
            let deviation = self.deviation(generator);
            let variance = scale * deviation * deviation;
            if t * variance < exponential(generator) {
                break variance;
            }
        };
        (0..pieces).map(piece).sum()
    }
}

/// W = a/G, where G has the gamma law of shape a = ν/2.
pub struct Student {
    shape: f64,
    steps: f64,
    /// Values of W with their probabilities: the trapezoid rule in ln G, exact to rounding.
    rule: Vec<(f64, f64)>,
    /// A staircase above p̂(q)ⁿ, which falls: the left end of each stair, its height, and the area before it.
    stairs: Vec<[f64; 3]>,
}

impl Student {
    pub fn new(nu: f64, steps: usize) -> Self {
        let shape = nu / 2.0;
        let step = 0.2 / shape.max(1.0).sqrt();
        let node = |k: i32| {
            (
                exp(-step * f64::from(k)),
                exp(shape * (step * f64::from(k) - expm1(step * f64::from(k)))),
            )
        };
        let matters = |&(_, weight): &(f64, f64)| weight > 1e-28;
        let mut rule: Vec<_> = (0..)
            .map(node)
            .take_while(matters)
            .chain((1..).map(|k| node(-k)).take_while(matters))
            .collect();
        let total: f64 = rule.iter().map(|node| node.1).sum();
        rule.iter_mut().for_each(|node| node.1 /= total);

        let mut student =
            Self { shape, steps: steps.max(2) as f64, rule, stairs: vec![[0.0, 1.0, 0.0]] };
        let mut q = 1.0;
        while student.weight(q) < 0.99 {
            q /= 4.0;
        }
        loop {
            let [left, height, area] = student.stairs[student.stairs.len() - 1];
            student.stairs.push([q, student.weight(q), area + height * (q - left)]);
            if height * q < 1e-20 * area {
                return student;
            }
            q *= 1.06;
        }
    }

    /// p̂(q)ⁿ.
    fn weight(&self, q: f64) -> f64 {
        let shortfall: f64 = self.rule.iter().map(|(w, p)| p * expm1(-0.5 * q * (q * w))).sum();
        exp(self.steps * log1p(shortfall.max(-1.0)))
    }

    fn wave_number(&self, generator: &mut Generator) -> f64 {
        loop {
            let area = self.stairs[self.stairs.len() - 1][2] * generator.random::<f64>();
            let next =
                self.stairs.partition_point(|stair| stair[2] <= area).min(self.stairs.len() - 1);
            let ([left, height, _], [right, floor, _]) = (self.stairs[next - 1], self.stairs[next]);
            let (q, level) = (
                left + (right - left) * generator.sample::<f64, _>(Open01),
                height * generator.random::<f64>(),
            );
            if level < floor || level < self.weight(q) {
                return q;
            }
        }
    }
}
