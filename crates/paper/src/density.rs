//! The limit law of r = ℓ_max/n and of V = 1/r: (4.44) to (4.46) and appendix C.

use crate::rug::{Float, Rational, ops::Pow};
use crate::{Decimal, Estimate, Result, Walk};
use recwalk_ball::Ball;
use recwalk_precision::rounded_with;
use recwalk_precision::{Guarantee, parse_exact};

pub use recwalk_limits::longest::{LimitLaw, MAX_LAW_DIGITS, Point};

/// The law for this kind of walk.
pub fn law(walk: Walk) -> LimitLaw {
    if walk == Walk::Bridge { LimitLaw::bridge() } else { LimitLaw::free() }
}

/// The law of V = n/ℓ_max at `v`: (C.5), with density f(1/v)/v².
///
/// # Errors
/// Those of [`LimitLaw::at`] for r = 1/v.
pub fn of_inverse(law: &LimitLaw, v: &Rational, digits: u32) -> Result<Point> {
    let r = if v.is_positive() { v.clone().recip() } else { 2.into() };
    let mut point = law.at(&r, digits)?;
    if point.pdf.value.is_finite() {
        point.pdf = (Ball::from(&point.pdf) * &r.square()).to_estimate();
    }
    std::mem::swap(&mut point.cdf, &mut point.survival);
    Ok(point)
}

/// The variable of a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// r = ℓ_max/n.
    Share,
    /// V = 1/r.
    Inverse,
}

/// A rounding first asks for this many digits more.
const ROUNDING_DIGITS: u32 = 4;

/// The most digits of [`rounded_at`] at `r`.
///
/// # Errors
/// If the law is not computed there.
pub fn most_digits_at(law: &LimitLaw, r: &Rational) -> Result<u32> {
    Ok(law.most_digits(r)? - ROUNDING_DIGITS)
}

/// The most digits of [`rounded_quantile`].
pub fn most_digits_of_quantile(law: &LimitLaw) -> u32 {
    /// Newton's method needs its last values of the law to so many more.
    const NEWTON_DIGITS: u32 = 2;
    most_digits_at(law, &1.into()).map_or(0, |most| most - NEWTON_DIGITS)
}

/// The most digits to which a moment is rounded.
pub fn most_digits_of_moment(law: &LimitLaw) -> u32 {
    /// As for the other constants of stable jumps.
    const OF_STABLE: u32 = 50;
    if law.rank() > 1 {
        recwalk_limits::longest::MAX_RANKED_DIGITS
    } else if law.index() == 2 {
        MAX_LAW_DIGITS - ROUNDING_DIGITS
    } else {
        OF_STABLE
    }
}

/// The distribution function and the density at `x`, correctly rounded, and their guarantee. An infinite density is `None`.
///
/// # Errors
/// Those of [`LimitLaw::at`] and of [`rounded`](recwalk_precision::rounded).
pub fn rounded_at(
    law: &LimitLaw,
    variable: Variable,
    x: &Rational,
    digits: u32,
) -> Result<(Decimal, Option<Decimal>, Guarantee)> {
    let last = std::cell::Cell::new(Guarantee::Proved);
    let compute = |digits| {
        let Point { cdf, pdf, guarantee, .. } = match variable {
            Variable::Share => law.at(x, digits)?,
            Variable::Inverse => of_inverse(law, x, digits)?,
        };
        last.set(guarantee);
        Result::Ok([cdf, pdf].into_iter().filter(|x| x.value.is_finite()).collect())
    };
    let known = |k: usize, _: &Estimate| {
        let both = match variable {
            Variable::Share => fractions(law, x)?,
            Variable::Inverse => {
                let r = x.is_positive().then(|| x.clone().recip())?;
                let [cdf, pdf] = fractions(law, &r)?;
                [1u32 - cdf, pdf * r.square()]
            }
        };
        both.into_iter().nth(k)
    };
    let mut values = rounded_with(digits, compute, known)?;
    Ok((values.remove(0), values.pop(), last.get()))
}

/// [`LimitLaw::quantile`], correctly rounded.
///
/// # Errors
/// Its own, and those of [`rounded`](recwalk_precision::rounded).
pub fn rounded_quantile(law: &LimitLaw, probability: &Rational, digits: u32) -> Result<Decimal> {
    let on_the_boundary = |_, r: &Estimate| {
        let boundary = parse_exact(&Decimal::from_float(&r.value, digits + 1)?.to_string()).ok()?;
        (fractions(law, &boundary)?[0] == *probability).then_some(boundary)
    };
    let compute = |digits| law.quantile(probability, digits).map(|r| vec![r]);
    Ok(rounded_with(digits, compute, on_the_boundary)?.remove(0))
}

/// The bridge's distribution function (C.8) and density (4.45), where r is a square from 1/2 to 1.
fn fractions(law: &LimitLaw, r: &Rational) -> Option<[Rational; 2]> {
    let is_square = r.numer().is_perfect_square() && r.denom().is_perfect_square();
    if !(law.is_bridge()
        && law.rank() == 1
        && law.index() == 2
        && is_square
        && r.clone() * 2u32 >= 1
        && *r <= 1)
    {
        return None;
    }
    let root = Rational::from((r.numer().clone().sqrt(), r.denom().clone().sqrt()));
    let cdf = (1u32 - root.clone().recip()) / 2u32 + r;
    Some([cdf, (root * r * 4u32).recip() + 1u32])
}

/// The bridge's density for 1/2 ≤ r ≤ 1: 1 + 1/(4 r^(3/2)), equation (4.45).
pub fn upper_half(r: &Float) -> Float {
    r.clone().pow(-1.5f64) / 4u32 + 1u32
}

/// ln(r)/(2r), the leading order (4.46) of the logarithm of the bridge's density as r → 0.
/// It is rough: at r = 1/20 it gives −30.0 for −42.2.
pub fn small_r_logarithm(r: &Float) -> Float {
    r.clone().ln() / r / 2u32
}
