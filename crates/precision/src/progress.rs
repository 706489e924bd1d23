//! Shares of work: of threads side by side, and of stages one after another.

use crate::{Progress, stop};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Counts the work that several threads have done.
pub struct Meter<'a> {
    done: AtomicU64,
    total: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    /// For `total` units of work.
    pub fn new(total: u64, progress: Progress<'a>) -> Self {
        Self { done: AtomicU64::new(0), total, progress }
    }

    /// Reports so many more units.
    pub fn advance(&self, work: u64) {
        stop::checkpoint();
        (self.progress)((self.done.fetch_add(work, Relaxed) + work) as f64 / self.total as f64);
    }
}

/// One of several parts of a job.
#[derive(Clone, Copy)]
pub struct Stage {
    start: f64,
    length: f64,
}

impl Stage {
    /// Stages whose lengths are in the ratios of the `weights`.
    pub fn all(weights: impl IntoIterator<Item = f64>) -> Vec<Self> {
        let weights: Vec<f64> = weights.into_iter().collect();
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut end = 0.0;
        let next = |weight: f64| {
            let stage = Self { start: end, length: weight / total };
            end += stage.length;
            stage
        };
        weights.into_iter().map(next).collect()
    }

    /// The share of the job that is done with this `share` of the stage.
    pub fn of_whole(self, share: f64) -> f64 {
        self.start + self.length * share
    }
}
