//! What the trapezoid rule misses of an odd integrand: the Euler-Maclaurin series at 0, with a bound.

use super::{BOUND_BITS, GUARD};
use crate::Ball;
use crate::rug::Integer;
use std::f64::consts::{E, TAU};

/// An odd entry f(z) = Σ aₙ z²ⁿ⁻¹, n ≥ 1, of a [`StripIntegrand`](super::StripIntegrand).
pub struct OddEntry<'a> {
    pub(super) index: usize,
    radius: f64,
    bound: Ball,
    coefficients: &'a (dyn Fn(usize) -> Vec<Ball> + Sync),
}

impl<'a> OddEntry<'a> {
    /// Entry `index` is analytic and at most `bound` in size for |z| ≤ `radius`, which exceeds the
    /// half-width of the strip. `coefficients(n)` is a₁, …, aₙ.
    pub fn new(
        index: usize,
        radius: f64,
        bound: Ball,
        coefficients: &'a (dyn Fn(usize) -> Vec<Ball> + Sync),
    ) -> Self {
        Self { index, radius, bound, coefficients }
    }

    /// −Σ aₙ ζ(1 − 2n) h²ⁿ, where ζ(1 − 2n) = (−1/4)ⁿ Tₙ/(4ⁿ − 1) with the tangent numbers Tₙ.
    pub(super) fn correction(&self, a: &Ball, per_unit: u32, goal: u32) -> Ball {
        let terms = self.terms(a.midpoint().to_f64(), per_unit, goal);
        let (coefficients, tangent) =
            rayon::join(|| (self.coefficients)(terms), || recwalk_ball::tangent_numbers(terms));
        let mut power = Ball::new(1, goal + GUARD);
        let mut sum = Ball::new(0, goal + GUARD);
        for (n, (coefficient, tangent)) in (1u32..).zip(coefficients.into_iter().zip(tangent)) {
            recwalk_precision::stop::checkpoint();
            power /= -4 * i64::from(per_unit).pow(2);
            sum -= coefficient * tangent * &power / ((Integer::from(1) << (2 * n)) - 1u32);
        }
        sum.widened(&self.remainder(a, per_unit, terms as u32))
    }

    /// The least N whose remainder meets the goal, within 2N ≤ ωa, for ω = 2π/h.
    fn terms(&self, a: f64, per_unit: u32, goal: u32) -> usize {
        let omega = TAU * f64::from(per_unit);
        let wanted = f64::from(goal + 8) + self.bound.size().log2();
        let gained = |n: usize| 2.0 * n as f64 * (E * self.radius * omega / (2 * n) as f64).log2();
        // The margin covers the rounding of the product.
        let most = (0.499 * omega * a) as usize;
        (1..most).find(|&n| gained(n) > wanted).unwrap_or(most)
    }

    /// With |aₙ| ≤ A/R²ⁿ⁻¹, the Abel-Plana formula leaves at most
    /// 2A/(1 − a²/R²) · [2 (2N + 1)!/(R²ᴺ⁺¹ ω²ᴺ⁺²) + a/(exp(ωa) − 1)], as ζ(2N + 2) < 2.
    fn remainder(&self, a: &Ball, per_unit: u32, terms: u32) -> Ball {
        let omega = Ball::pi(BOUND_BITS) * (2 * per_unit);
        let factorial = Ball::new(Integer::from(Integer::factorial(2 * terms + 1)), BOUND_BITS);
        let cut_off = factorial * 2 / (&omega * self.radius).pow(2 * terms + 1) / &omega;
        let beyond_the_strip = a / (omega * a).exp_m1();
        let gap = 1 - (a / self.radius).square();
        if !gap.is_positive() {
            return Ball::indeterminate(BOUND_BITS);
        }
        (cut_off + beyond_the_strip) * &self.bound * 2 / gap
    }
}
