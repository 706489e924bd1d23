//! The limit law of r = ℓ_max/n and of V = 1/r: (4.44) to (4.46) and appendix C.

use crate::rug::{Float, Rational, ops::Pow};
use crate::{Result, Walk};

pub use recwalk_ladder::limit::{LimitLaw, MAX_LAW_DIGITS, Point};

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
    point.pdf.value.set_prec(point.pdf.value.prec() + 8);
    point.pdf.value *= r.clone().square();
    point.pdf.error *= r.square();
    std::mem::swap(&mut point.cdf, &mut point.survival);
    Ok(point)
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
