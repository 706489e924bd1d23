//! What has no answer.

/// The most terms that an inverse, power, exponential, logarithm, composition or reversion computes.
pub const MAX_TERMS: usize = 1 << 24;

/// Why an operation on series has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The divisor is zero as far as it is known.
    #[error("division by zero, or by a series with no known non-zero term")]
    DivisionByZero,
    /// The leading coefficient of the result is not a number of the coefficient type.
    #[error(
        "the {0} of the leading coefficient lies outside the coefficient type; take that coefficient out first, or use a wider type"
    )]
    OutsideField(&'static str),
    /// The result is no series in whole powers.
    #[error("the result is not a power series: {0}")]
    NotASeries(&'static str),
    /// The known terms do not determine even the leading term of the result.
    #[error("too few terms are known to determine the result")]
    TooFewTerms,
    /// The result would have more than [`MAX_TERMS`] terms, an exponent beyond 32 bits, or as a
    /// power over 2³² bits of fractions.
    #[error(
        "the result is too large: at most {MAX_TERMS} terms, exponents of 32 bits, and 512 MB of fractions"
    )]
    TooLarge,
    /// The leading coefficient is a ball that holds zero.
    #[error(
        "the leading coefficient may be zero; use more bits, or set it to exactly zero if it is"
    )]
    MayBeZero,
    /// A coefficient is infinite, NaN or indeterminate.
    #[error(
        "a coefficient overflows or is not finite; rescale z, or use a type with a wider range"
    )]
    Overflow,
    /// An equation does not give each term from those before it.
    #[error(
        "the equation does not determine the coefficient of z^{0} from the earlier ones; \
         write it so that f is multiplied by z or integrated, and give its other series enough terms"
    )]
    Undetermined(i64),
    /// No quotient of polynomials of these degrees agrees with the series.
    #[error("the Padé approximant of these degrees does not exist; change one of them")]
    NoApproximant,
    /// The known terms obey no recurrence that is small enough to be tested by them.
    #[error(
        "no recurrence with (order + 1)(degree + 2) at most {size} fits the known terms; more terms would test larger ones"
    )]
    #[non_exhaustive]
    NoRecurrence {
        /// The sizes that were ruled out.
        size: usize,
    },
    /// A recurrence cannot give this term, as its leading coefficient vanishes there.
    #[error(
        "the leading coefficient of the recurrence vanishes at a({0}); guess it from a series that holds that term"
    )]
    SingularRecurrence(i64),
}

/// A result, or the reason why there is none.
pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn checked_length(terms: i64) -> Result<usize> {
    Some(terms.max(0) as u64)
        .filter(|&n| n <= MAX_TERMS as u64)
        .map(|n| n as usize)
        .ok_or(Error::TooLarge)
}

/// Refuses `terms` terms with a power `exponent` of a number of this `height` in each.
pub(crate) fn check_growth(height: f64, exponent: f64, terms: usize) -> Result<()> {
    /// 512 MB in all, and a sixteenth of that for one number, whose products GMP must hold.
    const MAX_BITS: f64 = (1u64 << 32) as f64;
    let bits = height * exponent.abs() * terms.max(16) as f64;
    if bits <= MAX_BITS { Ok(()) } else { Err(Error::TooLarge) }
}
