//! The series at one real offset d, by rectangular splitting.
//!
//! The even coefficients have a recurrence of their own, and give the odd ones:
//!
//! ```text
//! (m + 1)(m + 2) tₘ₊₂ = (4x² + 4m + 2) tₘ − 4tₘ₋₂,      2x tₘ₋₁ = m tₘ − 2tₘ₋₂.
//! ```
//!
//! So with s = d², A = Σ tₘ s^(m/2 − 1) over m ≥ 2 and B = Σ m tₘ s^(m/2 − 1) over m ≥ 4, the slope is t₁ + dA + (B/2 − sA)/x.
//! By the integral for erfcx, 0 < tₘ₊₂ ≤ 2tₘ/(m + 2). For s ≤ 1/2, each sum from any term on is thus under twice that term.
//!
//! The terms are cut into rows. At the end of each, the recurrence is multiplied by s^width, so that a column sums terms with one
//! power of s left over. Column i is wanted only to i·log₂(1/s) fewer places, and whole limbs of those are dropped.

use super::units::{Units, advance};
use super::{ErfcxSteps, GUARD, LEAST_BITS};
use crate::Ball;
use crate::bound::Bound;

/// Up to so many even terms one row is cheapest, as its products get ever shorter.
const ONE_ROW: u32 = 10;

/// Errors grow like exp(2x|d| + d²), so the series serves only up to this (1 + x)|d|.
const MAX_REACH: f64 = 0.7;

/// Up to here the factors of the recurrence fit in words.
const MAX_NODE: u32 = 1 << 30;
const MAX_TERMS: u64 = 1 << 15;

/// The places of the columns.
struct Layout {
    /// Of the first column.
    limbs: u32,
    /// s ≤ 2^−`fall`.
    fall: u32,
    width: u32,
}

impl Layout {
    fn new(bits: u32, fall: u32) -> Self {
        // The even coefficients themselves fall by about eight bits each.
        let terms = bits / (fall + 8);
        let width = if terms < ONE_ROW { u32::MAX } else { (terms * 2 / 3).isqrt() };
        Self { limbs: bits.div_ceil(64), fall, width }
    }

    fn places(&self, column: u32) -> i32 {
        64 * (self.limbs as i32 - (column * self.fall / 64) as i32)
    }

    /// A term of the `column` that is no larger than this does not count.
    fn negligible(&self, column: u32) -> Bound {
        Bound::power_of_two(i64::from(column * self.fall % 64 + 2))
    }
}

impl ErfcxSteps {
    /// The divided difference (erfcx(x + d) − erfcx x)/d at the `node`. `value` is erfcx x, and `w` is 1/√π − x erfcx x.
    ///
    /// # Cost
    /// For a small d with n = bits/log₂(1/|d|) terms, about 2√n products and 3n linear operations.
    pub fn slope(self, node: u32, value: &Ball, w: &Ball, d: &Ball) -> Ball {
        let (bits, first) = (value.bits(), -w << 1);
        // The quotient by x loses up to 16 bits.
        let working = bits + GUARD + 16;
        let fall = (-d.most().exponent()).clamp(0, working.into()) as u32;
        let is_near = d.most().to_f64() * (1.0 + self.place(node)) <= MAX_REACH;
        if !(d.is_finite() && value.is_finite() && w.is_finite()) {
            return Ball::indeterminate(bits);
        } else if fall == working {
            // Near the half-line, |erfcx″|/2 < 2.
            return first.plus_radius(d.most() << 1);
        } else if !(is_near && (1..MAX_NODE).contains(&node)) {
            let x = self.point(node, working + fall);
            return (((&x + d).erfcx() - x.erfcx()) / d).into_bits(bits);
        }
        let fewer = |falls: u32| working.saturating_sub(falls * fall).max(LEAST_BITS);
        let (s, layout) = (d.times(d, fewer(2)), Layout::new(working, 2 * fall));
        let second = &first * node / self.per_unit + value;
        let [mut a, mut b] = [Ball::ZERO; 2];
        for (column, [of_a, of_b]) in
            self.columns(node, [value, &second], &s, &layout).into_iter().enumerate().rev()
        {
            let (places, falls) = (layout.places(column as u32), 2 * column as u32);
            a = a.times(&s, fewer(falls + 3)) + of_a.into_ball(places, fewer(falls + 1));
            b = b.times(&s, fewer(falls + 2)) + of_b.into_ball(places, fewer(falls));
        }
        let odd = ((b >> 1) - a.times(&s, fewer(2))) * self.per_unit / node;
        (first + a.times(d, fewer(1)) + odd).into_bits(bits)
    }

    /// The sums of the columns of A and of B, from t₀ and t₂. What is left out is in the error of one of them.
    fn columns(self, node: u32, start: [&Ball; 2], s: &Ball, layout: &Layout) -> Vec<[Units; 2]> {
        let (top, n_squared) = (layout.places(0), u64::from(self.per_unit).pow(2));
        let mut pair = start.map(|t| Units::new(t, top));
        // It also takes the pair back to the places of the first column.
        let power = (layout.width < u32::MAX).then(|| {
            Units::new(&s.whole_power(layout.width.into()), 2 * top - layout.places(layout.width))
        });
        let (mut columns, mut column) = (Vec::new(), 0);
        for m in (2..).step_by(2) {
            if columns.len() == column as usize {
                columns.push([Units::ZERO; 2]);
            }
            let (totals, term, weight) =
                (&mut columns[column as usize], &pair[1], if m == 2 { 0 } else { m });
            if term.size() <= layout.negligible(column).max(term.error) || m > MAX_TERMS {
                let rest = (term.size() + term.error) << 1;
                totals[0].error = totals[0].error + rest;
                totals[1].error = totals[1].error + rest * Bound::of_whole(m);
                break;
            }
            totals[0].add(term);
            totals[1].add_multiple(term, weight);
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
            let factor = 4 * u64::from(node).pow(2) + (4 * m + 2) * n_squared;
            advance(&mut pair, factor, -4 * n_squared as i64, n_squared * (m + 1) * (m + 2));
        }
        columns
    }
}
