//! Gauss-Legendre nodes and weights on (−1, 1), for an even number n of nodes.

use super::cache::Cache;
use super::enclosed;
use crate::rug::Float;
use rayon::prelude::*;
use std::sync::{Arc, LazyLock};

pub static TABLE: LazyLock<Cache<(u32, u32), Node>> = LazyLock::new(Cache::default);

pub struct Node {
    pub x: Float,
    pub weight: Float,
    /// The node's Lagrange polynomial at −1 and at 1.
    pub at_ends: [Float; 2],
}

pub fn nodes(n: u32, bits: u32) -> Arc<Vec<Node>> {
    let make = || (0..n / 2).into_par_iter().flat_map_iter(|k| mirror_pair(n, k, bits)).collect();
    TABLE.get((n, bits), 4 * bits, make)
}

/// The k-th node from the top, and its mirror image.
fn mirror_pair(n: u32, k: u32, bits: u32) -> [Node; 2] {
    // 1 − x may be as small as 1/n².
    let enclosed::Node { x, weight } = enclosed::node(n, k, bits.max(64) + 4 * n.ilog2());
    // The weight is 2/((1 − x²) Pₙ′²), and the signs of Pₙ′ alternate.
    let over_slope =
        (&weight * (1 - x.square()) / 2).sqrt() * if k.is_multiple_of(2) { 1 } else { -1 };
    let at_ends = [&over_slope / (1 - &x), -over_slope / (1 + &x)];
    let [near, far] = at_ends.map(|value| value.with_bits(bits).midpoint());
    let (x, weight) = (x.midpoint(), weight.with_bits(bits).midpoint());
    [
        Node { x: -x.clone(), weight: weight.clone(), at_ends: [near.clone(), far.clone()] },
        Node { x, weight, at_ends: [far, near] },
    ]
}
