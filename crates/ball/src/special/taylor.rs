//! 1/Γ of a small real number to a few words, by its Taylor series at 1. That takes a third of Stirling's time.
//!
//! Weierstrass's product, split at its factor R, gives |1/Γ(1 + x)| ≤ 4ᴿ·2Rᴿ·exp(R/2) for |x| ≤ R. With R = 8,
//! Cauchy's estimate then bounds the term of degree n by 2^(47 − 4n) for |x| ≤ 1/2.

use super::hurwitz::hurwitz_values;
use crate::Ball;
use crate::bound::Bound;
use crate::disc::Disc;
use crate::rectangle::Rectangle;
use crate::rug::float::Constant;
use recwalk_precision::Summand;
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

/// Γ(z) as a numerator and a denominator, if this is the way for `z`.
pub fn gamma_as_quotient(z: &Rectangle, goal: u32) -> Option<[Ball; 2]> {
    let rough = z.rough().0;
    if goal > MAX_GOAL
        || !z.is_real()
        || !(0.0..MAX_ARGUMENT).contains(&rough)
        || z.rad() > Bound::ONE << -20
    {
        return None;
    }
    let (bits, whole) = (goal + 12, rough.round() as u32);
    let x = z.re.lifted(bits) - whole;
    let (point, mut sum) = (Disc::new(&(&x).into(), bits), Disc::whole(0, bits));
    // Most of the last terms are far below their bound, and then only add to it.
    let mut rest = Bound::power_of_two(49 - 4 * count(goal) as i64);
    let mut is_summing = false;
    for (n, coefficient) in COEFFICIENTS[..count(goal)].iter().enumerate().rev() {
        let size = coefficient.most().times_power_of_two(1 - n as i64);
        is_summing |= size > Bound::power_of_two(-i64::from(goal) - 4);
        if is_summing {
            sum.multiply_by(&point);
            sum.add_real(coefficient);
        } else {
            rest = rest + size;
        }
    }
    let series = sum.into_rectangle().re.plus_radius(rest);
    Some(match whole {
        0 => [Ball::new(1, 2), series * x],
        _ => [(1..whole).fold(Ball::new(1, 2), |product, k| product * (&x + k)), series],
    })
}
