//! A fraction with a proved bound on its error.

use crate::Estimate;
use crate::rug::{Float, Rational};
use recwalk_precision::Magnitude;

#[derive(Clone)]
pub struct Bounded {
    pub value: Rational,
    error: Magnitude,
}

/// The bound of [`size`] is at most this many bits too high.
const SIZE_EXCESS: u32 = 2;

/// An upper bound on |x|.
fn size(x: &Rational) -> Magnitude {
    if x.is_zero() {
        return Magnitude::ZERO;
    }
    Magnitude::ONE << (x.numer().significant_bits() + 1) >> x.denom().significant_bits()
}

impl Bounded {
    pub fn exactly(value: u32) -> Self {
        Self { value: value.into(), error: Magnitude::ZERO }
    }

    /// (`value` ± `error`) · `factor`.
    pub fn scaled(value: Rational, error: Magnitude, factor: Rational) -> Self {
        Self { error: error * size(&factor), value: value * factor }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self { value: (&self.value - &other.value).into(), error: self.error + other.error }
    }

    pub fn has_bits(&self, bits: u32) -> bool {
        self.error <= size(&self.value) >> (SIZE_EXCESS + bits)
    }

    /// As a float, with a word to spare beyond `goal` bits.
    pub fn estimate(self, goal: u32) -> Estimate {
        /// In bits. Each operation on a bound loses under 10⁻¹⁰, so this covers 10⁸ in a row.
        const SLACK: f64 = 0.01;
        let mut estimate = Estimate::rounded(Float::with_val(goal + 64, self.value));
        estimate.error += (self.error * Magnitude::power_of_two(SLACK)).to_float();
        estimate
    }
}
