//! The propagators from 0 to x in n steps: appendices A and B.
//!
//! Exponential jumps have b = 1. All functions refuse more than 20,000 steps, and the exponential
//! ones more than 2,000.

use crate::generating::GeneratingFunction::{self, ExponentialAbove, ExponentialPropagator};
use crate::rug::{Float, Rational};
use crate::{Model, Result};
use recwalk_ladder::exact::binomial_mass;

pub use recwalk_ladder::hopf_ivanov;

/// G(x, 0, n) on the lattice, (A.3).
pub fn lattice(x: i64, n: u32) -> Result<Rational> {
    Model::FreeLattice.check(n)?;
    let twice_the_downs = i64::from(n).saturating_sub_unsigned(x.unsigned_abs());
    Ok(match u32::try_from(twice_the_downs) {
        Ok(twice) if twice % 2 == 0 => binomial_mass(n, twice / 2),
        _ => Rational::new(),
    })
}

/// G≥(x, 0, n), for lattice paths that never go below 0, (A.5).
pub fn lattice_nonnegative(x: i64, n: u32) -> Result<Rational> {
    Ok((lattice(x, n)? - lattice(x.saturating_add(2), n)?) * u32::from(x >= 0))
}

/// G>(x, 0, n), for lattice paths that stay above 0 after the start, (A.8) and (A.9).
pub fn lattice_above(x: i64, n: u32) -> Result<Rational> {
    Model::FreeLattice.check(n)?;
    if n == 0 { lattice(x, 0) } else { Ok(lattice_nonnegative(x.saturating_sub(1), n - 1)? / 2u32) }
}

/// The density G(x, 0, n) of exponential jumps, (2.12), to `bits` bits. At n = 0 the delta function is left out.
pub fn exponential(x: &Rational, n: u32, bits: u32) -> Result<Float> {
    damped(ExponentialPropagator, &x.clone().abs(), n, bits)
}

/// The density G>(x, 0, n) of exponential jumps for x ≥ 0, (2.13), in the same way.
pub fn exponential_above(x: &Rational, n: u32, bits: u32) -> Result<Float> {
    damped(ExponentialAbove, x, n, bits)
}

fn damped(function: GeneratingFunction, x: &Rational, n: u32, bits: u32) -> Result<Float> {
    recwalk_ladder::check_range("bits", bits, 1..=1 << 24)?;
    let polynomial = function
        .series(Some(x), n.saturating_add(1), &|_| {})?
        .coefficient(n.into())
        .unwrap_or_default();
    Ok(Float::with_val(bits, (-Float::with_val(bits + 96, x)).exp() * polynomial))
}
