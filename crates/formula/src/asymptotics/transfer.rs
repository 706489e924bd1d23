//! From the terms of a germ at ζ to those of the coefficients: Flajolet and Odlyzko (1990).
//!
//! The coefficient of zⁿ in Xᵅ is ζ⁻ⁿ nᵅ⁻¹/Γ(α) Σ (α − 1) ⋯ (α − k) pₖ(α)/nᵏ, where Σ pₖ tᵏ = (t/(1 − e⁻ᵗ))ᵅ. Each logarithm is a
//! derivative in α, so all of that is a series in a shift δ of α.

use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::germ::{Germ, Term};
use crate::given::Given;
use crate::program::{Formula, Function};
use crate::rug::{Integer, Rational};
use recwalk_series::Series;

/// `coefficient`·n^`power`·(ln n)^`logs`.
#[derive(Clone)]
pub struct Part {
    pub power: Number,
    pub logs: u32,
    pub coefficient: Number,
}

/// The first `count` of the factors of nᵅ⁻¹⁻ᵏ, each up to δ^`logs`.
fn factors(alpha: &Number, logs: u32, count: usize, bits: u32) -> Outcome<Vec<Series<Number>>> {
    let (order, number) = (i64::from(logs) + 1, |x: Rational| Number::fraction(x, bits));
    let line = |c: Number| Series::new([c, number(1.into())], order);
    let scaled = |series: &Series<Number>, by: Rational| series * &Series::new([number(by)], order);

    let reciprocal = (Given::formula(alpha, &Default::default()) + Formula::variable("x"))
        .through(Function::RGAMMA);
    let of_gamma = (0..=logs as usize)
        .map(|j| crate::taylor::coefficient(&reciprocal, &j.into(), bits).map_err(Fault::Inner));
    let mut falling = Series::new(of_gamma.collect::<Outcome<Vec<_>>>()?, order);

    let exponential = Series::<Rational>::new([0, -1], count as i64 + 2).exp()?;
    let logarithm =
        (Series::new([1], count as i64 + 2) - exponential).shift(-1).inverse()?.log()?;
    let (mut p, mut all) = (vec![Series::new([number(1.into())], order)], vec![falling.clone()]);
    for k in 1..count {
        recwalk_precision::stop::checkpoint();
        let share = |j: usize| {
            scaled(
                &p[k - j],
                logarithm.coefficient(j as i64).unwrap_or_default() * Rational::from((j, k)),
            )
        };
        p.push((2..=k).fold(share(1), |sum, j| sum + share(j)) * line(alpha.clone()));
        falling = falling * line(alpha - &number(k.into()));
        all.push(&falling * &p[k]);
    }
    Ok(all)
}

fn add(parts: &mut Vec<Part>, part: Part) {
    match parts.iter_mut().find(|old| old.logs == part.logs && (&old.power - &part.power).is_zero())
    {
        Some(old) => old.coefficient = &old.coefficient + &part.coefficient,
        None => parts.push(part),
    }
}

/// The parts with the `count` highest powers that each term gives, and a power above which none is missing.
pub fn parts(
    germ: &Germ,
    is_isolated: bool,
    count: usize,
    bits: u32,
) -> Outcome<(Vec<Part>, Option<Number>)> {
    let whole = |k: usize| Number::fraction(k, bits);
    // About an isolated point, what is bounded is analytic.
    let rest = germ
        .rest
        .as_ref()
        .filter(|rest| !is_isolated || !rest.scale.order().is_ok_and(|order| order.is_le()));
    let (mut parts, mut floors) =
        (Vec::new(), Vec::from_iter(rest.map(|rest| &rest.scale.power - &whole(1))));
    for Term { coefficient, scale } in &germ.terms {
        let logs =
            scale.logs.numer().to_u32().filter(|&logs| scale.logs.is_integer() && logs <= 100);
        let logs =
            logs.ok_or(Fault::NoRule("has a power of a logarithm that is not a natural number"))?;
        let degree = scale.power.as_whole().filter(|_| logs == 0).map(|n| n.max(0) as usize);
        if degree.is_none_or(|degree| degree > count) {
            floors.push(&scale.power - &whole(count + 1));
        }
        let factors = if degree == Some(0) {
            Vec::new()
        } else {
            factors(&scale.power, logs, degree.unwrap_or(count).min(count), bits)?
        };
        for (k, factor) in factors.iter().enumerate() {
            for j in 0..=logs {
                let share = Number::fraction(
                    (Integer::from(Integer::factorial(logs)), Integer::from(Integer::factorial(j))),
                    bits,
                );
                let coefficient = &(coefficient * &share)
                    * &factor.coefficient((logs - j).into()).ok_or(Fault::TooFewTerms)?;
                add(&mut parts, Part { power: &scale.power - &whole(k + 1), logs: j, coefficient });
            }
        }
    }
    parts.retain(|part| !part.coefficient.is_zero());
    Ok((parts, floors.into_iter().reduce(higher)))
}

/// The one with the greater real part, or what is at least as great as both.
pub fn higher(a: Number, b: Number) -> Number {
    match (&a - &b).real_sign() {
        Some(sign) => {
            if sign.is_ge() {
                a
            } else {
                b
            }
        }
        None => Number::inexact(a.ball(64).real().max(b.ball(64).real()).into()),
    }
}
