//! One parallel map for all record laws. Each use of `rayon`'s own iterators is compiled anew, which is slow.

use crate::Result;
use rayon::prelude::*;
use recwalk_precision::stop::checkpoint;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Runs are this short a share of the items, so that no thread is left alone with the costly ones.
const RUNS: usize = 512;

fn each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(count / RUNS + 1).panic_fuse().for_each(|k| {
        checkpoint();
        work(k);
    });
}

/// `work` on each of the `items`, in their order. A stop takes effect between items.
pub fn in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    each(slots.len(), &|k| {
        let (item, result) = &mut *slots[k].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(&work);
    });
    let filled = slots.into_iter().map(|slot| slot.into_inner().ok().and_then(|slot| slot.1));
    filled.map(|result| result.expect("a failure of the work has unwound")).collect()
}

/// The same, but no more items are begun after an error.
pub fn try_in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let has_failed = AtomicBool::new(false);
    let attempt = |item| work(item).inspect_err(|_| has_failed.store(true, Relaxed));
    let results = in_parallel(items, |item| (!has_failed.load(Relaxed)).then(|| attempt(item)));
    results.into_iter().flatten().collect()
}

#[test]
fn results_keep_their_order_and_an_error_is_not_lost() {
    assert!(in_parallel(0..5000u32, |k| k * k).into_iter().eq((0..5000).map(|k| k * k)));
    let failing = |k| if k == 4000 { Err(crate::Error::Invalid("4000".into())) } else { Ok(k) };
    assert_eq!(try_in_parallel(0..4000, failing).unwrap().len(), 4000);
    assert!(try_in_parallel(0..5000, failing).is_err());
}
