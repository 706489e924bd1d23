//! The value that an outer variable has inside an operator, and the work that all jobs under one outer job share.

use crate::error::Error;
use crate::exact::Number;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// The most inner jobs of one outer job. They take a few minutes at 30 digits.
pub const MAX_INNER_JOBS: u64 = 200_000;

/// An inner job that fails counts as so many, for its time and so that the outer job soon gives up.
const FAILURE: u64 = MAX_INNER_JOBS / 100;

static STARTED: AtomicU64 = AtomicU64::new(0);

/// How many inner jobs this process has started. It serves to show progress.
pub fn inner_jobs() -> u64 {
    STARTED.load(Relaxed)
}

#[derive(Debug, Default)]
pub struct Budget {
    spent: AtomicU64,
    failure: OnceLock<Error>,
}

impl Budget {
    /// Counts a job, and says whether it may run.
    pub fn admits(&self) -> bool {
        STARTED.fetch_add(1, Relaxed);
        self.spent.fetch_add(1, Relaxed) < MAX_INNER_JOBS
    }

    pub fn note(&self, error: Error) {
        self.spent.fetch_add(FAILURE, Relaxed);
        _ = self.failure.set(error);
    }

    /// What has gone wrong inside, if anything has.
    pub fn trouble(&self) -> Option<String> {
        match self.failure.get() {
            Some(error) => Some(format!("an inner operator has no value at some point: {error}")),
            None => (self.spent.load(Relaxed) > MAX_INNER_JOBS)
                .then(|| format!("it takes over {MAX_INNER_JOBS} inner jobs")),
        }
    }
}

/// A number that is known only as a ball. It equals itself alone, and so cancels against itself.
#[derive(Clone, Debug)]
pub struct Given {
    serial: u64,
    pub value: Number,
    pub budget: Arc<Budget>,
}

impl Given {
    /// With a serial that no other has.
    pub fn new(value: &Number, budget: &Arc<Budget>) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let serial = COUNT.fetch_add(1, Relaxed);
        Self { serial, value: value.named(serial), budget: budget.clone() }
    }
}

impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Given {}

impl Ord for Given {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.serial.cmp(&other.serial)
    }
}

impl PartialOrd for Given {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl std::hash::Hash for Given {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}
