//! U*(a, b, z) = zᵃ U(a, b, z), for Kummer's function U and large |z|.
//!
//! With c = a − b + 1 it is Σ (a)ₖ (c)ₖ/(k! (−z)ᵏ) over k < n, plus at most 2α Cₙ |tₙ| exp(2αρC₁/|z|). That is
//! Olver's bound, DLMF 13.7.4 to 13.7.10. It holds for |arg z| ≤ π, so on both sides of the cut.

use super::Terms;
use super::sizes::{MAX_TERMS, Sizes};
use crate::bound::Bound;
use crate::rectangle::Rectangle;
use std::f64::consts::{FRAC_PI_2, LOG2_E};

/// The series of U*, by its two upper parameters.
pub struct Asymptotic<'a> {
    pub a: &'a Rectangle,
    /// a − b + 1.
    pub c: &'a Rectangle,
}

/// The regions of figure 13.7.1, with r = |b − 2a|. The bound of each holds in those before it.
#[derive(Clone, Copy, PartialEq)]
enum Region {
    /// Re z ≥ r.
    Right,
    /// |Im z| ≥ r, or Re z ≥ 0 and |z| ≥ r.
    Steep,
    /// |z| ≥ 2r.
    Left,
}

/// The constants of the bound. Doubles serve, as each is raised far beyond their rounding.
struct Olver {
    region: Region,
    sigma: f64,
    nu: f64,
    /// log₂ of 2α exp(2αρC₁/|z|).
    common: f64,
}

const RAISE: f64 = 1.001;

impl Olver {
    fn new(&Asymptotic { a, c }: &Asymptotic, z: &Rectangle) -> Option<Self> {
        let (a, c) = (a.with_bits(64), c.with_bits(64));
        let gap = 1 - (&a + &c);
        let (r, modulus) = (gap.most(), z.least());
        let is_right = z.re.is_zero() || z.re.is_positive();
        let region = match () {
            () if is_right && z.re.least() >= r => Region::Right,
            () if z.im.least() >= r || (is_right && modulus >= r) => Region::Steep,
            () if modulus >= r << 1 => Region::Left,
            () => return None,
        };
        let sigma = (r / modulus).to_f64() * RAISE;
        // ν = (1/2 + √(1 − 4σ²)/2)^(−1/2) is at most 1 + 2σ².
        let nu = if region == Region::Left { 1.0 + 2.0 * sigma * sigma } else { 1.0 };
        let s = nu * sigma;
        let alpha = Some(1.0 / (1.0 - s)).filter(|_| s < 0.99)?;
        // 2a² − 2ab + b = 2ac + 1 − a − c.
        let rho =
            (((a * c) << 1) + gap).most().to_f64() / 2.0 + s * (1.0 + s / 4.0) * alpha * alpha;
        let mut olver = Self { region, sigma, nu, common: 0.0 };
        let exponent =
            2.0 * alpha * rho * olver.log_of_factor(1).exp2() * (Bound::ONE / modulus).to_f64();
        olver.common = (2.0 * alpha).log2() + exponent * LOG2_E;
        olver.common.is_finite().then_some(olver)
    }

    /// log₂ Cₙ, with χ(n) ≤ √(π(n + 1)/2).
    fn log_of_factor(&self, n: u64) -> f64 {
        let (n, Self { sigma, nu, .. }) = (n as f64, self);
        let chi = (FRAC_PI_2 * (n + 1.0)).sqrt();
        match self.region {
            Region::Right => 0.0,
            Region::Steep => chi.log2(),
            // ln ν ≤ 2σ².
            Region::Left => (chi + sigma * nu * nu * n).log2() + n * 2.0 * sigma * sigma * LOG2_E,
        }
    }

    /// At least what is left out with term n, over that term.
    fn rest_over_term(&self, n: u64) -> Bound {
        let exponent = (self.common + self.log_of_factor(n)) * RAISE;
        if exponent < 1e9 { Bound::power_of_two(exponent as i64 + 1) } else { Bound::INFINITE }
    }
}

impl Asymptotic<'_> {
    /// U* to about 2^−`goal`; `None` if z is too small for that.
    pub fn at(&self, z: &Rectangle, goal: u32) -> Option<Rectangle> {
        let (one, rough) = (Rectangle::new(1, 2), z.with_bits(53).recip());
        let (upper, lower) = (&[self.a, self.c], &[&one]);
        let (count, rest, peak) = self.cut(z, Sizes::new(upper, lower, &rough), goal)?;
        let goal = goal + peak.exponent().clamp(1, 1 << 24) as u32;
        let inverse = -z.lifted(goal + super::GUARD).recip();
        let sum = Terms { upper, lower, z: &inverse }.first_and_rest(count, goal, rest);
        // On the cut the terms are real, and U* is not.
        Some(if sum.is_real() && !z.re.is_positive() {
            Rectangle::from_parts(sum.re, sum.im.plus_radius(rest))
        } else {
            sum
        })
    }

    /// The terms to take, a bound on the rest, and the largest term.
    fn cut(&self, z: &Rectangle, mut sizes: Sizes, goal: u32) -> Option<(u64, Bound, Bound)> {
        /// Terms that rise by more bits than this, beside the goal, are left to the convergent series.
        const MOST_RISE: i64 = 1 << 16;
        let largest = sizes.upper.iter().map(|a| a.modulus(0)).fold(0.0, f64::max);
        let modulus = z.least().to_f64();
        // The least term is about exp(−|z|), and large parameters gain at most two bits each.
        let may_end = [self.a, self.c].iter().any(|a| a.as_whole().is_some_and(|n| n <= 0));
        if modulus < largest.max(1.0)
            || (!may_end && modulus * LOG2_E + 4.0 * largest + 4.0 < f64::from(goal))
        {
            return None;
        }
        let (olver, tolerance) = (Olver::new(self, z), Bound::power_of_two(-i64::from(goal)));
        if olver.is_none() && !may_end {
            return None;
        }
        let enough =
            olver.as_ref().map_or(Bound::ZERO, |olver| tolerance / olver.rest_over_term(1));
        while sizes.count < MAX_TERMS && sizes.peak.exponent() < MOST_RISE + i64::from(goal) {
            let before = sizes.term;
            sizes.advance();
            let (count, term) = (sizes.count, sizes.term);
            if term <= enough {
                let rest = olver
                    .as_ref()
                    .filter(|_| !term.is_zero())
                    .map_or(term, |olver| term * olver.rest_over_term(count));
                if rest <= tolerance {
                    return Some((count, rest, sizes.peak));
                }
            }
            if term >= before && count as f64 > 2.0 * largest {
                break;
            }
        }
        None
    }
}
