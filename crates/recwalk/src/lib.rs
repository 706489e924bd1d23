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
mod rounding;
pub mod scaling;

pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result, levy};
pub use recwalk_precision::{Decimal, Estimate, Progress, rug};
pub use recwalk_walks::{self as walks, Jumps, Walk};
pub use rounding::rounded;

fn invalid(refusal: recwalk_walks::Error) -> Error {
    Error::Invalid(refusal.to_string())
}

/// The one of `all` that is called `wanted`, in either case.
fn by_name<T: Copy>(all: &[T], name: fn(T) -> &'static str, wanted: &str) -> Result<T> {
    let found = all.iter().copied().find(|&item| name(item).eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name).collect();
        Error::Invalid(format!("the names are {}", names.join(", ")))
    })
}
