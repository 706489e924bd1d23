//! The ways in which an inversion can fail.

use crate::Estimate;
use crate::rug::{Complex, Float};

/// Why the digits asked for were not reached.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error<V = Float> {
    /// An argument makes no sense or is past a limit.
    #[error("{0}")]
    Invalid(String),
    /// The transform is NaN or infinite at a sample.
    #[error("the transform is not finite at s = {at:.10}")]
    #[non_exhaustive]
    NotFinite {
        /// Where.
        at: Complex,
    },
    /// No vertical line within reach has all the singularities to its left.
    #[error(
        "the transform fails Cauchy's theorem on every line tried; give its delays, or the abscissa and height of its singularities"
    )]
    Unresolved,
    /// More samples did not help.
    #[error(
        "no convergence: t may be near a jump or kink of f, so give the delays; or a contour crossed a branch cut"
    )]
    #[non_exhaustive]
    NoConvergence {
        /// The best estimate. Its error may be too low.
        best: Estimate<V>,
    },
    /// The value cannot be told from zero.
    #[error("the value cancels to within {:.3} of zero; set an absolute tolerance to accept that", best.error)]
    #[non_exhaustive]
    Cancellation {
        /// The value, with its absolute error.
        best: Estimate<V>,
    },
}

impl<V> Error<V> {
    /// The best estimate, where there is one.
    pub fn best(&self) -> Option<&Estimate<V>> {
        match self {
            Self::NoConvergence { best } | Self::Cancellation { best } => Some(best),
            _ => None,
        }
    }

    pub(crate) fn map<W>(self, convert: impl Fn(Estimate<V>) -> Estimate<W>) -> Error<W> {
        match self {
            Self::Invalid(reason) => Error::Invalid(reason),
            Self::NotFinite { at } => Error::NotFinite { at },
            Self::Unresolved => Error::Unresolved,
            Self::NoConvergence { best } => Error::NoConvergence { best: convert(best) },
            Self::Cancellation { best } => Error::Cancellation { best: convert(best) },
        }
    }
}

/// Inside the crate every value is a vector.
pub(crate) type Outcome<T> = Result<T, Error<Vec<Float>>>;
