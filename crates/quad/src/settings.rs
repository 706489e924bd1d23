//! What the caller chooses, and the checks on it.

use crate::real::Real;
use recwalk_precision::{Magnitude, work::Hook};

/// The most digits that can be asked for.
pub const MAX_DIGITS: u32 = 20_000;

/// The bits by which a point may exceed the steps that are taken from it. Each sample carries them.
const MAX_SCALE: u32 = 65_536;

/// The survey sees features of one part in this many. Its samples are kept, at 16 bytes a part.
const DEFAULT_SURVEY: u32 = 1000;
const MAX_SURVEY: u32 = 1_000_000;

/// A family of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Gauss-Legendre if a few samples show the integrand to be smooth, else double-exponential,
    /// and bisection if that stalls.
    #[default]
    Auto,
    /// The trapezoid rule after a change of variable that crushes the ends. For singular ends and
    /// infinite ranges.
    DoubleExponential,
    /// Gauss-Legendre with bisection. For finite ranges with regular ends.
    GaussLegendre,
    /// The plain trapezoid rule with nested halving. For analytic integrands on the whole line that
    /// decay at least exponentially.
    Trapezoid,
}

#[derive(Clone)]
pub struct Settings {
    pub digits: u32,
    pub method: Method,
    pub break_points: Vec<Real>,
    pub half_period: Option<Real>,
    pub absolute_tolerance: Real,
    pub budget: Option<u64>,
    pub survey: u32,
    pub poles: Vec<Real>,
    pub hook: Hook,
}

impl Settings {
    pub fn new(digits: u32) -> Self {
        Self {
            digits,
            method: Method::Auto,
            break_points: Vec::new(),
            half_period: None,
            absolute_tolerance: 0.into(),
            budget: None,
            survey: DEFAULT_SURVEY,
            poles: Vec::new(),
            hook: Hook::default(),
        }
    }

    /// What is wrong with these settings for the range from `a` to `b`.
    pub fn check(&self, a: &Real, b: &Real) -> Result<(), String> {
        let require = |holds: bool, rule: &str| if holds { Ok(()) } else { Err(rule.to_owned()) };
        let positive = |x: &Real| x.is_finite() && x.at(53) > 0;
        let oscillates = self.half_period.is_some();
        let whole_line = !a.is_finite() && !b.is_finite() && self.break_points.is_empty();

        let digits = format!("digits must be from 1 to {MAX_DIGITS}");
        require((1..=MAX_DIGITS).contains(&self.digits), &digits)?;
        require(self.break_points.iter().all(Real::is_finite), "break points must be finite")?;
        require(self.poles.iter().all(Real::is_finite), "poles must be finite")?;
        require(self.survey <= MAX_SURVEY, "the density of the survey must be at most 1000000")?;
        require(
            self.half_period.iter().all(positive),
            "the half-period must be positive and finite",
        )?;
        let mut finite_points = self.break_points.iter().chain([a, b]).filter(|x| x.is_finite());
        let step = self.half_period.as_ref().map_or(Magnitude::ONE, Real::size);
        require(
            (a.is_finite() && b.is_finite())
                || (step.log2().abs() <= f64::from(MAX_SCALE)
                    && finite_points.all(|x| x.size() <= step << MAX_SCALE)),
            "on an infinite range, points and the half-period must be within a factor 2^65536 of 1",
        )?;
        require(
            positive(&self.absolute_tolerance) || self.absolute_tolerance.at(53).is_zero(),
            "the absolute tolerance must be finite and not negative",
        )?;
        require(
            self.method != Method::GaussLegendre || (a.is_finite() && b.is_finite()) || oscillates,
            "Gauss-Legendre needs a finite range",
        )?;
        require(
            self.method != Method::Trapezoid || (whole_line && !oscillates),
            "the trapezoid rule needs the whole line, with no break points or oscillating tails",
        )
    }
}
