//! Long quotients and roots by one step of Newton's method, on the vector product.
//!
//! Each is computed with a further limb, and is off by under 32 units of that. It is used only if that settles its
//! rounding, so the result is MPFR's.

use super::{INEXACT, Midpoint, raw};
use crate::rug::Float;
use crate::rug::float::Round::Nearest;
use crate::rug::ops::{AssignRound, DivAssignRound};
use std::cmp::Ordering;

/// From so many limbs on, a step is faster than MPFR.
const QUOTIENT_LIMBS: usize = 36;
const ROOT_LIMBS: usize = 110;

/// The bits of a step, and those of the first guess.
fn bits_of_step(bits: u32) -> (u32, u32) {
    let whole = bits.next_multiple_of(64) + 64;
    (whole, whole / 2 + 16)
}

/// Whether `x` is long, and so far inside the range of floats that no step can leave it.
#[inline]
fn is_long(x: &Float, bits: u32, least: usize) -> bool {
    (64 * least..=64 * crate::limbs::MAX_VECTOR_LIMBS).contains(&(bits as usize))
        && recwalk_precision::has_ifma()
        && raw::parts(x).is_some_and(|x| {
            x.exponent.abs() < 1 << 27
                && x.limbs.len() >= least
                && x.limbs[..x.limbs.len() - least / 2].iter().any(|&limb| limb != 0)
        })
}

fn set_if_settled(x: &mut Float, approximation: &Float) -> Option<Ordering> {
    const ERROR: u64 = 32;
    let past_boundary = raw::parts(approximation)?.limbs[0] % (1 << 63);
    (ERROR < past_boundary && past_boundary < (1 << 63) - ERROR)
        .then(|| x.assign_round(approximation, Nearest))?;
    Some(INEXACT)
}

/// With y ≈ 1/b and q ≈ ay to half the bits, a/b = q + (a − qb)y.
fn approximate_quotient(a: &Float, b: &Float, bits: u32) -> Midpoint {
    let (whole, half) = bits_of_step(bits);
    let y = Midpoint::quotient(&Midpoint::new(1, 2).0, &Midpoint::new(b, half).0, half).0;
    let q = Midpoint::product(a, &y, half).0;
    let rest = Midpoint::new(a - &*Midpoint::product(&q, b, whole).0, half).0;
    Midpoint::new(&*q + &*Midpoint::product(&rest, &y, half).0, whole).0
}

#[inline]
fn has_step(a: &Float, b: &Float, bits: u32) -> bool {
    is_long(b, bits, QUOTIENT_LIMBS) && a.get_exp().is_some_and(|exponent| exponent.abs() < 1 << 27)
}

/// Sets `x` to a/b, or with no `a` to x/b. `None`, with `x` as it was, if that is MPFR's to compute.
#[inline]
fn set_quotient(x: &mut Float, a: Option<&Float>, b: &Float) -> Option<Ordering> {
    let a = a.unwrap_or(x);
    let approximation = has_step(a, b, x.prec()).then(|| approximate_quotient(a, b, x.prec()))?;
    set_if_settled(x, &approximation)
}

/// The same for √a. With s ≈ √a to half the bits, it is s + (a − s²)/2s.
fn set_root(x: &mut Float, a: &Float) -> Option<Ordering> {
    (is_long(a, x.prec(), ROOT_LIMBS) && a.is_sign_positive()).then_some(())?;
    let (whole, half) = bits_of_step(x.prec());
    let s = Midpoint::root(&Midpoint::new(a, half).0, half).0;
    let rest = Midpoint::new(a - &*Midpoint::product(&s, &s, whole).0, half).0;
    let mut step = Midpoint::quotient(&rest, &s, half).0;
    step.shift(-1);
    set_if_settled(x, &Midpoint::new(&*s + &*step, whole).0)
}

impl Midpoint {
    /// a/b rounded to nearest, with such an outcome.
    #[inline]
    pub fn quotient(a: &Float, b: &Float, bits: u32) -> (Self, Ordering) {
        let mut x = Self::unset(bits);
        let outcome =
            set_quotient(&mut x, Some(a), b).unwrap_or_else(|| (*x).assign_round(a / b, Nearest));
        (x, outcome)
    }

    /// The same for √a.
    pub fn root(a: &Float, bits: u32) -> (Self, Ordering) {
        let mut x = Self::unset(bits);
        let outcome =
            set_root(&mut x, a).unwrap_or_else(|| (*x).assign_round(a.sqrt_ref(), Nearest));
        (x, outcome)
    }

    /// Divides `x` by b, as [`quotient`](Self::quotient) does.
    #[inline]
    pub fn divide(x: &mut Float, b: &Float) -> Ordering {
        set_quotient(x, None, b).unwrap_or_else(|| x.div_assign_round(b, Nearest))
    }
}
