//! erfcx on equally spaced points, from Taylor series with small integer recurrences.

use crate::in_norm::erfcx;
use crate::rug::{Float, Integer};
use crate::steps::{Centre, REACH, block, count_terms};
use recwalk_precision::{Magnitude, Scalar, sqrt_pi};
use std::{num::NonZeroU16, ops::Range};

/// For the rounding of up to 2¹⁶ terms, with a byte or two to spare.
const GUARD: u32 = 32;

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
    /// On a fine grid, one call of [`erfcx`] for up to 65 points, and O(`bits`/log `bits`) linear operations for each.
    pub fn values(&self, indices: Range<u32>, bits: u32) -> Vec<Float> {
        const BLOCK: u32 = 2 * REACH + 1;
        let of_block = |start: u32| {
            self.block(start..indices.end.min(start.saturating_add(BLOCK)), bits.max(1))
        };
        indices.clone().step_by(BLOCK as usize).flat_map(of_block).collect()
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
        let fall = Magnitude::ONE.whole_bits_above(d_size);
        let centre = Centre { node: index, per_unit: self.per_unit };
        let terms = count_terms(centre.to_f64(), d_size, bits + fall);
        // A direct evaluation takes about this many full products.
        if terms > 4 * bits.isqrt() {
            let bits = bits + fall;
            let x = self.point(index, bits);
            let near = if bits <= value.prec() + 16 { value.clone() } else { erfcx(&x) };
            return Float::with_val(value.prec(), erfcx(&(x + d)) - near) / d;
        }
        let c = two_over_sqrt_pi.clone() >> 1u32;
        let t = centre.taylor(value.clone(), &c, self.per_unit, terms, |_| bits + GUARD);
        let horner = |sum: Float, t: &Float| sum.times(d, bits + GUARD) + t;
        Float::with_val(bits, t[1..].iter().rev().fold(Float::new(bits), horner))
    }

    fn point(&self, index: u32, bits: u32) -> Float {
        Float::with_val(bits.max(32), index) / self.per_unit
    }

    /// The values at up to 65 `indices`.
    fn block(&self, indices: Range<u32>, bits: u32) -> Vec<Float> {
        /// Fewer points do not repay an expansion.
        const LEAST: usize = 4;
        let one_by_one = || {
            indices
                .clone()
                .map(|j| Float::with_val(bits, erfcx(&self.point(j, bits + GUARD))))
                .collect()
        };
        let Some(node) = indices.start.checked_add(REACH).filter(|_| indices.len() >= LEAST) else {
            return one_by_one();
        };
        let centre = Centre { node, per_unit: self.per_unit };
        // The values are as small as 1/x, which takes up to 32 bits more.
        let (lost, terms) = centre.block_plan(bits + 2 * GUARD);
        if lost > bits {
            return one_by_one();
        }
        let working = bits + GUARD + lost;
        let value = erfcx(&self.point(node, working));
        let t = centre.taylor(value, &sqrt_pi(working).recip(), REACH, terms, |_| working);
        let in_units: Vec<_> =
            t.into_iter().map(|t| (t << working).to_integer().unwrap_or_default()).collect();
        let to_float = |units: Integer| Float::with_val(bits, units) >> working;
        block(&in_units).into_iter().take(indices.len()).map(to_float).collect()
    }
}
