#![doc = include_str!("../README.md")]

pub mod continuous;
pub mod converge;
pub mod discrete;
mod error;
pub mod exact;
mod fixed_row;
pub mod free;
pub mod hilbert;
mod hopf_ivanov;
pub mod parallel;
mod renewal;
mod wanted;

pub use error::{Error, Result, check_range};
pub use hopf_ivanov::hopf_ivanov;
pub use recwalk_precision::{Estimate, Progress, rug};
pub use wanted::Wanted;
