//! The series at one real offset d, by rectangular splitting.
//!
//! Σ tₖ₊₁ dᵏ is cut into rows. At the end of each, the recurrence is multiplied by d^width, so that a column sums terms with one
//! power of d left over. Column i is wanted only to i·log₂(1/d) fewer places, and whole limbs of those are dropped.

use super::units::{Units, advance};
use super::{ErfcxSteps, GUARD, LEAST_BITS};
use crate::Ball;
use crate::bound::Bound;
use recwalk_precision::Magnitude;

/// Up to so many terms one row is cheapest, as its products get ever shorter.
const ONE_ROW: u32 = 32;

/// Errors grow like exp(2xd + d²), so the series serves only up to this (1 + x)d.
const MAX_REACH: f64 = 2.0;

/// The places of the columns.
struct Layout {
    /// Of the first column.
    limbs: u32,
    /// d ≤ 2^−`fall`.
    fall: u32,
    width: u32,
}

impl Layout {
    fn new(bits: u32, d: &Ball) -> Self {
        let limbs = (bits + GUARD).div_ceil(64);
        let fall = Magnitude::ONE.whole_bits_above(d.size()).min(64 * limbs);
        // The coefficients themselves fall by about four bits each.
        let terms = bits / (fall + 4);
        Self {
            limbs,
            fall,
            width: if terms < ONE_ROW { u32::MAX } else { (2 * terms / 3).isqrt() },
        }
    }

    fn places(&self, column: u32) -> i32 {
        64 * (self.limbs as i32 - (column * self.fall / 64) as i32)
    }

    /// A term of the `column` that is no larger than this does not count.
    fn negligible(&self, column: u32) -> Bound {
        Bound::power_of_two(i64::from(column * self.fall % 64 + GUARD / 2))
    }
}

impl ErfcxSteps {
    /// The divided difference (erfcx(x + d) − erfcx x)/d at the `node`, for 0 ≤ d ≤ 1. It is indeterminate if d may be negative.
    ///
    /// `value` is erfcx x, and `w` is 1/√π − x erfcx x.
    ///
    /// # Cost
    /// With n = bits/log₂(1/d) terms, about 2√n products and 4n linear operations.
    pub fn slope(self, node: u32, value: &Ball, w: &Ball, d: &Ball) -> Ball {
        let bits = value.bits();
        if !((d.is_positive() || d.is_zero()) && value.is_finite() && w.is_finite()) {
            return Ball::indeterminate(bits);
        } else if d.most().to_f64() * (1.0 + self.place(node)) > MAX_REACH {
            return ((self.point(node, bits + GUARD) + d).erfcx() - value) / d;
        }
        let layout = Layout::new(bits, d);
        let mut sum = Ball::ZERO;
        for (column, total) in
            self.columns(node, value, w, d, &layout).into_iter().enumerate().rev()
        {
            let wanted = (bits + GUARD).saturating_sub(column as u32 * layout.fall).max(LEAST_BITS);
            sum = sum.times(d, wanted) + total.into_ball(layout.places(column as u32), wanted);
        }
        sum.into_bits(bits)
    }

    /// The sums of the columns. The first term left out is in the error of its own.
    fn columns(self, node: u32, value: &Ball, w: &Ball, d: &Ball, layout: &Layout) -> Vec<Units> {
        let (top, n) = (layout.places(0), u64::from(self.per_unit));
        let mut pair = [Units::new(value, top), Units::new(&-w, top + 1)];
        // It also takes the pair back to the places of the first column.
        let power = (layout.width < u32::MAX)
            .then(|| Units::new(&d.pow(layout.width), 2 * top - layout.places(layout.width)));
        let (mut columns, mut column) = (Vec::<Units>::new(), 0);
        for k in 1.. {
            if columns.len() == column as usize {
                columns.push(Units { count: 0.into(), error: Bound::ZERO });
            }
            let (total, term) = (&mut columns[column as usize], &pair[1]);
            if term.size() <= layout.negligible(column).max(term.error) {
                total.error = total.error + term.size() + term.error;
                break;
            }
            total.add(term);
            let dropped = (layout.places(column) - layout.places(column + 1)) as u32;
            if dropped > 0 {
                pair.iter_mut().for_each(|term| term.coarsen(dropped));
            }
            column += 1;
            if let Some(power) = power.as_ref().filter(|_| column == layout.width) {
                recwalk_precision::stop::checkpoint();
                pair.iter_mut().for_each(|term| term.multiply(power, layout.limbs));
                column = 0;
            }
            advance(&mut pair, 2 * u64::from(node), 2 * n, n * (k + 1));
        }
        columns
    }
}
