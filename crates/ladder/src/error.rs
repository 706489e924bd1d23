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

/// Refuses `value` unless it lies in `range`.
pub(crate) fn check_range<T>(name: &str, value: T, range: std::ops::RangeInclusive<T>) -> Result<()>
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
