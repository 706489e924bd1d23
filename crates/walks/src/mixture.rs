//! Stable and Student jumps, as √W times a normal variable.
//!
//! In a bridge the variances W carry the weight (ΣW)^(−1/2) ∝ ∫ exp(−q² ΣW/2) dq. So draw the wave
//! number q with density ∝ p̂(q)ⁿ, and then each W on its own, tilted by exp(−tW) with t = q²/2.
//!
//! The functions here come from `libm`. Those inside `rand_distr`'s exponential and gamma variates may
//! be the platform's, so these paths need not be the same on every machine.

use crate::streams::Generator;
use crate::variates::{exponential, gamma};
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
        // One long path takes seconds of these.
        recwalk_precision::stop::checkpoint();
        match *self {
            // Kanter's formula for the law with E exp(−tW/2) = exp(−tᵅ).
            Self::Stable(mu) => {
                let alpha = mu / 2.0;
                let u = PI * generator.sample::<f64, _>(Open01);
                let rest = sin((1.0 - alpha) * u) / exponential(generator);
                let log_half_w =
                    log(sin(alpha * u)) + ((1.0 - alpha) * log(rest) - log(sin(u))) / alpha;
                SQRT_2 * exp(0.5 * log_half_w)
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
                let pieces = pow(2.0 * t, mu / 2.0).ceil();
                (pieces as u32, pow(pieces, -2.0 / mu))
            }
            _ => (1, 1.0),
        };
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
    /// A staircase above p̂(q)ⁿ, which falls.
    stairs: Vec<Stair>,
}

#[derive(Clone, Copy)]
struct Stair {
    left: f64,
    height: f64,
    area_before: f64,
}

/// The trapezoid rule in ln G, as values of W with their probabilities.
fn variance_rule(shape: f64) -> Vec<(f64, f64)> {
    /// It errs by exp(−π²/0.2) = 4e-22. For a large shape it is in deviations of ln G.
    const STEP: f64 = 0.2;
    /// A weight matters beside 1 − p̂, which is near 1/n, and must keep 20 digits of it.
    const NEGLIGIBLE: f64 = 1e-28;
    let step = STEP / shape.max(1.0).sqrt();
    let node = |k: i32| {
        let y = step * f64::from(k);
        (exp(-y), exp(shape * (y - expm1(y))))
    };
    let matters = |&(_, weight): &(f64, f64)| weight > NEGLIGIBLE;
    let above = (0..).map(node).take_while(matters);
    let below = (1..).map(|k| node(-k)).take_while(matters);
    let mut rule: Vec<_> = above.chain(below).collect();
    let total: f64 = rule.iter().map(|node| node.1).sum();
    rule.iter_mut().for_each(|node| node.1 /= total);
    rule
}

impl Student {
    pub fn new(nu: f64, steps: usize) -> Self {
        let shape = nu / 2.0;
        let mut student = Self {
            shape,
            steps: steps.max(2) as f64,
            rule: variance_rule(shape),
            stairs: Vec::new(),
        };
        student.stairs = student.staircase();
        student
    }

    /// Its numbers decide only the cost, but to change one changes the paths of every seed.
    fn staircase(&self) -> Vec<Stair> {
        /// The first stair rejects at most one draw in a hundred.
        const FLAT: f64 = 0.99;
        /// The others reject about half of this growth, 3%.
        const GROWTH: f64 = 1.06;
        /// Far below the 2⁻⁵³ that a uniform double resolves.
        const NEGLIGIBLE: f64 = 1e-20;
        let mut q = 1.0;
        while self.weight(q) < FLAT {
            q /= 4.0;
        }
        let mut stairs = vec![Stair { left: 0.0, height: 1.0, area_before: 0.0 }];
        loop {
            let last = stairs[stairs.len() - 1];
            let area_before = last.area_before + last.height * (q - last.left);
            stairs.push(Stair { left: q, height: self.weight(q), area_before });
            if last.height * q < NEGLIGIBLE * last.area_before {
                return stairs;
            }
            q *= GROWTH;
        }
    }

    /// p̂(q)ⁿ.
    fn weight(&self, q: f64) -> f64 {
        let shortfall: f64 = self.rule.iter().map(|(w, p)| p * expm1(-0.5 * q * (q * w))).sum();
        exp(self.steps * log1p(shortfall.max(-1.0)))
    }

    /// By rejection from the staircase.
    fn wave_number(&self, generator: &mut Generator) -> f64 {
        let last = self.stairs.len() - 1;
        loop {
            let area = self.stairs[last].area_before * generator.random::<f64>();
            let k = self.stairs.partition_point(|stair| stair.area_before <= area).min(last);
            let (stair, next) = (self.stairs[k - 1], self.stairs[k]);
            let q = stair.left + (next.left - stair.left) * generator.sample::<f64, _>(Open01);
            let level = stair.height * generator.random::<f64>();
            if level < next.height || level < self.weight(q) {
                return q;
            }
        }
    }
}
