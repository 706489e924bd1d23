//! The nodes and weights of the rules, and the tables that keep them.

mod cache;
pub mod enclosed;
mod expansion;
pub mod exponential;
pub mod legendre;

/// Frees the nodes that are kept between calls. They take at most 192 MiB, and results do not depend on them.
pub fn forget_nodes() {
    enclosed::TABLE.clear();
    exponential::TABLE.clear();
    legendre::TABLE.clear();
}
