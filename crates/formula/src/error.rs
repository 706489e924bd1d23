//! Why a formula has no answer.

/// Why a formula has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is no formula. The message shows the place, and the mend if there is a likely one.
    #[error("{message}")]
    #[non_exhaustive]
    Syntax {
        /// What is wrong, with the text around the place on a further line and a caret under it.
        message: String,
        /// The number of characters before the place.
        offset: usize,
    },
    /// An argument makes no sense, or is past a limit.
    #[error("{0}")]
    Invalid(String),
    /// The job needs a variable, and the formula has only a constant that may have been meant as one.
    /// [`Names`](crate::Names) says which it is.
    #[error("the formula has no variable, since e, E, i and I are constants")]
    NoVariable,
    /// A part of the formula is infinite, or cannot be bounded.
    #[error("{0}")]
    Undefined(String),
    /// The integral is proved to have no value.
    #[error("the integral diverges at {place}")]
    #[non_exhaustive]
    Divergent {
        /// Such as `x = 1/3`.
        place: String,
    },
    /// The sum is proved to have no value.
    #[error("the sum diverges at {place}")]
    #[non_exhaustive]
    DivergentSum {
        /// Such as `k = inf`.
        place: String,
    },
    /// The formula has no expansion in powers.
    #[error("{0}")]
    NotASeries(String),
    /// No proof was found, and no estimate was allowed.
    #[error("no proof was found: {0}")]
    Unproved(String),
    /// The digits were not reached.
    #[error("{0}")]
    Unresolved(String),
}

pub type Result<T> = std::result::Result<T, Error>;

pub fn several_variables(first: &str, second: &str) -> String {
    format!(
        "a formula has one variable, but here are {first} and {second}; give one of them a value"
    )
}

/// Why one operation failed. Some of these tell the caller how to try again.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// The result is infinite. The text says at what, as in "has a pole at -3".
    Infinite(String),
    /// All known terms have cancelled.
    TooFewTerms,
    /// What is known of an integrand leaves a rest with no integral. More terms may mend that.
    Lingering,
    /// A number cannot be told from 0, or has no bound.
    TooFewBits,
    /// The bounds hold only nearer to the point, if at all.
    TooWide,
    /// The result is a series in this root of the variable.
    Ramified(u32),
    /// No rule applies. The text says why, as in "has an essential singularity".
    NoRule(&'static str),
    /// The work would pass its limit.
    TooLarge,
    /// An operator that binds a variable has no value.
    Inner(Error),
}

pub type Outcome<T> = std::result::Result<T, Fault>;

impl Fault {
    pub const NESTED: Self = Self::NoRule("has no known expansion or bound there");

    /// What follows the name of the part that failed.
    pub fn predicate(&self) -> &str {
        match self {
            Self::Infinite(how) => how,
            Self::NoRule(why) => why,
            Self::Inner(_) => "has no proved value",
            Self::TooFewTerms => {
                "needs the leading term of a part in which all terms seem to cancel"
            }
            Self::Lingering => "is not known to die out fast enough",
            Self::TooFewBits => "depends on a number that cannot be told from 0, or is too large",
            Self::TooWide => "does not settle to its leading term within reach",
            Self::Ramified(_) => "has too fine a fractional power",
            Self::TooLarge => "needs too many terms, or too large ones",
        }
    }
}

impl From<recwalk_series::Error> for Fault {
    fn from(error: recwalk_series::Error) -> Self {
        use recwalk_series::Error::{DivisionByZero, MayBeZero, Overflow, TooFewTerms, TooLarge};
        match error {
            DivisionByZero | TooFewTerms => Self::TooFewTerms,
            MayBeZero | Overflow => Self::TooFewBits,
            TooLarge => Self::TooLarge,
            _ => Self::NoRule("is no power series"),
        }
    }
}
