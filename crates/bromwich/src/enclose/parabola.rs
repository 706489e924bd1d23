//! The trapezoid rule on the parabola z = w², w = a + iy, with its bound.
//!
//! It takes a third of the nodes of a hyperbola, and its weights follow from each other by products. But it needs
//! more bits, and many more where a singularity lies high up.
//!
//! With g = 2w eᶻ F, the step h = π/k and Y half a step past the last node, the rule differs from ∫ g dy over |y| ≤ Y
//! by the integrals of g/(exp(2k|Re w − a| + iθ) − 1) along two paths between a ± iY. One goes out to Re w = k. The other
//! goes in to the lines Re w = x₀ + s|y|, right of which F is analytic. On y = ±Y the angle θ is π. The contour itself
//! goes on from a ± iY with the slope s.

use super::cover::Cover;
use super::rule::{cost, paired};
use super::transform::Scaled;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use std::f64::consts::{LN_2, LOG2_E, PI};

/// s. It is just above tan(π/8), so that z stays within |arg z| < 3π/4, where the cover ends.
const SLOPE: f64 = 0.421_875;

/// Nodes that share two exponentials. Each product of complex balls may cost half a bit.
const BLOCK: u32 = 32;

/// For those products, for the rounding of the transform, and for the factors that the plan leaves out.
const GUARD: u32 = 48;

pub struct Parabola {
    /// x₀.
    inner: f64,
    /// a.
    abscissa: f64,
    step: f64,
    nodes: u32,
    bits: u32,
}

/// The least x₀ that keeps all the points left of and below a corner out of the region. By convexity that is decided
/// at the corner itself, and where its side meets the real axis.
fn clearing(&(x, y): &(f64, f64)) -> f64 {
    let (root, angle) = (x.hypot(y).sqrt(), y.atan2(x) / 2.0);
    let at_corner = root * (angle.cos() - SLOPE * angle.sin() + 1e-9);
    at_corner.max(x.max(0.0).sqrt() * (1.0 + 1e-9))
}

impl Parabola {
    /// For an error of 2^−`goal` times the bound on F.
    pub fn new(cover: &Cover, goal: u32) -> Self {
        let depth = f64::from(goal) * LN_2 + 2.0 * (4.0 * f64::from(goal)).ln() + 4.0;
        let inner = cover.corners.iter().map(clearing).fold(0.0, f64::max);
        // Both paths give exp(−depth) if (1 − q)k² − 2(1 + q)x₀k = 2 depth + (1 + q)x₀².
        let q = SLOPE * SLOPE / (1.0 - SLOPE * SLOPE);
        let (half, constant) = ((1.0 + q) * inner, 2.0 * depth + (1.0 + q) * inner * inner);
        let mut k = (half + (half * half + (1.0 - q) * constant).sqrt()) / (1.0 - q);
        loop {
            let (abscissa, step) = ((k * k - depth) / (2.0 * k), PI / k);
            let nodes = ((depth + abscissa * abscissa).sqrt() / step - 0.5).ceil();
            // The inner path must stay left of the nodes.
            if abscissa >= inner + SLOPE * (nodes + 0.5) * step + 0.5 / k {
                let bits = (((depth + abscissa * abscissa) * LOG2_E) as u32).saturating_add(GUARD);
                return Self { inner, abscissa, step, nodes: nodes as u32, bits };
            }
            k *= 1.01;
        }
    }

    pub fn cost(&self) -> f64 {
        cost(self.nodes, self.bits)
    }

    /// (1/2πi) ∫ eᶻ F dz.
    pub fn integral(&self, transform: Scaled, cover: &Cover) -> ComplexBall {
        let exact = |x: f64| Ball::new(x, self.bits + 53);
        let (a, h) = (exact(self.abscissa), exact(self.step));
        let square = |k: u32, bits: u32| {
            ComplexBall::from_parts(a.with_bits(bits), h.times(k, bits)).square()
        };
        let narrowing = (h.square() * -2).exp();
        let block = |first: u32| {
            // Nodes further out weigh less, and need fewer bits.
            let fall = (f64::from(first) * self.step).powi(2) * LOG2_E;
            let bits = self.bits.saturating_sub(fall as u32).max(2 * GUARD);
            let narrowing = narrowing.with_bits(bits);
            let mut power = square(first, bits).exp();
            let mut ratio = (square(first + 1, bits) - square(first, bits)).exp();
            let mut sum = ComplexBall::new(0, bits);
            for k in first..(first + BLOCK).min(self.nodes + 1) {
                let w = ComplexBall::from_parts(a.with_bits(bits), h.times(k, bits));
                sum += paired(transform, &w.square(), &power * w, cover) >> i32::from(k == 0);
                power *= &ratio;
                ratio *= &narrowing;
            }
            sum
        };
        let firsts: Vec<_> = (0..=self.nodes).step_by(BLOCK as usize).collect();
        let sums: Vec<_> = firsts.into_par_iter().map(block).collect();
        let sum = sums.into_iter().fold(ComplexBall::new(0, self.bits), |total, sum| total + sum);
        (sum * (2.0 * self.step)).widened(&self.error(cover)) / (Ball::pi(self.bits) * 2)
    }

    /// A bound on what the step and the last node leave out of ∫ eᶻ F dz.
    fn error(&self, cover: &Cover) -> Ball {
        let number = |x: f64| Ball::new(x, 64);
        let (a, inner, slope) = (number(self.abscissa), number(self.inner), number(SLOPE));
        let k = Ball::pi(64) / self.step;
        let end = number(self.step) * (f64::from(self.nodes) + 0.5);
        let gap = &a - &inner - &slope * &end;
        // Beyond the end, |w|³ grows more slowly than exp(6τ) and eᶻ falls faster than exp(−8τ).
        if gap.lower() <= 0 || (&k - &a).lower() <= 0 || (&end - &slope * &a).lower() < 4 {
            return Ball::indeterminate(64);
        }
        let of_outer = k.square().exp() / (&k * (&k - &a) * 2).exp_m1();
        let summit = (&slope * (&inner + &k)).square() / (-slope.square() + 1);
        let of_inner =
            (inner.square() - &k * (&a - &inner) * 2 + summit).exp() / -(&k * gap * -2).exp_m1();
        let of_ends = (a.square() - end.square()).exp();
        // With W = |k + iY|, we have |g| ≤ 2W³ |eᶻ| times the bound, and each part is shorter than 4W.
        (of_outer + of_inner + of_ends) * (k.square() + end.square()).square() * 8 * &cover.bound
    }
}

#[test]
fn the_bound_holds_where_it_is_far_above_the_rounding() {
    use crate::FarBound;
    for height in [0.0, 3.0, 15.0, 60.0] {
        // The inverse is cos(height).
        let transform = |z: &ComplexBall| z / (z.square() + height * height);
        let cover =
            Cover::new(&transform, Some(&FarBound::new(2.0 * height + 2.0, Ball::new(1, 53))))
                .unwrap();
        for goal in [20, 50, 200] {
            let mut rule = Parabola::new(&cover, goal);
            rule.bits += 200;
            let f = rule.integral(&transform, &cover).real().clone();
            assert!((&f - Ball::new(height, 500).cos()).contains_zero(), "{height} {goal}");
            assert!(f.radius() < 0.5f64.powi(goal as i32 - 8), "{height} {goal}");
        }
    }
}
