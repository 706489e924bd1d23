#![doc = include_str!("../README.md")]

pub mod front;
pub mod request;

pub use recwalk_analysis as analysis;
pub use recwalk_finite as finite;
pub use recwalk_formula as formula;
pub use recwalk_ladder::exact::Model;
pub use recwalk_ladder::{Error, Result};
pub use recwalk_limits::levy;
pub use recwalk_paper::{ages, constants, density, generating, propagators, records, scaling};
pub use recwalk_precision::{Decimal, Estimate, Guarantee, Progress, rounded, rug};
pub use recwalk_verify as verify;
pub use recwalk_walks::{self as walks, Extras, Jumps, Walk};
