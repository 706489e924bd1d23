//! What the rules on both contours share.

use super::{cover::Cover, transform::Scaled};
use crate::ComplexBall;

/// About the work of a rule.
pub fn cost(nodes: u32, bits: u32) -> f64 {
    f64::from(nodes) * f64::from(bits.max(500)).powf(1.5)
}

/// The terms of a node and of its mirror image, whose weight is the conjugate.
pub fn paired(
    transform: Scaled,
    z: &ComplexBall,
    weight: ComplexBall,
    cover: &Cover,
) -> ComplexBall {
    let here = transform(z) * &weight;
    if cover.is_symmetric {
        (here.real() * 2).into()
    } else {
        here + transform(&z.conj()) * weight.conj()
    }
}
