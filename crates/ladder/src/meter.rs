//! Progress of work that threads share.

use crate::Progress;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub struct Meter<'a> {
    done: AtomicU64,
    total: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    pub fn new(total: u64, progress: Progress<'a>) -> Self {
        Self { done: AtomicU64::new(0), total, progress }
    }

    pub fn advance(&self, work: u64) {
        (self.progress)((self.done.fetch_add(work, Relaxed) + work) as f64 / self.total as f64);
    }
}
