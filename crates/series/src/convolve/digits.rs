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

/// A kind of number that a transform multiplies.
pub trait Packed: Sync + Sized {
    type Product: Send;

    /// Writes each of `numbers` into its own `slot` entries of `out`.
    fn pack<L: Lanes>(transform: Transform<L>, numbers: &[Self], slot: usize, out: &mut [Residue]);

    /// The numbers in the slots of `x`, the output of an inverse transform of size `length`.
    fn unpack<L: Lanes>(
        transform: Transform<L>,
        x: &[Residue],
        slot: usize,
        length: usize,
        out: &mut [Self::Product],
    );
}

impl<L: Lanes> Transform<L> {
    /// `low` + 2⁴² `high`, for a small `low` and any `high` that `mul` takes.
    #[inline(always)]
    fn joined(self, low: i64, high: Residue) -> Residue {
        self.lanes
            .add(Residue::splat(low as f64), self.mul(high, Residue::splat((1u64 << HALF) as f64)))
    }

    /// The three parts in base 2⁴² of the number whose residues are `scale` times those of `digit`.
    #[inline(always)]
    fn parts(self, digit: Residue, scale: Residue, cofactors: &[[i64; 3]; LANES]) -> [i128; 3] {
        // It is Σ yᵢ M/pᵢ less the nearest multiple of M.
        let y = self.mul(digit, scale);
        let share = Residue::each(|i| y.0[i] * self.moduli.reciprocal.0[i]).0;
        let whole =
            |shifted: f64| (shifted.to_bits() as i64).wrapping_sub(ROUNDER.to_bits() as i64);
        let multiples = whole((share[0] + share[2]) + (share[1] + share[3]) + ROUNDER);
        let mut y = self.lanes.add(y, Residue::splat(ROUNDER)).0.map(whole);
        y[0] -= multiples * self.moduli.p.0[0] as i64;
        let part =
            |k: usize| (0..LANES).map(|i| i128::from(y[i]) * i128::from(cofactors[i][k])).sum();
        [part(0), part(1), part(2)]
    }
}

impl Packed for Integer {
    type Product = Self;

    fn pack<L: Lanes>(transform: Transform<L>, numbers: &[Self], slot: usize, out: &mut [Residue]) {
        let mut words = vec![0u64; slot * 2 * HALF / 64 + 2];
        transform.lanes.enter(
            #[inline(always)]
            || {
                for (number, out) in numbers.iter().zip(out.chunks_mut(slot)) {
                    let count = digit_count(number);
                    copy_words(number, &mut words[..count * 2 * HALF / 64 + 2]);
                    let sign = if number.is_negative() { -1 } else { 1 };
                    for (k, out) in out[..count].iter_mut().enumerate() {
                        let half = |at: usize| {
                            let pair =
                                u128::from(words[at / 64]) | u128::from(words[at / 64 + 1]) << 64;
                            sign * ((pair >> (at % 64)) as u64 & MASK) as i64
                        };
                        let high = Residue::splat(half((2 * k + 1) * HALF) as f64);
                        *out = transform.joined(half(2 * k * HALF), high);
                    }
                }
            },
        );
    }

    fn unpack<L: Lanes>(
        transform: Transform<L>,
        x: &[Residue],
        slot: usize,
        length: usize,
        out: &mut [Self],
    ) {
        let (cofactors, scale) = (COFACTORS.digits, COFACTORS.inverses[length.ilog2() as usize]);
        let mut words = vec![0u64; (2 * slot + 4) * HALF / 64 + 2];
        transform.lanes.enter(
            #[inline(always)]
            || {
                for (x, out) in x.chunks(slot).zip(out) {
                    let mut writer = Writer { words: &mut words, bit: 0, pending: 0, carry: 0 };
                    for &digit in x {
                        let [low, middle, high] = transform.parts(digit, scale, &cofactors);
                        writer.push(low);
                        writer.push(middle);
                        writer.carry += high;
                    }
                    writer.finish(out);
                }
            },
        );
    }
}

/// Each takes one entry. A product is three words in two's complement, and must fit in them.
impl Packed for i128 {
    type Product = [u64; 3];

    fn pack<L: Lanes>(transform: Transform<L>, numbers: &[Self], _: usize, out: &mut [Residue]) {
        transform.lanes.enter(
            #[inline(always)]
            || {
                for (&number, out) in numbers.iter().zip(out) {
                    let half = |at: usize| ((number >> at) as u64 & MASK) as i64;
                    let top = Residue::splat((number >> (2 * HALF)) as i64 as f64);
                    *out = transform.joined(half(0), transform.joined(half(HALF), top));
                }
            },
        );
    }

    fn unpack<L: Lanes>(
        transform: Transform<L>,
        x: &[Residue],
        _: usize,
        length: usize,
        out: &mut [[u64; 3]],
    ) {
        let (cofactors, scale) = (COFACTORS.digits, COFACTORS.inverses[length.ilog2() as usize]);
        transform.lanes.enter(
            #[inline(always)]
            || {
                for (&digit, out) in x.iter().zip(out) {
                    let [low, middle, high] = transform.parts(digit, scale, &cofactors);
                    let middle = middle + (low >> HALF);
                    let high = high + (middle >> HALF);
                    let below =
                        (low as u64 & MASK) as u128 | ((middle as u64 & MASK) as u128) << HALF;
                    let words = below | (high as u128) << (2 * HALF);
                    *out = [words as u64, (words >> 64) as u64, (high >> (128 - 2 * HALF)) as u64];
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
