//! One test binary, because each takes seconds to link.

mod analysis;
mod constants;
mod continuous;
mod density;
mod discrete;
mod extremes;
mod generating;
mod guarantees;
mod input;
mod integer_jumps;
mod levy;
mod levy_laws;
mod limits;
mod long;
mod manual;
mod nulls;
#[cfg(unix)]
mod outputs;
mod own_walks;
mod packed;
mod paths;
mod plots;
mod rounding;
mod shards;
mod simulation;
mod solvable;
mod support;
mod time_axis;
mod transcript;
mod trends;
mod typed;
