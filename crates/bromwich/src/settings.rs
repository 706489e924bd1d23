//! What the caller chooses, and the checks on it.

use crate::Error;
use crate::rug::Float;
use recwalk_precision::{Magnitude, work::Hook};

/// The most digits that can be asked for.
pub const MAX_DIGITS: u32 = 10_000;

/// The largest |abscissa|·t. Its exponential stays well inside MPFR's range of e^(±7·10⁸).
const MAX_DRIFT: f64 = 1e8;

/// Where the transform is sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// On a vertical line, with an accelerated sum. It never crosses a branch cut.
    #[default]
    Line,
    /// On a hyperbola that opens to the left. It needs fewer bits, and times within a factor of 4
    /// share their samples. F must be analytic wherever the hints do not say otherwise.
    Hyperbola,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub digits: u32,
    pub method: Method,
    pub abscissa: Option<f64>,
    pub height: Option<f64>,
    pub tolerance: f64,
    pub hook: Hook,
}

impl Settings {
    pub fn new(digits: u32) -> Self {
        Self {
            digits,
            method: Method::default(),
            abscissa: None,
            height: None,
            tolerance: 0.0,
            hook: Hook::default(),
        }
    }

    /// The point of the real axis from which contours are measured.
    pub fn origin(&self) -> f64 {
        self.abscissa.unwrap_or(0.0)
    }

    pub fn has_both_hints(&self) -> bool {
        self.abscissa.is_some() && self.height.is_some()
    }

    /// The absolute error that is always accepted.
    pub fn floor(&self) -> Magnitude {
        Magnitude::of_f64(self.tolerance)
    }

    pub fn check<V>(&self, t: &Float) -> Result<(), Error<V>> {
        let require =
            |holds: bool, rule: &str| if holds { Ok(()) } else { Err(Error::Invalid(rule.into())) };
        let nonnegative = |x: f64| x.is_finite() && x >= 0.0;

        let digits = format!("digits must be from 1 to {MAX_DIGITS}");
        require((1..=MAX_DIGITS).contains(&self.digits), &digits)?;
        require(
            t.is_normal() && *t > 0,
            "t must be positive and finite: the transform determines f only there",
        )?;
        require(
            Float::with_val(53, t * self.origin()).abs() <= MAX_DRIFT,
            "the abscissa times t must lie between -1e8 and 1e8",
        )?;
        require(
            nonnegative(self.height.unwrap_or(0.0)) && nonnegative(self.tolerance),
            "the height and the tolerance must be finite and not negative",
        )
    }
}
