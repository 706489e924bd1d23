//! Integers to residues and back, through signed digits of 84 bits.
//!
//! A digit of a product is a sum of at most 2²⁶ terms below 2¹⁶⁸, so about a quarter of the
//! product M of the primes at most, and the Chinese remainder theorem recovers it.

use super::field::{FIELD, LANES, Lanes, ROUNDER, Residue, residue};
use super::transform::Transform;
use crate::rug::{Integer, integer::Order};
use std::array::from_fn;
use std::sync::LazyLock;

const HALF: usize = 42;
const MASK: u64 = (1 << HALF) - 1;

pub fn digit_count(x: &Integer) -> usize {
    (recwalk_precision::bit_length(x) as usize).div_ceil(2 * HALF)
}

/// The absolute value of `number`, padded with zeros.
#[inline(always)]
fn copy_words(number: &Integer, words: &mut [u64]) {
    let limbs = number.as_limbs();
    if size_of_val(limbs) == 8 * limbs.len() {
        (0..)
            .zip(words)
            .for_each(|(k, word): (usize, _)| *word = limbs.get(k).map_or(0, |&limb| limb as _));
    } else {
        number.write_digits(words, Order::Lsf);
    }
}

struct Cofactors {
    /// M/p for each prime, in base 2⁴² with a long top digit.
    digits: [[i64; 3]; LANES],
    /// 1/(M/p) modulo p, over each power of two.
    inverses: [Residue; 32],
}

static COFACTORS: LazyLock<Cofactors> = LazyLock::new(|| {
    let primes = &FIELD.primes;
    let cofactor = |i: usize| primes.iter().product::<Integer>() / &primes[i];
    let digit = |i: usize, k: usize| {
        (cofactor(i) >> (k * HALF)).keep_bits(if k < 2 { HALF as u32 } else { 63 })
    };
    let inverse =
        |i: usize, k: usize| (cofactor(i) << k).invert(&primes[i]).expect("the primes differ");
    Cofactors {
        digits: from_fn(|i| from_fn(|k| digit(i, k).to_i64_wrapping())),
        inverses: from_fn(|k| residue(primes, |i| inverse(i, k))),
    }
});

impl<L: Lanes> Transform<L> {
    /// Writes each of `numbers` into its own `slot` entries of `out`.
    pub fn pack(self, numbers: &[Integer], slot: usize, out: &mut [Residue]) {
        let mut words = vec![0u64; slot * 2 * HALF / 64 + 2];
        self.lanes.enter(
            #[inline(always)]
            || {
                let base = Residue::splat((1u64 << HALF) as f64);
                for (number, out) in numbers.iter().zip(out.chunks_mut(slot)) {
                    let count = digit_count(number);
                    copy_words(number, &mut words[..count * 2 * HALF / 64 + 2]);
                    let sign = if number.is_negative() { -1 } else { 1 };
                    for (k, out) in out[..count].iter_mut().enumerate() {
                        let half = |at: usize| {
                            let pair =
                                u128::from(words[at / 64]) | u128::from(words[at / 64 + 1]) << 64;
                            Residue::splat(
                                (sign * ((pair >> (at % 64)) as u64 & MASK) as i64) as f64,
                            )
                        };
                        *out = self
                            .lanes
                            .add(half(2 * k * HALF), self.mul(half((2 * k + 1) * HALF), base));
                    }
                }
            },
        );
    }

    /// The integers in the slots of `x`, the output of an inverse transform of size `length`.
    pub fn unpack(self, x: &[Residue], slot: usize, length: usize, out: &mut [Integer]) {
        let (cofactors, scale) = (COFACTORS.digits, COFACTORS.inverses[length.ilog2() as usize]);
        let Self { moduli, lanes, .. } = self;
        let mut words = vec![0u64; (2 * slot + 4) * HALF / 64 + 2];
        lanes.enter(
            #[inline(always)]
            || {
                for (x, out) in x.chunks(slot).zip(out) {
                    let mut writer = Writer { words: &mut words, bit: 0, pending: 0, carry: 0 };
                    for &digit in x {
                        // The digit is Σ yᵢ M/pᵢ less the nearest multiple of M.
                        let y = self.mul(digit, scale);
                        let share = Residue::each(|i| y.0[i] * moduli.reciprocal.0[i]).0;
                        let whole = |shifted: f64| {
                            (shifted.to_bits() as i64).wrapping_sub(ROUNDER.to_bits() as i64)
                        };
                        let multiples =
                            whole((share[0] + share[2]) + (share[1] + share[3]) + ROUNDER);
                        let mut y = lanes.add(y, Residue::splat(ROUNDER)).0.map(whole);
                        y[0] -= multiples * moduli.p.0[0] as i64;
                        let part = |k: usize| {
                            (0..LANES)
                                .map(|i| i128::from(y[i]) * i128::from(cofactors[i][k]))
                                .sum::<i128>()
                        };
                        writer.push(part(0));
                        writer.push(part(1));
                        writer.carry += part(2);
                    }
                    writer.finish(out);
                }
            },
        );
    }
}

/// Collects a two's complement number, 42 bits at a time.
struct Writer<'a> {
    words: &'a mut [u64],
    bit: usize,
    /// The bits of the word being filled.
    pending: u64,
    carry: i128,
}

impl Writer<'_> {
    #[inline(always)]
    fn push(&mut self, value: i128) {
        self.carry += value;
        let (half, offset) = (self.carry as u64 & MASK, self.bit % 64);
        self.carry >>= HALF;
        self.pending |= half << offset;
        self.words[self.bit / 64] = self.pending;
        self.pending = if offset + HALF >= 64 { half >> 1 >> (63 - offset) } else { self.pending };
        self.bit += HALF;
    }

    #[inline(always)]
    fn finish(mut self, out: &mut Integer) {
        // The last carry is below 2¹¹³, so the fourth push is all sign and completes its word.
        (0..4).for_each(|_| self.push(0));
        let mut used = self.bit / 64;
        if self.bit % 64 > HALF {
            self.words[used] = self.pending | (self.carry as u64) << (self.bit % 64);
            used += 1;
        }
        let (words, negative) = (&mut self.words[..used], self.carry < 0);
        if negative {
            let mut carry = true;
            words
                .iter_mut()
                .for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
        }
        out.assign_digits(words, Order::Lsf);
        if negative {
            crate::rug::ops::NegAssign::neg_assign(out);
        }
    }
}
