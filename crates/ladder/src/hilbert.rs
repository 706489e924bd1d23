//! The principal value (1/2π) ∫ F(x − u) du/sinh u, which splits a walk at the level of its start.

use crate::rug::Float;
use recwalk_precision::pi;
use recwalk_series::Series;

/// The most bits in a factor of one product, 8 MB. Its transforms take some 40 times that.
const TILE_BITS: usize = 1 << 26;

/// The midpoint rule, whose nodes lie evenly about the pole.
pub struct Hilbert {
    /// The nodes on each side of the pole.
    pub reach: usize,
    kernel: Vec<Float>,
}

impl Hilbert {
    /// With nodes at odd multiples of `step`/2, up to `span`.
    pub fn new(step: &Float, span: f64) -> Self {
        let reach = (span / step.to_f64()) as usize + 1;
        let scale = step.clone() / pi(step.prec()) / 2u32;
        let weight = |j: usize| &scale / (step.clone() * (j as f64 - reach as f64 + 0.5)).sinh();
        Self { reach, kernel: (0..2 * reach).map(weight).collect() }
    }

    /// The weights of the first `reach` samples. Those of the rest mirror them, with the other sign.
    pub fn weights_in_doubles(&self) -> Vec<f64> {
        self.kernel.iter().rev().take(self.reach).map(Float::to_f64).collect()
    }

    /// From F on the grid, the transform midway between `samples[reach − 1 + i]` and the next, for
    /// every i that is a multiple of `stride` and has all its nodes.
    pub fn apply(&self, samples: &[Float], stride: usize) -> Vec<Float> {
        let bits = self.kernel[0].prec();
        let count = (samples.len() + 1).saturating_sub(self.kernel.len()).div_ceil(stride);
        let mut sums = vec![Float::new(bits); count];
        let tile = TILE_BITS / bits as usize;
        // Sum i is Σⱼ kernel[last − j] samples[i·stride + j]. Each residue of j is a convolution.
        for residue in 0..stride {
            let weights: Vec<_> = self.kernel.iter().rev().skip(residue).step_by(stride).collect();
            let values: Vec<_> = samples.iter().skip(residue).step_by(stride).collect();
            for (j, weights) in (0..).step_by(tile).zip(weights.chunks(tile)) {
                for (i, sums) in (0..).step_by(tile).zip(sums.chunks_mut(tile)) {
                    add_correlation(sums, weights, &values[i + j..]);
                }
            }
        }
        sums
    }
}

/// Adds Σⱼ `weights[j]` `values[i + j]` to each `sums[i]`.
fn add_correlation(sums: &mut [Float], weights: &[&Float], values: &[&Float]) {
    let first = weights.len() as i64 - 1;
    let values = Series::<Float>::new(values.iter().copied().cloned(), first + sums.len() as i64);
    let product = values * Series::<Float>::new(weights.iter().rev().copied().cloned(), i64::MAX);
    for (sum, term) in sums.iter_mut().zip((first..).map_while(|k| product.coefficient(k))) {
        *sum += term;
    }
}
