//! Runs work without the interpreter's lock, with progress and Ctrl-C.

use crate::errors::{ComputationError, exception};
use pyo3::prelude::*;
use recwalk::front::{Job, Options, Threads};
use recwalk::{Progress, request};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The options of a call as text, and what to call with the share that is done.
#[derive(FromPyObject)]
pub struct Call(BTreeMap<String, Vec<OsString>>, Option<Py<PyAny>>);

impl Call {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        self.0.iter().for_each(|(name, values)| options.set(name, values));
        options
    }

    pub fn request<J: Job>(&self) -> PyResult<J> {
        J::from_options(&self.options()).map_err(exception)
    }

    /// An exception from a signal or from the callback stops the work. No thread outlives the call.
    pub fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(Progress) -> request::Result<T> + Send,
    ) -> PyResult<T> {
        let threads = Threads::from_options(&self.options()).map_err(exception)?;
        let mut raised = None;
        let attend = |share| {
            raised = Python::attach(|py| self.attend(py, share)).err();
            if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| threads.run(work, attend))));
        match (raised, outcome) {
            (Some(raised), _) => Err(raised),
            (None, Ok(Ok(result))) => result.map_err(exception),
            (None, Ok(Err(ended))) => Err(ComputationError::new_err(ended.to_string())),
            (None, Err(_)) => Err(ComputationError::new_err(
                "the computation broke down; this is a bug in recwalk",
            )),
        }
    }

    fn attend(&self, py: Python, share: f64) -> PyResult<()> {
        py.check_signals()?;
        self.1.as_ref().map_or(Ok(()), |progress| progress.call1(py, (share,)).map(drop))
    }
}
