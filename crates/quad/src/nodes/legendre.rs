//! Gauss-Legendre nodes and weights on (−1, 1), for an even number n of nodes.

use super::cache::Cache;
use crate::rug::{Float, Integer};
use rayon::prelude::*;
use recwalk_precision::{Value, hypergeometric};
use std::f64::consts::{LOG2_E, PI};
use std::sync::{Arc, LazyLock};

pub static TABLE: LazyLock<Cache<(u32, u32), Node>> = LazyLock::new(Cache::default);

/// The bits that a root found in double precision is sure to have.
const START_BITS: u32 = 48;

pub struct Node {
    pub x: Float,
    pub weight: Float,
    /// The node's Lagrange polynomial at −1 and at 1.
    pub at_ends: [Float; 2],
}

pub fn nodes(n: u32, bits: u32) -> Arc<Vec<Node>> {
    TABLE.get((n, bits), 4 * bits, || {
        let at_zero = Float::with_val(bits + 16, Integer::from(Integer::binomial_u(n, n / 2))) >> n;
        let at_zero = if n.is_multiple_of(4) { at_zero } else { -at_zero };
        (0..n / 2).into_par_iter().flat_map_iter(|k| mirror_pair(n, k, &at_zero, bits)).collect()
    })
}

fn mirror_pair(n: u32, k: u32, at_zero: &Float, bits: u32) -> [Node; 2] {
    recwalk_precision::stop::checkpoint();
    let wide = bits + 4 * n.ilog2();
    let (x, slope) = root(n, k, wide);
    let slope = slope * at_zero;
    let near = (Float::with_val(wide, 1 - &x) * &slope).recip().with_bits(bits);
    let far = -(Float::with_val(wide, 1 + &x) * &slope).recip().with_bits(bits);
    let weight = Float::with_val(bits, &near * &far) * -2i32;
    [
        Node { x: -x.clone(), weight: weight.clone(), at_ends: [near.clone(), far.clone()] },
        Node { x, weight, at_ends: [far, near] },
    ]
}

/// The k-th root of Pₙ from the top, to `bits` bits.
fn root_alone(n: u32, k: u32, bits: u32) -> Float {
    if bits <= START_BITS { Float::with_val(53, rough_root(n, k)) } else { root(n, k, bits).0 }
}

/// The k-th root of Pₙ from the top, and Pₙ′/Pₙ(0) there, by Halley's method.
fn root(n: u32, k: u32, bits: u32) -> (Float, Float) {
    // A step triples the correct bits, less those of its constant, which is about n⁴ near an end.
    let before = (bits + 4 * n.ilog2()) / 3 + 6;
    let x = root_alone(n, k, before);
    let bits = bits + 4 * n.ilog2();
    let x = x.with_bits(bits);
    let (p, p1) = polynomial(n, &x, bits);
    // Legendre's equation gives the higher derivatives.
    let order = u64::from(n) * u64::from(n + 1);
    let gap = 1u32 - x.clone().square();
    let p2 = (x.clone() * &p1 * 2u32 - p.clone() * order) / &gap;
    let p3 = (x.clone() * &p2 * 4u32 - p1.clone() * (order - 2)) / &gap;
    let step = -p.clone() / (p1.clone() - p * &p2 / &p1 / 2u32);
    (x + &step, p1 + (p2 + p3 * &step / 2u32) * &step)
}

/// Pₙ(x)/Pₙ(0) = ₂F₁(−n/2, (n+1)/2; 1/2; x²) and its derivative.
fn polynomial(n: u32, x: &Float, bits: u32) -> (Float, Float) {
    let wide = bits + cancelled_bits(n, x);
    let m = u64::from(n / 2);
    let square = Float::with_val(wide, x.square_ref());
    let value = hypergeometric(&square, m + 1, wide, |k| ratio_of_value(m, k));
    let slope = hypergeometric(&square, m, wide, |k| ratio_of_slope(m, k));
    (value.with_bits(bits), slope.with_bits(bits) * x * -(i64::from(n) * i64::from(n + 1)))
}

/// The terms of those series reach (x + √(1 + x²))ⁿ before they cancel.
fn cancelled_bits(n: u32, x: &Float) -> u32 {
    (f64::from(n) * x.to_f64().asinh() * LOG2_E) as u32 + 8
}

/// Term k of P₂ₘ(x)/P₂ₘ(0) over the one before, and over x².
fn ratio_of_value(m: u64, k: u64) -> (i64, u64) {
    (-(((m + 1 - k) * (2 * (m + k) - 1)) as i64), k * (2 * k - 1))
}

/// The same for its derivative, which starts with −2m(2m + 1)x.
fn ratio_of_slope(m: u64, k: u64) -> (i64, u64) {
    (-(((m - k) * (2 * (m + k) + 1)) as i64), k * (2 * k + 1))
}

/// The k-th root in doubles: Tricomi's approximation, then Newton's method.
pub fn rough_root(n: u32, k: u32) -> f64 {
    /// Each step doubles the digits, and the start has at least two.
    const MOST_STEPS: u32 = 8;
    let order = f64::from(n);
    let mut x =
        (PI * (f64::from(k) + 0.75) / (order + 0.5)).cos() * (1.0 - 0.125 / (order * order));
    for _ in 0..MOST_STEPS {
        let (p, below) = (1..n).map(f64::from).fold((x, 1.0), |(p, below), j| {
            (((2.0 * j + 1.0) * x * p - j * below) * (j + 1.0).recip(), p)
        });
        let step = p * (1.0 - x * x) / (order * (below - x * p));
        x -= step;
        if step.abs() < 1e-15 {
            break;
        }
    }
    x
}
