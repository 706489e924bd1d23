//! The work of a method that samples a function: how much there has been, and whether to go on.

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The samples between two calls of a hook. They take under a millisecond if the function is cheap.
const SAMPLES_PER_CALL: u64 = 32;

type Callback = dyn Fn(u64) -> ControlFlow<()> + Send + Sync;

/// A caller's function of the samples taken so far, which says whether to go on.
#[derive(Default)]
pub struct Hook(Option<AssertUnwindSafe<Arc<Callback>>>);

impl Hook {
    /// A hook that calls `callback`.
    pub fn new(callback: impl Fn(u64) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Some(AssertUnwindSafe(Arc::new(callback))))
    }
}

impl Clone for Hook {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|callback| AssertUnwindSafe(callback.0.clone())))
    }
}

impl std::fmt::Debug for Hook {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "Hook" } else { "no hook" })
    }
}

/// Counts the samples of one call, and their work. The counts do not depend on threads or clocks.
#[derive(Default)]
pub struct Work {
    hook: Hook,
    samples: AtomicU64,
    units: AtomicU64,
    is_cancelled: AtomicBool,
}

impl Work {
    /// No work yet.
    pub fn new(hook: &Hook) -> Self {
        Self { hook: hook.clone(), ..Self::default() }
    }

    /// The units of work in one sample at `bits` bits. They follow the time of MPFR's elementary
    /// functions, from 50 to 5,000 bits, and one is a few hundred nanoseconds of a real one.
    pub fn of_sample(bits: u32) -> u64 {
        let limbs = u64::from(bits.div_ceil(64));
        8 + limbs * (limbs + 1).isqrt()
    }

    /// Counts a sample at `bits` bits, unless the hook has stopped the work.
    pub fn admit(&self, bits: u32) -> ControlFlow<()> {
        crate::stop::checkpoint();
        if self.is_cancelled() {
            return ControlFlow::Break(());
        }
        self.units.fetch_add(Self::of_sample(bits), Relaxed);
        let before = self.samples.fetch_add(1, Relaxed);
        if let Some(callback) =
            self.hook.0.as_ref().filter(|_| before.is_multiple_of(SAMPLES_PER_CALL))
            && callback.0(before).is_break()
        {
            self.is_cancelled.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// The samples so far.
    pub fn samples(&self) -> u64 {
        self.samples.load(Relaxed)
    }

    /// Their units of work.
    pub fn units(&self) -> u64 {
        self.units.load(Relaxed)
    }

    /// Whether the hook has stopped the work.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}
