//! The threads of one job. They start with it and have ended when it returns, so a process may fork afterwards.

use super::Options;
use crate::Progress;
use crate::request::{Count, Result};
use crate::rug::float::{FreeCache, free_cache};
use recwalk_precision::stop;
use recwalk_report::Name;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const THREADS: Count = Count::new(Name::Threads, 1, 1024);

/// How often the caller is attended to.
const TICK: Duration = Duration::from_millis(50);

/// As much as a main thread has.
const STACK: usize = 8 << 20;

/// How many threads to use.
#[derive(Clone, Copy)]
pub struct Threads(Option<usize>);

/// Why work gave nothing.
#[derive(Debug, thiserror::Error)]
pub enum Ended {
    /// The caller has stopped it.
    #[error("the work was stopped")]
    Stopped,
    /// It never began.
    #[error("cannot start the threads: {0}")]
    NoThreads(#[from] rayon::ThreadPoolBuildError),
}

impl Threads {
    /// From the option `threads`. The default is all cores.
    pub fn from_options(options: &Options) -> Result<Self> {
        options.count(THREADS).map(Self)
    }

    /// Runs `work`, and meanwhile calls `attend` on this thread with the share that is done. Once that
    /// breaks, the work is stopped at its next checkpoint.
    pub fn run<T: Send>(
        self,
        work: impl FnOnce(Progress) -> T + Send,
        mut attend: impl FnMut(f64) -> ControlFlow<()>,
    ) -> std::result::Result<T, Ended> {
        let is_stopped = Arc::new(AtomicBool::new(false));
        // The bits of a share, which have the order of the shares. Work that is repeated does not set it back.
        let done = AtomicU64::new(0);
        let progress = |share: f64| {
            stop::checkpoint();
            done.fetch_max(if share > 0.0 { share.min(1.0).to_bits() } else { 0 }, Relaxed);
        };
        let worker = |thread: rayon::ThreadBuilder| {
            stop::obey(is_stopped.clone());
            thread.run();
            // MPFR keeps π and the like for each thread, and frees them only when it is told to.
            free_cache(FreeCache::Local);
        };
        let wait = |pool: &rayon::ThreadPool| {
            let (sender, receiver) = channel();
            pool.in_place_scope(|scope| {
                let progress = &progress;
                scope.spawn(move |_| _ = sender.send(stop::unless_stopped(|| work(progress))));
                loop {
                    match receiver.recv_timeout(TICK) {
                        Err(RecvTimeoutError::Timeout) if is_stopped.load(Relaxed) => {}
                        Err(RecvTimeoutError::Timeout) => is_stopped
                            .store(attend(f64::from_bits(done.load(Relaxed))).is_break(), Relaxed),
                        // With no result the work has panicked, and the scope passes that on.
                        outcome => return outcome.ok().flatten(),
                    }
                }
            })
        };
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.0.unwrap_or(0)).stack_size(STACK);
        pool.build_scoped(worker, wait)?.ok_or(Ended::Stopped)
    }
}
