//! erfcx at and beside the points k/N, k ≥ 0, from Taylor series in balls.
//!
//! y = erfcx has y′ = 2xy − 2c, so its coefficients at k/N follow from one value by products and
//! quotients with words. It is completely monotone, so a series that is cut off before the power n
//! is off by at most that term, taken at the leftmost point.

use crate::rug::Integer;
use recwalk_ball::Ball;
use recwalk_precision::Magnitude;
use std::f64::consts::LOG2_E;
use std::ops::Range;

/// An expansion serves 2^this points on each side. Wider blocks need longer series.
const REACH_BITS: u32 = 5;
const REACH: u32 = 1 << REACH_BITS;

/// Terms of Horner's rule whose factors (m/REACH)² fit in one word together.
const BATCH: usize = (63 / (2 * REACH_BITS)) as usize;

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

    /// The coefficients tₖ of erfcx(`node`/N + s), by (k + 1) tₖ₊₁ = 2x tₖ + 2tₖ₋₁ with t₋₁ = −c, each
    /// times (`scale`/N)ᵏ. Coefficient k has `bits(k)` bits.
    fn taylor(
        &self,
        node: u32,
        value: Ball,
        scale: u32,
        terms: u32,
        bits: impl Fn(u32) -> u32,
    ) -> Vec<Ball> {
        let (node, scale, n) = (u64::from(node), u64::from(scale), u64::from(self.per_unit));
        let before = -self.c.times(n, bits(0)) / scale;
        let mut t = vec![before, value];
        for k in 1..terms {
            let [earlier, last] = [&t[k as usize - 1], &t[k as usize]];
            let next =
                last.times(2 * node * scale, bits(k)) + earlier.times(2 * scale * scale, bits(k));
            t.push(next / (n * n * u64::from(k)));
        }
        t.split_off(1)
    }

    /// erfcx at up to 65 `nodes`, to about `bits` bits.
    pub fn values(&self, nodes: Range<u32>, bits: u32) -> Vec<Ball> {
        let centre = nodes.start + REACH;
        let [x, radius] = [centre, REACH].map(|k| f64::from(k) / f64::from(self.per_unit));
        // The derivative cancels by a factor x², and errors grow like the other solution, exp(x²).
        let lost = 2.0 * (1.0 + x).log2() + (2.0 * x + radius) * radius * LOG2_E;
        let working = bits + GUARD + lost as u32;
        if working > self.c.bits() {
            return nodes.map(|node| self.point(node, bits).erfcx()).collect();
        }
        let terms = count_terms(x - radius, Magnitude::of_f64(radius), bits + GUARD);
        let value = self.point(centre, working).erfcx();
        let t = self.taylor(centre, value, REACH, terms, |_| working);

        // Each coefficient is rounded to a unit, and Horner's rule drops less than one for each.
        let unit = Ball::new(1, 2) >> working as i32;
        let radii = t.iter().fold(Ball::new(0, 53), |sum, t| sum + t.radius());
        let error = radii + self.remainder(nodes.start, terms) + &unit * (2 * terms + 2);
        let in_units = |t: &Ball| (t.midpoint() << working).to_integer().unwrap_or_default();
        let [even, odd] =
            [0, 1].map(|first| t[first..].iter().step_by(2).map(in_units).collect::<Vec<_>>());
        let to_ball = |units: Integer| (Ball::new(units, bits) >> working as i32).widened(&error);

        let mut values = vec![t[0].with_bits(bits); 2 * REACH as usize + 1];
        for m in 1..=REACH {
            let (even, odd) = (horner(&even, m), (horner(&odd, m) * m) >> REACH_BITS);
            values[(REACH - m) as usize] = to_ball(Integer::from(&even - &odd));
            values[(REACH + m) as usize] = to_ball(even + odd);
        }
        values.truncate(nodes.len());
        values
    }

    /// A bound on |tₙ| (REACH/N)ⁿ at x = `node`/N. As −t² ≤ τ² − 2τt in erfcx x = 2c ∫ exp(−t² − 2xt) dt,
    /// |tₙ| ≤ c exp(τ²)/(x + τ)ⁿ⁺¹ for any τ > 0.
    fn remainder(&self, node: u32, n: u32) -> Ball {
        let x = self.point(node, LEAST_BITS);
        let tau = Ball::new(best_shift(x.midpoint().to_f64(), n), LEAST_BITS);
        tau.square().exp() * self.point(REACH, LEAST_BITS).pow(n) / (x + tau).pow(n + 1)
    }

    /// The divided difference (erfcx(x + d) − erfcx x)/d at x = `node`/N, for 0 < d ≤ 1, given erfcx x.
    pub fn slope(&self, node: u32, value: &Ball, d: &Ball) -> Ball {
        let bits = value.bits();
        let x = f64::from(node) / f64::from(self.per_unit);
        // Below this only the first derivative counts.
        let d_size = d.size().max(Magnitude::ONE >> bits);
        let fall = Magnitude::ONE.whole_bits_above(d_size);
        // A direct evaluation costs about as much as this many terms.
        let most = 4 * bits.isqrt();
        let terms =
            if fall * 2 * most < bits { most } else { count_terms(x, d_size, bits + fall).max(2) };
        if terms >= most {
            return ((self.point(node, bits) + d).erfcx() - value) / d;
        }
        // The recurrence loses a factor 2x at each step, which the fall in bits must leave room for.
        let fall = fall.saturating_sub((2.0 + 2.0 * x).log2().ceil() as u32);
        let bits_of =
            |k: u32| (bits + GUARD).saturating_sub(k.saturating_sub(1) * fall).max(LEAST_BITS);
        let mut t = self.taylor(node, value.clone(), self.per_unit, terms + 1, bits_of);
        let last = t.pop().unwrap_or_else(|| Ball::indeterminate(bits));
        let mut sum = Ball::new(0, 2).widened(&last);
        for (k, coefficient) in t.iter().enumerate().skip(1).rev() {
            sum = sum.times(d, bits_of(k as u32 + 1)) + coefficient;
        }
        if d.is_positive() { sum.with_bits(bits) } else { Ball::indeterminate(bits) }
    }
}

/// The τ that makes the bound on |tₙ| least.
fn best_shift(x: f64, n: u32) -> f64 {
    ((x * x + 2.0 * f64::from(n + 1)).sqrt() - x) / 2.0
}

/// About how many terms reach 2^−`bits` at the distance `radius`. It decides no bound.
fn count_terms(x: f64, radius: Magnitude, bits: u32) -> u32 {
    let is_enough = |n: u32| {
        let tau = best_shift(x, n);
        tau * tau * LOG2_E - f64::from(n + 1) * (x + tau).log2() + f64::from(n) * radius.log2()
            < -f64::from(bits)
    };
    let mut n = 2;
    while !is_enough(n) {
        n += 1 + n / 64;
    }
    n
}

/// Σ `coefficients[j]` (m/REACH)²ʲ for m ≤ REACH, less under one for each batch.
fn horner(coefficients: &[Integer], m: u32) -> Integer {
    const SHIFT: u32 = 2 * REACH_BITS;
    let weight = |j: usize| u64::from(m * m).pow(j as u32) << (SHIFT * (BATCH - j) as u32);
    let weights: [u64; BATCH + 1] = std::array::from_fn(weight);
    let mut sum = Integer::with_capacity(coefficients[0].capacity() + 128);
    for batch in coefficients.chunks(BATCH).rev() {
        sum *= weights[BATCH];
        batch.iter().zip(weights).for_each(|(coefficient, weight)| sum += coefficient * weight);
        sum >>= SHIFT * BATCH as u32;
    }
    sum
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
