//! Stopping work from another thread.
//!
//! Whoever starts a thread may give it a flag. Long loops call [`checkpoint`], which unwinds once that is set.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
    static IS_SHIELDED: Cell<bool> = const { Cell::new(false) };
}

/// What a stopped thread unwinds with.
pub struct Stopped;

/// Makes this thread stop once `flag` is set. Only the first call on a thread counts.
pub fn obey(flag: Arc<AtomicBool>) {
    FLAG.with(|own| _ = own.set(flag));
}

/// Unwinds with [`Stopped`], and prints nothing, if this thread is to stop.
#[inline]
pub fn checkpoint() {
    if FLAG.with(|own| own.get().is_some_and(|flag| flag.load(Relaxed))) && !IS_SHIELDED.get() {
        std::panic::resume_unwind(Box::new(Stopped));
    }
}

/// Does short `work` on this thread to its end, past any checkpoint. It is for the value of a `LazyLock`, which
/// unwinding would spoil for the rest of the process.
pub fn shielded<T>(work: impl FnOnce() -> T) -> T {
    let before = IS_SHIELDED.replace(true);
    let result = work();
    IS_SHIELDED.set(before);
    result
}

/// The result of `work`, unless it is stopped. Any other panic passes on.
pub fn unless_stopped<T>(work: impl FnOnce() -> T) -> Option<T> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)) {
        Ok(result) => Some(result),
        Err(cause) if cause.is::<Stopped>() => None,
        Err(cause) => std::panic::resume_unwind(cause),
    }
}

/// `work`, after a [`checkpoint`] at each call.
pub fn checked<T, R>(work: impl Fn(T) -> R) -> impl Fn(T) -> R {
    move |item| {
        checkpoint();
        work(item)
    }
}

#[test]
fn shielded_work_passes_its_checkpoints() {
    obey(Arc::new(AtomicBool::new(true)));
    assert_eq!(unless_stopped(|| shielded(checkpoint)), Some(()));
    assert_eq!(unless_stopped(checkpoint), None);
}
