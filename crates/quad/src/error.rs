//! The ways in which an integral can fail.

use crate::{Estimate, rug::Float};

/// Why the digits asked for were not reached.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = Float> {
    /// An argument makes no sense or is past a limit.
    #[error("{0}")]
    Invalid(String),
    /// The integrand is NaN or infinite inside the range.
    #[error("the integrand is not finite at x = {at:.17}")]
    #[non_exhaustive]
    NotFinite {
        /// Where.
        at: Float,
    },
    /// The integrand does not die out at an end.
    #[error(
        "the integral diverges at x = {end}, or converges too slowly there to be sampled \
         (an oscillating tail needs its half-period)"
    )]
    #[non_exhaustive]
    Divergent {
        /// Which end.
        end: f64,
    },
    /// The rules still disagreed when the budget of samples, or of precision, was spent.
    #[error("no convergence within the budget; a kink, jump or narrow peak needs a break point")]
    #[non_exhaustive]
    Budget {
        /// The best estimate, if the whole range was sampled.
        best: Option<Estimate<V>>,
    },
    /// The integral cannot be told from zero.
    #[error("the integral cancels to within {:.3} of zero; set an absolute tolerance to accept that", best.error)]
    #[non_exhaustive]
    Cancellation {
        /// The value, with its absolute error.
        best: Estimate<V>,
    },
    /// The integrand returned an error.
    #[error("the integrand failed at x = {at:.17}: {source}")]
    #[non_exhaustive]
    Integrand {
        /// Where.
        at: Float,
        /// The integrand's own error.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
}

impl<V> Error<V> {
    /// The best estimate reached, where there is one.
    pub fn best(&self) -> Option<&Estimate<V>> {
        match self {
            Self::Budget { best } => best.as_ref(),
            Self::Cancellation { best } => Some(best),
            _ => None,
        }
    }
}
