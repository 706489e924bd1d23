//! Requests that cannot be served.

/// Why a request is refused. The text gives the cause and what is accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

/// A result, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// Fails with `reason` unless `condition` holds.
pub(crate) fn require(condition: bool, reason: impl FnOnce() -> String) -> Result<()> {
    if condition { Ok(()) } else { Err(Error(reason())) }
}
