//! erfcx at and beside the points k/N, k ≥ 0, from Taylor series in balls.
//!
//! It is completely monotone, so a series that is cut off before the power n is off by at most that term,
//! taken at the leftmost point.

use crate::rug::Integer;
use recwalk_ball::Ball;
use recwalk_precision::Magnitude;
use recwalk_special::steps::{Centre, REACH, best_shift, block, count_terms};
use std::ops::Range;

/// For the rounding of thousands of terms.
const GUARD: u32 = 16;

/// Fewer bits than one limb save no time.
const LEAST_BITS: u32 = 64;

pub struct ErfcxSteps<'a> {
    pub per_unit: u32,
    /// 1/√π.
    c: &'a Ball,
}

impl<'a> ErfcxSteps<'a> {
    pub fn new(per_unit: u32, c: &'a Ball) -> Self {
        Self { per_unit, c }
    }

    fn point(&self, node: u32, bits: u32) -> Ball {
        Ball::new(node, bits.max(32)) / self.per_unit
    }

    /// erfcx at up to 65 `nodes`, to about `bits` bits.
    pub fn values(&self, nodes: Range<u32>, bits: u32) -> Vec<Ball> {
        let centre = Centre { node: nodes.start + REACH, per_unit: self.per_unit };
        let (lost, terms) = centre.block_plan(bits + GUARD);
        let working = bits + GUARD + lost;
        if working > self.c.bits() {
            return nodes.map(|node| self.point(node, bits).erfcx()).collect();
        }
        let value = self.point(centre.node, working).erfcx();
        let t = centre.taylor(value, self.c, REACH, terms, |_| working);

        // Each coefficient is rounded to a unit, and Horner's rule drops less than one for each.
        let unit = Ball::new(1, 2) >> working as i32;
        let radii = t.iter().fold(Ball::new(0, 53), |sum, t| sum + t.radius());
        let error = radii + self.remainder(nodes.start, terms) + &unit * (2 * terms + 2);
        let in_units = |t: &Ball| (t.midpoint() << working).to_integer().unwrap_or_default();
        let to_ball = |units: Integer| (Ball::new(units, bits) >> working as i32).widened(&error);
        let in_units: Vec<_> = t.iter().map(in_units).collect();
        block(&in_units).into_iter().take(nodes.len()).map(to_ball).collect()
    }

    /// A bound on |tₙ| (REACH/N)ⁿ at x = `node`/N, from |tₙ| ≤ c exp(τ²)/(x + τ)ⁿ⁺¹.
    fn remainder(&self, node: u32, n: u32) -> Ball {
        let x = self.point(node, LEAST_BITS);
        let tau = Ball::new(best_shift(x.midpoint().to_f64(), n), LEAST_BITS);
        tau.square().exp() * self.point(REACH, LEAST_BITS).pow(n) / (x + tau).pow(n + 1)
    }

    /// The divided difference (erfcx(x + d) − erfcx x)/d at x = `node`/N, for 0 < d ≤ 1, given erfcx x.
    pub fn slope(&self, node: u32, value: &Ball, d: &Ball) -> Ball {
        let bits = value.bits();
        let centre = Centre { node, per_unit: self.per_unit };
        let x = centre.to_f64();
        // Below this only the first derivative counts.
        let d_size = d.size().max(Magnitude::ONE >> bits);
        let fall = Magnitude::ONE.whole_bits_above(d_size);
        // A direct evaluation costs about as much as this many terms.
        let most = 5 * bits.isqrt();
        let terms =
            if fall * 2 * most < bits { most } else { count_terms(x, d_size, bits + fall).max(2) };
        if terms >= most {
            return ((self.point(node, bits) + d).erfcx() - value) / d;
        }
        // The recurrence loses a factor 2x at each step, which the fall in bits must leave room for.
        let fall = fall.saturating_sub((2.0 + 2.0 * x).log2().ceil() as u32);
        let bits_of =
            |k: u32| (bits + GUARD).saturating_sub(k.saturating_sub(1) * fall).max(LEAST_BITS);
        let mut t = centre.taylor(value.clone(), self.c, self.per_unit, terms + 1, bits_of);
        let last = t.pop().unwrap_or_else(|| Ball::indeterminate(bits));
        let mut sum = Ball::new(0, 2).widened(&last);
        for (k, coefficient) in t.iter().enumerate().skip(1).rev() {
            sum = sum.times(d, bits_of(k as u32 + 1)) + coefficient;
        }
        if d.is_positive() { sum.with_bits(bits) } else { Ball::indeterminate(bits) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rug::Float;

    fn by_mpfr(x: Float) -> Float {
        x.clone().square().exp() * x.erfc()
    }

    #[test]
    fn values_and_slopes_hold_those_of_mpfr() {
        let c = Ball::pi(900).sqrt().recip();
        for (per_unit, start, bits) in [(180, 0, 600), (24, 130, 300), (7, 0, 64), (500, 9000, 100)]
        {
            let steps = ErfcxSteps::new(per_unit, &c);
            for (node, y) in (start..).zip(steps.values(start..start + 65, bits)) {
                let x = Float::with_val(2000, node) / per_unit;
                let truth = by_mpfr(x.clone());
                assert!(y.contains(&truth) && y.radius() < Float::with_val(9, 1) >> (bits - 8));
                let d = Float::with_val(9, 1) >> (1 + 5 * (node - start));
                let slope = (by_mpfr(x + &d) - truth) / &d;
                assert!(steps.slope(node, &y, &Ball::new(d, bits)).contains(&slope));
            }
        }
    }
}
