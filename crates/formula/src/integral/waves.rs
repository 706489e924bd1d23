//! The integral to infinity of a wave S = Xᵃ uᵇ exp(Σ g Xᵖ), by parts, where the first g is imaginary.
//!
//! A term T = S X^−σ u^−j is the derivative in u of P = T/(g₁p₁X^p₁), less P (a − σ − p₁ + (b − j)/u + Σ gpXᵖ) with the sum over the
//! later rates. P vanishes at infinity, and each of those terms is of the same kind and smaller. They are taken in turn, until the
//! integral of their modulus is negligible.

use crate::germ::{Scale, Term};
use crate::rug::Rational;
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::collections::BTreeMap;

/// The terms that are taken at most: some seconds of work.
const BUDGET: usize = 400_000;

/// Whether it is such a wave.
pub fn turns(scale: &Scale) -> bool {
    let are_powers = scale.rates.iter().all(|(growth, _)| growth.logs.is_zero());
    are_powers
        && scale.rates.first().is_some_and(|(growth, g)| {
            growth.power.is_positive()
                && g.real_sign().is_some_and(|sign| sign.is_eq())
                && !g.may_be_zero()
        })
}

/// Each gpXᵖ at this u.
fn slopes(scale: &Scale, u: f64, bits: u32) -> Vec<ComplexBall> {
    scale
        .rates
        .iter()
        .map(|(growth, g)| {
            g.ball(bits) * (Ball::new(u, bits) * &growth.power).exp() * &growth.power
        })
        .collect()
}

/// Whether the terms from u on fall by so many `bits` before they rise again. It only steers.
pub fn is_fast_enough(scale: &Scale, u: f64, bits: u32) -> bool {
    let slopes = slopes(scale, u, 64);
    let others: Magnitude = slopes[1..].iter().map(ComplexBall::size).sum();
    let radians = slopes[0].size() / scale.rates[0].0.power.to_f64();
    let least = 1.25 * f64::from(bits) + 2.0 * scale.power.bound().upper().to_f64();
    others * 8.0 <= slopes[0].size() && radians >= Magnitude::of_f64(least)
}

/// The σ from which on S X^−σ has an integral in modulus.
pub fn first_integrable(scale: &Scale) -> Rational {
    scale.power.ball(64).real().upper().to_rational().unwrap_or_default().ceil() + 1u32
}

/// The integral of `term` from u on. `mass` is at least that of the modulus of its scale times X^−σ, for that first σ.
pub fn integral(term: &Term, u: f64, mass: &Ball, tolerance: Magnitude, bits: u32) -> ComplexBall {
    let (Scale { power, logs, rates }, at) = (&term.scale, Ball::new(u, bits));
    let (slopes, a, first) = (slopes(&term.scale, u, bits), power.ball(bits), &rates[0].0.power);
    let phase = rates.iter().fold(&a * &at + at.ln() * logs, |sum, (growth, g)| {
        sum + g.ball(bits) * (&at * &growth.power).exp()
    });
    // At least the mass of any later term, over its value at u without the factor S.
    let least = first_integrable(&term.scale);
    let mass = (Ball::new(u, 64) * &least).exp() * mass;
    let last =
        Rational::from_f64(slopes[0].modulus_bound().upper().to_f64()).unwrap_or_default() + &least;

    let mut open = BTreeMap::from([((Rational::new(), 0u32), term.coefficient.ball(bits))]);
    let (mut sum, mut error, mut budget) = (ComplexBall::new(0, bits), Ball::new(0, 64), BUDGET);
    while let Some(((shift, j), value)) = open.pop_first() {
        recwalk_precision::stop::checkpoint();
        let left_out = value.modulus_bound() * &mass;
        budget = budget.saturating_sub(1);
        if shift >= least && (left_out.size() < tolerance >> 20 || shift > last || budget == 0) {
            error += left_out;
            continue;
        } else if budget == 0 {
            return ComplexBall::indeterminate(bits);
        }
        let (primitive, next) = (value / &slopes[0], shift + first);
        let of_rates = rates
            .iter()
            .zip(&slopes)
            .skip(1)
            .map(|((growth, _), slope)| (next.clone() - &growth.power, j, slope.clone()));
        let of_powers = [
            (next.clone(), j, &a - &next),
            (next.clone(), j + 1, (Ball::new(logs.clone() - j, bits) / &at).into()),
        ];
        for (shift, j, factor) in
            of_rates.chain(of_powers).filter(|(.., factor)| !factor.size().is_zero())
        {
            *open.entry((shift, j)).or_insert_with(|| ComplexBall::new(0, bits)) -=
                &primitive * factor;
        }
        sum -= primitive;
    }
    (sum * phase.exp()).widened(&error)
}
