//! Normal variables by Marsaglia and Tsang's ziggurat, written so that the generator stays in registers.

use crate::streams::Generator;
use libm::{erfc, exp, log};
use rand::{Rng, RngExt};
use rand_distr::Open01;
use std::f64::consts::{FRAC_PI_2, SQRT_2};
use std::sync::LazyLock;

const LAYERS: usize = 1024;

/// Layers of equal area under exp(−x²/2). Layer k reaches to `edges[k]`, and is wholly under the
/// curve up to `edges[k + 1]`. The lowest stands in for the tail as well.
pub struct Ziggurat {
    edges: [f64; LAYERS + 1],
    /// The curve at each edge, and each edge over 2⁵³.
    heights: [f64; LAYERS + 1],
    scales: [f64; LAYERS + 1],
}

pub static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    // The edges for a tail from r, and whether the layers reach the top too soon.
    let stack = |r: f64| {
        let area = r * bell(r) + FRAC_PI_2.sqrt() * erfc(r / SQRT_2);
        let mut edges = [0.0; LAYERS + 1];
        (edges[0], edges[1]) = (area / bell(r), r);
        for k in 1..LAYERS {
            let height = bell(edges[k]) + area / edges[k];
            if height >= 1.0 {
                return (edges, true);
            }
            edges[k + 1] = (-2.0 * log(height)).sqrt();
        }
        edges[LAYERS] = 0.0;
        (edges, false)
    };
    let (mut low, mut high) = (3.0f64, 5.0);
    for _ in 0..54 {
        let middle = low.midpoint(high);
        *(if stack(middle).1 { &mut low } else { &mut high }) = middle;
    }
    let edges = stack(high).0;
    Ziggurat {
        edges,
        heights: edges.map(bell),
        scales: edges.map(|edge| edge / (1u64 << 53) as f64),
    }
});

fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

impl Ziggurat {
    #[inline(always)]
    pub fn sample(&self, generator: &mut Generator) -> f64 {
        let bits = generator.next_u64();
        let layer = bits as usize % LAYERS;
        let x = (bits as i64 >> 10) as f64 * self.scales[layer];
        if x.abs() < self.edges[layer + 1] {
            return x;
        }
        let value;
        (value, *generator) = self.fringe(layer, x, generator.clone());
        value
    }

    #[cold]
    #[inline(never)]
    fn fringe(&self, layer: usize, x: f64, mut generator: Generator) -> (f64, Generator) {
        if layer == 0 {
            loop {
                let [excess, level] =
                    [self.edges[1], 1.0].map(|rate| -log(generator.sample(Open01)) / rate);
                if excess * excess < 2.0 * level {
                    return ((self.edges[1] + excess).copysign(x), generator);
                }
            }
        }
        let (bottom, top) = (self.heights[layer], self.heights[layer + 1]);
        let under = bottom + (top - bottom) * generator.random::<f64>() < bell(x);
        (if under { x } else { self.sample(&mut generator) }, generator)
    }
}

#[test]
fn the_law_is_normal_in_the_bulk_and_in_the_tail() {
    let (mut generator, samples) = (rand::SeedableRng::seed_from_u64(1), 20_000_000);
    let levels = [-4.3, -3.0, -1.0, 0.0, 0.1, 2.0, 4.0, 4.5];
    let mut above = [0.0; 8];
    for _ in 0..samples {
        let x = ZIGGURAT.sample(&mut generator);
        above
            .iter_mut()
            .zip(levels)
            .for_each(|(count, level)| *count += f64::from(u8::from(x > level)));
    }
    for (count, level) in above.into_iter().zip(levels) {
        let (p, size) = (erfc(level / SQRT_2) / 2.0, f64::from(samples));
        assert!((count - p * size).abs() < 4.0 * (size * p * (1.0 - p)).sqrt(), "{level}");
    }
}
