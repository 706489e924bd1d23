//! One test binary, because each takes seconds to link.

mod constants;
mod support;
