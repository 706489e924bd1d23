//! The coefficients B₂ₖ/(2k (2k − 1)) of Stirling's series, which are kept once they are computed.

use crate::Ball;
use crate::bound::Bound;
use crate::rug::{Integer, Rational};
use std::f64::consts::TAU;
use std::sync::{Arc, Mutex, PoisonError};

/// Those of k = 1, 2, …, to the same bits. A table serves only down to a quarter of its bits, as longer
/// numbers would be slower to add.
static TABLES: Mutex<Vec<Arc<[Ball]>>> = Mutex::new(Vec::new());

/// At least `count` of them, to at least `bits` bits.
pub fn coefficients(count: usize, bits: u32) -> Arc<[Ball]> {
    let tables = || TABLES.lock().unwrap_or_else(PoisonError::into_inner);
    let has_bits = |table: &[Ball]| (bits..=4 * bits + 256).contains(&table[0].bits());
    if let Some(table) = tables().iter().find(|table| has_bits(table) && table.len() >= count) {
        return table.clone();
    }
    // With some to spare, for a precision that rises a little at a time.
    let (count, bits) = (count + count / 8 + 16, bits + bits / 8 + 64);
    let coefficient = |k: u32, number: Rational| {
        let (top, bottom) = number.into_numer_denom();
        let size = Ball::new(top, bits) / (bottom * (2 * k) * (2 * k - 1));
        if k % 2 == 1 { size } else { -size }
    };
    let table: Arc<[Ball]> = bernoulli_numbers(count, coefficient).into();
    let mut tables = tables();
    tables.retain(|other| !has_bits(other) || other.len() > count);
    tables.push(table.clone());
    table
}

/// At least the size of coefficient k + 1 over that of k, since ζ(2k) falls.
pub fn ratio(k: u64) -> Bound {
    /// A little below (2π)².
    const TURN_SQUARED: f64 = 39.478;
    Bound::new((2 * k * (2 * k - 1)) as f64 / TURN_SQUARED, 0)
}

/// At least the size of the first.
pub fn first() -> Bound {
    Bound::new(0.0834, 0)
}

/// The denominator of B₂ₖ: by von Staudt and Clausen, the product of the primes p for which p − 1 divides 2k.
fn denominator(k: u32) -> Integer {
    let is_prime = |p: &u32| (2..=p.isqrt()).all(|d| !p.is_multiple_of(d));
    let divisors = (1..=k).filter(|d| k.is_multiple_of(*d));
    divisors.map(|d| 2 * d + 1).filter(is_prime).map(Integer::from).product::<Integer>() * 2
}

/// |B₂ₖ| = Fₖ ζ(2k), with Fₖ = 2 (2k)!/(2π)²ᵏ, for the k from `top` down to `low`. Each numerator is the one whole number in a ball.
///
/// The odd n up to N are summed, as n⁻²ᵏ in units of 2⁻ᴾ ≤ N^(−2·`top`). After s steps down, each of them is off by at most N²ˢ units,
/// and all the larger n add up to at most N²ˢ⁺¹.
fn block(low: u32, top: u32) -> Vec<Rational> {
    let factor = |k: u32, bits: u32| {
        (Ball::new(Integer::from(Integer::factorial(2 * k)), bits) << 1)
            / (Ball::pi(bits) << 1).pow(2 * k)
    };
    let denominators: Vec<_> = (low..=top).map(denominator).collect();
    // At least log₂ Fₖ, by Stirling's formula.
    let log_factor =
        |n: f64| 1.2 + n * (n / (TAU * std::f64::consts::E)).log2() + (TAU * n).log2() / 2.0;
    let numerator_bits = |k: u32| {
        log_factor(f64::from(2 * k))
            + f64::from(denominators[(k - low) as usize].significant_bits())
    };
    let most = (low..=top)
        .map(|k| ((numerator_bits(k) + 6.0) / f64::from(2 * k - 1)).exp2())
        .fold(2.0, f64::max)
        .ceil();
    let places = (f64::from(2 * top) * most.log2()) as u32 + 2;
    let one = Integer::from(1) << places;
    let odd = (3..=most as u64).step_by(2);
    let mut powers: Vec<_> =
        odd.clone().map(|n| &one / Integer::from(Integer::u_pow_u(n as u32, 2 * top))).collect();
    let (mut factor, turn_squared) =
        (factor(top, places + 64), (Ball::pi(places + 64) << 1).square());
    let mut error = Bound::new(4.0 * most, -i64::from(places));
    let next = |k: u32| {
        recwalk_precision::stop::checkpoint();
        let of_odd = powers.iter().rev().sum::<Integer>() + &one;
        // The even n: a factor 1/(1 − 4⁻ᵏ).
        let zeta = (1..=places / (2 * k))
            .fold(of_odd.clone(), |sum, j| sum + Integer::from(&of_odd >> (2 * k * j)));
        let zeta = (Ball::new(zeta, places + 8) >> places as i32)
            .plus_radius(error + Bound::new(f64::from(places + 2), -i64::from(places)));
        let denominator = denominators[(k - low) as usize].clone();
        let numerator = zeta * &factor * &denominator;
        assert!(numerator.rad < Bound::ONE << -1, "the places were chosen to settle it");
        odd.clone().zip(&mut powers).for_each(|(n, power)| *power *= n * n);
        error = error * Bound::new(most * most, 0);
        factor = &factor * &turn_squared / (u64::from(2 * k) * u64::from(2 * k - 1));
        Rational::from((numerator.mid.to_integer().unwrap_or_default(), denominator))
    };
    (low..=top).rev().map(next).collect()
}

/// What `convert` makes of each k from 1 to `count` and of |B₂ₖ|.
fn bernoulli_numbers<T>(count: usize, convert: impl Fn(u32, Rational) -> T) -> Vec<T> {
    /// A block shares its first powers. A longer one would carry too many places at its low end.
    const LONGEST: u32 = 256;
    let (mut all, mut top) = (Vec::new(), count as u32);
    while top > 0 {
        let low = (top / 2).max(top.saturating_sub(LONGEST)) + 1;
        all.extend((low..=top).rev().zip(block(low, top)).map(|(k, number)| convert(k, number)));
        top = low - 1;
    }
    all.reverse();
    all
}

/// T₁, T₂, … = 1, 2, 16, 272, …, the odd derivatives of tan at 0.
///
/// # Cost
/// About `count`² operations by a word, on numbers of O(`count`) bits.
pub fn tangent_numbers(count: usize) -> Vec<Integer> {
    let tangent = |k: u32, number: Rational| {
        ((number * ((Integer::from(1) << (2 * k)) - 1u32)) << (2 * k)) / (2 * k)
    };
    bernoulli_numbers(count, |k, number| tangent(k, number).into_numer_denom().0)
}

#[test]
fn tangent_numbers_match_the_triangle_of_knuth_and_buckholtz() {
    let count = 700;
    let mut t: Vec<_> = (0..count).map(|k| Integer::from(Integer::factorial(k as u32))).collect();
    for k in 1..count {
        for j in k..count {
            t[j] = t[j].clone() * (j - k + 2) + t[j - 1].clone() * (j - k);
        }
    }
    (0..40).chain([count]).for_each(|count| assert_eq!(tangent_numbers(count), t[..count]));
}
