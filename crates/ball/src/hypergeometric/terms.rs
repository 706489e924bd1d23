//! The sum of the first terms of a hypergeometric series.

use super::GUARD;
use super::ratio::{Ratio, as_fraction};
use super::rows::{by_halves, by_rows};
use super::sizes::Sizes;
use crate::Ball;
use crate::bound::Bound;
use crate::disc::{Disc, Running, with_discs};
use crate::rectangle::Rectangle;
use crate::rug::Float;

/// Up to so many bits, short discs are faster than rows.
const ROW_BITS: u32 = crate::disc::Short::<5>::BITS;

/// From so many bits on, binary splitting is faster than rows.
const SPLITTING_BITS: u32 = 24_000;

/// tₖ = zᵏ Π (a)ₖ/Π (b)ₖ, over the `upper` parameters a and the `lower` ones b. A factor 1/k! is a b of 1.
pub struct Terms<'a> {
    pub upper: &'a [&'a Rectangle],
    pub lower: &'a [&'a Rectangle],
    pub z: &'a Rectangle,
}

/// The bits that each term needs: fewer, once all later ones are far below the largest.
fn tapered(terms: &Terms, count: u64, bits: u32) -> impl Fn(u64) -> u32 + use<> {
    /// With fewer bits than these there is no time to save.
    const LEAST: u32 = ROW_BITS;
    let mut exponents = Vec::new();
    if bits > LEAST {
        let mut sizes = Sizes::new(terms.upper, terms.lower, terms.z);
        for _ in 0..count {
            exponents.push(sizes.term.exponent());
            sizes.advance();
        }
        (1..exponents.len())
            .rev()
            .for_each(|k| exponents[k - 1] = exponents[k - 1].max(exponents[k]));
    }
    move |k| {
        let fall = exponents.get(k as usize).map_or(0, |exponent| exponents[0] - exponent);
        // By whole words, since each change of precision has its cost.
        bits - (fall.min(bits.saturating_sub(64).into()) as u32 & !63)
    }
}

impl Terms<'_> {
    /// Σ tₖ over k < `count`, to about 2^−`goal` of the largest.
    pub fn first(&self, count: u64, goal: u32) -> Rectangle {
        self.partial_sum(count, goal)
    }

    /// The same, and all within `rest` of it.
    pub(super) fn first_and_rest(&self, count: u64, goal: u32, rest: Bound) -> Rectangle {
        let sum = self.partial_sum(count, goal);
        let is_real = sum.is_real();
        self.is_real_if_so(sum.plus_error(rest, is_real), rest)
    }

    /// A sum of one term is real whatever the later ones are.
    pub(super) fn is_real_if_so(&self, sum: Rectangle, rest: Bound) -> Rectangle {
        let is_real =
            [self.upper, self.lower, &[self.z]].iter().all(|all| all.iter().all(|x| x.is_real()));
        if is_real || !sum.is_real() {
            sum
        } else {
            Rectangle::from_parts(sum.re, sum.im.plus_radius(rest))
        }
    }

    fn partial_sum(&self, count: u64, goal: u32) -> Rectangle {
        let bits = goal + GUARD;
        let ratio = Ratio::new(self.upper, self.lower, count);
        // A parameter that is moved by δ changes a factor by δ/|a + k| of itself, and the argument by δ/|z|.
        let (mut doubt, mut of_argument) = (ratio.upper.doubt + ratio.lower.doubt, Bound::ZERO);
        let is_short = ratio.upper.long.is_empty() && ratio.lower.long.is_empty();
        let is_pole = || (1..count).any(|k| ratio.fraction(k - 1).1 == 0);
        let sum = match (is_short && bits > SPLITTING_BITS).then(|| as_fraction(self.z)).flatten() {
            _ if ratio.lower.short.iter().any(|&[m, _]| m <= 0) && is_pole() => {
                return self.z.unknown();
            }
            Some(([m, unit], distance))
                if m != 0 && ratio.units().iter().all(|&unit| unit < 1 << 20) =>
            {
                of_argument = distance / Bound::new(m.abs() as f64 / unit as f64, 0);
                let [top, bottom] = ratio.units();
                let [top, bottom] =
                    by_halves([m * top, unit * bottom], count, |k| ratio.fraction(k - 1));
                (Ball::new(top, bits) / Ball::new(bottom, bits)).into()
            }
            _ => {
                let z = ratio.scaled(self.z, bits);
                let has_rows = is_short && (bits > ROW_BITS || count <= 4);
                let in_rows = has_rows.then(|| by_rows(&z, count, bits, |k| ratio.fraction(k - 1)));
                let one_by_one = || {
                    with_discs!(bits, count, |D| self.term_by_term::<D>(&ratio, &z, count, bits))
                };
                in_rows.flatten().unwrap_or_else(one_by_one)
            }
        };
        if doubt.is_zero() && of_argument.is_zero() {
            return sum;
        }
        // While x is small, |Π (1 + xⱼ)^±1 − 1| ≤ 1.01 Σ |xⱼ|.
        let (mut sizes, mut error) = (Sizes::new(self.upper, self.lower, self.z), Bound::ZERO);
        for _ in 1..count {
            sizes.advance();
            doubt = doubt + of_argument;
            error = error + sizes.term * doubt;
        }
        let is_real = sum.is_real();
        sum.plus_error(
            if doubt < Bound::ONE << -10 { error * Bound::new(1.02, 0) } else { Bound::INFINITE },
            is_real,
        )
    }

    /// Horner's rule from the last term. The sum is kept as a quotient, so that only words divide.
    fn term_by_term<D: Running>(
        &self,
        ratio: &Ratio,
        z: &Rectangle,
        count: u64,
        bits: u32,
    ) -> Rectangle {
        let (z, bits_of) = (D::of(z, bits), tapered(self, count, bits));
        let discs =
            |all: &[&Rectangle]| Vec::from_iter(all.iter().map(|a| D::of(a, bits.max(a.bits()))));
        let (upper, lower) = (discs(&ratio.upper.long), discs(&ratio.lower.long));
        let (mut top, mut bottom) = (D::whole(i32::from(count > 0), 64), D::whole(1, 64));
        let mut factor = D::whole(0, bits);
        for k in (0..count.saturating_sub(1)).rev() {
            let ((p, q), own) = (ratio.fraction(k), bits_of(k));
            [&mut top, &mut bottom, &mut factor].into_iter().for_each(|x| x.set_bits(own));
            top.multiply_by(&z);
            top.multiply(p);
            for a in &upper {
                factor.assign_sum(a, k as i64);
                top.multiply_by(&factor);
            }
            for b in &lower {
                factor.assign_sum(b, k as i64);
                bottom.multiply_by(&factor);
                top.take_doubt_of(&mut bottom);
            }
            top.divide_quotient(&mut bottom, q);
            top.add(&bottom);
        }
        let mut sum = top.into_disc(bits);
        sum.divide_by(&bottom.into_disc(bits));
        sum.into_rectangle()
    }

    /// Σ tₖ and Σ tₖ hₖ over k < `count`, where hₖ sums 1/(b + j) over j < k and all b. There must be two
    /// lower parameters, both whole and positive, and no upper one.
    pub(super) fn first_with_harmonic(&self, count: u64, goal: u32) -> [Disc; 2] {
        let bits = goal + GUARD;
        let (ratio, z) = (Ratio::new(self.upper, self.lower, count), Disc::new(self.z, bits));
        let (bits_of, mut spare) = (tapered(self, count, bits), Float::new(bits));
        // Horner's rule from the last term, in rows: a term takes its power of z from a table, and a row ends with one product.
        let width = count.isqrt().max(1);
        let next = |power: &Disc| Some(power.product(&z, bits));
        let powers: Vec<_> = std::iter::successors(Some(Disc::whole(1, bits)), next)
            .take(width as usize + 1)
            .collect();
        let [mut plain, mut weighted] = [0, 0].map(|n| Disc::whole(n, 64));
        for k in (0..count).rev() {
            let [b, c] = [0, 1].map(|j| ratio.lower.short[j][0] as u64 + k);
            for x in [&mut plain, &mut weighted] {
                x.set_bits(bits_of(k));
                if (k + 1) % width == 0 {
                    x.multiply_by(&powers[width as usize]);
                }
            }
            plain.divide(b * c);
            weighted.add_multiple(&plain, b + c, &mut spare);
            weighted.divide(b * c);
            plain.add(&powers[(k % width) as usize]);
        }
        [plain, weighted]
    }
}
