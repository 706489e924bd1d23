//! Runs work without the interpreter's lock, with progress and Ctrl-C.

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use recwalk::{Error, Progress};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

pyo3::create_exception!(
    recwalk,
    ComputationError,
    PyRuntimeError,
    "A computation could not reach the digits asked for."
);

/// How often signals are looked for and progress is shown.
const TICK: Duration = Duration::from_millis(100);

/// As much as the main thread of the command has.
const STACK: usize = 8 << 20;

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Invalid(_) => PyValueError::new_err(error.to_string()),
        _ => ComputationError::new_err(error.to_string()),
    }
}

pub fn invalid(reason: impl ToString) -> Error {
    Error::Invalid(reason.to_string())
}

/// The threads, where 0 is all cores, and what to call with the share that is done.
#[derive(FromPyObject)]
pub struct Control<'py>(usize, Option<Bound<'py, PyAny>>);

#[derive(Default)]
struct Shared {
    /// The bits of a double.
    share: AtomicU64,
    is_cancelled: AtomicBool,
}

impl Shared {
    /// Stops the work that calls it once nobody waits for the result.
    fn report(&self, share: f64) {
        if self.is_cancelled.load(Relaxed) {
            resume_unwind(Box::new(()));
        }
        self.share.store(share.to_bits(), Relaxed);
    }
}

impl Control<'_> {
    /// After an interrupt this returns at once, and the work ends at its next report.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Progress) -> recwalk::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        // A pool for each call, since a lasting one would hang a forked process.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.0).stack_size(STACK).build();
        let pool = pool.map_err(|error| {
            ComputationError::new_err(format!("cannot start the threads: {error}"))
        })?;
        let shared = Arc::new(Shared::default());
        let (sender, mut receiver) = channel();
        let reporter = Arc::clone(&shared);
        pool.spawn(move || {
            if let Ok(result) =
                catch_unwind(AssertUnwindSafe(|| work(&|share| reporter.report(share))))
            {
                let _ = sender.send(result);
            }
        });
        loop {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(TICK)) {
                Ok(result) => return result.map_err(exception),
                Err(RecvTimeoutError::Timeout) => {
                    self.attend(py, &shared)
                        .inspect_err(|_| shared.is_cancelled.store(true, Relaxed))?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(ComputationError::new_err(
                        "the computation broke down; this is a bug in recwalk",
                    ));
                }
            }
        }
    }

    fn attend(&self, py: Python, shared: &Shared) -> PyResult<()> {
        py.check_signals()?;
        let share = f64::from_bits(shared.share.load(Relaxed));
        self.1.as_ref().map_or(Ok(()), |progress| progress.call1((share,)).map(drop))
    }
}
