//! The law of r = ℓ_max/n as n → ∞.

use super::{delays::Delays, tail};
use crate::error::check_range;
use crate::rug::{Float, Rational};
use crate::{Error, Estimate, Result};
use recwalk_precision::{bits_for, magnitude, sqrt_pi};
use std::f64::consts::LOG10_2;

/// The most digits of the limit law.
pub const MAX_LAW_DIGITS: u32 = 1_200;

/// The largest 1/r, and the largest for the sum over delays.
const MAX_V: u32 = 1_000_000;
const MAX_DELAYS: u32 = 300;

/// The law at one point. Each number has its own relative accuracy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The density. For the free walk it is infinite at r = 1.
    pub pdf: Estimate,
    /// Pr(ℓ_max/n ≤ r).
    pub cdf: Estimate,
    /// 1 − `cdf`.
    pub survival: Estimate,
}

/// The limit law of ℓ_max/n for jumps of finite variance: (4.44) and appendix C for the bridge.
///
/// It keeps the samples of its transform, so further points cost little. Errors are estimates,
/// from two contours or from the size of what a saddle point or a residue leaves out.
///
/// ```
/// let law = recwalk_ladder::limit::LimitLaw::bridge();
/// assert!(law.at(&(2, 5).into(), 20)?.pdf.to_string().starts_with("1.3696975872728217109"));
/// # Ok::<(), recwalk_ladder::Error>(())
/// ```
pub struct LimitLaw {
    pub(super) bridge: bool,
    delays: Delays,
}

fn exactly(value: f64) -> Estimate {
    Estimate::new(Float::with_val(53, value), Float::new(53))
}

impl LimitLaw {
    /// For the bridge.
    pub fn bridge() -> Self {
        Self { bridge: true, delays: Delays::new(true) }
    }

    /// For the free walk.
    pub fn free() -> Self {
        Self { bridge: false, delays: Delays::new(false) }
    }

    /// Checks that [`at`](Self::at) accepts these arguments.
    ///
    /// # Errors
    /// If `digits` is 0 or above [`MAX_LAW_DIGITS`], if r is positive but below 10⁻⁶ or has a
    /// denominator of over 4,000 bits, or if r is below 1/300 and `digits` above 1/(8r).
    pub fn check(&self, r: &Rational, digits: u32) -> Result<()> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS)?;
        let below = |v: u32| r.is_positive() && r.clone() * v < 1;
        let reason = if below(MAX_V) {
            "a positive r must be at least 1e-6"
        } else if below(MAX_DELAYS) && r.clone() * (8 * digits) > 1 {
            "below r = 1/300, at most 1/(8r) digits can be had"
        } else if r.denom().significant_bits() > 4000 && r.is_positive() && *r < 1 {
            "r must have at most 1200 decimal places"
        } else {
            return Ok(());
        };
        Err(Error::Invalid(reason.into()))
    }

    /// The law at any `r`, to `digits` significant digits. At r = 1 the density is its limit from the left.
    ///
    /// # Errors
    /// Those of [`check`](Self::check), or if the digits are not reached.
    ///
    /// # Cost
    /// O(D + v log v) samples of O(v) operations each, for D digits at v = 1/r; less once v is above about 5D.
    pub fn at(&self, r: &Rational, digits: u32) -> Result<Point> {
        self.check(r, digits)?;
        if !r.is_positive() || *r >= 1 {
            // The end of (4.45), and of 1/(π r^(3/2) √(1 − r)).
            let pdf = if *r != 1 {
                0.0
            } else if self.bridge {
                1.25
            } else {
                f64::INFINITY
            };
            let cdf = f64::from(u8::from(r.is_positive()));
            return Ok(Point {
                pdf: exactly(pdf),
                cdf: exactly(cdf),
                survival: exactly(1.0 - cdf),
            });
        }
        let (v, rough) = (r.clone().recip(), r.to_f64().recip());
        let good = |point: &Point| {
            [&point.pdf, &point.cdf, &point.survival].iter().all(|x| x.has_digits(digits))
        };
        let far = match self.bridge {
            true if rough > 20.0 + 3.0 * f64::from(digits) => tail::saddle(&v, digits)?,
            false if rough > 5.0 + 0.7 * f64::from(digits) => Some(tail::residue(&v, digits + 2)),
            _ => None,
        };
        if let Some(point) = far
            .map(|far| self.point(&v, &far.value, [0; 2].map(|_| magnitude::of(&far.error)), true))
            .filter(good)
        {
            return Ok(point);
        }

        // The terms are of order 1, so the digits by which the result is small are lost.
        let lost = rough * if self.bridge { 0.2 + 0.78 * rough.log10() } else { 0.4 };
        let mut working = digits + lost as u32 + 3;
        for _ in 0..if v > MAX_DELAYS { 0 } else { 6 } {
            // A ladder of precisions, so that points share contours.
            let step = (working.next_power_of_two() / if working > 256 { 8 } else { 4 }).max(4);
            working = working.next_multiple_of(step);
            let (coarse, fine) =
                (self.delays.sums(&v, working)?, self.delays.sums(&v, working + step)?);
            let floor = -f64::from(bits_for(working));
            let error = |k: usize| {
                magnitude::add(
                    magnitude::of(&(coarse[k].clone() - &fine[k])) + 1.0,
                    magnitude::of(&fine[k]) + floor,
                )
            };
            let point = self.point(&v, &fine, [0, 1].map(error), false);
            if good(&point) {
                return Ok(point);
            }
            let known =
                (magnitude::of(&point.cdf.value) - magnitude::of(&point.cdf.error)) * LOG10_2;
            working += step + (f64::from(digits) - known).clamp(0.0, working.into()) as u32;
        }
        Err(Error::Inaccurate(format!(
            "the limit law does not reach {digits} digits at r = {}",
            r.to_f64()
        )))
    }

    /// From S and S′, with the magnitudes of their errors. Times 2√(πv) for the bridge, S is the
    /// distribution function if it is `whole`, and that less 1 if it lacks the term k = 0.
    fn point(&self, v: &Rational, sums: &[Float], errors: [f64; 2], whole: bool) -> Point {
        let v = Float::with_val(sums[0].prec(), v);
        let (factor, slope) = match self.bridge {
            true => (
                v.clone().sqrt() * sqrt_pi(v.prec()) * 2u32,
                sums[0].clone() / &v / 2u32 + &sums[1],
            ),
            false => (Float::with_val(v.prec(), 1), sums[1].clone()),
        };
        let estimate = |value: Float, error: f64| {
            let mut estimate = Estimate::rounded(value);
            estimate.error += magnitude::to_float(error + magnitude::of(&factor));
            estimate
        };
        let part = sums[0].clone() * &factor;
        let (cdf, survival) =
            if whole { (part.clone(), 1u32 - part) } else { (part.clone() + 1u32, -part) };
        let pdf_error = magnitude::add(errors[0], errors[1]) + 2.0 * magnitude::of(&v);
        Point {
            pdf: estimate(-slope * &factor * v.square(), pdf_error),
            cdf: estimate(cdf, errors[0]),
            survival: estimate(survival, errors[0]),
        }
    }
}
