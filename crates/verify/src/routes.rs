//! Ways to a value that several groups of claims share.

use crate::Result;
use recwalk_paper::constants::{Constant, estimates};
use recwalk_paper::rug::{Float, Rational};
use recwalk_paper::{Error, Estimate};

pub fn constant(which: Constant) -> Result<f64> {
    Ok(estimates(&[which], 18, &|_| {})?[0].value.to_f64())
}

/// The limit of a sequence whose corrections are the powers 1/n^(k/2) for k in `halves`.
pub fn extrapolate(
    samples: impl IntoIterator<Item = (u32, Float)>,
    halves: impl IntoIterator<Item = u32>,
) -> Result<f64> {
    let samples: Vec<_> =
        samples.into_iter().map(|(n, value)| (n.into(), Estimate::rounded(value))).collect();
    let powers: Vec<Rational> = halves.into_iter().map(|k| (k, 2).into()).collect();
    Ok(recwalk_quad::richardson(&samples, &powers).map_err(Error::from)?.value.to_f64())
}

/// ∫ f from `a` to `b` by the crate `quadrature`, which shares nothing with ours.
pub fn second_opinion(f: impl Fn(f64) -> f64, a: f64, b: f64) -> f64 {
    quadrature::double_exponential::integrate(f, a, b, 1e-15).integral
}

pub fn invalid(refusal: recwalk_walks::Error) -> Error {
    Error::Invalid(refusal.to_string())
}
