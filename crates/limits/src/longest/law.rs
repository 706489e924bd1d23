//! The law of r = ℓ_max/n as n → ∞.

use super::{
    delays::Delays,
    stable::{Route, Stable},
    tail,
};
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate, Result};
use recwalk_ladder::check_range;
use recwalk_ladder::converge::known_digits;
use recwalk_precision::{Magnitude, bits_for, format_exact, sqrt_pi};

/// The most digits of the limit law.
pub const MAX_LAW_DIGITS: u32 = 1_200;

/// The largest 1/r, and the largest for the sum over delays.
const MAX_V: u32 = 1_000_000;
const MAX_DELAYS: u32 = 300;

/// The most digits, and the largest 1/r, for stable jumps.
const MAX_STABLE_DIGITS: u32 = 24;
const MAX_STABLE_V: u32 = 500;

/// For a rank above 1: the largest 1/r of the sum over delays, and the largest for stable jumps.
const MAX_RANKED_DELAYS: u32 = 1_000;
const MAX_RANKED_STABLE_V: u32 = 40;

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
/// let law = recwalk_limits::longest::LimitLaw::bridge();
/// assert!(law.at(&(2, 5).into(), 20)?.pdf.to_string().starts_with("1.3696975872728217109"));
/// # Ok::<(), recwalk_limits::Error>(())
/// ```
pub struct LimitLaw {
    pub(super) bridge: bool,
    pub(super) rank: u32,
    delays: Delays,
    lines: tail::SaddleLines,
    pub(super) stable: Option<Stable>,
}

impl Point {
    fn has_digits(&self, digits: u32) -> bool {
        [&self.pdf, &self.cdf, &self.survival].iter().all(|x| x.has_digits(digits))
    }
}

/// An inverse transform S(v) and its derivative. Times 2√(πv) for the bridge, S is the
/// distribution function if it is `whole`, and that less 1 if it lacks the term k = 0.
struct Inverse {
    values: Vec<Float>,
    errors: [Magnitude; 2],
    whole: bool,
}

impl Inverse {
    /// The coarse one was made for these `digits`.
    fn of_two_contours(coarse: &[Float], fine: Vec<Float>, digits: u32) -> Self {
        let error = |k: usize| {
            let gap = Magnitude::between(&coarse[k], &fine[k]);
            (gap << 1) + (Magnitude::of(&fine[k]) >> bits_for(digits))
        };
        Self { errors: [0, 1].map(error), values: fine, whole: false }
    }
}

/// For the factors between S and the density.
const SPARE_DIGITS: u32 = 3;

/// The gap to the next of a ladder of precisions, on which points share their contours. Long
/// contours cost more, and get finer rungs.
fn rung(digits: u32) -> u32 {
    let rungs_per_octave = if digits > 256 { 4 } else { 2 };
    (digits.next_power_of_two() / 2 / rungs_per_octave).max(4)
}

impl LimitLaw {
    /// For the bridge.
    pub fn bridge() -> Self {
        Self::of_finite_variance(true)
    }

    /// For the free walk.
    pub fn free() -> Self {
        Self::of_finite_variance(false)
    }

    fn of_finite_variance(bridge: bool) -> Self {
        Self {
            bridge,
            rank: 1,
            delays: Delays::new(bridge, 1),
            lines: tail::SaddleLines::new(),
            stable: None,
        }
    }

    /// For the bridge of stable jumps with index `mu`. It gives up to 24 digits, for r from 1/500.
    ///
    /// # Errors
    /// Unless 1/2 ≤ μ ≤ 2.
    pub fn stable(mu: &Rational) -> Result<Self> {
        if mu.clone() * 2u32 < 1 || *mu > 2 {
            return Err(Error::Invalid(format!(
                "the index must be from 0.5 to 2, not {}",
                format_exact(mu)
            )));
        }
        Ok(Self { stable: (*mu != 2).then(|| Stable::new(mu.clone(), 1)), ..Self::bridge() })
    }

    /// The law of the K-th longest age instead. For stable jumps and K > 1 it needs r ≥ 1/40.
    ///
    /// # Errors
    /// Unless K is from 1 to 50.
    pub fn ranked(self, rank: u32) -> Result<Self> {
        check_range("the rank", rank, 1..=recwalk_walks::MAX_RANK)?;
        let stable = self.stable.map(|stable| Stable::new(stable.mu, rank));
        Ok(Self { rank, delays: Delays::new(self.bridge, rank), stable, ..self })
    }

    /// The rank of the age, which is 1 for the longest.
    pub fn rank(&self) -> u32 {
        self.rank
    }

    /// The largest 1/r.
    pub(super) fn most_v(&self) -> u32 {
        match (&self.stable, self.rank) {
            (None, _) => MAX_V,
            (Some(_), 1) => MAX_STABLE_V,
            (Some(_), _) => MAX_RANKED_STABLE_V,
        }
    }

    /// For a rank above 1, the digits that a contour near the origin gives. It leaves out a part that is about
    /// 10ᴷ exp(−v/2), and its nodes must stay right of −1/2.
    fn far_digits(&self, v: f64) -> u32 {
        ((v - 8.0 * f64::from(self.rank)) / 12.0) as u32
    }

    /// The stable index, which is 2 for a finite variance.
    pub fn index(&self) -> Rational {
        self.stable.as_ref().map_or(2.into(), |stable| stable.mu.clone())
    }

    /// Whether it is the law of the bridge.
    pub fn is_bridge(&self) -> bool {
        self.bridge
    }

    /// Checks that [`at`](Self::at) accepts these arguments.
    ///
    /// # Errors
    /// If `digits` is 0 or above [`MAX_LAW_DIGITS`], if r is positive but below 10⁻⁶ or has a
    /// denominator of over 4,000 bits, or if r is below 1/300 and `digits` above 1/(8r).
    pub fn check(&self, r: &Rational, digits: u32) -> Result<()> {
        check_range("digits", digits, 1..=MAX_LAW_DIGITS)?;
        let most = self.most_digits(r)?;
        let place = format_exact(r);
        let refusal = || format!("at r = {place} at most {most} digits can be had, not {digits}");
        if digits <= most { Ok(()) } else { Err(Error::Invalid(refusal())) }
    }

    /// The most digits that [`at`](Self::at) takes at `r`.
    ///
    /// # Errors
    /// If it does not take that r at all.
    pub fn most_digits(&self, r: &Rational) -> Result<u32> {
        let below = |v: u32| r.is_positive() && r.clone() * v < 1;
        let refuse = |reason: &str| Err(Error::Invalid(reason.into()));
        if self.stable.is_some() && below(self.most_v()) {
            let rank = if self.rank > 1 { " and a rank above 1" } else { "" };
            refuse(&format!(
                "for stable jumps{rank}, a positive r must be at least 1/{}",
                self.most_v()
            ))
        } else if below(MAX_V) {
            refuse("a positive r must be at least 1e-6")
        } else if r.denom().significant_bits() > 4000 && r.is_positive() && *r < 1 {
            refuse("r must have at most 1200 decimal places")
        } else if self.stable.is_some() {
            Ok(MAX_STABLE_DIGITS)
        } else if self.rank > 1 && below(MAX_RANKED_DELAYS) {
            Ok((self.far_digits(r.to_f64().recip()) - SPARE_DIGITS).min(MAX_LAW_DIGITS))
        } else if self.rank == 1 && below(MAX_DELAYS) {
            let of_saddle = (r.clone() * 8u32).recip().floor().numer().to_u32_wrapping();
            Ok(of_saddle.min(MAX_LAW_DIGITS))
        } else {
            Ok(MAX_LAW_DIGITS)
        }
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
        if self.rank > 1 && r.clone() * self.rank >= 1 {
            return Ok(Point {
                pdf: Estimate::exact(0),
                cdf: Estimate::exact(1),
                survival: Estimate::exact(0),
            });
        }
        if let Some(stable) = self.stable.as_ref().filter(|_| r.is_positive() && *r <= 1) {
            return self.of_stable(stable, r, digits);
        }
        if !r.is_positive() || *r >= 1 {
            return Ok(self.at_an_end(r));
        }
        let v = r.clone().recip();
        if let Some(point) = self.in_the_tail(&v, digits)? {
            return Ok(point);
        }
        if let Some(point) = self.by_delays(&v, digits)? {
            return Ok(point);
        }
        Err(Error::Inaccurate(format!(
            "the limit law does not reach {digits} digits at r = {}",
            format_exact(r)
        )))
    }

    /// From two runs that are three digits apart, with more digits until they agree.
    fn of_stable(&self, stable: &Stable, r: &Rational, digits: u32) -> Result<Point> {
        if *r == 1 {
            let pdf = crate::levy::longest_age_density_at_one(&stable.mu, digits)?;
            return Ok(Point { pdf, cdf: Estimate::exact(1), survival: Estimate::exact(0) });
        }
        let v = r.clone().recip();
        for (route, working) in stable.attempts(&v, digits) {
            let (values, gaps) = stable.sums_and_gaps(route, &v, working)?;
            let error =
                |k: usize| (gaps[k] << 1) + (Magnitude::of(&values[k]) >> bits_for(working));
            let point = self.point(
                &v,
                &Inverse { errors: [0, 1].map(error), values, whole: route != Route::Delays },
            );
            if point.has_digits(digits) {
                return Ok(point);
            }
        }
        Err(Error::Inaccurate(format!(
            "the limit law does not reach {digits} digits at r = {}",
            format_exact(r)
        )))
    }

    /// For r ≤ 0 and r ≥ 1.
    fn at_an_end(&self, r: &Rational) -> Point {
        let pdf = match (*r == 1, self.bridge) {
            (false, _) => 0.0,
            // The end of (4.45), and of 1/(π r^(3/2) √(1 − r)).
            (true, true) => 1.25,
            (true, false) => f64::INFINITY,
        };
        let cdf = u8::from(r.is_positive());
        Point {
            pdf: Estimate::exact(pdf),
            cdf: Estimate::exact(cdf),
            survival: Estimate::exact(1 - cdf),
        }
    }

    /// By a saddle point or a residue, if what that leaves out is small enough.
    fn in_the_tail(&self, v: &Rational, digits: u32) -> Result<Option<Point>> {
        let accurate = |tail: Option<Estimate<Vec<Float>>>| {
            let Estimate { value: values, error, .. } = tail?;
            let errors = [Magnitude::of(&error); 2];
            let point = self.point(v, &Inverse { values, errors, whole: true });
            point.has_digits(digits).then_some(point)
        };
        if self.rank > 1 {
            return Ok(None);
        } else if !self.bridge {
            return Ok(accurate(tail::residue(v, digits)));
        }
        match accurate(self.lines.at(v, digits, self.cancelled_digits(v.to_f64()))) {
            None => Ok(accurate(tail::saddle(v, digits)?)),
            point => Ok(point),
        }
    }

    /// By the sum over delays on two contours, with more digits until they agree.
    fn by_delays(&self, v: &Rational, digits: u32) -> Result<Option<Point>> {
        /// The first guess is nearly always enough, and each attempt may double the digits.
        const ATTEMPTS: u32 = 6;
        if self.rank == 1 && *v > MAX_DELAYS {
            return Ok(None);
        }
        let is_far = self.rank > 1 && digits + SPARE_DIGITS <= self.far_digits(v.to_f64());
        let sums = |digits| {
            if is_far { self.delays.far_sums(v, digits) } else { self.delays.sums(v, digits) }
        };
        let mut working =
            digits + SPARE_DIGITS + if is_far { 0 } else { self.cancelled_digits(v.to_f64()) };
        for _ in 0..ATTEMPTS {
            let rung = rung(working);
            working = working.next_multiple_of(rung);
            let point = self.point(
                v,
                &Inverse::of_two_contours(&sums(working)?, sums(working + rung)?, working),
            );
            if point.has_digits(digits) {
                return Ok(Some(point));
            }
            let missing =
                f64::from(digits) - known_digits(&point.cdf).min(known_digits(&point.survival));
            working += rung + missing.clamp(0.0, working.into()) as u32;
        }
        Ok(None)
    }

    /// The terms are of order 1, so the digits by which their sum is small are lost.
    fn cancelled_digits(&self, v: f64) -> u32 {
        /// The free law falls like exp(−0.854 v), which is 0.37 digits for each unit of v.
        const FREE: f64 = 0.4;
        /// For the bridge it is a + b log₁₀ v digits, 10% to 17% above its law from v = 10 to 300.
        const BRIDGE: (f64, f64) = (0.2, 0.78);
        if self.rank > 1 {
            // The sum is not small, but the binomial moments grow to about exp(v/5).
            return (v / 10.0) as u32 + self.rank / 2;
        }
        (v * if self.bridge { BRIDGE.0 + BRIDGE.1 * v.log10() } else { FREE }) as u32
    }

    fn point(&self, v: &Rational, inverse: &Inverse) -> Point {
        let Inverse { values, errors, whole } = inverse;
        let v = Float::with_val(values[0].prec(), v);
        // The distribution function is `factor` S, and its derivative in v is `factor` `slope`.
        let mut factor = Float::with_val(v.prec(), 1);
        let mut slope = values[1].clone();
        if let Some(stable) = &self.stable {
            let inverse = Float::with_val(v.prec(), &stable.mu).recip();
            slope += values[0].clone() / &v * &inverse;
            factor = v.clone().pow(inverse);
        } else if self.bridge {
            factor = v.clone().sqrt() * sqrt_pi(v.prec()) * 2u32;
            slope += values[0].clone() / &v / 2u32;
        }
        let estimate = |value: Float, error: Magnitude| {
            let mut estimate = Estimate::rounded(value);
            estimate.error += (error * Magnitude::of(&factor)).to_float();
            estimate
        };
        let part = values[0].clone() * &factor;
        let (cdf, survival) =
            if *whole { (part.clone(), 1u32 - part) } else { (part.clone() + 1u32, -part) };
        let v_squared = v.square();
        let pdf_error = (errors[0] + errors[1]) * Magnitude::of(&v_squared);
        Point {
            pdf: estimate(-slope * &factor * v_squared, pdf_error),
            cdf: estimate(cdf, errors[0]),
            survival: estimate(survival, errors[0]),
        }
    }
}
