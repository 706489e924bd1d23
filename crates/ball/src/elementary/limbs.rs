//! GMP's functions on limbs, behind slices. Limbs run from the least significant.
//!
//! `rug` reaches them only through integers, whose allocation and normalisation would cost more
//! than the arithmetic at a few limbs.
#![allow(unsafe_code)]

use crate::rug::Float;
use gmp_mpfr_sys::{gmp, mpfr};
use std::ptr::NonNull;

/// Whether a limb is a `u64`. Every function here panics if it is not.
pub const AVAILABLE: bool = size_of::<gmp::limb_t>() == size_of::<u64>();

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
pub fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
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
    use crate::rug::{Integer, integer::Order};
    use proptest::prelude::*;

    fn integer(limbs: &[u64]) -> Integer {
        Integer::from_digits(limbs, Order::Lsf)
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
