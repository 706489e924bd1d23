//! The number of records for large n. Each function computes at the precision of its float argument.

use crate::Model::{self, *};
use crate::rug::Float;
use recwalk_precision::{pi, sqrt_pi};

/// A in ⟨R⟩ ~ A√n, to `bits` bits: (1.10), (1.15), (1.19) and (1.22).
pub fn amplitude(model: Model, bits: u32) -> Float {
    let root_pi = sqrt_pi(bits.clamp(2, 1 << 30));
    let continuous = if model.is_bridge() { root_pi / 2u32 } else { 2u32 / root_pi };
    if model.is_lattice() { (continuous.square() / 2u32).sqrt() } else { continuous }
}

/// The limit of Var(R)/n, to `bits` bits: the variance of [`density`].
pub fn variance(model: Model, bits: u32) -> Float {
    let mean_square = match model {
        LatticeBridge => 0.5f64,
        ExponentialBridge | FreeLattice => 1.0,
        _ => 2.0,
    };
    mean_square - amplitude(model, bits).square()
}

/// φ(X) in P(m, n) ~ φ(m/√n)/√n: (1.11), (1.16), (1.20) and (1.23). It is 0 for X < 0.
pub fn density(model: Model, x: &Float) -> Float {
    let square = x.clone().square();
    let value = match model {
        LatticeBridge => (square * -2i32).exp() * x * 4u32,
        ExponentialBridge => (-square).exp() * x * 2u32,
        FreeLattice => (square / -2i32).exp() * (2u32 / pi(x.prec())).sqrt(),
        _ => (square / -4i32).exp() / sqrt_pi(x.prec()),
    };
    if *x < 0 { Float::new(x.prec()) } else { value }
}

/// φ((m − 1/2)/√n)/√n, the approximation (5.2) and (5.5) to P(m, n) of a bridge.
pub fn shifted_law(model: Model, m: u32, n: &Float) -> Float {
    let root = n.clone().sqrt();
    density(model, &((f64::from(m) - 0.5) / root.clone())) / root
}

/// ⟨R⟩ up to O(1/√n): A√n + 1/2, which is (5.1) and (5.4). The continuous free walk lacks the 1/2.
pub fn mean_records(model: Model, n: &Float) -> Float {
    amplitude(model, n.prec()) * n.clone().sqrt() + if model == FreeContinuous { 0.0 } else { 0.5 }
}
