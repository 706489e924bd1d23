//! What all parts of one pass over an integral share.

use super::inside;
use crate::ComplexBall;
use crate::balls::Compiled;
use crate::linear::{Attempt, Method, Obstacle, digits_for};
use crate::rug::Complex;
use recwalk_precision::{Enclosure, Magnitude};
use recwalk_quad::Quadrature;

/// The most points at which a range is split.
pub const MAX_SPLITS: usize = 256;

/// What one pass needs.
pub struct Work<'a> {
    pub integrand: &'a Compiled,
    pub rule: Quadrature,
    pub bits: u32,
    /// For each part of the sum.
    pub tolerance: Magnitude,
}

impl<'a> Work<'a> {
    pub fn new(method: &Method, integrand: &'a Compiled, scale: Magnitude, bits: u32) -> Self {
        let digits = digits_for(bits).min(recwalk_quad::MAX_DIGITS);
        let tolerance = (if scale.is_zero() { Magnitude::ONE } else { scale }) >> (bits + 4);
        // The nodes must have the bits that inner jobs lose.
        let lost = digits_for(
            crate::nested::BITS_PER_LEVEL * integrand.formula().depth().saturating_sub(1) as u32,
        ) * u32::from(integrand.formula().depth() > 1);
        let rule = Quadrature::new((digits + lost).min(recwalk_quad::MAX_DIGITS));
        let mut rule = rule.absolute_tolerance(tolerance.to_float());
        if integrand.formula().is_nested() || integrand.formula().given().is_some() {
            // Each sample is a job, or this job is one of many.
            rule = rule.budget(10_000 + 400 * u64::from(digits));
        } else if !method.demands_proof {
            // A proof that takes more than this is far slower than an estimate.
            rule = rule.budget(100_000 + 2_000 * u64::from(digits));
        }
        Self { integrand, rule, bits, tolerance }
    }

    pub fn variable(&self) -> &str {
        self.integrand.formula().first_variable().unwrap_or("x")
    }

    /// The ball that a rule has proved, with however many digits.
    pub fn ball(
        &self,
        outcome: Result<Enclosure<Complex>, recwalk_quad::Error<Complex>>,
    ) -> Attempt<ComplexBall> {
        use recwalk_quad::Error::{Budget, Cancellation, Unbounded};
        Err(Obstacle::NoProof(match outcome {
            Ok(sum) => return Ok((&sum).into()),
            Err(Cancellation { best, .. }) => return Ok((&best).into()),
            Err(_) if self.integrand.trouble().is_some() => {
                self.integrand.trouble().unwrap_or_default()
            }
            Err(Budget { .. }) => {
                "the budget of samples ran out: the integrand has too many kinks, jumps or waves, \
                 or a constant or an end is known too roughly"
                    .into()
            }
            Err(Unbounded { at, .. }) => inside::unbounded_near(self.variable(), at.real()),
            Err(error) => error.to_string(),
        }))
    }
}
