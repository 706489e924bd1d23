#![doc = include_str!("../README.md")]

#[cfg(feature = "formulas")]
mod characteristic;
mod continuous;
mod discrete;
mod error;
mod extras;
mod gaussian;
mod integers;
mod jumps;
mod lattice;
pub mod memory;
mod mixture;
mod normal;
pub mod profile;
mod rearrange;
mod records;
pub mod samples;
mod shard;
mod shuffle;
mod simulation;
mod streams;
mod tally;
mod variates;
mod weighted;

#[cfg(feature = "formulas")]
pub use characteristic::CharacteristicFunction;
pub use discrete::Weights;
pub use error::{Error, Result};
pub use extras::{Extras, MAX_RANK};
pub use integers::IntegerJumps;
pub use jumps::{Jumps, Walk};
pub use rearrange::Rearrangement;
pub use records::{Ages, Record, records};
pub use shard::{Heading, Merged, Shard, ShardId};
pub use shuffle::Increments;
pub use simulation::{MAX_SAMPLES, MAX_STEPS, Sampler, Simulation};
pub use tally::{Measurement, Tally};
