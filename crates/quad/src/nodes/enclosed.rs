//! Gauss-Legendre nodes and weights in balls, for an even number n of nodes.

use super::cache::Cache;
use super::expansion::Expansion;
use crate::Ball;
use rayon::prelude::*;
use std::sync::{Arc, LazyLock};

pub static TABLE: LazyLock<Cache<(u32, u32), Node>> = LazyLock::new(Cache::default);

/// The nodes ±x, and the weight of each.
pub struct Node {
    pub x: Ball,
    pub weight: Ball,
}

/// The positive nodes. They are indeterminate unless they are shown to be n/2 different roots of Pₙ.
pub fn nodes(n: u32, bits: u32) -> Arc<Vec<Node>> {
    TABLE.get((n, bits), 2 * bits, || {
        let mut nodes: Vec<_> = (0..n / 2).into_par_iter().map(|k| node(n, k, bits)).collect();
        let are_apart = nodes.windows(2).all(|pair| (&pair[0].x - &pair[1].x).is_positive());
        if !(are_apart && nodes.iter().all(|node| node.x.is_positive())) {
            nodes[0].weight = Ball::indeterminate(bits);
        }
        nodes
    })
}

/// One step of Newton's method in balls, from a root with half the bits.
///
/// On (−1, 1) the derivatives of Pₙ are largest at 1, where |Pₙ″| ≤ n⁴/4 and |Pₙ‴| ≤ n⁶/8.
pub(super) fn node(n: u32, k: u32, bits: u32) -> Node {
    recwalk_precision::stop::checkpoint();
    let wide = bits + 8 * n.ilog2() + 8;
    let expansion = Expansion::new(n, k, wide);
    let (x, [p, p1]) = expansion.near_root();
    let order = i64::from(n) * i64::from(n + 1);

    // If the step stays within `reach`, the slope keeps its sign there and a root lies within it.
    let square = Ball::new(n, 53).square();
    let (fourth, sixth) = (square.square(), square.square() * square);
    let reach = Ball::new((p.with_bits(53) / p1.with_bits(53)).abs().upper(), 53) << 1;
    let step = -&p / p1.widened(&((fourth * &reach) >> 2));
    let is_inside = step.abs().upper() <= reach.lower() && (&x + &reach).upper() < 1;
    let p2 = (&x * &p1 * 2 - p * order) / (1 - x.square());
    let slope = (p1 + p2 * &step).widened(&((sixth * reach.square()) >> 4));
    let root = if is_inside { x + step } else { Ball::indeterminate(bits) };
    let weight = 2 / ((1 - root.square()) * slope.square());
    Node { x: root.with_bits(bits), weight: weight.with_bits(bits) }
}
