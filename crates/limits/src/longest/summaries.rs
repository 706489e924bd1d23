//! Moments and quantiles of the limit law.

use super::law::{LimitLaw, MAX_LAW_DIGITS};
use super::ranked::RankedLimit;
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate, Result};
use recwalk_ladder::check_range;
use recwalk_precision::{Magnitude, Value, bits_for, format_exact, sqrt_pi};
use recwalk_quad::{Method, Quadrature};
use recwalk_special::{erf, erfcx};

impl LimitLaw {
    /// The highest power that [`moment`](Self::moment) takes.
    pub fn most_power(&self) -> u32 {
        if self.stable.is_some() { 10 } else { 100 }
    }

    /// Checks that its moments are computed.
    pub fn check_moments(&self) -> Result<()> {
        if self.rank == 1 || self.stable.is_none() {
            return Ok(());
        }
        Err(Error::Invalid("for a rank above 1, moments need a finite variance; stable jumps have the law at points".into()))
    }

    /// Checks that [`quantile`](Self::quantile) takes this `probability`.
    ///
    /// # Errors
    /// Unless it is from 10⁻¹⁰⁰ to 1.
    pub fn check_probability(probability: &Rational) -> Result<()> {
        if *probability <= 1 && probability.clone() * Rational::from(10).pow(100) >= 1 {
            return Ok(());
        }
        let given = format_exact(probability);
        Err(Error::Invalid(format!("a probability must be from 1e-100 to 1, not {given}")))
    }

    /// ⟨rᵖ⟩, for p from 1 to 100. It is (2√π p/Γ(p + 1/2)) ∫ tᵖ⁻¹ (1/2 − I) dt for the bridge, and
    /// ∫ tᵖ⁻¹ dt/(1 + √(πt) eᵗ erf √t) over Γ(p) for the free walk. For stable jumps p is at most 10.
    ///
    /// # Errors
    /// If p or `digits` is out of range.
    pub fn moment(&self, p: u32, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS)?;
        check_range("the order of a moment", p, 1..=self.most_power())?;
        if self.rank > 1 {
            self.check_moments()?;
            let moment =
                if self.bridge { RankedLimit::MomentOfBridge } else { RankedLimit::MomentOfFree };
            return moment(p).value(self.rank, digits);
        } else if let Some(stable) = &self.stable {
            return crate::levy::longest_age_moment(&stable.mu, p, digits);
        }
        // Both integrands are below a gamma density, which is 2⁻⁴⁰ below the goal from here on.
        // That leaves 2¹⁶ for its powers of u. The 0.7 is ln 2, rounded up.
        let end = (f64::from(bits_for(digits) + 40) * 0.7).sqrt() + f64::from(p + 1).sqrt();
        let mut moment = Quadrature::new(digits + 1)
            .method(Method::GaussLegendre)
            .survey(0)
            .integrate(|u: &Float| self.moment_integrand(p, u), 0, end)?;
        moment.error += (Magnitude::ONE >> (bits_for(digits) + 24)).to_float();
        Ok(moment)
    }

    /// In u = √t.
    fn moment_integrand(&self, p: u32, u: &Float) -> Float {
        // The closed form of I is 0/0 to order exp(−t), and 1/2 − I is as small again: 2 log₂ e < 3.
        let bits = u.prec() + (3.0 * u.to_f64().powi(2)) as u32 + 32;
        let u = u.clone().with_bits(bits);
        let t = u.clone().square();
        let root_pi = sqrt_pi(bits);
        let weight = (-t.clone()).exp();
        let e = erf(&u) * &u + weight.clone() / &root_pi;
        let value = if self.bridge {
            let i = (erfcx(&e) * &e - root_pi.clone().recip()) * weight * &u / (t - e.square());
            (0.5 - i) * root_pi * (2 * p) / (Float::with_val(bits, p) + 0.5f64).gamma()
        } else {
            weight / (root_pi * e) / Float::with_val(bits, p).gamma()
        };
        value * u.pow(2 * p - 1) * 2u32
    }

    /// The r at which the distribution function is `probability`, by Newton's method on ln(cdf).
    ///
    /// # Errors
    /// Unless 10⁻¹⁰⁰ ≤ `probability` ≤ 1 and `digits` is in range.
    pub fn quantile(&self, probability: &Rational, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS - 4)?;
        Self::check_probability(probability)?;
        let bits = bits_for(digits) + 32;
        // Both laws are below 10⁻¹⁰⁰ at 1/290, and the sum over delays still reaches it.
        let mut low =
            Float::with_val(bits, 1) / if self.rank == 1 { 290 } else { self.most_v() - 1 };
        let mut high = Float::with_val(bits, 1) / self.rank;
        // Near both medians, with few digits, which double as Newton's method gains them.
        let mut r = Float::with_val(bits, 0.6 / f64::from(self.rank.pow(2))).max(&low);
        if self.rank > 1 && *probability == 1 {
            return Ok(Estimate::rounded(high));
        } else if self.rank > 1
            && self.at(&(1, self.most_v() - 1).into(), 4)?.cdf.value > *probability
        {
            return Err(Error::Invalid(format!(
                "the quantile of {} lies below 1/{}, where the law is not computed",
                format_exact(probability),
                self.most_v()
            )));
        }
        let mut working = 8;
        for _ in 0..4 * bits {
            let point = self.at(&r.to_rational().unwrap_or_default(), working)?;
            let log_gap = (point.cdf.value.clone() / probability).ln();
            let scale = point.cdf.value.clone() / &point.pdf.value;
            let step = log_gap.clone() * &scale;
            let noise = point.cdf.error * 2u32 / &point.pdf.value;
            if step.clone().abs() > noise {
                let overshot = if log_gap > 0 { &mut high } else { &mut low };
                overshot.clone_from(&r);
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
