//! One test binary, because each takes seconds to link.

mod analysis;
mod constants;
mod continuous;
mod density;
mod generating;
mod input;
mod levy;
mod manual;
mod paths;
mod simulation;
mod solvable;
mod support;
