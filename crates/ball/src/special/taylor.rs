//! 1/Γ of a small real number to a few words, by its Taylor series at 1. That takes a third of Stirling's time.
//!
//! Weierstrass's product, split at its factor R, gives |1/Γ(1 + x)| ≤ 4ᴿ·2Rᴿ·exp(R/2) for |x| ≤ R. With R = 8,
//! Cauchy's estimate then bounds the term of degree n by 2^(47 − 4n) for |x| ≤ 1/2.

use super::hurwitz::hurwitz_values;
use crate::Ball;
use crate::bound::Bound;
use crate::disc::Short;
use crate::rectangle::Rectangle;
use crate::rug::float::Constant;
use std::sync::LazyLock;

/// The table takes a millisecond or two. A longer one would delay the one value that a command may want.
const MAX_GOAL: u32 = 170;
const TABLE_BITS: u32 = 192;

/// Each step towards 1 costs a product, and from here on Stirling's series needs few.
const MAX_ARGUMENT: f64 = 16.0;

/// The terms that reach 2^−`goal`.
const fn count(goal: u32) -> usize {
    (goal as usize + 52) / 4
}

/// From ln 1/Γ(1 + x) = γx − ζ(2) x²/2 + ζ(3) x³/3 − …, by the recurrence of an exponential.
static COEFFICIENTS: LazyLock<Vec<Ball>> = LazyLock::new(|| {
    let zetas = recwalk_precision::stop::shielded(|| {
        hurwitz_values(&Rectangle::new(1, TABLE_BITS), count(MAX_GOAL) - 2)
    });
    let signed =
        zetas.into_iter().enumerate().map(|(k, zeta)| if k % 2 == 0 { -zeta.re } else { zeta.re });
    let rates: Vec<_> =
        std::iter::once(Ball::new(Constant::Euler, TABLE_BITS)).chain(signed).collect();
    let mut coefficients = vec![Ball::new(1, TABLE_BITS)];
    for n in 1..count(MAX_GOAL) {
        let sum =
            rates.iter().zip(coefficients.iter().rev()).fold(Ball::ZERO, |sum, (a, b)| sum + a * b);
        coefficients.push(sum / n);
    }
    coefficients
});

/// Those of the series in x/4.
static SCALED: LazyLock<Vec<Short<3>>> = LazyLock::new(|| {
    Short::table(&Vec::from_iter((0..).zip(&*COEFFICIENTS).map(|(n, c)| c.clone() << (2 * n))))
});

/// For each goal, the terms to sum and a bound on the rest. Most of the last terms are far below Cauchy's estimate.
static CUTS: LazyLock<Vec<(usize, Bound)>> = LazyLock::new(|| {
    let cut = |goal: u32| {
        let size = |n: usize| COEFFICIENTS[n].most().times_power_of_two(1 - n as i64);
        let last = (0..count(goal)).rfind(|&n| size(n) > Bound::power_of_two(-i64::from(goal) - 4));
        let terms = last.map_or(0, |n| n + 1);
        let beyond = Bound::power_of_two(49 - 4 * count(goal) as i64);
        (terms, (terms..count(goal)).fold(beyond, |rest, n| rest + size(n)))
    };
    (0..=MAX_GOAL).map(cut).collect()
});

/// Γ(z) as a numerator and a denominator, if this is the way for `z`.
pub fn gamma_as_quotient(z: &Rectangle, goal: u32) -> Option<[Ball; 2]> {
    let rough = z.rough().0;
    if goal > MAX_GOAL
        || !crate::limbs::AVAILABLE
        || !z.is_real()
        || !(0.0..MAX_ARGUMENT).contains(&rough)
        || z.rad() > Bound::ONE << -20
    {
        return None;
    }
    let (bits, whole) = (goal + 12, rough.round() as u32);
    let x = z.re.lifted(bits) - whole;
    let (terms, rest) = CUTS[goal as usize];
    let series = Short::polynomial(&SCALED[..terms], &(x.clone() >> 2), bits).plus_radius(rest);
    Some(match whole {
        0 => [Ball::new(1, 2), series * x],
        _ => [(1..whole).fold(Ball::new(1, 2), |product, k| product * (&x + k)), series],
    })
}
