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
    kind: Kind,
}

/// How far a number may be from what `at` gives.
#[derive(Clone)]
enum Kind {
    /// Not at all.
    Float,
    /// By a rounding. Two that agree within their details are equal.
    Fraction,
    /// By what its caller has promised.
    Computed,
    /// By the radius of this ball.
    Enclosed(Arc<dyn Fn(u32) -> Ball + Send + Sync>),
}

/// The detail presumed of a computed number.
const COMPUTED_DETAIL: u32 = 131_072;

impl Real {
    /// The number that `at` computes to the count of bits it is given, less at most 16.
    ///
    /// An estimate takes it to equal another number if they agree to 131,072 bits. A proof never does.
    pub fn computed(at: impl Fn(u32) -> Float + Send + Sync + 'static) -> Self {
        Self { at: Arc::new(at), detail: COMPUTED_DETAIL, kind: Kind::Computed }
    }

    /// The number in every ball that `at` gives for a count of bits. A proof allows for the radius, however wide.
    ///
    /// ```
    /// use recwalk_quad::{Ball, ComplexBall, Real, enclose};
    /// let rough = Real::enclosed(|bits| Ball::new(1, bits).widened(&Ball::new(0.1, 53)));
    /// assert!(enclose(ComplexBall::clone, 0, rough, 10).is_err());
    /// ```
    pub fn enclosed(at: impl Fn(u32) -> Ball + Send + Sync + 'static) -> Self {
        let ball: Arc<dyn Fn(u32) -> Ball + Send + Sync> = Arc::new(at);
        let kind = Kind::Enclosed(ball.clone());
        Self { kind, ..Self::computed(move |bits| ball(bits).midpoint()) }
    }

    /// Whether a difference of 0 from another such number shows that they are equal.
    pub(crate) fn is_rational(&self) -> bool {
        matches!(self.kind, Kind::Float | Kind::Fraction)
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
        match &self.kind {
            Kind::Float => Ball::new(self.at(bits), bits),
            Kind::Enclosed(ball) => ball(bits + 32).with_bits(bits),
            Kind::Fraction | Kind::Computed => {
                let value = self.at(bits + 32);
                Ball::new(&value, bits).widened(&(Ball::new(&value, 32) >> (bits as i32 + 16)))
            }
        }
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
            let is_exact = matches!((&self.kind, &other.kind), (Kind::Float, Kind::Float));
            if is_resolved || !gap.is_finite() || is_exact {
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
        Self { detail: x.prec(), kind: Kind::Float, at: Arc::new(move |_| x.clone()) }
    }
}

impl From<Rational> for Real {
    fn from(x: Rational) -> Self {
        let detail = x.numer().significant_bits() + x.denom().significant_bits();
        Self {
            detail,
            kind: Kind::Fraction,
            ..Self::computed(move |bits| Float::with_val(bits, &x))
        }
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
