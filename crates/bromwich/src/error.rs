//! The ways in which an inversion can fail.

use crate::Estimate;
use crate::rug::{Complex, Float};
use recwalk_precision::work::Work;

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
        "the transform fails Cauchy's theorem on every line tried: it has singularities far to the right, or is no Laplace transform"
    )]
    Unresolved,
    /// More samples did not help.
    #[error(
        "no convergence: the transform is noisy or too imprecise for these digits, f has several jumps or kinks \
         near t, or a contour crossed a branch cut"
    )]
    #[non_exhaustive]
    NoConvergence {
        /// The best estimate. Its error may be too low.
        best: Estimate<V>,
    },
    /// The value cannot be told from zero.
    #[error("the value is zero, or cancels to within {:.3} of zero; set an absolute tolerance to accept that", best.error)]
    #[non_exhaustive]
    Cancellation {
        /// The value, with its absolute error.
        best: Estimate<V>,
    },
    /// f has a jump or a kink at t, or too near it.
    #[error(
        "f has a {} {}; give the delays, or move t",
        if *is_jump { "jump" } else { "kink" },
        if *distance == 0.0 { "at t, to within a millionth of t".into() } else { format!("about {distance:.1e} from t") }
    )]
    #[non_exhaustive]
    NearBreak {
        /// How far from t; 0 if that is under a millionth of t.
        distance: f64,
        /// Whether f itself jumps, and not only a derivative.
        is_jump: bool,
    },
    /// A singularity lies further from the origin than a sum can reach.
    #[error(
        "the transform has a singularity at a height or distance of about {height:.0e}, which is too far to sum at this t"
    )]
    #[non_exhaustive]
    TooHigh {
        /// Its distance from the origin, within a factor of about 3.
        height: f64,
    },
    /// The transform cannot be shown to be analytic and bounded where every contour within reach needs it.
    #[error(
        "the transform cannot be bounded near s = {at:.3}: it has a pole, a branch cut or a delay that no contour \
         within reach avoids, or its formula is a quotient or difference of parts that grow or oscillate too fast there"
    )]
    #[non_exhaustive]
    Unbounded {
        /// Where.
        at: Complex,
    },
    /// A part of the formula leaves the range of floats where a proof needs the transform.
    #[error(
        "the formula overflows near s = {at:.3}, where the proof needs a bound; write it with exponentials \
         that decay to the right, as in exp(-2x) for cosh x and sinh x, and give any delay to `invert_delayed`"
    )]
    #[non_exhaustive]
    Overflow {
        /// Where.
        at: Complex,
    },
    /// The transform of a proof looks at the value of its ball.
    #[error(
        "the transform reads the value of its ball, as `real`, `midpoint` and `is_finite` do; \
         a proof needs a result that is built from the operations of complex balls"
    )]
    Inspected,
    /// The hook has stopped the work.
    #[error("the inversion was cancelled")]
    Cancelled,
}

pub(crate) fn not_real<V>() -> Error<V> {
    Error::Invalid("f is not real, as F is not real on the real axis; use invert_complex".into())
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
            Self::NearBreak { distance, is_jump } => Error::NearBreak { distance, is_jump },
            Self::TooHigh { height } => Error::TooHigh { height },
            Self::Unbounded { at } => Error::Unbounded { at },
            Self::Overflow { at } => Error::Overflow { at },
            Self::Inspected => Error::Inspected,
            Self::Cancelled => Error::Cancelled,
            Self::Unresolved => Error::Unresolved,
            Self::NoConvergence { best } => Error::NoConvergence { best: convert(best) },
            Self::Cancellation { best } => Error::Cancellation { best: convert(best) },
        }
    }
}

/// `outcome`, unless the `work` was cancelled. From then on every sample was NaN, whatever came of that.
pub(crate) fn unless_cancelled<T, V>(
    work: &Work,
    outcome: Result<T, Error<V>>,
) -> Result<T, Error<V>> {
    if work.is_cancelled() { Err(Error::Cancelled) } else { outcome }
}

/// Inside the crate every value is a vector.
pub(crate) type Outcome<T> = Result<T, Error<Vec<Float>>>;
