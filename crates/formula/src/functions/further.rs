//! The coefficients and bounds of the power series that have no simple ratio of terms. Each bound is for |x| ≤ 1/2.

use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::exact::{Number, Numbers};
use crate::program::Function;
use crate::rug::{Integer, Rational, ops::Pow};

/// Each term with its derivative, by the rule for a product.
pub fn slope(parameters: &[&Number], n: usize, bits: u32) -> Outcome<Vec<Number>> {
    let whole = |k: usize| Number::fraction(k, bits);
    let (lower, upper) = parameters.split_last().expect("there is a lower parameter");
    let (mut term, mut slopes) = (whole(1), vec![whole(0)]);
    for k in 0..n - 1 {
        let mut slope = slopes[k].clone();
        for a in upper.iter().map(|&a| a + &whole(k)) {
            (slope, term) = (&(&slope * &a) + &term, &term * &a);
        }
        for b in [*lower + &whole(k), whole(k + 1)] {
            term = term.over(&b)?;
            slope = (&slope - &term).over(&b)?;
        }
        slopes.push(slope);
    }
    Ok(slopes)
}

/// By Cauchy's estimate on a circle of the radius 1/2 in the shift. The ratios of the terms of the majorant fall.
pub fn slope_bound(parameters: &[&Number]) -> Ball {
    let upper = &parameters[..parameters.len() - 1];
    let (mut term, mut sum) = (Ball::new(1, 64), Ball::new(0, 64));
    for k in 0..1_000_000u32 {
        let ratio = upper.iter().fold(Ball::new(0.5, 64), |ratio, a| ratio * (a.bound() + k + 1))
            / Ball::new(f64::from(k) + 0.5, 64).square();
        if (&ratio - 0.75).is_negative() {
            return (sum + term * 4) * 2;
        }
        sum += &term;
        term *= ratio;
    }
    Ball::indeterminate(64)
}

pub fn zetas(s: &Number, n: usize, bits: u32) -> Outcome<Vec<Number>> {
    let term = |k: u32| match s - &Number::fraction(k, bits) {
        t if t.as_whole() == Some(1) => Ok(Number::fraction(0, bits)),
        t => Numbers(bits)
            .of(Function::ZETA, &t)?
            .over(&Number::fraction(Integer::from(Integer::factorial(k)), bits)),
    };
    (0..n as u32).map(term).collect()
}

/// From k = |s| + 2 on, |ζ(s − k)| ≤ 4 (2π)^(Re s − k − 1) exp(π|Im s|/2) |Γ(1 − s + k)|, and those terms at least halve.
pub fn zetas_bound(s: &Number) -> Outcome<Ball> {
    let count = Some(s.bound().upper().to_f64() as u32)
        .filter(|&size| size < 2_000)
        .ok_or(Fault::TooLarge)?
        + 3;
    let head = zetas(s, count as usize, s.bits().max(64))?
        .iter()
        .zip(0..)
        .fold(Ball::new(0, 64), |sum, (c, k)| sum + (c.bound() >> k));
    let t = 1 - s.ball(64) + count;
    let of_zeta = t.gamma().modulus_bound() * (t.imag().abs() * Ball::pi(64) / 2).exp() * 4
        / (Ball::pi(64) * 2).pow(t.real());
    Ok(head + ((of_zeta / Integer::from(Integer::factorial(count))) >> (count as i32 - 1)))
}

pub fn tree(n: u32, bits: u32) -> Vec<Number> {
    let coefficient = |k: u32| {
        (Integer::from(-i64::from(k)).pow(k - 1), Integer::from(Integer::factorial(k)) << (2 * k))
    };
    [Number::fraction(0, bits)]
        .into_iter()
        .chain((1..n).map(|k| Number::fraction(coefficient(k), bits)))
        .collect()
}

/// The recurrence (4.23) of Corless, Gonnet, Hare, Jeffrey and Knuth.
pub fn branch(n: usize, bits: u32) -> Vec<Number> {
    let (mut mu, mut alpha) =
        (vec![Rational::from(-1), 1.into()], vec![Rational::from(2), (-1).into()]);
    for k in 2..n {
        recwalk_precision::stop::checkpoint();
        alpha.push((2..k).map(|j| Rational::from(&mu[j] * &mu[k + 1 - j])).sum());
        let earlier = mu[k - 2].clone() / 2u32 + alpha[k - 2].clone() / 4u32;
        mu.push((earlier * (k - 1) - &mu[k - 1]) / (k + 1) - alpha[k].clone() / 2u32);
    }
    mu.into_iter().take(n).map(|c| Number::fraction(c, bits)).collect()
}

pub fn theta(which: &Number, z: &Number, n: usize, bits: u32) -> Outcome<Vec<Number>> {
    let which = which
        .as_whole()
        .filter(|which| (1..=4).contains(which))
        .ok_or(Fault::NoRule("has no value"))?;
    let (odd, mut all) = (usize::from(which <= 2), vec![Number::fraction(0, bits); n]);
    for k in (0..n).take_while(|k| k * (k + odd) < n) {
        let wave = Numbers(bits).of(
            if which == 1 { Function::SIN } else { Function::COS },
            &(z * &Number::fraction(2 * k + odd, bits)),
        )?;
        let factor = if k + odd == 0 {
            1
        } else if k % 2 == 1 && which % 3 == 1 {
            -2
        } else {
            2
        };
        all[k * (k + odd)] = &wave * &Number::fraction(factor, bits);
    }
    Ok(all)
}
