//! Any request by its name, and the pictures of results.

use crate::control::Call;
use crate::convert::Classes;
use crate::errors::{ComputationError, exception};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple, PyType};
use recwalk::front::COMMANDS;
use recwalk::front::report::files::{Output, Plot};
use recwalk::front::report::plot::{Panel, svg};
use recwalk::front::report::{Dialect, Note};
use std::path::PathBuf;

/// A picture, which is drawn when it is wanted. It pickles as its SVG.
#[pyclass(frozen, module = "recwalk._native")]
pub struct Figure(Box<dyn Fn() -> String + Send + Sync>);

impl Figure {
    pub fn of(panels: Vec<Panel>) -> Option<Self> {
        (!panels.is_empty()).then(|| Self(Box::new(move || svg(&panels))))
    }
}

#[pymethods]
impl Figure {
    #[new]
    fn new(svg: String) -> Self {
        Self(Box::new(move || svg.clone()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.svg(py),))
    }

    fn svg(&self, py: Python) -> String {
        py.detach(&self.0)
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let write = || Output::new(path, Plot)?.write(|out| out.write_all(self.0().as_bytes()));
        py.detach(write).map_err(exception)
    }
}

/// Whether it is a warning, and its text.
pub fn said(note: &Note) -> (bool, String) {
    let (Note::Account(message) | Note::Remark(message) | Note::Warning(message)) = note;
    (matches!(note, Note::Warning(_)), message.in_dialect(Dialect::Python))
}

#[derive(IntoPyObject)]
pub struct Shown<'py> {
    columns: Vec<String>,
    rows: Bound<'py, PyList>,
    guarantee: Option<String>,
    figure: Option<Figure>,
    notes: Vec<(bool, String)>,
}

#[pyfunction]
pub fn run<'py>(py: Python<'py>, name: &str, call: Call) -> PyResult<Shown<'py>> {
    let command = COMMANDS.iter().find(|command| command.name == name);
    let command =
        command.ok_or_else(|| PyValueError::new_err(format!("there is no request {name:?}")))?;
    // To read and check a request can take long too.
    let (prepare, options) = (command.prepare, call.options.clone());
    let (report, announcement) = call.run(py, move |progress| {
        let task = prepare(&options)?;
        Ok(((task.run)(progress)?, task.announcement))
    })?;
    if let Some(failure) = report.failure {
        return Err(ComputationError::new_err(failure));
    }

    let (classes, rows) = (Classes::import(py)?, PyList::empty(py));
    for row in report.table.iter().flat_map(|table| table.rows()) {
        py.check_signals()?;
        let values = row.into_iter().map(|cell| classes.value(cell));
        rows.append(PyTuple::new(py, values.collect::<PyResult<Vec<_>>>()?)?)?;
    }
    Ok(Shown {
        columns: report.table.map(|table| table.columns().to_vec()).unwrap_or_default(),
        rows,
        guarantee: report.guarantee.map(|guarantee| guarantee.to_string()),
        figure: Figure::of(report.panels),
        notes: announcement.iter().chain(&report.notes).map(said).collect(),
    })
}
