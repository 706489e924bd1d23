//! The integrand, with the budget of samples that the rules share.

use crate::nodes::Tables;
use crate::rug::Float;
use crate::{Error, Value};
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub type Integrand<'a, V> = &'a (dyn Fn(&Float) -> Result<V, Error<V>> + Sync);

pub struct Job<'a, V> {
    integrand: Integrand<'a, V>,
    pub tables: &'a Tables,
    budget: u64,
    spent: AtomicU64,
    dimension: OnceLock<usize>,
}

impl<'a, V: Value> Job<'a, V> {
    pub fn new(integrand: Integrand<'a, V>, tables: &'a Tables, budget: u64) -> Self {
        Self { integrand, tables, budget, spent: AtomicU64::new(0), dimension: OnceLock::new() }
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
