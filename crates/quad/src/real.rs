//! Bounds that need not fit in a float.

use crate::Ball;
use crate::rug::{Float, Rational};
use recwalk_precision::{Magnitude, pi};
use std::sync::Arc;

/// A real number or ±∞, available to any precision.
///
/// It converts from `f64`, integers, `Float` and `Rational`, each taken as exact.
#[derive(Clone)]
pub struct Real {
    at: Arc<dyn Fn(u32) -> Float + Send + Sync>,
    /// Two different numbers differ within the sum of their details, in bits.
    detail: u32,
    /// Whether `at` gives the number itself.
    is_exact: bool,
}

/// The detail presumed of a computed number.
const COMPUTED_DETAIL: u32 = 65_536;

impl Real {
    /// The number that `at` computes to the count of bits it is given, less at most 16.
    ///
    /// It is taken to equal another number if they agree to 65,536 bits.
    pub fn computed(at: impl Fn(u32) -> Float + Send + Sync + 'static) -> Self {
        Self { at: Arc::new(at), detail: COMPUTED_DETAIL, is_exact: false }
    }

    /// A rational multiple of π: `pi_times((1, 2))` is π/2.
    pub fn pi_times(factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        Self::computed(move |bits| pi(bits) * &factor)
    }

    /// The number, exactly or to at least `bits` bits.
    pub(crate) fn at(&self, bits: u32) -> Float {
        (self.at)(bits)
    }

    /// A ball of `bits` bits that holds the number.
    pub(crate) fn ball(&self, bits: u32) -> Ball {
        let value = self.at(bits + 32);
        let error = if self.is_exact {
            Ball::new(0, 2)
        } else {
            Ball::new(&value, 32) >> (bits as i32 + 16)
        };
        Ball::new(value, bits).widened(&error)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.at(53).is_finite()
    }

    pub(crate) fn size(&self) -> Magnitude {
        Magnitude::of(&self.at(53))
    }

    /// `self − other` to `bits` bits.
    pub(crate) fn minus(&self, other: &Self, bits: u32) -> Float {
        /// A difference that cancels by at most 24 of the 32 further bits keeps 8 to spare.
        const EXTRA: u32 = 32;
        const CANCELLED: u32 = 24;
        let size = self.size().max(other.size());
        let enough = self.detail.saturating_add(other.detail).saturating_add(2 * EXTRA);
        let mut cancelled = 0;
        loop {
            let wide = bits + EXTRA + cancelled;
            let gap = Float::with_val(bits, &self.at(wide) - &other.at(wide));
            let is_resolved = Magnitude::of(&gap) > size >> (CANCELLED + cancelled);
            if is_resolved || !gap.is_finite() || (self.is_exact && other.is_exact) {
                return gap;
            }
            if cancelled >= enough {
                return Float::new(bits);
            }
            cancelled = enough.min(cancelled.saturating_mul(4).max(256));
        }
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
        Self { detail: x.prec(), is_exact: true, at: Arc::new(move |_| x.clone()) }
    }
}

impl From<Rational> for Real {
    fn from(x: Rational) -> Self {
        let detail = x.numer().significant_bits() + x.denom().significant_bits();
        Self { detail, ..Self::computed(move |bits| Float::with_val(bits, &x)) }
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
