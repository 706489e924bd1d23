//! Single draws from the standard laws.

use crate::streams::Generator;
use rand::RngExt;
use rand_distr::{Distribution, Exp1, Gamma};

#[inline]
pub fn normal(generator: &mut Generator) -> f64 {
    crate::normal::ZIGGURAT.sample(generator)
}

#[inline]
pub fn exponential(generator: &mut Generator) -> f64 {
    Exp1.sample(generator)
}

#[inline]
pub fn gamma(shape: f64, generator: &mut Generator) -> f64 {
    Gamma::new(shape, 1.0).map_or(f64::NAN, |law| law.sample(generator))
}

/// On (−1, 1).
#[inline]
pub fn uniform(generator: &mut Generator) -> f64 {
    2.0 * generator.random::<f64>() - 1.0
}
