//! The Taylor series of erfcx at the points k/N, for floats and balls alike.
//!
//! y = erfcx has y′ = 2xy − 2c with c = 1/√π, so its coefficients at k/N follow from one value by products
//! and quotients with words. As −t² ≤ τ² − 2τt in erfcx x = 2c ∫ exp(−t² − 2xt) dt, coefficient n is at most
//! c exp(τ²)/(x + τ)ⁿ⁺¹ for any τ > 0.

use crate::rug::{Float, Integer};
use recwalk_precision::{Magnitude, Summand};
use std::f64::consts::LOG2_E;

/// An expansion serves 2^this points on each side. Wider blocks need longer series.
const REACH_BITS: u32 = 5;

/// Those points.
pub const REACH: u32 = 1 << REACH_BITS;

/// Terms of Horner's rule whose factors (m/REACH)² fit in one word together.
const BATCH: usize = (63 / (2 * REACH_BITS)) as usize;

/// The point `node`/`per_unit`.
#[derive(Clone, Copy)]
pub struct Centre {
    /// k.
    pub node: u32,
    /// N.
    pub per_unit: u32,
}

impl Centre {
    /// x.
    pub fn to_f64(self) -> f64 {
        f64::from(self.node) / f64::from(self.per_unit)
    }

    /// The coefficients tₖ of erfcx(x + s), by (k + 1) tₖ₊₁ = 2x tₖ + 2tₖ₋₁ with t₋₁ = −c, each
    /// times (`scale`/N)ᵏ. Coefficient k has `bits(k)` bits.
    pub fn taylor<T: Summand>(
        self,
        value: T,
        c: &T,
        scale: u32,
        terms: u32,
        bits: impl Fn(u32) -> u32,
    ) -> Vec<T> {
        let (node, scale, n) = (u64::from(self.node), u64::from(scale), u64::from(self.per_unit));
        let mut scratch = Float::new(bits(0));
        let mut before = T::whole(0, bits(0));
        before.add_multiple(c, n, &mut scratch);
        before.multiply(-1);
        before.divide(scale);
        let mut t = vec![before, value];
        for k in 1..terms {
            let mut next = T::whole(0, bits(k));
            next.add_multiple(&t[k as usize], 2 * node * scale, &mut scratch);
            next.add_multiple(&t[k as usize - 1], 2 * scale * scale, &mut scratch);
            next.divide(n * n * u64::from(k));
            t.push(next);
        }
        t.split_off(1)
    }

    /// The bits that a block of points about it loses, and the terms that reach 2^−`bits` in it.
    pub fn block_plan(self, bits: u32) -> (u32, u32) {
        let (x, radius) = (self.to_f64(), f64::from(REACH) / f64::from(self.per_unit));
        // The derivative cancels by a factor x², and errors grow like the other solution, exp(x²).
        let lost = 2.0 * (1.0 + x).log2() + (2.0 * x + radius) * radius * LOG2_E;
        (lost as u32, count_terms(x - radius, Magnitude::of_f64(radius), bits))
    }
}

/// Σ `coefficients[j]` (m/REACH)ʲ for m from −REACH to REACH, each off by less than one for each term.
pub fn block(coefficients: &[Integer]) -> Vec<Integer> {
    let [even, odd] =
        [0, 1].map(|first| coefficients[first..].iter().step_by(2).collect::<Vec<_>>());
    let mut values = vec![coefficients[0].clone(); 2 * REACH as usize + 1];
    for m in 1..=REACH {
        let (even, odd) = (horner(&even, m), (horner(&odd, m) * m) >> REACH_BITS);
        values[(REACH - m) as usize] = Integer::from(&even - &odd);
        values[(REACH + m) as usize] = even + odd;
    }
    values
}

/// The τ that makes the bound on |tₙ| least.
pub fn best_shift(x: f64, n: u32) -> f64 {
    ((x * x + 2.0 * f64::from(n + 1)).sqrt() - x) / 2.0
}

/// About how many terms reach 2^−`bits` at the distance `radius`. It decides no bound.
pub fn count_terms(x: f64, radius: Magnitude, bits: u32) -> u32 {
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
fn horner(coefficients: &[&Integer], m: u32) -> Integer {
    const SHIFT: u32 = 2 * REACH_BITS;
    let weight = |j: usize| u64::from(m * m).pow(j as u32) << (SHIFT * (BATCH - j) as u32);
    let weights: [u64; BATCH + 1] = std::array::from_fn(weight);
    let mut sum = Integer::with_capacity(coefficients[0].capacity() + 128);
    for batch in coefficients.chunks(BATCH).rev() {
        sum *= weights[BATCH];
        batch.iter().zip(weights).for_each(|(coefficient, weight)| sum += *coefficient * weight);
        sum >>= SHIFT * BATCH as u32;
    }
    sum
}
