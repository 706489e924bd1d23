//! The ways to fail. An error of another crate keeps its type.

use recwalk_message::Message;
use recwalk_precision::Value;
use std::{fmt::Display, ops::RangeInclusive, sync::Arc};

/// Why there is no result.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question has no answer, or is past a stated limit. No work was done.
    #[error("{0}")]
    Invalid(String),
    /// The same, where the reason names options that would help.
    #[error("{0}")]
    Advised(Message),
    /// The computation could not vouch for the digits asked for.
    #[error("{0}")]
    Inaccurate(String),
    /// A value lies too near a rounding boundary.
    #[error(transparent)]
    Unsettled(#[from] recwalk_precision::Unsettled),
    /// There is no such walk.
    #[error(transparent)]
    Walk(#[from] recwalk_walks::Error),
    /// An operation on series has no result.
    #[error(transparent)]
    Series(#[from] recwalk_series::Error),
    /// A contour was refused, or a transform was not inverted.
    #[error(transparent)]
    Inversion(Arc<recwalk_bromwich::Error>),
    /// An integral was refused, or did not reach its digits.
    #[error("{cause}")]
    #[non_exhaustive]
    Quadrature {
        /// A [`recwalk_quad::Error`], for the type of the integrand's values.
        cause: Arc<dyn std::error::Error + Send + Sync>,
        /// Whether it was refused.
        is_refusal: bool,
    },
    /// A characteristic function was not inverted.
    #[error("the chance of being above the start after {steps} steps was not found: {cause}")]
    #[non_exhaustive]
    Chance {
        /// Its power.
        steps: usize,
        /// Why.
        cause: Arc<recwalk_formula::Error>,
    },
}

/// A result, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Its text, for every front end.
    pub fn message(&self) -> Message {
        match self {
            Self::Advised(message) => message.clone(),
            other => other.to_string().into(),
        }
    }

    /// Whether the question is at fault, and not the computation.
    pub fn is_refusal(&self) -> bool {
        match self {
            Self::Invalid(_) | Self::Advised(_) | Self::Walk(_) | Self::Series(_) => true,
            Self::Inaccurate(_) | Self::Unsettled(_) | Self::Chance { .. } => false,
            Self::Inversion(cause) => matches!(**cause, recwalk_bromwich::Error::Invalid(_)),
            Self::Quadrature { is_refusal, .. } => *is_refusal,
        }
    }
}

/// Refuses `value`, under its `name`, unless it lies in `range`.
pub fn check_range<T>(name: &str, value: T, range: RangeInclusive<T>) -> Result<()>
where
    T: PartialOrd + Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::Invalid(format!("{name} must be from {least} to {most}, not {value}")))
}

impl From<recwalk_bromwich::Error> for Error {
    fn from(cause: recwalk_bromwich::Error) -> Self {
        Self::Inversion(Arc::new(cause))
    }
}

impl<V: Value + 'static> From<recwalk_quad::Error<V>> for Error {
    fn from(cause: recwalk_quad::Error<V>) -> Self {
        let is_refusal = matches!(cause, recwalk_quad::Error::Invalid(_));
        Self::Quadrature { cause: Arc::new(cause), is_refusal }
    }
}
