//! Discs of a few words, on the stack. At 30 digits a step of a series takes a fifth of the time that it does in floats.

use super::words::Words;
use super::{Disc, Running};
use crate::Ball;
use crate::bound::Bound;
use crate::midpoint::parts;
use crate::rectangle::Rectangle;

/// The numbers within `rad` of `re` + i·`im`, all times 2^`exponent`. Each part is at most 1/4 in size, so no sum wraps.
#[derive(Clone, Copy)]
pub struct Short<const N: usize> {
    re: Words<N>,
    im: Words<N>,
    is_real: bool,
    rad: f64,
    exponent: i64,
}

/// Covers the roundings of the few operations on doubles that make one radius.
const UP: f64 = 1.0 + 1e-14;

/// The exponent of 0, which is below that of any float.
const LOWEST: i64 = -1 << 32;

/// 2^−`bits`, for at most 1,022 of them.
const fn halvings(bits: u32) -> f64 {
    f64::from_bits((1023 - bits as u64) << 52)
}

impl<const N: usize> Short<N> {
    /// The bits that an operation keeps. A product may be as small as 2⁻⁶, and be off by 6N units.
    pub const BITS: u32 = 64 * N as u32 - 11;

    /// The weight of the last bit. It also covers any underflow in a radius.
    const UNIT: f64 = halvings(64 * N as u32);

    fn real(re: Words<N>, rad: f64, exponent: i64) -> Self {
        Self { re, im: Words::ZERO, is_real: true, rad, exponent }
    }

    #[inline(always)]
    fn of_ball(x: &Ball) -> Self {
        if !x.is_finite() {
            return Self::real(Words::ZERO, f64::INFINITY, 0);
        }
        let mid = parts(&x.mid);
        let exponent = mid.map_or(LOWEST, |mid| mid.exponent).max(x.rad.exponent()) + 2;
        let re = mid.map_or(Words::ZERO, |mid| {
            Words::half_of(mid.limbs, mid.is_negative).shifted_right(exponent - mid.exponent - 1)
        });
        Self::real(
            re,
            (x.rad.times_power_of_two(-exponent).to_f64() + 3.0 * Self::UNIT) * UP,
            exponent,
        )
    }

    /// For |n| < 2⁶².
    #[inline(always)]
    fn of_word(n: i64) -> Self {
        let spare =
            n.unsigned_abs().leading_zeros().checked_sub(2).expect("the word is below 2^62");
        Self::real(
            Words::of_top(n << spare),
            0.0,
            if n == 0 { LOWEST } else { 64 - i64::from(spare) },
        )
    }

    /// The same real numbers with one exponent.
    pub fn table(all: &[Ball]) -> Vec<Self> {
        let all: Vec<_> = all.iter().map(Self::of_ball).collect();
        let exponent = all.iter().map(|x| x.exponent).max().unwrap_or(0);
        all.iter().map(|x| x.aligned(exponent)).collect()
    }

    /// Σ `table[k]` xᵏ in fixed point, for |x| < 1/4. No partial sum then exceeds 1/3.
    pub fn polynomial(table: &[Self], x: &Ball, bits: u32) -> Ball {
        let x = Self::of_ball(x);
        if x.exponent > 0 || table.is_empty() {
            return Ball::indeterminate(bits);
        }
        let x = x.aligned(0);
        let (doubt, mut sum) =
            (x.rad + Self::UNIT, Self::real(Words::ZERO, 0.0, table[0].exponent));
        for coefficient in table.iter().rev() {
            let spread = sum.rad * (x.size() + doubt) + doubt * sum.size();
            sum.rad = (spread + coefficient.rad + (2 * N + 1) as f64 * Self::UNIT) * UP;
            sum.re = sum.re * x.re + coefficient.re;
        }
        sum.into_disc(bits).into_rectangle().re
    }

    /// The modulus of the midpoint, within 2⁻⁶² and a few roundings.
    #[inline(always)]
    fn rough(&self) -> f64 {
        let (re, im) = (self.re.rough(), self.im.rough());
        if self.is_real { re.abs() } else { (re * re + im * im).sqrt() }
    }

    #[inline(always)]
    fn size(&self) -> f64 {
        self.rough() + halvings(62)
    }

    /// Takes out the leading zeros that both parts and the radius have. After an operation the radius is not 0, so this ends.
    #[inline(always)]
    fn normalise(&mut self) {
        loop {
            let of_rad = (self.rad.min(0.25) / halvings(64)) as i64 as u64;
            let spare = (self.re.top_bits() | self.im.top_bits() | of_rad)
                .leading_zeros()
                .saturating_sub(2);
            self.re = self.re.shifted_left(spare);
            if !self.is_real {
                self.im = self.im.shifted_left(spare);
            }
            (self.rad, self.exponent) =
                (self.rad * (1i64 << spare) as f64, self.exponent - i64::from(spare));
            if spare < 62 {
                return;
            }
        }
    }

    /// The same with a larger `exponent`. Each part loses under a unit, which the radius lacks.
    #[inline(always)]
    fn aligned(&self, exponent: i64) -> Self {
        let shift = exponent - self.exponent;
        let im = if self.is_real { self.im } else { self.im.shifted_right(shift) };
        let rad = self.rad * halvings(shift.min(64 * N as i64) as u32);
        Self { re: self.re.shifted_right(shift), im, rad, exponent, ..*self }
    }
}

impl<const N: usize> Running for Short<N> {
    #[inline]
    fn of(z: &Rectangle, _: u32) -> Self {
        let mut sum = Self::of_ball(&z.re);
        if !z.is_real() {
            let im = Self::of_ball(&z.im);
            sum.add(&Self { re: Words::ZERO, im: im.re, is_real: false, ..im });
        }
        sum
    }

    #[inline(always)]
    fn whole(n: i32, _: u32) -> Self {
        Self::of_word(n.into())
    }

    fn into_disc(self, bits: u32) -> Disc {
        /// Well inside the range of floats.
        const RANGE: i64 = 1 << 29;
        if self.exponent.abs() > RANGE {
            let rad = if self.exponent > 0 {
                Bound::INFINITE
            } else {
                Bound::new(self.rad + 1.0, -RANGE)
            };
            let im = (!self.is_real).then(|| Disc::whole(0, bits).re);
            return Disc { rad, im, ..Disc::whole(0, bits) };
        }
        let mut rad = Bound::new(self.rad, self.exponent);
        let mut part = |x: Words<N>| {
            let mid = x.to_midpoint(self.exponent, bits);
            rad = rad + Bound::last_place(&mid);
            mid
        };
        let (re, im) = (part(self.re), (!self.is_real).then(|| part(self.im)));
        Disc { re, im, rad }
    }

    #[inline(always)]
    fn set_bits(&mut self, _: u32) {}

    #[inline(always)]
    fn multiply_by(&mut self, other: &Self) {
        let spread = self.rad * (other.size() + other.rad) + other.rad * self.size();
        let (a, b, c, d) = (self.re, self.im, other.re, other.im);
        (self.re, self.im) = match (self.is_real, other.is_real) {
            (true, true) => (a * c, b),
            (false, true) => (a * c, b * c),
            _ => (a * c - b * d, a * d + b * c),
        };
        // Each part is off by under 4N units.
        self.rad = (spread + 6.0 * N as f64 * Self::UNIT) * UP;
        self.is_real &= other.is_real;
        self.exponent += other.exponent;
        self.normalise();
    }

    #[inline(always)]
    fn multiply(&mut self, p: i64) {
        if p != 1 {
            self.multiply_by(&Self::of_word(p));
        }
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        let exponent = self.exponent.max(other.exponent) + 1;
        let (a, b) = (self.aligned(exponent), other.aligned(exponent));
        let rad = (a.rad + b.rad + 4.0 * Self::UNIT) * UP;
        *self = Self {
            re: a.re + b.re,
            im: a.im + b.im,
            is_real: a.is_real && b.is_real,
            rad,
            exponent,
        };
        self.normalise();
    }

    #[inline(always)]
    fn add_real(&mut self, x: &Ball) {
        self.add(&Self::of_ball(x));
    }

    #[inline(always)]
    fn assign_sum(&mut self, other: &Self, n: i64) {
        *self = *other;
        self.add(&Self::of_word(n));
    }

    #[inline(always)]
    fn take_doubt_of(&mut self, divisor: &mut Self) {
        let rad = std::mem::take(&mut divisor.rad);
        let low = divisor.rough() / UP - (rad + halvings(62)) * UP;
        let share = if low > 0.0 { rad / low } else { f64::INFINITY };
        self.rad = (self.rad + (self.size() + self.rad) * share + Self::UNIT) * UP;
    }

    /// A product by a word is cheaper here than a quotient.
    #[inline(always)]
    fn divide_quotient(&mut self, divisor: &mut Self, q: u64) {
        divisor.multiply(q as i64);
        self.take_doubt_of(divisor);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rug::{Complex, Float};
    use proptest::prelude::*;

    /// Near a power of 2 a part is as large or as small as it may be.
    fn part() -> impl Strategy<Value = Float> {
        let lead = prop_oneof![Just(0.0), Just(1.0), Just(-1.0), -1.0..1.0];
        let exponent = prop_oneof![-2..3, -400..400];
        (lead, -1.0..1.0f64, 0..200u32, exponent).prop_map(
            |(lead, tail, gap, exponent): (f64, _, _, i32)| {
                (Float::with_val(400, 2).sqrt() * tail / (Float::with_val(2, 1) << gap) * lead
                    + lead)
                    << exponent
            },
        )
    }

    fn chain<const N: usize>(steps: &[(u8, Float, Float, bool, i64)]) {
        const EXACT: u32 = 20_000;
        let (mut ours, mut truth) = (Short::<N>::of_word(1), Complex::with_val(EXACT, 1));
        for (kind, re, im, is_wide, word) in steps {
            // The true number lies on the edge of a wide ball.
            let error = |x: &Float| Float::with_val(53, x) * 0.75 * u32::from(*is_wide);
            let ball = |x: &Float| {
                Ball::new(Float::with_val(900, x + &error(x)), 900)
                    .widened(&Ball::new(error(x), 53))
            };
            let (z, exact) = (
                Short::of(&Rectangle::from_parts(ball(re), ball(im)), 0),
                Complex::with_val(400, (re, im)),
            );
            match kind {
                0 => (ours.multiply_by(&z), truth *= exact),
                1 => (ours.add(&z), truth += exact),
                2 => (ours.multiply(*word), truth *= *word),
                3 => (ours.assign_sum(&ours.clone(), *word), truth += *word),
                _ => (ours.add_real(&ball(re)), truth += re),
            };
            let disc = ours.into_disc(64 * N as u32 + 64);
            let mid =
                Complex::with_val(EXACT, (&*disc.re, disc.im.as_deref().unwrap_or(&Float::new(2))));
            assert!(*(mid - &truth).abs().real() <= disc.rad.to_float() && disc.rad.is_finite());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 600, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]
        #[test]
        fn short_discs_hold_the_exact_result(
            steps in prop::collection::vec(
                (0..5u8, part(), part(), prop::bool::weighted(0.05), prop_oneof![-2..3i64, 1 - (1i64 << 62)..1 << 62]),
                1..10,
            ),
        ) {
            chain::<3>(&steps);
            chain::<5>(&steps);
        }
    }
}
