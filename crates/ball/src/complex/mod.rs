//! Complex balls, as callers see them.

mod access;
mod functions;
mod marked;
mod operators;

pub use marked::{ComplexBall, ComplexOperand, Reading};
