//! A value that travels with its error.

use crate::{Value, magnitude};
use rug::Float;

/// A computed value and how far from the truth it may be.
///
/// The function that returns it says whether the error is a proved bound or an estimate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate<V = Float> {
    /// The value.
    pub value: V,
    /// The absolute error; for a vector, that of every entry. Infinite if nothing is known.
    pub error: Float,
    /// How many samples of the underlying function it took; 0 where that has no meaning.
    pub evaluations: u64,
}

impl<V> Estimate<V> {
    /// `value ± error`.
    pub fn new(value: V, error: Float) -> Self {
        Self { value, error, evaluations: 0 }
    }

    /// The same estimate with its count of samples.
    pub fn with_evaluations(self, evaluations: u64) -> Self {
        Self { evaluations, ..self }
    }
}

impl<V: Value> Estimate<V> {
    /// Whether the error is at most 10^−`digits` times each entry of the value.
    pub fn has_digits(&self, digits: u32) -> bool {
        let error = magnitude::of(&self.error);
        error < f64::INFINITY
            && error <= self.value.least_size() - f64::from(digits) * std::f64::consts::LOG2_10
    }
}

impl Estimate {
    /// A value whose only error is rounding, in at most its last eight bits.
    pub fn rounded(value: Float) -> Self {
        let error = magnitude::to_float(magnitude::of(&value) + 8.0 - f64::from(value.prec()));
        Self::new(value, error)
    }
}

impl std::fmt::Display for Estimate {
    /// Writes `value ± error`, leaving out the digits of the value that the error swamps.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let known =
            (magnitude::of(&self.value) - magnitude::of(&self.error)).min(self.value.prec().into());
        let digits = (known * std::f64::consts::LOG10_2).max(1.0) as u32;
        let show = |x: &Float, digits| {
            crate::Decimal::from_float(x, digits)
                .map_or_else(|| x.to_f64().to_string(), |d| d.to_string())
        };
        write!(f, "{} ± {}", show(&self.value, digits), show(&self.error, 2))
    }
}
