//! The nodes and weights of the rules, and the tables that keep them.

mod cache;
pub mod enclosed;
mod expansion;
pub mod exponential;
pub mod legendre;

/// The nodes that one integrator has computed so far.
#[derive(Default)]
pub struct Tables {
    pub enclosed: enclosed::Table,
    pub exponential: exponential::Table,
    pub legendre: legendre::Table,
}
