//! The integrand, with the budget of samples that the rules share.

use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Estimate, Value};
use rayon::prelude::*;
use recwalk_precision::work::Work;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

pub type Integrand<'a, V> = &'a (dyn Fn(&Float) -> Result<V, Error<V>> + Sync);

/// The bits that a sample at a point needs beyond its own.
pub type Loss = Box<dyn Fn(&Float) -> u32 + Sync>;

pub struct Job<'a, V> {
    integrand: Integrand<'a, V>,
    /// The caller's budget. Without one, each stage of the work brings its own.
    budget: u64,
    /// The count of samples at which the present stage ends.
    limit: AtomicU64,
    spent: &'a AtomicU64,
    pub work: &'a Work,
    work_limit: AtomicU64,
    failed_on: OnceLock<[f64; 2]>,
    /// Where samples get more bits than a rule asks for.
    pub losses: Vec<Loss>,
    /// The first value, which gives the shape of all.
    first: OnceLock<V>,
    /// For each part of a value, whether it was ever seen not to be zero.
    is_used: OnceLock<Vec<AtomicBool>>,
    has_underflowed: AtomicBool,
}

impl<'a, V: Value> Job<'a, V> {
    /// `spent` counts the samples. An integrand that takes two of its own adds the second.
    pub fn new(
        integrand: Integrand<'a, V>,
        budget: Option<u64>,
        spent: &'a AtomicU64,
        work: &'a Work,
    ) -> Self {
        let (budget, limit) = (budget.unwrap_or(u64::MAX), AtomicU64::new(0));
        let (losses, failed_on, first, is_used, has_underflowed) = Default::default();
        Self {
            integrand,
            budget,
            limit,
            spent,
            work,
            work_limit: AtomicU64::new(u64::MAX),
            failed_on,
            losses,
            first,
            is_used,
            has_underflowed,
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Starts a stage that may take `samples`, or else all that the caller's budget has left.
    pub fn allow(&self, samples: u64) {
        let limit =
            if self.has_own_budget() { self.budget } else { self.spent().saturating_add(samples) };
        self.limit.store(limit, Relaxed);
    }

    pub fn has_own_budget(&self) -> bool {
        self.budget < u64::MAX
    }

    /// Ends every stage once so many more `units` of work are done, unless the caller has set a budget.
    pub fn allow_work(&self, units: u64) {
        if !self.has_own_budget() {
            self.work_limit.store(self.work.units().saturating_add(units), Relaxed);
        }
    }

    pub fn is_out_of_work(&self) -> bool {
        self.work.units() > self.work_limit.load(Relaxed)
    }

    /// Notes a stretch on which the rules have failed. The first is kept, as it may have starved the others.
    pub fn blame(&self, span: &Span) {
        self.failed_on.get_or_init(|| [&span.low, &span.high].map(|end| end.at(53).to_f64()));
    }

    /// The error for a spent budget.
    pub fn failure(&self, best: Option<Estimate<V>>) -> Error<V> {
        Error::Budget { best, place: self.failed_on.get().copied() }
    }

    pub fn remaining(&self) -> u64 {
        if self.is_out_of_work() {
            return 0;
        }
        self.limit.load(Relaxed).saturating_sub(self.spent())
    }

    /// A value of the integrand, once there is one.
    pub fn shape(&self) -> Result<&V, Error<V>> {
        self.first.get().ok_or(Error::spent(None))
    }

    /// For each entry, whether some sample of it was not zero.
    pub fn used_entries(&self) -> Vec<bool> {
        let parts = self.is_used.get().map_or(&[][..], Vec::as_slice);
        parts
            .chunks(V::PARTS_PER_ENTRY)
            .map(|entry| entry.iter().any(|x| x.load(Relaxed)))
            .collect()
    }

    pub fn has_underflowed(&self) -> bool {
        self.has_underflowed.load(Relaxed)
    }

    /// f(x), which is finite.
    pub fn sample(&self, x: &Float) -> Result<V, Error<V>> {
        if self.spent.fetch_add(1, Relaxed) >= self.budget {
            self.spent.fetch_sub(1, Relaxed);
            return Err(Error::spent(None));
        }
        let lost = self.losses.iter().map(|loss| loss(x)).max().unwrap_or(0);
        let finer = (lost > 0).then(|| Float::with_val(x.prec().saturating_add(lost), x));
        let x = finer.as_ref().unwrap_or(x);
        let (value, has_underflowed) =
            recwalk_precision::with_underflow_flag(|| (self.integrand)(x));
        let value = value?;
        if has_underflowed {
            self.has_underflowed.store(true, Relaxed);
        }
        self.first.get_or_init(|| value.clone());
        let is_used =
            self.is_used.get_or_init(|| value.parts().map(|_| AtomicBool::new(false)).collect());
        if is_used.is_empty() || is_used.len() != value.parts().count() {
            return Err(Error::Invalid(
                "the integrand must return vectors of one length, at least 1".into(),
            ));
        }
        if !value.parts().all(Float::is_finite) {
            return Err(Error::NotFinite { at: x.clone() });
        }
        let newly_used = is_used
            .iter()
            .zip(value.parts())
            .filter(|(seen, x)| !seen.load(Relaxed) && !x.is_zero());
        newly_used.for_each(|(seen, _)| seen.store(true, Relaxed));
        Ok(value)
    }

    /// Maps `items`, at one sample each, on all threads. The first error in their order wins.
    pub fn each<T: Sync, U: Send>(
        &self,
        items: &[T],
        f: impl Fn(&T) -> Result<U, Error<V>> + Sync + Send,
    ) -> Result<Vec<U>, Error<V>> {
        if items.len() as u64 > self.remaining() {
            return Err(Error::spent(None));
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
