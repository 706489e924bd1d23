//! erfcx on equally spaced points, from Taylor series with small integer recurrences.

use crate::in_norm::erfcx;
use crate::rug::{Assign, Float, Integer};
use recwalk_precision::{Magnitude, Scalar, sqrt_pi};
use std::{f64::consts::LOG2_E, num::NonZeroU16, ops::Range};

/// The most points on each side that one expansion serves. Wider blocks need longer series.
const MAX_REACH: u32 = 32;

/// Rounding excites the solution exp(x²), which grows by exp(2x·reach/N) over a block. With
/// x·reach/N at most this, it costs 46 bits, which is under one more word.
const MAX_GROWTH: u64 = 16;

/// For the rounding of up to 2¹⁶ terms and 2⁸ to spare, in a block and in a slope.
const BLOCK_GUARD: u32 = 24;
const SLOPE_GUARD: u32 = 32;

/// erfcx at the points j/N, j = 0, 1, 2, …
///
/// y = erfcx satisfies y′ = 2xy − 2/√π, so its Taylor coefficients at j/N follow from one value
/// by products and quotients with single words.
///
/// ```
/// use recwalk_special::{ErfcxGrid, erfcx, rug::Float};
/// let values = ErfcxGrid::new(100.try_into().unwrap()).values(0..500, 300);
/// let direct = erfcx(&Float::with_val(300, 4.25));
/// assert!((direct - &values[425]).abs() < 1e-89);
/// ```
#[derive(Clone, Debug)]
pub struct ErfcxGrid {
    per_unit: u32,
}

impl ErfcxGrid {
    /// The grid with `per_unit` points in each unit of length.
    pub fn new(per_unit: NonZeroU16) -> Self {
        Self { per_unit: per_unit.get().into() }
    }

    /// erfcx(j/N) for each j in `indices`, to `bits` bits, within two units of the last place.
    ///
    /// # Cost
    /// One call of [`erfcx`] for up to 65 points, and O(`bits`/log `bits`) linear operations for each.
    pub fn values(&self, indices: Range<u32>, bits: u32) -> Vec<Float> {
        let mut values = Vec::with_capacity(indices.len());
        let mut start = indices.start;
        while start < indices.end {
            let stable = MAX_GROWTH * u64::from(self.per_unit).pow(2) / u64::from(start.max(1));
            let reach = MAX_REACH.min(self.per_unit / 4).min((indices.end - start - 1) / 2);
            let reach = stable.min(reach.into()) as u32;
            values.extend(self.block(start + reach, reach, bits.max(1)));
            start += 2 * reach + 1;
        }
        values
    }

    /// The divided difference (erfcx(x + d) − erfcx x)/d at x = `index`/N, for 0 ≤ d ≤ 1.
    ///
    /// `value` is erfcx x and `two_over_sqrt_pi` is 2/√π. The absolute error is a small multiple
    /// of (1 + x) exp(2xd) units in the last place of `value`, however small d is.
    /// It is NaN for any other d, or if `value` does not lie between 0 and 1.
    pub fn slope(&self, index: u32, value: &Float, two_over_sqrt_pi: &Float, d: &Float) -> Float {
        let bits = value.prec();
        if !(*d >= 0 && *d <= 1 && *value >= 0 && *value <= 1) {
            return Float::with_val(bits, f64::NAN);
        }
        // Below this only the first derivative counts.
        let d_size = Magnitude::of(d).max(Magnitude::ONE >> (bits + 64));
        let terms = self.terms(index, d_size, d_size >> bits).max(2);
        // A direct evaluation takes about this many full products.
        if terms > 4 * bits.isqrt() {
            let bits = bits + Magnitude::ONE.whole_bits_above(d_size);
            let x = self.point(index, bits);
            let near = if bits <= value.prec() + 16 { value.clone() } else { erfcx(&x) };
            return Float::with_val(value.prec(), erfcx(&(x + d)) - near) / d;
        }
        let step = Float::with_val(bits, d * self.per_unit);
        let step_bits = (d_size * f64::from(self.per_unit)).log2().max(0.0);
        let point = bits + SLOPE_GUARD + (step_bits * f64::from(terms)) as u32;
        let coefficients = self.taylor(index, value, two_over_sqrt_pi, terms, point);
        let mut sum = Float::new(64);
        for (k, coefficient) in coefficients.iter().enumerate().skip(1).rev() {
            let needed = f64::from(bits + SLOPE_GUARD) + (k - 1) as f64 * d_size.log2().min(0.0);
            sum = sum.times(&step, needed.max(64.0) as u32) + coefficient;
        }
        Float::with_val(bits, sum * self.per_unit) >> point
    }

    fn point(&self, index: u32, bits: u32) -> Float {
        Float::with_val(bits.max(32), index) / self.per_unit
    }

    /// The values from `centre − reach` to `centre + reach`.
    fn block(&self, centre: u32, reach: u32, bits: u32) -> Vec<Float> {
        let x = f64::from(centre) / f64::from(self.per_unit);
        let radius = f64::from(reach) / f64::from(self.per_unit);
        // The derivative cancels by a factor x², and errors grow like exp(x²).
        let lost = 2.0 * (1.0 + x).log2() + (2.0 * x + radius) * radius * LOG2_E;
        let working = bits + BLOCK_GUARD + lost as u32;
        let value = erfcx(&self.point(centre, working));
        let terms = self.terms(centre, Magnitude::of_f64(radius), Magnitude::ONE >> working).max(2);
        // The k-th coefficient is multiplied by up to reach^k, and its rounding error with it.
        let point = working + (f64::from(terms) * f64::from(reach.max(1)).log2()) as u32;
        let coefficients = self.taylor(centre, &value, &(2u32 / sqrt_pi(working)), terms, point);

        let mut values = vec![Float::with_val(bits, &value); 2 * reach as usize + 1];
        for m in 1..=reach {
            let [even, odd] = [0, 1].map(|parity| {
                let alternate = coefficients[parity..].iter().step_by(2).rev();
                alternate
                    .fold(Integer::with_capacity(point as usize + 128), |sum, c| sum * (m * m) + c)
            });
            let odd = odd * m;
            values[(reach - m) as usize] =
                Float::with_val(bits, Integer::from(&even - &odd)) >> point;
            values[(reach + m) as usize] = Float::with_val(bits, even + odd) >> point;
        }
        values
    }

    /// How many Taylor terms reach `tolerance` at the distance `radius`.
    ///
    /// The k-th coefficient at x ≥ 0 is at most 1/Γ(1 + k/2), and at most x^−k.
    fn terms(&self, index: u32, radius: Magnitude, tolerance: Magnitude) -> u32 {
        let x = Magnitude::of_f64(f64::from(index) / f64::from(self.per_unit));
        let mut k = 0;
        let mut by_gamma = Magnitude::ONE << 1;
        let mut by_power = by_gamma;
        while by_gamma.min(by_power) > tolerance {
            k += 1;
            by_gamma = by_gamma * radius / (f64::from(k) / 2.0).sqrt();
            by_power = by_power * radius / x;
        }
        k + 1
    }

    /// The coefficients tₖ of erfcx((index + m)/N) in powers of m, times 2^`point`:
    /// N² (k + 1) tₖ₊₁ = 2·index·tₖ + 2 tₖ₋₁.
    fn taylor(
        &self,
        index: u32,
        value: &Float,
        two_over_sqrt_pi: &Float,
        terms: u32,
        point: u32,
    ) -> Vec<Integer> {
        let fixed = |x: &Float| {
            Float::with_val(value.prec() + 32, x << point).to_integer().unwrap_or_default()
        };
        let n_squared = u64::from(self.per_unit).pow(2);
        let first = fixed(value);
        let second =
            (first.clone() * index * 2u32 - fixed(two_over_sqrt_pi) * self.per_unit) / n_squared;
        let mut t = vec![first, second];
        for k in 2..terms as usize {
            let mut next = Integer::with_capacity(t[k - 2].capacity() + 64);
            next.assign(&t[k - 2] << 1u32);
            next += &t[k - 1] * (2 * u64::from(index));
            t.push(next / (n_squared * k as u64));
        }
        t
    }
}
