#![doc = include_str!("../README.md")]

pub mod ages;
pub mod analysis;
pub mod constants;
pub mod density;
pub mod finite;
pub mod generating;
mod masses;
pub mod propagators;
pub mod records;
pub mod scaling;

pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result, levy};
pub use recwalk_precision::{Decimal, Estimate, Progress, rug};
pub use recwalk_walks::{self as walks, Jumps, Walk};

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
