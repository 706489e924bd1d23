//! From estimates to the numbers that are shown.

use super::means::Means;
use crate::route::MAX_DOUBLE_DIGITS;
use crate::rug::{Rational, float::Round};
use crate::{Decimal, Error, Estimate, Number, Result};
use recwalk_precision::rounded_with;

/// A bound stands for a value only if it is this far below the terms that cancelled, which are of order 1.
const NEGLIGIBLE: f64 = 1e-6;

/// As many digits as the error settles. With none it is a bound, if that is negligible.
fn vouched(x: &Estimate, known: Option<Rational>) -> Result<Number> {
    if let Some(fraction) = known {
        return Ok(Number::Rounded(Decimal::from_rational(&fraction, MAX_DOUBLE_DIGITS)));
    }
    let settled =
        (1..=MAX_DOUBLE_DIGITS).rev().find_map(|digits| Decimal::from_estimate(x, digits));
    let most = x.value.clone().abs() + &x.error;
    let bound = || Decimal::from_float_towards(&most, 1, Round::Up).filter(|_| most < NEGLIGIBLE);
    let digits = settled.filter(|_| x.value >= 0).map(Number::Rounded);
    digits.or_else(|| bound().map(Number::Below)).ok_or_else(|| {
        Error::Inaccurate(format!("the error estimate leaves no digit of the value {x}"))
    })
}

/// The results of `compute`, which is given the working digits to aim for. `known(k)` is result k as a
/// fraction, where that is at hand.
pub fn numbers(
    digits: Option<u32>,
    mut compute: impl FnMut(u32) -> Result<Vec<Estimate>>,
    known: impl Fn(usize) -> Option<Rational>,
) -> Result<Vec<Number>> {
    let Some(digits) = digits else {
        let estimates = compute(MAX_DOUBLE_DIGITS)?;
        return estimates.iter().enumerate().map(|(k, x)| vouched(x, known(k))).collect();
    };
    Ok(rounded_with(digits, compute, |k, _| known(k))?.into_iter().map(Number::Rounded).collect())
}

/// The same for the means of several walks. `known(k)` has those of walk k.
pub fn means(
    digits: Option<u32>,
    mut compute: impl FnMut(u32) -> Result<Vec<Means<Estimate>>>,
    known: impl Fn(usize) -> Option<Means<Rational>>,
) -> Result<Vec<Means<Number>>> {
    let mut rows = Vec::new();
    let listed = |working| Ok(compute(working)?.into_iter().flat_map(Means::into_values).collect());
    let known = |k: usize| {
        known(k / Means::<()>::COUNT)?.into_values().into_iter().nth(k % Means::<()>::COUNT)
    };
    let mut numbers = numbers(digits, listed, known)?.into_iter().peekable();
    while numbers.peek().is_some() {
        rows.push(Means::take(&mut numbers));
    }
    Ok(rows)
}

/// `compute`, for a method that more working digits do not improve.
pub fn once<T>(compute: impl FnOnce() -> Result<T>) -> impl FnMut(u32) -> Result<T> {
    let mut compute = Some(compute);
    move |_| {
        compute.take().ok_or_else(|| Error::Inaccurate("doubles give no more digits".into()))?()
    }
}
