#![doc = include_str!("../README.md")]

pub mod ages;
pub mod analysis;
pub mod constants;
pub mod density;
pub mod finite;
pub mod generating;
pub mod propagators;
pub mod records;
pub mod scaling;

pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result, levy};
pub use recwalk_precision::{Decimal, Estimate, Progress, rug};
pub use recwalk_walks::{self as walks, Jumps, Walk};

/// C(n, k)/2ⁿ, which is 0 for k < 0.
fn binomial_mass(n: u32, k: i64) -> rug::Rational {
    let count = u32::try_from(k).map(|k| rug::Integer::from(rug::Integer::binomial_u(n, k)));
    rug::Rational::from(count.unwrap_or_default()) >> n
}

/// uₖ = C(2k, k)/4ᵏ.
fn central(k: u32) -> rug::Rational {
    binomial_mass(2 * k, k.into())
}

/// uₖ uₙ₋ₖ/uₙ.
fn arcsine(k: u32, n: u32) -> rug::Rational {
    central(k) * central(n - k) / central(n)
}

fn invalid(refusal: recwalk_walks::Error) -> Error {
    Error::Invalid(refusal.to_string())
}

/// Correctly rounds the results of `compute`, which is given the working digits to aim for.
///
/// # Errors
/// Those of `compute`, or if a value lies on a rounding boundary.
pub fn rounded(
    digits: u32,
    compute: impl FnMut(u32) -> Result<Vec<Estimate>>,
) -> Result<Vec<Decimal>> {
    Decimal::settle(digits, compute)?.ok_or_else(|| {
        Error::Inaccurate("a value lies too near a rounding boundary; ask for other digits".into())
    })
}
