//! The upper half of a product: of a few limbs in unrolled code, and of more by the vector kernel.
//!
//! A ball needs no correct rounding, so the lower columns are left out, and with them MPFR's test for a tie.

use super::raw::{self, Parts};
use crate::limbs::{MAX_VECTOR_LIMBS, multiply_by_vectors};
use crate::rug::Float;

/// The bits from the first one to the last.
#[inline]
fn significant_bits(limbs: &[u64]) -> u32 {
    let zeros = limbs.iter().position(|&limb| limb != 0).unwrap_or(0);
    64 * (limbs.len() - zeros) as u32 - limbs[zeros].trailing_zeros()
}

/// Sets `x` to a·b, or with no `a` to x·b, off by less than 0.51 units of the last place. `None`, with `x` as it
/// was, if the product may be exact or is MPFR's to compute.
#[inline]
pub fn set_inexact(x: &mut Float, a: Option<&Float>, b: &Float) -> Option<()> {
    match a.map_or(0, Float::prec).max(b.prec()).max(x.prec()).div_ceil(64) {
        1 => with_limbs::<1>(x, a, b),
        2 => with_limbs::<2>(x, a, b),
        3 => with_limbs::<3>(x, a, b),
        4 => with_limbs::<4>(x, a, b),
        5 => with_limbs::<5>(x, a, b),
        6 => with_limbs::<6>(x, a, b),
        7 => with_limbs::<7>(x, a, b),
        8 => with_limbs::<8>(x, a, b),
        _ if !recwalk_precision::has_ifma() => None,
        _ if x.prec() < 64 * 159 => by_vectors::<160>(x, a, b),
        _ => by_vectors::<{ MAX_VECTOR_LIMBS + 1 }>(x, a, b),
    }
}

/// `limbs`, with zeros below them.
#[inline(always)]
fn padded<const N: usize>(limbs: &[u64]) -> [u64; N] {
    let mut all = [0; N];
    match <&[u64; N]>::try_from(limbs) {
        Ok(whole) => all = *whole,
        Err(_) => (0..N).for_each(|k| {
            all[k] = limbs.get((k + limbs.len()).wrapping_sub(N)).copied().unwrap_or(0)
        }),
    }
    all
}

/// The top N limbs of a·b, and the next, which is too small by at most N units.
#[inline(always)]
fn upper_half<const N: usize>(a: [u64; N], b: [u64; N]) -> ([u64; N], u64) {
    let (mut high, mut guard, mut sum) = ([0; N], 0, [0; 3]);
    // The compiler unrolls the loop over one column, but not one over all of them.
    macro_rules! columns {
        ($($column:literal)*) => {$(
            let column: usize = $column;
            if column + 2 >= N && column < 2 * N {
                for i in (column + 1).saturating_sub(N)..N.min(column + 1) {
                    sum = raw::add_product(sum, a[i], b[column - i]);
                }
                *high.get_mut(column.wrapping_sub(N)).unwrap_or(&mut guard) = sum[0];
                sum = [sum[1], sum[2], 0];
            }
        )*};
    }
    columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    debug_assert_eq!(sum, [0; 3]);
    (high, guard)
}

fn with_limbs<const N: usize>(x: &mut Float, a: Option<&Float>, b: &Float) -> Option<()> {
    let (bits, a, b) = (x.prec(), raw::parts(a.unwrap_or(x))?, raw::parts(b)?);
    let exponent = a.exponent + b.exponent;
    if significant_bits(a.limbs) + significant_bits(b.limbs) <= bits + 1
        || !raw::is_in_range(exponent.abs() + 1)
    {
        return None;
    }
    let (mut limbs, mut guard) = upper_half::<N>(padded(a.limbs), padded(b.limbs));
    // The product of two numbers from 1/2 to 1 lacks at most one leading bit. The columns that are left out
    // cannot take it below 1/4, for the top limbs alone give that much.
    let is_short = limbs[N - 1] >> 63 == 0;
    if is_short {
        for k in (0..N).rev() {
            limbs[k] = limbs[k] << 1 | if k == 0 { guard } else { limbs[k - 1] } >> 63;
        }
        guard <<= 1;
    }
    let value = Parts {
        limbs: &[],
        exponent: exponent - i64::from(is_short),
        is_negative: a.is_negative != b.is_negative,
    };
    match N - bits.div_ceil(64) as usize {
        0 => store_rounded(x, &mut limbs, guard, value),
        dropped => {
            let mut copy = limbs;
            let (low, high) = copy.split_at_mut(dropped);
            store_rounded(x, high, low[dropped - 1], value);
        }
    }
    Some(())
}

/// It has the top limbs exactly, and leaves ties to MPFR, so it rounds as that does.
fn by_vectors<const ROOM: usize>(x: &mut Float, a: Option<&Float>, b: &Float) -> Option<()> {
    let (bits, a, b) = (x.prec(), raw::parts(a.unwrap_or(x))?, raw::parts(b)?);
    let (exponent, lengths) = (a.exponent + b.exponent, [a, b].map(|x| significant_bits(x.limbs)));
    (lengths[0] + lengths[1] > bits + 2 && raw::is_in_range(exponent.abs() + 1)).then_some(())?;
    let [of_a, of_b] = [(a, lengths[0]), (b, lengths[1])]
        .map(|(x, length)| &x.limbs[x.limbs.len() - length.div_ceil(64) as usize..]);
    let mut room = [0; ROOM];
    let top = room.get_mut(..=bits.div_ceil(64) as usize)?;
    multiply_by_vectors(top, of_a, of_b).then_some(())?;
    let is_short = top[top.len() - 1] >> 63 == 0;
    if is_short {
        let mut below = 0;
        top.iter_mut().for_each(|limb| (*limb, below) = (*limb << 1 | below, *limb >> 63));
    }
    let value = Parts {
        limbs: &[],
        exponent: exponent - i64::from(is_short),
        is_negative: a.is_negative != b.is_negative,
    };
    let (guard, limbs) = top.split_first_mut()?;
    store_rounded(x, limbs, *guard, value);
    Some(())
}

/// Sets `x` to `limbs`, rounded by the top bit of what follows its last place, with the sign and exponent of `value`.
#[inline(always)]
fn store_rounded(x: &mut Float, limbs: &mut [u64], next: u64, mut value: Parts) {
    let unused = x.prec().wrapping_neg() % 64;
    let half = if unused == 0 { next >> 63 } else { limbs[0] >> (unused - 1) & 1 };
    let mut carry;
    (limbs[0], carry) = (limbs[0] >> unused << unused).overflowing_add(half << unused);
    if carry {
        limbs[1..].iter_mut().for_each(|limb| (*limb, carry) = limb.overflowing_add(carry.into()));
        if carry {
            (limbs[limbs.len() - 1], value.exponent) = (1 << 63, value.exponent + 1);
        }
    }
    raw::store(x, Parts { limbs, ..value });
}

#[cfg(test)]
mod tests {
    use crate::midpoint::Midpoint;
    use crate::rug::{Float, Integer, float::Round::Nearest, integer::Order};
    use proptest::prelude::*;
    use std::cmp::Ordering;

    /// Runs of ones and zeros bring out the carries.
    fn float() -> impl Strategy<Value = Float> {
        let limb = prop_oneof![Just(0), Just(u64::MAX), Just(1 << 63), any::<u64>()];
        (prop::collection::vec(limb, 1..10), 1..600u32, -9..9i32).prop_map(|(limbs, bits, k)| {
            Float::with_val(bits, Integer::from_digits(&limbs, Order::Lsf) * k.signum()) << k
        })
    }

    fn long_float() -> impl Strategy<Value = Float> {
        let limb = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
        let limbs = prop_oneof![
            prop::collection::vec(limb, 9..300),
            prop::collection::vec(any::<u64>(), 9..300)
        ];
        (limbs, 600..19_000u32).prop_map(|(limbs, bits)| {
            Float::with_val(bits, Integer::from_digits(&limbs, Order::Lsf) + 1)
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1_500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]
        #[test]
        fn long_results_are_those_of_mpfr(a in long_float(), b in long_float(), bits in prop_oneof![600..19_000u32, (9..300u32).prop_map(|k| 64 * k)]) {
            let same = |(ours, outcome): (Midpoint, Ordering), (theirs, rounding): (Float, Ordering)| *ours == theirs && outcome.is_eq() == rounding.is_eq();
            let square = Float::with_val(2 * b.prec(), b.square_ref());
            assert!(same(Midpoint::product(&a, &b, bits), Float::with_val_round(bits, &a * &b, Nearest)));
            for top in [&a, &square] {
                assert!(same(Midpoint::quotient(top, &b, bits), Float::with_val_round(bits, top / &b, Nearest)));
                assert!(same(Midpoint::root(top, bits), Float::with_val_round(bits, top.sqrt_ref(), Nearest)));
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 30_000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]
        #[test]
        fn products_and_copies_agree_with_mpfr(a in float(), b in float(), bits in prop_oneof![1..600u32, (1..9u32).prop_map(|k| 64 * k)]) {
            let (ours, outcome) = Midpoint::product(&a, &b, bits);
            let error = (Float::with_val(1200, &a * &b) - &*ours).abs();
            assert_eq!(outcome.is_eq(), error == 0);
            assert!(error <= Float::with_val(53, 0.51) << (ours.get_exp().unwrap_or(0) - bits as i32));
            assert!(ours.prec() == bits && ours.clone() == ours);
        }
    }
}
