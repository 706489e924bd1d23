//! Stopping work that has no hook of its own at hand.
//!
//! Whoever starts a thread may give it a flag. Long loops call [`checkpoint`], which unwinds once that is set.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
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
    if FLAG.with(|own| own.get().is_some_and(|flag| flag.load(Relaxed))) {
        std::panic::resume_unwind(Box::new(Stopped));
    }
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
