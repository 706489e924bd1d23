//! erfcx on equally spaced points, from Taylor series with small integer recurrences.

use crate::rug::Float;
use recwalk_ball::{Ball, ErfcxSteps};
use std::{num::NonZeroU16, ops::Range};

/// So that the midpoint of a ball rounds to within two units.
const GUARD: u32 = 8;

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
    per_unit: NonZeroU16,
}

impl ErfcxGrid {
    /// The grid with `per_unit` points in each unit of length.
    pub fn new(per_unit: NonZeroU16) -> Self {
        Self { per_unit }
    }

    /// erfcx(j/N) for each j in `indices`, to `bits` bits, within two units of the last place.
    ///
    /// # Cost
    /// On a fine grid, one call of [`erfcx`](crate::erfcx) for a thousand points, and O(`bits`/log `bits`) linear operations for each.
    pub fn values(&self, indices: Range<u32>, bits: u32) -> Vec<Float> {
        let values = ErfcxSteps::new(self.per_unit).values(indices, bits + GUARD);
        values.iter().map(|y| Float::with_val(bits.max(1), y.midpoint())).collect()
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
        let [y, two_c, d] =
            [value, two_over_sqrt_pi, d].map(|x| Ball::new(x, bits + GUARD).centre());
        let w = (two_c >> 1) - &y * index / u32::from(self.per_unit.get());
        Float::with_val(bits, ErfcxSteps::new(self.per_unit).slope(index, &y, &w, &d).midpoint())
    }
}
