//! Moments and quantiles of the limit law.

use super::law::{LimitLaw, MAX_LAW_DIGITS};
use crate::error::check_range;
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate, Result};
use recwalk_precision::{Value, bits_for, magnitude, sqrt_pi};
use recwalk_quad::{Method, Quadrature};
use recwalk_special::{erf, erfcx};

impl LimitLaw {
    /// ⟨rᵖ⟩, for p from 1 to 100. It is (2√π p/Γ(p + 1/2)) ∫ tᵖ⁻¹ (1/2 − I) dt for the bridge, and
    /// ∫ tᵖ⁻¹ dt/(1 + √(πt) eᵗ erf √t) over Γ(p) for the free walk.
    ///
    /// # Errors
    /// If p or `digits` is out of range.
    pub fn moment(&self, p: u32, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS)?;
        check_range("the order of a moment", p, 1..=100)?;
        // In u = √t. The closed form of I is 0/0 to order exp(−t), and 1/2 − I is as small again.
        let integrand = |u: &Float| {
            let bits = u.prec() + (3.0 * u.to_f64().powi(2)) as u32 + 32;
            let u = u.clone().with_bits(bits);
            let (t, root_pi) = (u.clone().square(), sqrt_pi(bits));
            let weight = (-t.clone()).exp();
            let e = erf(&u) * &u + weight.clone() / &root_pi;
            let value = if self.bridge {
                let i = (erfcx(&e) * &e - root_pi.clone().recip()) * weight * &u / (t - e.square());
                (0.5 - i) * root_pi * (2 * p) / (Float::with_val(bits, p) + 0.5f64).gamma()
            } else {
                weight / (root_pi * e) / Float::with_val(bits, p).gamma()
            };
            value * u.pow(2 * p - 1) * 2u32
        };
        // Both integrands are below a gamma density, whose tail is negligible from here on.
        let end = (f64::from(bits_for(digits) + 40) * 0.7).sqrt() + f64::from(p + 1).sqrt();
        let mut moment = Quadrature::new(digits + 1)
            .method(Method::GaussLegendre)
            .integrate(integrand, 0, end)?;
        moment.error += magnitude::to_float(-f64::from(bits_for(digits) + 24));
        Ok(moment)
    }

    /// The r at which the distribution function is `probability`, by Newton's method on ln(cdf).
    ///
    /// # Errors
    /// Unless 10⁻¹⁰⁰ ≤ `probability` ≤ 1 and `digits` is in range.
    pub fn quantile(&self, probability: &Rational, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS - 4)?;
        if *probability > 1 || probability.clone() * Rational::from(10).pow(100) < 1 {
            return Err(Error::Invalid("a probability must be from 1e-100 to 1".into()));
        }
        let bits = bits_for(digits) + 32;
        let (mut low, mut high) = (Float::with_val(bits, 1) / 290u32, Float::with_val(bits, 1));
        let (mut r, mut working) = (Float::with_val(bits, 0.6), 8);
        for _ in 0..4 * bits {
            let point = self.at(&r.to_rational().unwrap_or_default(), working)?;
            let log_gap = (point.cdf.value.clone() / probability).ln();
            let scale = point.cdf.value.clone() / &point.pdf.value;
            let (step, noise) =
                (log_gap.clone() * &scale, point.cdf.error * 2u32 / &point.pdf.value);
            if step.clone().abs() > noise {
                *(if log_gap > 0 { &mut high } else { &mut low }) = r.clone();
            }
            let next = r.clone() - &step;
            let error = (step.abs() + noise) * 3u32;
            // At r = 1 the density of the free walk is infinite, and only the bracket closes in.
            let found = Estimate::new(r.clone(), error.min(&(high.clone() - &low)));
            if found.has_digits(digits) {
                return Ok(found);
            } else if found.has_digits(working / 2) {
                working = (2 * working).min(digits + 4).max(working);
            }
            r = if low < next && next < high {
                next.with_bits(bits)
            } else {
                (low.clone() * &high).sqrt()
            };
        }
        Err(Error::Inaccurate("the quantile did not converge".into()))
    }
}
