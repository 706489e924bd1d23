//! One test binary, because each takes seconds to link.

mod constants;
mod density;
mod generating;
mod paths;
mod solvable;
mod support;
