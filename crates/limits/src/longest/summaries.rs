//! Moments and quantiles of the limit law.

use super::law::{LimitLaw, MAX_LAW_DIGITS, Point};
use super::ranked::RankedLimit;
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate, Result};
use recwalk_ball::Ball;
use recwalk_ladder::check_range;
use recwalk_precision::{Value, bits_for, format_exact};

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
    /// ∫ tᵖ⁻¹ dt/(1 + √(πt) eᵗ erf √t) over Γ(p) for the free walk. Its error is proved, except for stable jumps,
    /// for which p is at most 10.
    ///
    /// # Errors
    /// If p or `digits` is out of range.
    pub fn moment(&self, p: u32, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS)?;
        check_range("the order of a moment", p, 1..=self.most_power())?;
        self.check_moments()?;
        match (&self.stable, self.bridge) {
            (Some(stable), _) => crate::levy::longest_age_moment(&stable.mu, p, digits),
            (None, true) => RankedLimit::MomentOfBridge(p).value(self.rank, digits),
            (None, false) => RankedLimit::MomentOfFree(p).value(self.rank, digits),
        }
    }

    /// Whether the distribution function is proved to pass the `probability` within the error of `r`. It rises, so the
    /// quantile is there.
    fn brackets(&self, probability: &Rational, r: &Estimate, digits: u32) -> Result<bool> {
        let is_beyond = |end: Float, side: i32| -> Result<bool> {
            let end = end.to_rational().unwrap_or_default();
            let point = if end.clone() * self.rank >= 1 {
                Some(self.at(&end, 1)?)
            } else {
                self.by_delays(&end.recip(), digits)?
            };
            // Near 1, only what is left has the digits.
            let excess = |point: Point| match probability.clone() * 2u32 > 1 {
                true => -Ball::from(&point.survival) + &(1u32 - probability.clone()),
                false => Ball::from(&point.cdf) - probability,
            };
            Ok(point.is_some_and(|point| (excess(point) * side).is_positive()))
        };
        let r = Ball::from(r);
        Ok(is_beyond(r.lower(), -1)? && is_beyond(r.upper(), 1)?)
    }

    /// The r at which the distribution function is `probability`, by Newton's method on ln(cdf). Its error is proved if
    /// [`guarantee_at`](Self::guarantee_at) says so.
    ///
    /// # Errors
    /// Unless 10⁻¹⁰⁰ ≤ `probability` ≤ 1 and `digits` is in range.
    pub fn quantile(&self, probability: &Rational, digits: u32) -> Result<Estimate> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS - 4)?;
        Self::check_probability(probability)?;
        if *probability == 1 {
            return Ok(
                Ball::new(Rational::from((1, self.rank)), bits_for(digits) + 32).to_estimate()
            );
        }
        let mut r = self.by_newton(probability, digits)?;
        // With a margin, as the guarantee is asked of a rounded r.
        if r.value.clone() * (self.most_proved_v() * 11 / 10) < 1 {
            return Ok(r);
        }
        r.error = r.value.clone() / Float::with_val(64, 10).pow(digits) * 0.999;
        match self.brackets(probability, &r, digits + 4)? {
            true => Ok(r),
            false => Err(Error::Inaccurate("the quantile was not enclosed".into())),
        }
    }

    fn by_newton(&self, probability: &Rational, digits: u32) -> Result<Estimate> {
        let bits = bits_for(digits) + 32;
        // Both laws are below 10⁻¹⁰⁰ at 1/290, and the sum over delays still reaches it.
        let mut low =
            Float::with_val(bits, 1) / if self.rank == 1 { 290 } else { self.most_v() - 1 };
        let mut high = Float::with_val(bits, 1) / self.rank;
        // Near both medians, with few digits, which double as Newton's method gains them.
        let mut r = Float::with_val(bits, 0.6 / f64::from(self.rank.pow(2))).max(&low);
        if self.rank > 1 && self.at(&(1, self.most_v() - 1).into(), 4)?.cdf.value > *probability {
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
