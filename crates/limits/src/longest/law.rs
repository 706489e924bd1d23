//! The law of r = ℓ_max/n as n → ∞.

use super::{
    delays::Delays,
    stable::{Route, Stable},
    tail,
};
use crate::rug::{Float, Rational, ops::Pow};
use crate::{Error, Estimate, Result};
use recwalk_ball::Ball;
use recwalk_ladder::check_range;
use recwalk_ladder::converge::known_digits;
use recwalk_precision::{Guarantee, Magnitude, bits_for, format_exact, sqrt_pi};

/// The most digits of the limit law.
pub const MAX_LAW_DIGITS: u32 = 1_200;

/// The largest 1/r, and the largest for the sum over delays.
const MAX_V: u32 = 1_000_000;
const MAX_DELAYS: u32 = 300;

/// Up to this 1/r the law is always proved. Beyond, the sum over delays takes seconds, and an estimate comes first.
const MAX_PROVED_V: u32 = 100;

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
    /// Whether those errors are proved bounds.
    pub guarantee: Guarantee,
}

/// The limit law of ℓ_max/n for jumps of finite variance: (4.44) and appendix C for the bridge.
///
/// It keeps the samples of its transform, so further points cost little. For r ≥ 1/100 its errors are proved.
/// Below, and for stable jumps, they may be estimates: from two contours, or from what a saddle point or a residue leaves out.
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
    near_origin: tail::NearOrigin,
    pub(super) stable: Option<Stable>,
}

impl Point {
    /// Where the distribution function is 0 or 1.
    fn at_an_end(pdf: f64, cdf: u8) -> Self {
        let [pdf, cdf, survival] = [pdf, cdf.into(), (1 - cdf).into()].map(Estimate::exact);
        Self { pdf, cdf, survival, guarantee: Guarantee::Proved }
    }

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

/// The first point that has the `digits`, of those for more and more `working` digits on that ladder.
fn refined(
    digits: u32,
    mut working: u32,
    point: impl Fn(u32) -> Result<Point>,
) -> Result<Option<Point>> {
    /// The first guess is nearly always enough, and each attempt may double the digits.
    const ATTEMPTS: u32 = 12;
    for _ in 0..ATTEMPTS {
        working = working.next_multiple_of(rung(working));
        let point = point(working)?;
        if point.has_digits(digits) {
            return Ok(Some(point));
        }
        let known = [&point.pdf, &point.cdf, &point.survival]
            .map(known_digits)
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        working += if known < 1.0 { working } else { 1 + (f64::from(digits) - known) as u32 };
    }
    Ok(None)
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
            near_origin: tail::NearOrigin::new(),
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

    /// The largest 1/r at which the law is always proved.
    pub(super) fn most_proved_v(&self) -> u32 {
        if self.stable.is_some() { 0 } else { MAX_PROVED_V }
    }

    /// What stands behind a quantile that has come out as `r`. A moment has that of r = 1.
    pub fn guarantee_at(&self, r: f64) -> Guarantee {
        if r * f64::from(self.most_proved_v()) >= 1.0 {
            Guarantee::Proved
        } else {
            Guarantee::Estimated
        }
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
    /// O(D + v log v) samples of O(v) operations each, for D digits at v = 1/r; less once v is above 100 and 5D.
    pub fn at(&self, r: &Rational, digits: u32) -> Result<Point> {
        self.check(r, digits)?;
        if self.rank > 1 && r.clone() * self.rank >= 1 {
            return Ok(Point::at_an_end(0.0, 1));
        }
        if let Some(stable) = self.stable.as_ref().filter(|_| r.is_positive() && *r <= 1) {
            return self.of_stable(stable, r, digits);
        }
        if !r.is_positive() || *r >= 1 {
            return Ok(self.at_an_end(r));
        }
        let v = r.clone().recip();
        if v > self.most_proved_v()
            && let Some(point) = self.in_the_tail(&v, digits)?
        {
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
            return Ok(Point { pdf, guarantee: Guarantee::Estimated, ..Point::at_an_end(0.0, 1) });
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
        Point::at_an_end(pdf, r.is_positive().into())
    }

    /// By a saddle point, a residue or a contour near the origin, if what that leaves out is small enough.
    fn in_the_tail(&self, v: &Rational, digits: u32) -> Result<Option<Point>> {
        if self.rank > 1 {
            return self.near_the_origin(v, digits);
        }
        let tail = if self.bridge { tail::saddle(v, digits)? } else { tail::residue(v, digits) };
        let point = tail.map(|Estimate { value: values, error, .. }| {
            self.point(v, &Inverse { values, errors: [Magnitude::of(&error); 2], whole: true })
        });
        Ok(point.filter(|point| point.has_digits(digits)))
    }

    /// From two contours.
    fn near_the_origin(&self, v: &Rational, digits: u32) -> Result<Option<Point>> {
        if digits + SPARE_DIGITS > self.far_digits(v.to_f64()) {
            return Ok(None);
        }
        let sums = |digits| self.near_origin.sums(self.bridge, self.rank, v, digits);
        refined(digits, digits + SPARE_DIGITS, |working| {
            Ok(self.point(
                v,
                &Inverse::of_two_contours(&sums(working)?, sums(working + rung(working))?, working),
            ))
        })
    }

    /// By the sum over delays, with a proof.
    pub(super) fn by_delays(&self, v: &Rational, digits: u32) -> Result<Option<Point>> {
        if *v > if self.rank == 1 { MAX_DELAYS } else { MAX_RANKED_DELAYS } {
            return Ok(None);
        }
        // All v up to one of a ladder share their contours. Its rungs are a quarter apart, and one is 100.
        let rungs = (v.to_f64() / f64::from(MAX_PROVED_V)).log(1.25).ceil();
        let most_v = (f64::from(MAX_PROVED_V) * 1.25f64.powf(rungs)).max(4.0);
        let served =
            [if most_v > 5.0 { most_v / 1.25 } else { 1.0 }, most_v.ceil()].map(|v| v as u32);
        refined(digits, digits + SPARE_DIGITS + self.cancelled_digits(most_v), |working| {
            let [sum, slope] = self.delays.sums(v, served, bits_for(working))?;
            let v = Ball::new(v, sum.bits());
            // The distribution function is 1 + `factor` S, and its derivative in v is `factor` `slope`.
            let (factor, slope) = match self.bridge {
                true => ((&v * Ball::pi(v.bits())).sqrt() * 2, slope + &sum / &v / 2),
                false => (Ball::new(1, 2), slope),
            };
            let survival = -sum * &factor;
            let [pdf, cdf, survival] =
                [-slope * factor * v.square(), 1 - &survival, survival].map(|x| x.to_estimate());
            Ok(Point { pdf, cdf, survival, guarantee: Guarantee::Proved })
        })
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
            guarantee: Guarantee::Estimated,
        }
    }
}
