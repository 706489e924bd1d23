//! The principal value (1/2π) ∫ F(x − u) du/sinh u, which splits a walk at the level of its start.

use crate::rug::Float;
use recwalk_precision::pi;
use recwalk_series::Series;

/// The midpoint rule, whose nodes lie evenly about the pole.
pub struct Hilbert {
    /// The nodes on each side of the pole.
    pub reach: usize,
    kernel: Series<Float>,
}

impl Hilbert {
    /// With nodes at odd multiples of `step`/2, up to `span`.
    pub fn new(step: &Float, span: f64) -> Self {
        let reach = (span / step.to_f64()) as usize + 1;
        let scale = step.clone() / pi(step.prec()) / 2u32;
        let weight = |j: usize| &scale / (step.clone() * (j as f64 - reach as f64 + 0.5)).sinh();
        Self { reach, kernel: Series::new((0..2 * reach).map(weight), i64::MAX) }
    }

    /// From F on the grid, the transform midway between `samples[reach − 1 + i]` and the next, for
    /// every i that has all its nodes.
    pub fn apply(&self, samples: Vec<Float>) -> Vec<Float> {
        let length = samples.len() as i64;
        let product = Series::new(samples, length) * &self.kernel;
        (2 * self.reach as i64 - 1..length).filter_map(|k| product.coefficient(k)).collect()
    }
}
