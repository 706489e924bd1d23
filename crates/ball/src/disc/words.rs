//! Fractions from −1/2 to 1/2, as N words in two's complement. A *unit* is 2^(−64N).

use crate::midpoint::{Midpoint, Parts};
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

/// The words run from the least significant. Sums wrap.
#[derive(Clone, Copy)]
pub struct Words<const N: usize>([u64; N]);

fn pair(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl<const N: usize> Words<N> {
    pub const ZERO: Self = Self([0; N]);

    /// `top`/2⁶⁴.
    #[inline(always)]
    pub fn of_top(top: i64) -> Self {
        Self(from_fn(|k| if k == N - 1 { top as u64 } else { 0 }))
    }

    /// ±0.`limbs`/2, within a unit.
    #[inline(always)]
    pub fn half_of(limbs: &[u64], is_negative: bool) -> Self {
        let limb = |k: usize| limbs.get((k + limbs.len()).wrapping_sub(N)).copied().unwrap_or(0);
        let size = Self(from_fn(|k| (pair(limb(k + 1), limb(k)) >> 1) as u64));
        if is_negative { Self::ZERO - size } else { size }
    }

    /// Times 2^`exponent`, within a unit of the last of so many `bits`.
    pub fn to_midpoint(self, exponent: i64, bits: u32) -> Midpoint {
        let is_negative = self.sign() != 0;
        let size = if is_negative { Self::ZERO - self } else { self };
        let Some(top) = size.0.iter().rposition(|&word| word != 0) else {
            return Midpoint::new(0, bits).0;
        };
        let zeros = size.0[top].leading_zeros();
        let exponent = exponent - 64 * (N - 1 - top) as i64 - i64::from(zeros);
        Midpoint::truncated(
            Parts { limbs: &size.shifted_left(zeros).0[..=top], exponent, is_negative },
            bits,
        )
    }

    /// All ones if it is negative, and otherwise 0.
    #[inline(always)]
    fn sign(self) -> u64 {
        (self.0[N - 1] as i64 >> 63) as u64
    }

    /// The bits of the top word that differ from the sign.
    #[inline(always)]
    pub fn top_bits(self) -> u64 {
        self.0[N - 1] ^ self.sign()
    }

    /// Within 2⁻⁶⁴ and a rounding.
    #[inline(always)]
    pub fn rough(self) -> f64 {
        self.0[N - 1] as i64 as f64 / (1u128 << 64) as f64
    }

    /// For under 64 `bits`.
    #[inline(always)]
    pub fn shifted_left(self, bits: u32) -> Self {
        let below = |k: usize| if k == 0 { 0 } else { self.0[k - 1] };
        Self(from_fn(|k| (pair(self.0[k], below(k)) << (bits & 63) >> 64) as u64))
    }

    /// Rounded down, for any `bits` that are not negative.
    #[inline(always)]
    pub fn shifted_right(mut self, bits: i64) -> Self {
        let sign = self.sign();
        let above = |x: Self, k: usize| if k == N - 1 { sign } else { x.0[k + 1] };
        for _ in 0..(bits >> 6).min(N as i64) {
            self = Self(from_fn(|k| above(self, k)));
        }
        Self(from_fn(|k| (pair(above(self, k), self.0[k]) >> (bits & 63)) as u64))
    }

    #[inline(always)]
    fn masked(self, mask: u64) -> Self {
        Self(from_fn(|k| self.0[k] & mask))
    }
}

impl<const N: usize> Add for Words<N> {
    type Output = Self;
    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        let mut carry = false;
        for k in 0..N {
            let (sum, first) = self.0[k].overflowing_add(other.0[k]);
            let (sum, second) = sum.overflowing_add(carry.into());
            (self.0[k], carry) = (sum, first || second);
        }
        self
    }
}

impl<const N: usize> Sub for Words<N> {
    type Output = Self;
    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        let mut borrow = false;
        for k in 0..N {
            let (rest, first) = self.0[k].overflowing_sub(other.0[k]);
            let (rest, second) = rest.overflowing_sub(borrow.into());
            (self.0[k], borrow) = (rest, first || second);
        }
        self
    }
}

impl<const N: usize> Mul for Words<N> {
    type Output = Self;

    /// Less under 2N units: each row drops the low half of one product, and all that is below it.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let wide = |i: usize, j: usize| u128::from(self.0[i]) * u128::from(other.0[j]);
        let mut high = [0; N];
        for j in 0..N {
            let mut carry = (wide(N - 1 - j, j) >> 64) as u64;
            for (k, word) in high[..j].iter_mut().enumerate() {
                let sum = wide(N - j + k, j) + u128::from(*word) + u128::from(carry);
                (*word, carry) = (sum as u64, (sum >> 64) as u64);
            }
            high[j] = carry;
        }
        // A negative factor was taken as 1 more than it is.
        Self(high) - other.masked(self.sign()) - self.masked(other.sign())
    }
}
