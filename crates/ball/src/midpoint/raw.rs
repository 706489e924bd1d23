//! The limbs of a float, behind slices. `rug` gives no way to write them, and a call of MPFR for each step
//! would cost more than the arithmetic on a few limbs. Limbs run from the least significant.
#![allow(unsafe_code)]

use crate::rug::{Assign, Float};
use gmp_mpfr_sys::{gmp, mpfr};

/// Whether a limb is a `u64`. If not, no float shows its limbs.
const HAS_WORDS: bool = size_of::<gmp::limb_t>() == size_of::<u64>();

/// MPFR's default range of exponents.
const RANGE: u64 = (1 << 30) - 1;

/// So many limbs are stored one by one: a wider move would wait for the single ones that made its source.
const SHORT: usize = 8;

/// ±0.`limbs`·2^`exponent`, where the top bit is set.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub limbs: &'a [u64],
    pub exponent: i64,
    pub is_negative: bool,
}

/// `None` for 0, ∞ and NaN.
#[inline]
pub fn parts(x: &Float) -> Option<Parts<'_>> {
    let exponent = x.get_exp().filter(|_| HAS_WORDS)?.into();
    // SAFETY: a regular float has initialised limbs for all its bits, which live as long as it is borrowed.
    let limbs = unsafe {
        std::slice::from_raw_parts((*x.as_raw()).d.as_ptr().cast(), x.prec().div_ceil(64) as usize)
    };
    Some(Parts { limbs, exponent, is_negative: x.is_sign_negative() })
}

/// Whether a float can have this exponent.
#[inline]
pub fn is_in_range(exponent: i64) -> bool {
    exponent.unsigned_abs() < RANGE
}

/// Sets `x` to `value`, which has as many limbs as `x` and no bit beyond its precision.
#[inline(always)]
pub fn store(x: &mut Float, value: Parts) {
    let (count, unused) = (x.prec().div_ceil(64) as usize, x.prec().wrapping_neg() % 64);
    assert!(HAS_WORDS && value.limbs.len() == count && is_in_range(value.exponent));
    assert!(value.limbs[count - 1] >> 63 == 1 && value.limbs[0].trailing_zeros() >= unused);
    // SAFETY: `x` has room for `count` limbs, `&mut` keeps them apart from those of `value`, and the assertions
    // are MPFR's conditions on a regular number.
    unsafe {
        let raw = &mut *x.as_raw_mut();
        let target = raw.d.as_ptr().cast::<u64>();
        if count > SHORT {
            target.copy_from_nonoverlapping(value.limbs.as_ptr(), count);
        } else {
            (0..).zip(value.limbs).for_each(|(k, &limb)| target.add(k).write_volatile(limb));
        }
        raw.exp = value.exponent as _;
        raw.sign = if value.is_negative { -1 } else { 1 };
    }
}

/// Whether `x` is a regular number, and could be given this `exponent`.
#[inline]
pub fn set_exponent(x: &mut Float, exponent: i64) -> bool {
    let can = x.is_normal() && is_in_range(exponent);
    if can {
        // SAFETY: a regular number may have any exponent in the range.
        unsafe { (*x.as_raw_mut()).exp = exponent as _ };
    }
    can
}

/// Sets `x` to `source`, which has the same bits.
#[inline]
pub fn copy(x: &mut Float, source: &Float) {
    match parts(source).filter(|source| is_in_range(source.exponent)) {
        Some(source) => store(x, source),
        None => x.assign(source),
    }
}

/// Gives `x` so many bits, and some value. It allocates only if `x` never had as many.
#[inline]
pub fn reset(x: &mut Float, bits: u32) {
    if x.prec() != bits {
        assert!((1..=crate::rug::float::prec_max()).contains(&bits));
        // SAFETY: `x` is initialised, and the precision is one that MPFR allows.
        unsafe { mpfr::set_prec(x.as_raw_mut(), bits as _) };
    }
}

/// `sum` + a·b, modulo 2¹⁹².
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn add_product_plainly(sum: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    let (low, carry) = (u128::from(sum[0]) | u128::from(sum[1]) << 64)
        .overflowing_add(u128::from(a) * u128::from(b));
    [low as u64, (low >> 64) as u64, sum[2].wrapping_add(carry.into())]
}

/// `sum` + a·b, modulo 2¹⁹². On x86-64 the compiler's own code for it takes twice as long.
#[inline(always)]
pub fn add_product(sum: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    #[cfg(not(target_arch = "x86_64"))]
    return add_product_plainly(sum, a, b);
    #[cfg(target_arch = "x86_64")]
    {
        let [mut low, mut middle, mut high] = sum;
        // SAFETY: every x86-64 has these instructions, and they touch only the registers that are named.
        unsafe {
            std::arch::asm!(
                "mul {b}",
                "add {low}, rax",
                "adc {middle}, rdx",
                "adc {high}, 0",
                b = in(reg) b,
                low = inout(reg) low,
                middle = inout(reg) middle,
                high = inout(reg) high,
                inout("rax") a => _,
                out("rdx") _,
                options(pure, nomem, nostack),
            );
        }
        [low, middle, high]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_ways_to_add_a_product_agree() {
        let words = [0, 1, 1 << 63, u64::MAX, 0x9e37_79b9_7f4a_7c15];
        for k in 0..5usize.pow(5) {
            let [low, middle, high, a, b] =
                [0, 1, 2, 3, 4].map(|place| words[k / 5usize.pow(place) % 5]);
            assert_eq!(
                super::add_product([low, middle, high], a, b),
                super::add_product_plainly([low, middle, high], a, b)
            );
        }
    }
}
