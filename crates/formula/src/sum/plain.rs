//! Finite sums and products on exact numbers.

use crate::error::{Error, Result};
use crate::exact::{Number, Numbers};
use crate::program::{Algebra, Formula, Operator};
use crate::rug::{Integer, Rational};

/// So many terms of any kind keep their normal forms, and so many fractions are added exactly.
const SHORT: u32 = 48;
const MAX_FRACTIONS: u32 = 200_000;

/// A polynomial up to this degree is summed by its differences, however long the range.
const MAX_DEGREE: usize = 64;

/// The term at `k`.
pub fn term(term: &Formula, name: &str, k: &Integer, bits: u32) -> Result<Number> {
    recwalk_precision::stop::checkpoint();
    term.run(&Numbers(bits), &[&Number::fraction(k, bits)], &[]).map_err(|failure| {
        match term.error(&failure) {
            Error::Undefined(why) => Error::Undefined(format!("at {name} = {k}, {why}")),
            error => error,
        }
    })
}

/// The terms from `first` to `last`, by halves, so that long fractions meet late.
pub fn fold(
    body: &Formula,
    name: &str,
    operator: Operator,
    first: &Integer,
    last: &Integer,
    bits: u32,
) -> Result<Number> {
    match first.cmp(last) {
        std::cmp::Ordering::Greater => {
            Ok(Number::fraction(i32::from(operator == Operator::Multiply), bits))
        }
        std::cmp::Ordering::Equal => term(body, name, first, bits),
        std::cmp::Ordering::Less => {
            let middle = Integer::from(first + last) >> 1u32;
            let low = fold(body, name, operator, first, &middle, bits)?;
            let high = fold(body, name, operator, &(middle + 1u32), last, bits)?;
            Numbers(bits)
                .binary(operator, &low, &high)
                .map_err(|fault| Error::Undefined(fault.predicate().into()))
        }
    }
}

/// Σ C(count, n + 1) Δⁿf(first).
fn of_polynomial(
    body: &Formula,
    name: &str,
    first: &Integer,
    count: &Integer,
    bits: u32,
) -> Result<Option<Number>> {
    let Some(length) =
        body.polynomial(name, MAX_DEGREE).map(|coefficients| coefficients.len() as u32)
    else {
        return Ok(None);
    };
    let mut differences: Vec<_> =
        (0..length).map(|k| term(body, name, &(first.clone() + k), bits)).collect::<Result<_>>()?;
    let mut sum = Number::fraction(0, bits);
    for n in 1..=length {
        sum = &sum
            + &(&differences[0]
                * &Number::fraction(Rational::from(count.clone().binomial(n)), bits));
        differences = differences.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    }
    Ok(Some(sum))
}

/// The whole, if it is short, or a sum of fractions that is not too long.
pub fn if_short(
    body: &Formula,
    name: &str,
    operator: Operator,
    first: &Integer,
    last: &Integer,
    bits: u32,
) -> Result<Option<Number>> {
    let count = Integer::from(last - first) + 1u32;
    if count > SHORT
        && operator == Operator::Add
        && let Some(sum) = of_polynomial(body, name, first, &count, bits)?
    {
        return Ok(Some(sum));
    }
    let is_fraction =
        |k: Integer| term(body, name, &k, bits).map(|value| value.as_fraction().is_some());
    let is_exact = || {
        Ok::<_, Error>(
            is_fraction(first.clone() + 2u32)?
                && is_fraction(first.clone() + 7u32)?
                && is_fraction(first.clone() + 12u32)?,
        )
    };
    let is_short = count <= SHORT
        || (count <= MAX_FRACTIONS && (operator == Operator::Multiply || is_exact()?));
    is_short
        .then(|| fold(body, name, operator, first, last, bits + count.significant_bits()))
        .transpose()
}
