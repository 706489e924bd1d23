#![doc = include_str!("../README.md")]

pub mod ages;
pub mod constants;
pub mod density;
pub mod generating;
pub mod masses;
pub mod propagators;
pub mod records;
pub mod scaling;

pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result};
pub use recwalk_precision::{Decimal, Estimate, Progress, rug};
pub use recwalk_walks::Walk;

/// The one of `all` that is called `wanted`, in either case.
pub fn by_name<T: Copy>(all: &[T], name: fn(T) -> &'static str, wanted: &str) -> Result<T> {
    let found = all.iter().copied().find(|&item| name(item).eq_ignore_ascii_case(wanted));
    found.ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name).collect();
        Error::Invalid(format!("the names are {}", names.join(", ")))
    })
}
