//! The ways in which a request can fail. Each keeps the type that its crate gave it.

use crate::finite::PastLimit;
use crate::{formula, walks};
use recwalk_report::{Dialect, Message, Name, files, message, option, setting};

/// Why a request has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option or an input makes no sense, or is past a limit.
    #[error("{0}")]
    Refused(Message),
    /// No route reaches a walk.
    #[error(transparent)]
    PastLimit(#[from] PastLimit),
    /// A walk cannot be drawn.
    #[error(transparent)]
    Walk(#[from] walks::Error),
    /// A method has refused its arguments, or has not reached the digits.
    #[error(transparent)]
    Method(#[from] crate::Error),
    /// A formula is no formula, or has no answer.
    #[error("{}", of_formula(source, point.as_deref(), Dialect::Rust))]
    #[non_exhaustive]
    Formula {
        /// Why.
        source: formula::Error,
        /// Which point, of several.
        point: Option<String>,
    },
    /// A file cannot be read or written.
    #[error(transparent)]
    File(#[from] files::Error),
}

/// An answer, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// The cause, with the option that mends it if there is one.
fn of_formula(source: &formula::Error, point: Option<&str>, dialect: Dialect) -> String {
    let mend = match source {
        formula::Error::Unproved(_) => {
            message!("; {} tries an estimate", setting(Name::Estimate, true))
        }
        formula::Error::NoVariable => {
            message!(
                "; name the variable with {}, even if it does not occur",
                option(Name::Variable)
            )
        }
        _ => Message::default(),
    };
    let place = point.map_or(String::new(), |point| format!("at {point}: "));
    format!("{place}{source}{}", mend.in_dialect(dialect))
}

impl From<formula::Error> for Error {
    fn from(source: formula::Error) -> Self {
        Self::Formula { source, point: None }
    }
}

impl Error {
    /// Whether the request itself is at fault, and not the computation or the machine.
    pub fn is_refusal(&self) -> bool {
        match self {
            Self::Formula { source, .. } => {
                use formula::Error::{Invalid, NoVariable, Syntax};
                matches!(source, Syntax { .. } | Invalid(_) | NoVariable)
            }
            Self::Method(error) => error.is_refusal(),
            Self::File(files::Error::Write { .. }) => false,
            _ => true,
        }
    }

    /// The message, with any options in it spelled for a front end.
    pub fn in_dialect(&self, dialect: Dialect) -> String {
        match self {
            Self::Refused(message) => message.in_dialect(dialect),
            Self::Formula { source, point } => of_formula(source, point.as_deref(), dialect),
            Self::Method(error) => error.message().in_dialect(dialect),
            other => other.to_string(),
        }
    }

    pub(crate) fn refused(reason: impl Into<Message>) -> Self {
        Self::Refused(reason.into())
    }
}

/// Refuses with the `reason` unless the `condition` holds.
pub(crate) fn require<M: Into<Message>>(condition: bool, reason: impl FnOnce() -> M) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::refused(reason())) }
}
