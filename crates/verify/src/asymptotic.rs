//! The limits as n → ∞, against the exact results at large n.

use super::claim::{Claims, claim};
use super::integrals::capital_f;
use super::routes::{constant, extrapolate};
use crate::Result;
use peroxide::fuga::least_square;
use recwalk_paper::Model::{self, *};
use recwalk_paper::constants::Constant::*;
use recwalk_paper::rug::{Float, Rational};
use recwalk_paper::{ages, density, propagators, records, scaling};
use std::f64::consts::PI;

pub fn claims() -> Claims {
    Ok([of_records()?, of_pieces()?, of_ages()?].into_iter().flatten().collect())
}

/// The limit of `sequence(√n)` over n = 4², 8², …, with corrections in powers of 1/√n.
pub fn limit(sequence: impl Fn(u32) -> crate::Result<Float>) -> Result<f64> {
    let samples =
        (1..=11).map(|k| Ok((16 * k * k, sequence(4 * k)?))).collect::<Result<Vec<_>>>()?;
    extrapolate(samples, 1..=10)
}

pub fn float(x: Rational) -> Float {
    Float::with_val(200, x)
}

fn of_records() -> Claims {
    let mut claims = Vec::new();
    let models = [
        (FreeContinuous, "1.10", "1.11"),
        (FreeLattice, "1.15", "1.16"),
        (LatticeBridge, "1.19", "1.20"),
        (ExponentialBridge, "1.22", "1.23"),
    ];
    for (model, of_mean, of_law) in models {
        if !model.is_bridge() {
            let mean = limit(|root| Ok(float(records::mean(model, root * root)? / root)))?;
            claims.push(claim(
                of_mean,
                "<R>/sqrt(n): limit, extrapolation",
                scaling::amplitude(model, 60).to_f64(),
                mean,
                1e-9,
            ));
        }
        let law = limit(|root| Ok(float(records::probability(model, root, root * root)? * root)))?;
        claims.push(claim(
            of_law,
            "sqrt(n) P(sqrt(n), n): limit, extrapolation",
            scaling::density(model, &float(1.into())).to_f64(),
            law,
            1e-7,
        ));
    }
    Ok([claims, super::typed::of_records()?, of_corrections()?].concat())
}

/// The terms of the bridges beyond the first.
fn of_corrections() -> Claims {
    let mut claims = Vec::new();
    for (model, of_law) in [(LatticeBridge, "5.2"), (ExponentialBridge, "5.5")] {
        let gap = limit(|root| {
            Ok((float(records::probability(model, root, root * root)?)
                - scaling::shifted_law(model, root, &float((root * root).into())))
                * (root * root))
        })?;
        claims.push(claim(
            of_law,
            "1/n term of P(m, n) left by the shift of 1/2: none, extrapolation",
            0.0,
            gap,
            1e-5,
        ));
    }
    let square = limit(|root| {
        Ok(float(records::second_moment(LatticeBridge, root * root)? / (root * root)))
    })?;
    claims.push(claim("3.15", "<R^2>/n: limit, extrapolation", 0.5, square, 1e-9));
    Ok(claims)
}

/// The scaling forms from which the limits are derived, each at the argument 1.
fn of_pieces() -> Claims {
    let scaled =
        |equation, what: &str, form: f64, sequence: &dyn Fn(u32) -> crate::Result<Rational>| {
            Result::Ok(claim(
                equation,
                format!("{what}: scaling form, extrapolation"),
                form,
                limit(|root| sequence(root).map(float))?,
                1e-6,
            ))
        };
    let capped = |model: Model, root: u32| {
        let (a, z) = (root * root, (-float((1, root * root).into())).exp());
        let h = (0..=a)
            .rev()
            .try_fold(Float::new(200), |sum, age| model.first_passage(age).map(|f| sum * &z + f))?;
        Ok(((1u32 - h) * root).to_rational().unwrap_or_default())
    };
    let bell = (-0.25f64).exp() / (2.0 * PI.sqrt());
    let density = |root: u32| {
        Ok((propagators::exponential(&(root / 4).into(), (root / 4).pow(2), 200)? * (root / 4))
            .to_rational()
            .unwrap_or_default())
    };
    Ok(vec![
        scaled("2.19", "G(sqrt(n), 0, n), exponential", bell, &density)?,
        scaled("2.22", "survival of a free walk", PI.sqrt().recip(), &|root| {
            Ok(FreeContinuous.last_piece(1, root * root)? * root)
        })?,
        scaled("4.4", "G>=(sqrt(a), 0, a)", 2.0 * (2.0 / PI).sqrt() * (-0.5f64).exp(), &|root| {
            Ok(propagators::lattice_nonnegative(root.into(), root * root)? * (root * root))
        })?,
        scaled("4.5", "1 - h(exp(-1/a), a), lattice", 2f64.sqrt() * capital_f(1.0), &|root| {
            capped(LatticeBridge, root)
        })?,
        scaled("4.12", "1 - h(exp(-1/a), a), exponential", capital_f(1.0), &|root| {
            capped(ExponentialBridge, root)
        })?,
        scaled("4.13", "q(sqrt(a), a)", bell, &|root| {
            Ok(ExponentialBridge.last_piece(root, root * root)? * (root * root))
        })?,
    ])
}

fn of_ages() -> Claims {
    // On the lattice the corrections depend on n modulo small numbers, so those are kept fixed.
    let (mut claims, steps) = (Vec::new(), [1, 2, 3, 4, 5, 6, 7, 8].map(|k| 120 * k));
    for (model, equations) in [
        (FreeContinuous, ["1.12", "1.14"]),
        (FreeLattice, ["1.17", "1.18"]),
        (LatticeBridge, ["4.9", "4.30"]),
        (ExponentialBridge, ["1.24", "4.41"]),
    ] {
        let ages = ages::longest_age_estimates(model, &steps, 20, &|_| {})?;
        let [q, lambda] = if model.is_bridge() {
            [constant(QBridge)?, constant(LambdaBridge)?]
        } else {
            [constant(QFree)?; 2]
        };
        let of_q = extrapolate(
            steps.iter().zip(&ages).map(|(&n, age)| (n, age.prob_last_longest.value.clone())),
            1..8,
        )?;
        let of_mean = extrapolate(
            steps.iter().zip(&ages).map(|(&n, age)| (n, age.mean.value.clone() / n)),
            1..8,
        )?;
        claims.push(claim(
            equations[0],
            format!("Q(n), {model:?}: integral, extrapolation"),
            q,
            of_q,
            1e-7,
        ));
        claims.push(claim(
            equations[1],
            format!("<l_max>/n, {model:?}: integral, extrapolation"),
            lambda,
            of_mean,
            1e-7,
        ));
        if model.is_bridge() {
            let gaps = ages.iter().map(|age| age.prob_last_longest.value.to_f64() - q);
            claims.push(of_rate(model, steps.into_iter().zip(gaps)));
        }
    }
    claims.push(of_small_ages()?);
    Ok(claims)
}

/// How fast the `gaps` Q(n) − Q fall.
fn of_rate(model: recwalk_paper::Model, gaps: impl Iterator<Item = (u32, f64)>) -> crate::Claim {
    let (x, y) = gaps.skip(3).map(|(n, gap)| (f64::from(n).ln(), gap.ln())).unzip();
    let rate = if model.is_lattice() { 0.5 } else { 1.0 };
    let text = format!("power of 1/n in Q(n) - Q, {model:?}: printed, least squares");
    claim("sec. 5", text, rate, -least_square(x, y).coef[0], 0.03)
}

/// With ξ = −r ln f the claim is d ln(1/r)/dξ → 2, and the corrections are powers of 1/ξ.
fn of_small_ages() -> Result<crate::Claim> {
    let law = density::LimitLaw::bridge();
    let xi =
        |v: u32| Result::Ok(-law.at(&(1, v).into(), 6)?.pdf.value.ln().to_f64() / f64::from(v));
    let xis = (14..20).map(|k| xi(1 << k)).collect::<Result<Vec<_>>>()?;
    let (x, y) = xis
        .windows(2)
        .map(|pair| (2.0 / (pair[0] + pair[1]), 2f64.ln() / (pair[1] - pair[0])))
        .unzip();
    let text = "factor of ln(r)/r in ln f: printed, extrapolation";
    Ok(claim("4.46", text, 0.5, least_square(x, y).coef[1].recip(), 0.03))
}
