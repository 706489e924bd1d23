//! Runs work without the interpreter's lock, with progress and Ctrl-C.

use crate::errors::{ComputationError, exception};
use crate::graph::Given;
use pyo3::prelude::*;
use recwalk::front::{Ended, Job, Options, Threads};
use recwalk::{Progress, request};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// How often signals and the callback are attended to.
const TICK: Duration = Duration::from_millis(50);

/// How long stopped work is waited for. Nearly all of it ends by then, and Ctrl-C still acts within a second.
const GRACE: Duration = Duration::from_millis(400);

/// Work that was stopped inside one long call of GMP, which cannot be interrupted. It ends after that call.
static STOPPED: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

/// Waits until no stopped work has a thread left.
#[pyfunction]
pub fn wait_for_stopped_work() {
    let mut stopped = STOPPED.lock().unwrap_or_else(PoisonError::into_inner);
    stopped.drain(..).for_each(|thread| _ = thread.join());
}

type Outcome<T> = thread::Result<Result<request::Result<T>, Ended>>;

fn result<T>(outcome: Outcome<T>) -> PyResult<T> {
    match outcome {
        Ok(Ok(result)) => result.map_err(exception),
        Ok(Err(ended)) => Err(ComputationError::new_err(ended.to_string())),
        Err(_) => {
            Err(ComputationError::new_err("the computation broke down; this is a bug in recwalk"))
        }
    }
}

/// What a caller and its work tell each other.
#[derive(Default)]
struct Shared {
    /// The bits of the share that is done.
    done: AtomicU64,
    is_stopped: AtomicBool,
}

impl Shared {
    fn attend(&self, share: f64) -> ControlFlow<()> {
        self.done.store(share.to_bits(), Relaxed);
        if self.is_stopped.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// The options of a call, and what to call with the share that is done.
pub struct Call {
    pub options: Options,
    progress: Option<Py<PyAny>>,
}

impl<'a, 'py> FromPyObject<'a, 'py> for Call {
    type Error = PyErr;

    fn extract(call: Borrowed<'a, 'py, PyAny>) -> PyResult<Self> {
        let (given, progress): (BTreeMap<String, Vec<Given>>, _) = call.extract()?;
        let mut options = Options::default();
        for (name, values) in given {
            let values: PyResult<Vec<_>> = values.into_iter().map(Given::into_value).collect();
            options.set_values(&name, values?);
        }
        Ok(Self { options, progress })
    }
}

impl Call {
    pub fn request<J: Job>(&self) -> PyResult<J> {
        J::from_options(&self.options).map_err(exception)
    }

    /// An exception from a signal or from the callback stops the work, and is raised within a second.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Progress) -> request::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let threads = Threads::from_options(&self.options).map_err(exception)?;
        let shared = Arc::new(Shared::default());
        let (sender, receiver) = channel();
        let theirs = shared.clone();
        let thread = thread::Builder::new().spawn(move || {
            let run = || threads.run(work, |share| theirs.attend(share));
            _ = sender.send(catch_unwind(AssertUnwindSafe(run)));
        })?;
        py.detach(move || {
            let outcome = self.wait(&receiver, &shared);
            shared.is_stopped.store(true, Relaxed);
            if matches!(receiver.recv_timeout(GRACE), Err(RecvTimeoutError::Timeout)) {
                STOPPED.lock().unwrap_or_else(PoisonError::into_inner).push(thread);
            } else {
                _ = thread.join();
            }
            outcome
        })
        .and_then(result)
    }

    fn wait<T>(&self, receiver: &Receiver<Outcome<T>>, shared: &Shared) -> PyResult<Outcome<T>> {
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => {
                    self.attend(f64::from_bits(shared.done.load(Relaxed)))?
                }
                Err(lost) => return Ok(Err(Box::new(lost))),
            }
        }
    }

    /// As [`run`](Self::run), for work that borrows from the caller and so is always waited for.
    pub fn run_in_place<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(Progress) -> request::Result<T> + Send,
    ) -> PyResult<T> {
        let threads = Threads::from_options(&self.options).map_err(exception)?;
        let mut raised = None;
        let attend = |share| {
            raised = self.attend(share).err();
            if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| threads.run(work, attend))));
        raised.map_or_else(|| result(outcome), Err)
    }

    fn attend(&self, share: f64) -> PyResult<()> {
        Python::attach(|py| {
            py.check_signals()?;
            self.progress.as_ref().map_or(Ok(()), |progress| progress.call1(py, (share,)).map(drop))
        })
    }
}
