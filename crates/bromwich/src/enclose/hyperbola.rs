//! The trapezoid rule on z(u) = c + μ(1 + sin(iu − α)), with its bound.
//!
//! The lines Im u = ±d are the hyperbolas with the angles α ± d. If F is analytic between and right of
//! them, the rule with step h is off by at most (M₊ + M₋)/(exp(2πd/h) − 1), where M± are the integrals of
//! |eᶻ F z′| along them. With v = cosh u we have |z′| ≤ μv and max(1, |z|) ≤ Kv, for K = |c| + 2μ + 1.

use super::cover::Cover;
use super::rule::{cost, paired};
use super::transform::Scaled;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use std::f64::consts::{LN_2, LOG2_E, TAU};

/// The angles α + d that are tried. All are below π/4, where the cover ends. Steeper ones suit high poles.
const ANGLES: [f64; 7] = [0.75, 0.5, 0.25, 0.125, 0.0625, 0.03125, 0.015625];

/// α and d as shares of α + d. The outer edge then still bends left, by a sixteenth.
const SHARES: [f64; 2] = [17.0 / 32.0, 15.0 / 32.0];

/// For the rounding of the nodes and of the transform, and the factors that the plan leaves out.
const GUARD: u32 = 32;

/// The most nodes times bits^1.5, beyond 50 times what a transform with no singularity would need: some
/// ten seconds of work.
const MAX_COST: f64 = 1e10;

pub struct Hyperbola {
    angle: f64,
    centre: f64,
    mu: f64,
    step: f64,
    nodes: u32,
    bits: u32,
}

impl Hyperbola {
    /// The cheapest for an error of 2^−`goal` times the bound on F. The error is the point in the way.
    pub fn best(cover: &Cover, goal: u32) -> Result<Self, (f64, f64)> {
        let depth = f64::from(goal) * LN_2 + 16.0;
        let cheapest = |corners: &[(f64, f64)]| {
            let sizes = || (0..12).map(|k| depth / 4.0 * 1.6f64.powi(k));
            let plans = ANGLES
                .into_iter()
                .flat_map(|angle| sizes().map(move |mu| Self::new(corners, angle, mu, depth)));
            plans.min_by(|a, b| a.cost().total_cmp(&b.cost()))
        };
        let limit = MAX_COST + 50.0 * cheapest(&[(1.0, 1.0)]).map_or(0.0, |plan| plan.cost());
        cheapest(&cover.corners).filter(|plan| plan.cost() <= limit).ok_or_else(|| {
            let reach = |corner: &&(f64, f64)| corner.0 + corner.1 * ANGLES[ANGLES.len() - 1];
            cover
                .corners
                .iter()
                .max_by(|a, b| reach(a).total_cmp(&reach(b)))
                .copied()
                .unwrap_or_default()
        })
    }

    fn new(corners: &[(f64, f64)], angle: f64, mu: f64, depth: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        // The inner edge passes right of each corner, by far more than the rounding of this line.
        let clearing = |&(x, y): &(f64, f64)| {
            x - mu + sin * mu.hypot(y / cos) + 1.0 + 1e-9 * (x.abs() + y + mu)
        };
        let centre = corners.iter().map(clearing).fold(f64::NEG_INFINITY, f64::max);
        let [alpha, d] = SHARES.map(|share| share * angle);
        let vertex = |angle: f64| (centre + mu * (1.0 - angle.sin())).max(0.0);
        let step = TAU * d / (depth + vertex(alpha - d));
        let reach = ((depth + centre + mu) / (mu * alpha.sin())).acosh().max(1.01);
        let bits = (((depth + vertex(alpha)) * LOG2_E) as u32).saturating_add(GUARD);
        Self { angle, centre, mu, step, nodes: ((reach / step) as u32).saturating_add(1), bits }
    }

    pub fn cost(&self) -> f64 {
        cost(self.nodes, self.bits)
    }

    /// (1/2πi) ∫ eᶻ F dz.
    pub fn integral(&self, transform: Scaled, cover: &Cover) -> ComplexBall {
        /// Nodes that share one exponential for their cosh u and sinh u.
        const BLOCK: u32 = 32;
        let (sin, cos) = (Ball::new(self.angle, self.bits + 53) * SHARES[0]).sin_cos();
        let growth = Ball::new(self.step, self.bits + 53).exp();
        let block = |first: u32| {
            let bits = self.bits_at(first);
            let [mu_sin, mu_cos] = [&sin, &cos].map(|x| x.times(self.mu / 2.0, bits));
            let growth = growth.with_bits(bits);
            let mut rising = (Ball::new(self.step, bits + 53) * first).exp().with_bits(bits);
            let mut sum = ComplexBall::new(0, bits);
            for k in first..(first + BLOCK).min(self.nodes + 1) {
                let falling = rising.recip();
                let (twice_cosh, twice_sinh) = (&rising + &falling, &rising - falling);
                let z = ComplexBall::from_parts(
                    -(&mu_sin * &twice_cosh) + self.centre + self.mu,
                    &mu_cos * &twice_sinh,
                );
                // eᶻ z′/i. At −u, z and this are conjugated.
                let weight =
                    z.exp() * ComplexBall::from_parts(&mu_cos * twice_cosh, &mu_sin * twice_sinh);
                sum += paired(transform, &z, weight, cover) >> i32::from(k == 0);
                rising *= &growth;
            }
            sum
        };
        let firsts: Vec<_> = (0..=self.nodes).step_by(BLOCK as usize).collect();
        let sums: Vec<_> = firsts.into_par_iter().map(block).collect();
        let sum = sums.into_iter().fold(ComplexBall::new(0, self.bits), |total, sum| total + sum);
        (sum * self.step).widened(&self.error(cover)) / (Ball::pi(self.bits) * 2)
    }

    /// Nodes further left weigh less, and need fewer bits.
    fn bits_at(&self, node: u32) -> u32 {
        let fall =
            self.mu * (SHARES[0] * self.angle).sin() * ((f64::from(node) * self.step).cosh() - 1.0);
        self.bits.saturating_sub((fall * LOG2_E) as u32).max(2 * GUARD)
    }

    /// A bound on what the step and the last node leave out of ∫ eᶻ F dz.
    fn error(&self, cover: &Cover) -> Ball {
        let number = |x: f64| Ball::new(x, 64);
        let [alpha, d] = SHARES.map(|share| number(self.angle) * share);
        let (mu, top) = (number(self.mu), number(self.centre) + self.mu);
        // ∫ v² exp(−av) du over the line is at most 5 (1 + 1/a)² exp(−a).
        let edge = |angle: Ball| {
            let a = angle.sin() * &mu;
            (a.recip() + 1).square() * (&top - a).exp() * 5
        };
        let of_step =
            (edge(&alpha + &d) + edge(&alpha - &d)) / (Ball::pi(64) * 2 * d / self.step).exp_m1();
        // From u = 1 on du ≤ 1.32 dv/v, and from av = 2 on the terms decrease.
        let (a, v) = (alpha.sin() * &mu, (number(self.step) * self.nodes).cosh());
        if (&a * &v).lower() < 2 || v.lower() < 1.5431 {
            return Ball::indeterminate(64);
        }
        let of_tails = (&v + a.recip()) / &a * (top - a * v).exp() * 2.64;
        (of_step + of_tails) * (number(self.centre.abs()) + &mu * 2 + 1) * mu * &cover.bound
    }
}
