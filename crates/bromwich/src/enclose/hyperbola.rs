//! The trapezoid rule on z(u) = c + μ(1 + sin(iu − α)), with its bound, for the times τ from 1/Λ to 1.
//!
//! The lines Im u = ±d are the hyperbolas with the angles α ± d. If F is analytic between and right of
//! them, the rule with step h is off by at most (M₊ + M₋)/(exp(2πd/h) − 1), where M± are the integrals of
//! |exp(τz) F z′| along them. With v = cosh u we have |z′| ≤ μv and max(1, |z|) ≤ Kv, for K = |c| + 2μ + 1.

use super::cover::Cover;
use super::rule::{cost, paired};
use super::transform::Scaled;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use std::f64::consts::{LN_2, LOG2_E, TAU};

/// The angles α + d that are tried. All are below π/4, where the cover ends. Steeper ones suit high poles.
const ANGLES: [f64; 7] = [0.75, 0.5, 0.25, 0.125, 0.0625, 0.03125, 0.015625];

/// The same around the negative axis alone. A wider one would bring the inner edge too near 0.
const WIDE_ANGLE: f64 = 1.25;

/// α as a share of α + d. With the first, the outer edge still bends left by a sixteenth.
const SHARES: [f64; 3] = [17.0 / 32.0, 5.0 / 8.0, 23.0 / 32.0];

/// For the rounding of the nodes and of the transform, and the factors that the plan leaves out.
const GUARD: u32 = 32;

/// The most nodes times bits^1.5, beyond 50 times what a transform with no singularity would need: some
/// ten seconds of work.
const MAX_COST: f64 = 1e10;

pub struct Hyperbola {
    angle: f64,
    share: f64,
    centre: f64,
    mu: f64,
    /// Λ.
    ratio: u32,
    step: f64,
    nodes: u32,
    pub bits: u32,
}

/// The centre at which the inner edge passes right of each corner, by far more than the rounding of this.
fn least_centre(corners: &[(f64, f64)], angle: f64, mu: f64) -> f64 {
    let (sin, tan) = (angle.sin(), angle.tan());
    let clearing = |&(x, y): &(f64, f64)| {
        let width = ((mu * sin).powi(2) + (y * tan).powi(2)).sqrt();
        x - mu + width + 1.0 + 1e-9 * (x.abs() + y + mu)
    };
    corners.iter().map(clearing).fold(f64::NEG_INFINITY, f64::max)
}

impl Hyperbola {
    /// The cheapest for an error of 2^−`goal` times the bound on F. The error is the point in the way.
    pub fn best(cover: &Cover, goal: u32, ratio: u32) -> Result<Self, (f64, f64)> {
        let cheapest = |corners: &[(f64, f64)]| Self::cheapest(Some(corners), &ANGLES, goal, ratio);
        let limit = MAX_COST + 50.0 * cheapest(&[(1.0, 1.0)]).cost();
        Some(cheapest(&cover.corners)).filter(|plan| plan.cost() <= limit).ok_or_else(|| {
            let reach = |corner: &&(f64, f64)| corner.0 + corner.1 * ANGLES[ANGLES.len() - 1];
            cover
                .corners
                .iter()
                .max_by(|a, b| reach(a).total_cmp(&reach(b)))
                .copied()
                .unwrap_or_default()
        })
    }

    /// The same for an F that is analytic off the negative axis.
    pub fn around_the_cut(goal: u32, ratio: u32) -> Self {
        Self::cheapest(None, &[WIDE_ANGLE], goal, ratio)
    }

    fn cheapest(corners: Option<&[(f64, f64)]>, angles: &[f64], goal: u32, ratio: u32) -> Self {
        let depth = f64::from(goal) * LN_2 + 16.0;
        let edges = angles
            .iter()
            .flat_map(|&angle| (0..12).map(move |k| (angle, depth / 4.0 * 1.6f64.powi(k))));
        let plans = edges.flat_map(|(angle, mu)| {
            let centre = corners.map_or(0.0, |corners| least_centre(corners, angle, mu));
            SHARES.map(|share| Self::new(centre, (angle, share), mu, depth, ratio))
        });
        plans.min_by(|a, b| a.cost().total_cmp(&b.cost())).expect("there is an angle")
    }

    fn new(centre: f64, (angle, share): (f64, f64), mu: f64, depth: f64, ratio: u32) -> Self {
        let (alpha, d) = (share * angle, (1.0 - share) * angle);
        let vertex = |angle: f64| (centre + mu * (1.0 - angle.sin())).max(0.0);
        let step = TAU * d / (depth + vertex(alpha - d));
        let reach =
            ((depth * f64::from(ratio) + centre + mu) / (mu * alpha.sin())).acosh().max(1.01);
        let bits = (((depth + vertex(alpha)) * LOG2_E) as u32).saturating_add(GUARD);
        Self {
            angle,
            share,
            centre,
            mu,
            ratio,
            step,
            nodes: ((reach / step) as u32).saturating_add(1),
            bits,
        }
    }

    pub fn cost(&self) -> f64 {
        cost(self.nodes, self.bits)
    }

    /// Around the cut, the distance from 0 of the inner edge. The origin is its focus.
    pub fn nearest(&self) -> Ball {
        (1 - Ball::new(self.angle, 64).sin()) * self.mu
    }

    /// What `sample` makes of each node z with u ≥ 0 and of its weight hz′/2πi. At −u both are conjugated.
    pub fn samples<T: Send>(
        &self,
        sample: impl Fn(ComplexBall, ComplexBall) -> T + Sync,
    ) -> Vec<T> {
        /// Nodes that share one exponential for their cosh u and sinh u.
        const BLOCK: u32 = 32;
        let (sin, cos) = (Ball::new(self.angle, self.bits + 53) * self.share).sin_cos();
        let growth = Ball::new(self.step, self.bits + 53).exp();
        let measure = Ball::new(self.step / 2.0, self.bits) / Ball::pi(self.bits);
        let block = |first: u32| {
            let bits = self.bits_at(first);
            let [mu_sin, mu_cos] = [&sin, &cos].map(|x| x.times(self.mu / 2.0, bits));
            let [weight_sin, weight_cos] = [&mu_sin, &mu_cos].map(|x| x.times(&measure, bits));
            let growth = growth.with_bits(bits);
            let mut rising = (Ball::new(self.step, bits + 53) * first).exp().with_bits(bits);
            let node = |k: u32| {
                let falling = rising.recip();
                let (twice_cosh, twice_sinh) = (&rising + &falling, &rising - falling);
                let z = ComplexBall::from_parts(
                    -(&mu_sin * &twice_cosh) + self.centre + self.mu,
                    &mu_cos * &twice_sinh,
                );
                let weight =
                    ComplexBall::from_parts(&weight_cos * twice_cosh, &weight_sin * twice_sinh);
                rising *= &growth;
                sample(z, weight >> i32::from(k == 0))
            };
            (first..(first + BLOCK).min(self.nodes + 1)).map(node).collect::<Vec<_>>()
        };
        let firsts: Vec<_> = (0..=self.nodes).step_by(BLOCK as usize).collect();
        firsts.into_par_iter().flat_map_iter(recwalk_precision::stop::checked(block)).collect()
    }

    /// (1/2πi) ∫ eᶻ F dz.
    pub fn integral(&self, transform: Scaled, cover: &Cover) -> ComplexBall {
        let terms = self.samples(|z, weight| paired(transform, &z, z.exp() * weight, cover));
        let sum = terms.into_iter().fold(ComplexBall::new(0, self.bits), |sum, term| sum + term);
        sum.widened(&(self.error(1) * &cover.bound))
    }

    /// Nodes further left weigh less, and need fewer bits.
    fn bits_at(&self, node: u32) -> u32 {
        let fall = self.mu
            * (self.share * self.angle).sin()
            * ((f64::from(node) * self.step).cosh() - 1.0);
        self.bits.saturating_sub((fall / f64::from(self.ratio) * LOG2_E) as u32).max(2 * GUARD)
    }

    /// A bound on what the step and the last node leave out of (1/2πi) ∫ exp(τz) F dz, if |F| ≤ max(1, |z|)^`growth`.
    pub fn error(&self, growth: u32) -> Ball {
        let number = |x: f64| Ball::new(x, 64);
        let (alpha, d) = (number(self.angle) * self.share, number(self.angle) * (1.0 - self.share));
        let (mu, top, n) = (number(self.mu), number(self.centre) + self.mu, growth + 1);
        // The largest |exp τz| where Re z = top − b, and the least rate τb at which it falls with v.
        let height = |b: &Ball| (&top - b).max((&top - b) / self.ratio).exp();
        let rate = |b: &Ball| b / self.ratio;
        // ∫ vⁿ exp(−a(v − 1)) du is at most max(1, 2n/a)ⁿ √(4π/a), as v − 1 ≥ u²/2.
        let edge = |angle: Ball| {
            let b = angle.sin() * &mu;
            (rate(&b).recip() * (2 * n)).max(1).pow(n)
                * (Ball::pi(64) * 4 / rate(&b)).sqrt()
                * height(&b)
        };
        let of_step =
            (edge(&alpha + &d) + edge(&alpha - &d)) / (Ball::pi(64) * 2 * d / self.step).exp_m1();
        // Beyond the last node, at u = U, the terms fall faster than by exp(−(a − n/v) h sinh U) each.
        let (b, last) = (alpha.sin() * &mu, number(self.step) * self.nodes);
        let fall = (rate(&b) - last.cosh().recip() * n) * last.sinh() * self.step;
        if !fall.is_positive() {
            return Ball::indeterminate(64);
        }
        let of_tails =
            last.cosh().pow(n) * height(&(b * last.cosh())) * (2.0 * self.step) / fall.exp_m1();
        (of_step + of_tails) * (number(self.centre.abs()) + &mu * 2 + 1).pow(growth) * mu
            / (Ball::pi(64) * 2)
    }
}
