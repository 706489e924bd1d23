//! A value that travels with its error.

use crate::{Magnitude, Value};
use rug::Float;

/// A computed value and how far from the truth it may be.
///
/// The error is an estimate. As an [`Enclosure`] it is a proved bound.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate<V = Float, const IS_PROVED: bool = false> {
    /// The value.
    pub value: V,
    /// The absolute error; for a vector, that of every entry. Infinite if nothing is known.
    pub error: Float,
    /// How many samples of the underlying function it took; 0 where that has no meaning.
    pub evaluations: u64,
}

/// A value whose error is a proved bound.
pub type Enclosure<V = Float> = Estimate<V, true>;

impl<V> From<Enclosure<V>> for Estimate<V> {
    fn from(Enclosure { value, error, evaluations }: Enclosure<V>) -> Self {
        Self { value, error, evaluations }
    }
}

impl<V> Estimate<V> {
    /// The same, once every rounding and truncation is known to be inside its error.
    pub fn proved(self) -> Enclosure<V> {
        Enclosure { value: self.value, error: self.error, evaluations: self.evaluations }
    }

    /// `value ± error`.
    pub fn new(value: V, error: Float) -> Self {
        Self { value, error, evaluations: 0 }
    }

    /// The same estimate with its count of samples.
    pub fn with_evaluations(self, evaluations: u64) -> Self {
        Self { evaluations, ..self }
    }
}

impl<V: Value, const IS_PROVED: bool> Estimate<V, IS_PROVED> {
    /// Whether the error is at most 10^−`digits` times each entry of the value.
    pub fn has_digits(&self, digits: u32) -> bool {
        let error = Magnitude::of(&self.error);
        let scale = Magnitude::power_of_two(f64::from(digits) * std::f64::consts::LOG2_10);
        error.is_finite() && error <= Magnitude::of_least_entry(&self.value) / scale
    }
}

impl Estimate {
    /// A value with no error.
    pub fn exact(value: impl Into<f64>) -> Self {
        Self::new(Float::with_val(53, value.into()), Float::new(53))
    }

    /// A value whose only error is rounding, in at most its last eight bits.
    pub fn rounded(value: Float) -> Self {
        let error = Magnitude::of(&value) << 8 >> value.prec();
        Self::new(value, error.to_float())
    }
}
