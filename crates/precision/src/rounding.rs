//! Correct rounding of estimates, with the ties that are known to be fractions settled as fractions.

use crate::{Decimal, Estimate, bits_for, parse_exact};
use rug::{Float, Rational};

/// A value cannot be rounded. The text names it, and a number of digits that works.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unsettled(String);

/// A tie has one digit more than was asked for. Other values of its table may need a few tries.
const FURTHER_DIGITS: u32 = 10;

/// Correctly rounds the results of `compute`, which is given the working digits to aim for.
///
/// # Errors
/// Those of `compute`. [`Unsettled`] if a value lies on a rounding boundary.
pub fn rounded<E: From<Unsettled>>(
    digits: u32,
    compute: impl FnMut(u32) -> Result<Vec<Estimate>, E>,
) -> Result<Vec<Decimal>, E> {
    rounded_with(digits, compute, |_, _| None)
}

/// As [`rounded`], where `known(k, estimate)` is result k as a fraction, if it is one. It is asked only near a boundary.
pub fn rounded_with<E: From<Unsettled>>(
    digits: u32,
    mut compute: impl FnMut(u32) -> Result<Vec<Estimate>, E>,
    known: impl Fn(usize, &Estimate) -> Option<Rational>,
) -> Result<Vec<Decimal>, E> {
    let mut latest = None;
    let settled = Decimal::settle(digits, |working| {
        let estimates = compute(working)?;
        let settle = |(k, x): (usize, &Estimate)| {
            let is_unsettled = Decimal::from_estimate(x, digits).is_none();
            let fraction = is_unsettled.then(|| known(k, x)).flatten();
            fraction.and_then(|fraction| stand_in(&fraction, digits)).unwrap_or_else(|| x.clone())
        };
        let settled: Vec<_> = estimates.iter().enumerate().map(settle).collect();
        let open = settled.iter().position(|x| Decimal::from_estimate(x, digits).is_none());
        latest = open.map(|k| (k, estimates));
        Ok(settled)
    });
    match (settled, latest) {
        (Ok(Some(decimals)), _) => Ok(decimals),
        (Err(error), None) => Err(error),
        // The refusal of further working digits is then only the occasion, and not the cause.
        (_, latest) => Err(unsettled(digits, latest.unwrap_or_default()).into()),
    }
}

/// An estimate that rounds as `fraction` does, being its rounded value.
fn stand_in(fraction: &Rational, digits: u32) -> Option<Estimate> {
    let rounded = parse_exact(&Decimal::from_rational(fraction, digits).to_string()).ok()?;
    Some(Estimate::rounded(Float::with_val(bits_for(digits) + 32, rounded)))
}

/// Says why estimate k cannot be rounded, and to how many digits they all can.
fn unsettled(digits: u32, (k, estimates): (usize, Vec<Estimate>)) -> Unsettled {
    let cause = match estimates.get(k).map(|x| (x, Decimal::from_estimate(x, digits + 1))) {
        Some((_, Some(tie))) => format!("the value {tie} lies too near a rounding boundary"),
        Some((x, None)) => {
            format!("the value {x} is known too roughly, within the limits on work,")
        }
        None => "a value is known too roughly".into(),
    };
    let works = |other: &u32| estimates.iter().all(|x| Decimal::from_estimate(x, *other).is_some());
    let mut others = (digits + 1..=digits + FURTHER_DIGITS).chain((1..digits).rev());
    let advice = others.find(works).map(|other| format!("; ask for {other} digits"));
    Unsettled(format!("{cause} to be rounded to {digits} digits{}", advice.unwrap_or_default()))
}
