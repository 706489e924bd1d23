//! What every rule works with: the integrand, the budget, the goal and partial results.

use crate::rug::Float;
use crate::{Error, Value, exponential, gauss};
use rayon::prelude::*;
use recwalk_precision::magnitude;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Bits carried beyond the goal, against rounding in the integrand and in long sums.
pub const GUARD: u32 = 28;

pub type Integrand<'a, V> = &'a (dyn Fn(&Float) -> Result<V, Error<V>> + Sync);

#[derive(Default)]
pub struct Nodes {
    pub exponential: exponential::NodeCache,
    pub gauss: gauss::NodeCache,
}

/// A rule may stop once its error is 2^−`bits` of ∫|f|, or has size `floor`.
#[derive(Clone, Copy)]
pub struct Goal {
    pub bits: u32,
    pub floor: f64,
}

impl Goal {
    /// The size of the error allowed when ∫|f| has size `mass`.
    pub fn tolerance(self, mass: f64) -> f64 {
        (mass - f64::from(self.bits)).max(self.floor)
    }

    pub fn is_met<V>(self, part: &Part<V>) -> bool {
        part.error <= self.tolerance(part.mass)
    }

    /// The size of the rounding error that a well-conditioned integrand leaves.
    pub fn rounding(self, mass: f64) -> f64 {
        mass - f64::from(self.bits + GUARD - 12)
    }
}

/// The integral over part of the range, with the sizes of its error and of ∫|f|.
#[derive(Clone)]
pub struct Part<V> {
    pub value: V,
    pub error: f64,
    pub mass: f64,
}

impl<V: Value> Part<V> {
    /// One exact term of a sum.
    pub fn term(value: V) -> Self {
        Self { mass: value.size(), error: magnitude::ZERO, value }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.value.accumulate(&other.value);
        Self {
            value: self.value,
            error: magnitude::add(self.error, other.error),
            mass: magnitude::add(self.mass, other.mass),
        }
    }

    pub fn scaled(self, factor: &Float) -> Self {
        let size = magnitude::of(factor);
        Self { value: self.value.scaled(factor), error: self.error + size, mass: self.mass + size }
    }

    /// Adds in the order given.
    pub fn sum(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        parts.into_iter().reduce(|sum, part| sum.plus(&part))
    }
}

pub struct Job<'a, V> {
    integrand: Integrand<'a, V>,
    pub nodes: &'a Nodes,
    budget: u64,
    spent: AtomicU64,
    dimension: OnceLock<usize>,
}

impl<'a, V: Value> Job<'a, V> {
    pub fn new(integrand: Integrand<'a, V>, nodes: &'a Nodes, budget: u64) -> Self {
        Self { integrand, nodes, budget, spent: AtomicU64::new(0), dimension: OnceLock::new() }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn remaining(&self) -> u64 {
        self.budget.saturating_sub(self.spent())
    }

    /// f(x), which is finite.
    pub fn sample(&self, x: &Float) -> Result<V, Error<V>> {
        self.spent.fetch_add(1, Relaxed);
        let value = (self.integrand)(x)?;
        let dimension = value.parts().count();
        if dimension == 0 || dimension != *self.dimension.get_or_init(|| dimension) {
            return Err(Error::Invalid(
                "the integrand must return vectors of one length, at least 1".into(),
            ));
        }
        if value.parts().all(Float::is_finite) {
            Ok(value)
        } else {
            Err(Error::NotFinite { at: x.clone() })
        }
    }

    /// Maps `items`, at one sample each, on all threads. The first error in their order wins.
    pub fn each<T: Sync, U: Send>(
        &self,
        items: &[T],
        f: impl Fn(&T) -> Result<U, Error<V>> + Sync + Send,
    ) -> Result<Vec<U>, Error<V>> {
        if items.len() as u64 > self.remaining() {
            return Err(Error::Budget { best: None });
        }
        items.par_iter().map(f).collect::<Vec<_>>().into_iter().collect()
    }
}

/// Turns a spent budget into `None`, for callers that have an estimate to fall back on.
pub fn within_budget<T, V>(result: Result<T, Error<V>>) -> Result<Option<T>, Error<V>> {
    match result {
        Err(Error::Budget { .. }) => Ok(None),
        other => other.map(Some),
    }
}
