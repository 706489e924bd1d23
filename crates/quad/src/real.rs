//! Bounds that need not fit in a float.

use crate::rug::{Float, Rational};
use recwalk_precision::{Magnitude, pi};
use std::sync::Arc;

/// A real number or ±∞, available to any precision.
///
/// It converts from `f64`, integers, `Float` and `Rational`, each taken as exact.
#[derive(Clone)]
pub struct Real(Arc<dyn Fn(u32) -> Float + Send + Sync>);

impl Real {
    /// The number that `at` computes to the count of bits it is given.
    pub fn computed(at: impl Fn(u32) -> Float + Send + Sync + 'static) -> Self {
        Self(Arc::new(at))
    }

    /// A rational multiple of π: `pi_times((1, 2))` is π/2.
    pub fn pi_times(factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        Self::computed(move |bits| pi(bits) * &factor)
    }

    /// The number, exactly or to at least `bits` bits.
    pub(crate) fn at(&self, bits: u32) -> Float {
        self.0(bits)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.at(53).is_finite()
    }

    pub(crate) fn size(&self) -> Magnitude {
        Magnitude::of(&self.at(53))
    }

    /// `self − other` to `bits` bits; zero if the two agree to a thousand bits and four times that many.
    pub(crate) fn minus(&self, other: &Self, bits: u32) -> Float {
        /// A difference that cancels by at most 24 of the 32 further bits keeps 8 to spare.
        const EXTRA: u32 = 32;
        const CANCELLED: u32 = 24;
        let gap =
            |extra: u32| Float::with_val(bits, &self.at(bits + extra) - &other.at(bits + extra));
        let first = gap(EXTRA);
        let resolved = Magnitude::of(&first) > self.size().max(other.size()) >> CANCELLED;
        if resolved || !first.is_finite() { first } else { gap(4 * bits + 1000) }
    }

    /// `self + offset` to `bits` bits.
    pub(crate) fn plus(&self, offset: &Float, bits: u32) -> Float {
        Float::with_val(bits, &self.at(bits) + offset)
    }
}

impl std::fmt::Debug for Real {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.at(53).to_f64().fmt(f)
    }
}

impl From<Float> for Real {
    fn from(x: Float) -> Self {
        Self::computed(move |_| x.clone())
    }
}

impl From<Rational> for Real {
    fn from(x: Rational) -> Self {
        Self::computed(move |bits| Float::with_val(bits, &x))
    }
}

impl<T: Clone + Into<Real>> From<&T> for Real {
    fn from(x: &T) -> Self {
        x.clone().into()
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Real {
            fn from(x: $primitive) -> Self {
                Float::with_val(64, x).into()
            }
        }
    )*};
}
from_primitive!(f64, i32, u32, i64, u64);

/// A range with `low < high`; either may be infinite.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub low: Real,
    pub high: Real,
}

impl Span {
    pub fn is_finite(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn width(&self, bits: u32) -> Float {
        self.high.minus(&self.low, bits)
    }
}
