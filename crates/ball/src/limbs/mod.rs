//! GMP's functions on limbs, behind slices. Limbs run from the least significant.
//!
//! `rug` reaches them only through integers, whose allocation and normalisation would cost more
//! than the arithmetic at a few limbs.
#![allow(unsafe_code)]

mod squares;
#[cfg(target_arch = "x86_64")]
mod vector;

pub use squares::{POINTS, at_squares};

use crate::rug::{Float, Integer, integer::Order};
use gmp_mpfr_sys::{gmp, mpfr};
use std::ptr::NonNull;

/// Whether a limb is a `u64`. Every function here panics if it is not.
pub const AVAILABLE: bool = size_of::<gmp::limb_t>() == size_of::<u64>();

/// The vector product serves factors from so many limbs to so many. GMP is as fast on shorter ones.
const MIN_VECTOR_LIMBS: usize = 9;
pub const MAX_VECTOR_LIMBS: usize = 1_600;

/// The length of a slice that GMP may be given.
fn length(limbs: &[u64]) -> gmp::size_t {
    assert!(AVAILABLE && !limbs.is_empty());
    limbs.len() as gmp::size_t
}

/// `sum += x`, modulo the size of `sum`, which is at least as long.
pub fn add(sum: &mut [u64], x: &[u64]) {
    assert!(sum.len() >= x.len());
    let (n, to) = (length(sum), sum.as_mut_ptr().cast());
    // SAFETY: both lengths are positive and in order, and GMP lets the result be the first operand.
    unsafe { gmp::mpn_add(to, to, n, x.as_ptr().cast(), length(x)) };
}

/// `sum −= x`, modulo the size of `sum`, which is at least as long.
pub fn subtract(sum: &mut [u64], x: &[u64]) {
    assert!(sum.len() >= x.len());
    let (n, to) = (length(sum), sum.as_mut_ptr().cast());
    // SAFETY: as for `add`.
    unsafe { gmp::mpn_sub(to, to, n, x.as_ptr().cast(), length(x)) };
}

/// `sum ± x·word`, modulo their common size.
pub fn add_multiple(sum: &mut [u64], x: &[u64], word: u64, negative: bool) {
    assert!(sum.len() == x.len());
    let function = if negative { gmp::mpn_submul_1 } else { gmp::mpn_addmul_1 };
    // SAFETY: the slices have one positive length, and `&mut` keeps them apart.
    unsafe { function(sum.as_mut_ptr().cast(), x.as_ptr().cast(), length(x), word as _) };
}

/// `product = x·word`, which is one limb longer.
pub fn multiply_by_word(product: &mut [u64], x: &[u64], word: u64) {
    assert!(product.len() == x.len() + 1);
    let to = product.as_mut_ptr().cast();
    // SAFETY: `product` has room for the limbs of `x`.
    product[x.len()] = unsafe { gmp::mpn_mul_1(to, x.as_ptr().cast(), length(x), word as _) } as _;
}

/// `product = a·b`, which has the limbs of both.
fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(product.len() == a.len() + b.len());
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let to = product.as_mut_ptr().cast();
    // SAFETY: the longer factor comes first, and `product` has the room and is apart from both.
    unsafe {
        if std::ptr::eq(a, b) {
            gmp::mpn_sqr(to, a.as_ptr().cast(), length(a));
        } else {
            gmp::mpn_mul(to, a.as_ptr().cast(), length(a), b.as_ptr().cast(), length(b));
        }
    }
}

/// Sets `top` to the highest limbs of a·b by the vector product, and says whether that has served.
#[inline]
pub fn multiply_by_vectors(top: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    #[cfg(target_arch = "x86_64")]
    if a.len().min(b.len()) >= MIN_VECTOR_LIMBS {
        return vector::multiply_high(top, a, b);
    }
    _ = (top, a, b, MIN_VECTOR_LIMBS);
    false
}

/// The limbs of a·b but for the lowest `dropped`, within a `room` for all of them.
#[inline]
pub fn multiply_high<'a>(room: &'a mut [u64], dropped: usize, a: &[u64], b: &[u64]) -> &'a [u64] {
    if !multiply_by_vectors(&mut room[dropped..], a, b) {
        multiply(room, a, b);
    }
    &room[dropped..]
}

/// a·b/2^(64·`dropped`), rounded towards 0.
pub fn high_product(a: &Integer, b: &Integer, dropped: usize) -> Integer {
    let (Ok(x), Ok(y)) =
        (bytemuck::try_cast_slice(a.as_limbs()), bytemuck::try_cast_slice(b.as_limbs()))
    else {
        return Integer::from(a * b) / (Integer::from(1) << (64 * dropped));
    };
    if x.is_empty() || y.is_empty() || x.len() + y.len() <= dropped {
        return Integer::new();
    }
    // At 100 digits the heap would cost as much as the product.
    let (mut short, mut long, length) = ([0; 32], Vec::new(), x.len() + y.len());
    let room = short.get_mut(..length).unwrap_or_else(|| {
        long.resize(length, 0);
        &mut long
    });
    let size = Integer::from_digits(multiply_high(room, dropped, x, y), Order::Lsf);
    if a.is_negative() == b.is_negative() { size } else { -size }
}

/// `x = ⌊x/word⌋`.
pub fn divide_by_word(x: &mut [u64], word: u64) {
    assert!(word != 0);
    let (n, to) = (length(x), x.as_mut_ptr().cast());
    // SAFETY: GMP lets the quotient replace the dividend.
    unsafe { gmp::mpn_divrem_1(to, 0, to, n, word as _) };
}

/// `quotient = ⌊top/bottom⌋`. The remainder replaces the low limbs of `top`.
pub fn divide(quotient: &mut [u64], top: &mut [u64], bottom: &[u64]) {
    assert!(bottom.last().is_some_and(|&limb| limb != 0) && top.len() >= bottom.len());
    assert!(quotient.len() == top.len() - bottom.len() + 1);
    let (n, from) = (length(top), top.as_mut_ptr().cast());
    let to = quotient.as_mut_ptr().cast();
    // SAFETY: the sizes are those that GMP asks for, and it lets the remainder replace the dividend.
    unsafe { gmp::mpn_tdiv_qr(to, from, 0, from, n, bottom.as_ptr().cast(), length(bottom)) };
}

/// ±`x`·2^`exponent`, rounded to nearest at `bits` bits. The top limb of `x` is not zero.
pub fn to_float(x: &[u64], negative: bool, exponent: i32, bits: u32) -> Float {
    assert!(x.last().is_some_and(|&limb| limb != 0));
    let size = i32::try_from(length(x)).expect("a few limbs");
    let limbs = NonNull::from(x).cast();
    let integer = gmp::mpz_t { alloc: size, size: if negative { -size } else { size }, d: limbs };
    let mut result = Float::new(bits);
    // SAFETY: `integer` is normalised, is only read, and does not outlive `x`.
    unsafe { mpfr::set_z_2exp(result.as_raw_mut(), &integer, exponent.into(), mpfr::rnd_t::RNDN) };
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn integer(limbs: &[u64]) -> Integer {
        Integer::from_digits(limbs, Order::Lsf)
    }

    /// Runs of ones and zeros bring out the carries, and the products that the vector kernel must decline.
    #[test]
    fn high_products_agree_with_gmp_at_every_length() {
        let mut state = 1u64;
        let mut draw = |most: usize| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state.rotate_left(29), (state >> 33) as usize % most)
        };
        for length in (1..=MAX_VECTOR_LIMBS + 1).chain((1..80).cycle().take(20_000)) {
            let lengths = [length, if length % 2 == 0 { length } else { 1 + draw(length).1 }];
            let kinds = 1 + draw(4).1;
            let [a, b] = lengths.map(|length| {
                let limb =
                    |(word, kind): (u64, usize)| [u64::MAX, 0, word, u64::MAX << (word % 64)][kind];
                integer(&(0..length).map(|_| limb(draw(kinds))).collect::<Vec<_>>())
            });
            let total = lengths[0] + lengths[1];
            for dropped in [0, total / 2, draw(total).1] {
                let whole = Integer::from(&a * &b) >> (64 * dropped);
                assert_eq!(high_product(&a, &b, dropped), whole, "{lengths:?} less {dropped}");
                assert_eq!(high_product(&b, &-a.clone(), dropped), -whole);
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]
        #[test]
        fn limbs_agree_with_integers(
            a in prop::collection::vec(1..=u64::MAX, 9..40),
            b in prop::collection::vec(1..=u64::MAX, 1..9),
            word in 1..=u64::MAX,
        ) {
            let (x, y) = (integer(&a), integer(&b));
            let changed = |length: usize, change: &dyn Fn(&mut [u64])| {
                let mut limbs = a.clone();
                limbs.resize(length, 0);
                change(&mut limbs);
                integer(&limbs)
            };
            let n = a.len();
            let wrapped = |z: Integer| z.keep_bits(64 * n as u32);
            assert_eq!(changed(n, &|z| add(z, &b)), wrapped(x.clone() + &y));
            assert_eq!(changed(n, &|z| subtract(z, &b)), x.clone() - &y);
            assert_eq!(changed(n, &|z| add_multiple(z, &a, word, true)), wrapped(&x - x.clone() * word));
            assert_eq!(changed(n + 1, &|z| multiply_by_word(z, &a, word)), x.clone() * word);
            assert_eq!(changed(n + b.len(), &|z| multiply(z, &b, &a)), x.clone() * &y);
            assert_eq!(changed(2 * n, &|z| multiply(z, &a, &a)), x.clone().square());
            assert_eq!(changed(n, &|z| divide_by_word(z, word)), x.clone() / word);
            assert_eq!(changed(n + 1 - b.len(), &|z| divide(z, &mut a.clone(), &b)), x.clone() / &y);
            assert_eq!(to_float(&a, true, -7, 90), Float::with_val(90, -x) >> 7u32);
        }
    }
}
