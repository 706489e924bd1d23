//! Gauss-Legendre quadrature: one rule of the right degree, or many by bisection.

mod bisect;
mod panel;
mod whole;

pub use bisect::bisect;
pub use whole::whole;
