//! The points at which a function has a closed form, or is infinite. Each takes the arguments, and the bits.

use crate::exact::Number;
use crate::rug::{Integer, Rational};
use crate::{Ball, ComplexBall};
use std::cmp::Ordering;

/// Γ and ψ are computed exactly up to here.
const MAX_FACTORIAL: u32 = 20_000;

/// Whether it is one of 0, −1, −2, ...
pub fn is_pole(x: &Number) -> bool {
    x.as_fraction().is_some_and(|x| x.is_integer() && !x.is_positive())
}

/// Whether it is 0, or has a negative real part.
pub fn is_not_positive(a: &Number) -> bool {
    a.is_zero() || a.real_sign() == Some(Ordering::Less)
}

/// Whether J or I of this order and argument is a negative power of 0.
pub fn has_negative_power(z: &[&Number]) -> bool {
    z[1].is_zero() && is_not_positive(z[0]) && !z[0].may_be_whole_from(i64::MIN)
}

/// Whether Y of this order may be finite at 0: one of −1/2, −3/2, ... or an imaginary one.
pub fn may_be_half_below_whole(order: &Number) -> bool {
    let is_imaginary = !order.is_zero() && order.real_sign().is_none_or(Ordering::is_eq);
    is_imaginary || (&Number::fraction((1, 2), 2) - order).may_be_whole_from(1)
}

pub fn bessely(z: &[&Number], bits: u32) -> Option<Number> {
    let is_like_j = is_pole(&(z[0] + &Number::fraction((1, 2), bits)));
    (z[1].is_zero() && is_like_j).then(|| Number::fraction(0, bits))
}

/// sin πr, if its square is a fraction.
fn sine(r: Rational, bits: u32) -> Option<Number> {
    let twelfths = Some(r * 12u32).filter(Rational::is_integer)?.numer().mod_u(24);
    let quarters = match (twelfths % 12).min(12 - twelfths % 12) {
        0 => 0,
        k @ 2..=4 => k - 1,
        6 => 4,
        _ => return None,
    };
    let root = Number::fraction((quarters, 4), bits).power(&Number::fraction((1, 2), bits)).ok()?;
    Some(if twelfths > 12 { -&root } else { root })
}

pub fn sin(z: &[&Number], bits: u32) -> Option<Number> {
    sine(z[0].form()?.over_pi()?, bits)
}

pub fn cos(z: &[&Number], bits: u32) -> Option<Number> {
    sine(z[0].form()?.over_pi()? + Rational::from((1, 2)), bits)
}

/// The multiple of π/12 at which the function `direct` is x, if that is the value of its `inverse`.
fn angle(
    x: &Number,
    inverse: fn(&ComplexBall) -> ComplexBall,
    direct: fn(&[&Number], u32) -> Option<Number>,
    bits: u32,
) -> Option<Number> {
    let twelfths = inverse(&x.ball(64)) * 12 / Ball::pi(64);
    let whole = twelfths.real().midpoint().to_integer()?;
    // On their principal ranges these functions take no value twice, and −π/2 is no value of the tangent.
    ((twelfths - &whole).size().log2() < -20.0).then_some(())?;
    let angle = &Number::pi(bits) * &Number::fraction((whole, 12), bits);
    (&direct(&[&angle], bits)? - x).is_zero().then_some(angle)
}

pub fn asin(z: &[&Number], bits: u32) -> Option<Number> {
    angle(z[0], ComplexBall::asin, sin, bits)
}

pub fn acos(z: &[&Number], bits: u32) -> Option<Number> {
    angle(z[0], ComplexBall::acos, cos, bits)
}

pub fn atan(z: &[&Number], bits: u32) -> Option<Number> {
    angle(z[0], ComplexBall::atan, |z, bits| sin(z, bits)?.over(&cos(z, bits)?).ok(), bits)
}

pub fn abs(z: &[&Number], _: u32) -> Option<Number> {
    Some(if z[0].sign()?.is_lt() { -z[0] } else { z[0].clone() })
}

pub fn sign(z: &[&Number], bits: u32) -> Option<Number> {
    Some(Number::fraction(z[0].sign()? as i32, bits))
}

pub fn floor(z: &[&Number], bits: u32) -> Option<Number> {
    Some(Number::fraction(z[0].as_fraction()?.clone().floor(), bits))
}

pub fn min(z: &[&Number], _: u32) -> Option<Number> {
    Some(z[usize::from((z[0] - z[1]).sign()?.is_gt())].clone())
}

pub fn max(z: &[&Number], _: u32) -> Option<Number> {
    Some(z[usize::from((z[0] - z[1]).sign()?.is_lt())].clone())
}

/// At whole numbers and halves.
pub fn gamma(z: &[&Number], bits: u32) -> Option<Number> {
    let twice =
        Some(z[0].as_fraction()?.clone() * 2u32).filter(Rational::is_integer)?.numer().to_i32()?;
    let factorial = |n: u32| (n <= MAX_FACTORIAL).then(|| Integer::from(Integer::factorial(n)));
    if twice % 2 == 0 {
        return Some(Number::fraction(factorial(u32::try_from(twice / 2 - 1).ok()?)?, bits));
    }
    // Γ(n + ½) = (2n)! √π/(4ⁿ n!), and Γ(½ − n) Γ(½ + n) = (−1)ⁿ π.
    let n = twice.div_euclid(2).unsigned_abs();
    let ratio = Rational::from((factorial(2 * n)?, factorial(n)? << (2 * n)));
    let ratio = if twice > 0 { ratio } else { ratio.recip() * if n % 2 == 0 { 1 } else { -1 } };
    let root_of_pi = Number::pi(bits).power(&Number::fraction((1, 2), bits)).ok()?;
    Some(&Number::fraction(ratio, bits) * &root_of_pi)
}

pub fn rgamma(z: &[&Number], bits: u32) -> Option<Number> {
    is_pole(z[0]).then(|| Number::fraction(0, bits))
}

pub fn digamma(z: &[&Number], bits: u32) -> Option<Number> {
    let n = u32::try_from(z[0].as_whole()?).ok().filter(|n| (1..=MAX_FACTORIAL).contains(n))?;
    let harmonic: Rational = (1..n).map(|k| Rational::from((1, k))).sum();
    Some(&Number::fraction(harmonic, bits) - &Number::euler(bits))
}

/// B(n, x) = (n − 1)!/(x (x + 1) ⋯ (x + n − 1)) for whole numbers, also where Γ(x) has a pole.
pub fn beta(z: &[&Number], bits: u32) -> Option<Number> {
    let of = |n: i64, x: i64| {
        (1..=MAX_FACTORIAL.into()).contains(&n).then_some(())?;
        let divisor = (Integer::from(x) + n - 1u32).binomial(n as u32) * n;
        (!divisor.is_zero()).then(|| Number::fraction((1, divisor), bits))
    };
    let (a, b) = (z[0].as_whole()?, z[1].as_whole()?);
    of(a, b).or_else(|| of(b, a))
}

/// x (x + 1) ⋯ (x + n − 1), by halves.
fn rising(x: &Number, n: u32, bits: u32) -> Number {
    match n {
        0 => Number::fraction(1, bits),
        1 => x.clone(),
        _ => {
            &rising(x, n / 2, bits)
                * &rising(&(x + &Number::fraction(n / 2, bits)), n - n / 2, bits)
        }
    }
}

/// For a whole n, also where Γ(x) has a pole.
pub fn rf(z: &[&Number], bits: u32) -> Option<Number> {
    let n = z[1].as_whole().filter(|n| {
        n.unsigned_abs() <= if z[0].as_fraction().is_some() { MAX_FACTORIAL as u64 } else { 64 }
    })?;
    if n < 0 {
        rising(&(z[0] + z[1]), -n as u32, bits).recip().ok()
    } else {
        Some(rising(z[0], n as u32, bits))
    }
}

/// For a whole k or n − k, as the limit that mpmath takes.
pub fn binomial(z: &[&Number], bits: u32) -> Option<Number> {
    let k = [z[1].as_whole(), (z[0] - z[1]).as_whole()].into_iter().flatten();
    let is_natural = z[0].as_whole().is_some_and(|n| n >= 0);
    let Some(k) = k.clone().filter(|&k| is_natural || k >= 0).min().filter(|&k| k >= 0) else {
        return (k.count() > 0).then(|| Number::fraction(0, bits));
    };
    if let Some(n) = z[0].as_fraction().filter(|n| n.is_integer()) {
        let size = k as f64 * f64::from(n.numer().significant_bits());
        return (size < 4e6).then(|| Number::fraction(n.numer().clone().binomial(k as u32), bits));
    }
    let count = Number::fraction(k, bits);
    let falling = rf(&[&(&(z[0] - &count) + &Number::fraction(1, bits)), &count], bits)?;
    falling.over(&Number::fraction(Integer::from(Integer::factorial(k as u32)), bits)).ok()
}

/// The highest degree of a polynomial whose value at a fraction is found exactly.
const MAX_EXACT_DEGREE: i64 = 5_000;

/// Σ xᵏ Π (a)ₖ/((c)ₖ k!) for fractions, if it ends. The arguments are each a, then c and x.
pub fn terminating(z: &[&Number], bits: u32) -> Option<Number> {
    let fractions: Vec<_> = z.iter().map(|x| x.as_fraction()).collect::<Option<_>>()?;
    let [upper @ .., c, x] = &fractions[..] else { return None };
    let degree = z[..upper.len()]
        .iter()
        .filter_map(|a| a.as_whole())
        .filter(|a| (-MAX_EXACT_DEGREE..=0).contains(a))
        .max()?;
    let size = fractions
        .iter()
        .map(|x| x.numer().significant_bits() + x.denom().significant_bits())
        .sum::<u32>();
    (i64::from(size) * -degree < 1 << 19).then_some(())?;
    let sum = (0..-degree).try_rfold(Rational::from(1), |sum, k| {
        recwalk_precision::stop::checkpoint();
        let below = Some(((*c).clone() + k) * (k + 1)).filter(|below| !below.is_zero())?;
        Some(sum * upper.iter().fold(*x / below, |ratio, &a| ratio * (a.clone() + k)) + 1u32)
    });
    Some(Number::fraction(sum?, bits))
}

/// The value of a `rule` for a polynomial, whose degree is the first argument times `sign`, if all arguments are fractions.
pub fn by_polynomial(rule: super::Rule, sign: i64, z: &[&Number], bits: u32) -> Option<Number> {
    let is_polynomial =
        z[0].as_whole().is_some_and(|n| (0..=MAX_EXACT_DEGREE).contains(&n.saturating_mul(sign)));
    (is_polynomial && z.iter().all(|x| x.as_fraction().is_some())).then_some(())?;
    super::by_rule(&crate::exact::Numbers(bits), rule, z)
        .ok()
        .filter(|value| value.as_fraction().is_some())
}

/// At 0 and at −1/e.
pub fn lambertw(z: &[&Number], bits: u32) -> Option<Number> {
    let (x, k) = (z[z.len() - 1], if z.len() == 1 { 0 } else { z[0].as_whole()? });
    match (x * &Number::e(bits)).as_whole()? {
        0 if k == 0 => Some(x.clone()),
        -1 if k == 0 || k == -1 => Some(Number::fraction(-1, bits)),
        _ => None,
    }
}

/// The `demand`, if `x` is known to be none of the whole numbers from `least` on.
pub fn unless_whole(x: &Number, least: i64, demand: &'static str) -> Option<&'static str> {
    (!x.may_be_whole_from(least)).then_some(demand)
}

pub fn outside_theta(z: &[&Number]) -> Option<&'static str> {
    let is_outside = z[2].as_fraction().map_or_else(
        || (z[2].ball(z[2].bits()).modulus() - 1).is_positive(),
        |q| q.clone().abs() >= 1,
    );
    let is_other =
        !z[0].may_be_whole_from(1) || !(&Number::fraction(4, 2) - z[0]).may_be_whole_from(0);
    is_other
        .then_some("is numbered from 1 to 4")
        .or(is_outside.then_some("needs a nome below 1 in size"))
}

/// c − a − b.
pub fn excess(z: &[&Number]) -> Number {
    &(z[2] - z[0]) - z[1]
}

/// Whether the series of ₂F₁ is known not to end, and to have no pole.
pub fn is_endless(z: &[&Number]) -> bool {
    z[..3].iter().all(|&x| !(-x).may_be_whole_from(0))
}
