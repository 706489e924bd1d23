//! How small Pr(ℓ_max ≤ ℓ) is, roughly. This decides the cost only: error bounds do not rely on it.

use super::model::Model;

/// The bits by which Pr(ℓ_max ≤ n/v) lies below 1 as n → ∞.
pub fn in_the_limit(model: Model, v: f64) -> f64 {
    /// The free law falls like exp(−0.854 v), which is 1.23 bits for each unit of v.
    const FREE: f64 = 1.2;
    /// The bits for each unit of v are a + b log₂(v + 1) for a bridge: within 5% of its limit law
    /// from v = 10 to 300.
    const BRIDGE: (f64, f64) = (0.5, 0.7);
    if model.is_bridge() { v * (BRIDGE.0 + BRIDGE.1 * (v + 1.0).log2()) } else { FREE * v }
}

/// The same for `steps` steps and no age above `cap`.
pub fn with_cap(model: Model, steps: usize, cap: usize) -> f64 {
    /// For a fixed cap the exponential bridge loses only a + b log₂ ℓ bits for each ℓ steps. At
    /// ℓ = 1 that is the 2 of 1/C(2n − 2, n − 1); at n = 400 it is 5% to 15% high for ℓ = 2 to 8.
    const PER_CAP: (f64, f64) = (2.05, 0.62);
    let v = steps as f64 / cap as f64;
    let limit = in_the_limit(model, v);
    match model {
        Model::ExponentialBridge => limit.min(v * (PER_CAP.0 + PER_CAP.1 * (cap as f64).log2())),
        _ => limit,
    }
}
