//! How far a result can be relied on.

use std::fmt;

/// What stands behind the digits of a result. The strongest is the least in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Guarantee {
    /// It is a fraction, and nothing was rounded.
    Exact,
    /// Every rounding and truncation is inside a bound that settles its digits.
    Proved,
    /// Its error was estimated, as from the gap between two runs.
    Estimated,
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exact => "exact",
            Self::Proved => "proved",
            Self::Estimated => "estimated",
        })
    }
}
