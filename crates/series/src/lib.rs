#![doc = include_str!("../README.md")]

#[cfg(feature = "balls")]
mod balls;
mod block;
mod coefficient;
mod compose;
mod convolve;
mod display;
mod elementary;
mod error;
mod field;
mod fixed_point;
mod guess;
#[cfg(test)]
mod identities;
mod implicit;
mod inverse_trigonometric;
mod list;
mod operators;
mod pade;
mod power;
mod rational;
mod recurrence;
mod series;
mod solve;
mod transforms;
mod trigonometric;
mod tuning;

#[cfg(feature = "balls")]
pub use balls::BallCoefficient;
pub use coefficient::Coefficient;
pub use convolve::convolve;
pub use error::{Error, MAX_TERMS, Result};
pub use field::{Field, Function as FieldFunction};
pub use guess::{GuessedRecurrence, SPARE_EQUATIONS};
pub use num_complex;
pub use pade::Pade;
#[cfg(feature = "balls")]
pub use recwalk_ball::{Ball, ComplexBall};
pub use recwalk_precision::rug;
pub use series::Series;
