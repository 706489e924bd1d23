//! erfcx at and beside the points k/N, k ≥ 0, from its Taylor series there.
//!
//! y = erfcx has y′ = 2xy − 2c with c = 1/√π, so (k + 1) tₖ₊₁ = 2x tₖ + 2tₖ₋₁ gives the coefficients by products and quotients
//! with words. It is completely monotone, so a series that is cut off before the power n is off by at most that term, taken at
//! the leftmost point.

mod block;
mod slope;
mod units;

use crate::Ball;
use std::num::NonZeroU16;

/// For the rounding of thousands of terms.
const GUARD: u32 = 20;

/// Fewer bits than one limb save no time.
const LEAST_BITS: u32 = 64;

/// erfcx on the grid of the points k/N, and its divided differences from there.
///
/// ```
/// use recwalk_ball::{Ball, ErfcxSteps};
/// let values = ErfcxSteps::new(100.try_into().unwrap()).values(0..500, 300);
/// assert!((Ball::new(4.25, 300).erfcx() - &values[425]).contains_zero());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ErfcxSteps {
    per_unit: u32,
}

impl ErfcxSteps {
    /// The grid with N = `per_unit`.
    pub fn new(per_unit: NonZeroU16) -> Self {
        Self { per_unit: per_unit.get().into() }
    }

    fn point(self, node: u32, bits: u32) -> Ball {
        Ball::new(node, bits.max(32)) / self.per_unit
    }

    /// About x.
    fn place(self, node: u32) -> f64 {
        f64::from(node) / f64::from(self.per_unit)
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
        for (per_unit, start, bits) in
            [(180u32, 0, 1500), (24, 130, 300), (7, 0, 64), (500, 9000, 100)]
        {
            let steps = ErfcxSteps::new((per_unit as u16).try_into().unwrap());
            for (node, y) in (start..).zip(steps.values(start..start + 200, bits)) {
                let x = Float::with_val(4000, node) / per_unit;
                let truth = by_mpfr(x.clone());
                assert!(y.contains(&truth) && y.radius() < Float::with_val(9, 1) >> (bits - 2));
                let size = Float::with_val(90, 0.7).sqrt() >> (node - start).pow(2).div_ceil(25);
                let d = if node % 3 == 2 { -size } else { size };
                let w = Ball::pi(bits).sqrt().recip() - &y * node / per_unit;
                let slope = steps.slope(node, &y, &w, &Ball::new(&d, bits.max(90)));
                assert!(slope.contains(&((by_mpfr(x + &d) - truth) / &d)), "{node}/{per_unit}");
                assert!(slope.radius() < Float::with_val(9, 1) >> (bits - 40));
            }
        }
    }
}
