//! The two ways to fail.

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question has no answer, or is past a stated limit. No work was done.
    #[error("{0}")]
    Invalid(String),
    /// The computation could not vouch for the digits asked for.
    #[error("{0}")]
    Inaccurate(String),
}

/// A result, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// Refuses `value`, under its `name`, unless it lies in `range`.
#[doc(hidden)]
pub fn check_range<T>(name: &str, value: T, range: std::ops::RangeInclusive<T>) -> Result<()>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "{name} must be from {} to {}, not {value}",
        range.start(),
        range.end()
    )))
}

impl From<recwalk_series::Error> for Error {
    fn from(error: recwalk_series::Error) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl<V: recwalk_precision::Value> From<recwalk_quad::Error<V>> for Error {
    fn from(error: recwalk_quad::Error<V>) -> Self {
        match error {
            recwalk_quad::Error::Invalid { .. } => Self::Invalid(error.to_string()),
            _ => Self::Inaccurate(error.to_string()),
        }
    }
}
