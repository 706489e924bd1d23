//! Complex balls, as callers see them.

mod access;
mod functions;
mod marked;
mod operators;
mod pieces;

pub use marked::{ComplexBall, ComplexOperand, Reading};
pub use pieces::Pieces;
