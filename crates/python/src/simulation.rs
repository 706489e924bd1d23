//! Monte Carlo runs, their shards and their paths.

use crate::control::Call;
use crate::errors::exception;
use crate::report::{Figure, said};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList};
use recwalk::finite::Law;
use recwalk::front::ShardFile;
use recwalk::front::report::files::Output;
use recwalk::request::{Histogram, Measured, Merge, Request, Simulate, Simulated, Source};
use std::convert::Infallible;
use std::path::PathBuf;
use std::slice;

#[derive(IntoPyObject)]
pub struct Counted<'py> {
    jumps: String,
    walk: String,
    sampler: String,
    steps: usize,
    samples: u64,
    seed: u64,
    drift: String,
    end: String,
    rank: u32,
    counted: u64,
    statistics: [(f64, f64); 3],
    /// For each law, its values with their frequencies and the errors of those.
    laws: Vec<Bound<'py, PyList>>,
    figure: Option<Figure>,
    figures_of_laws: Vec<Option<Figure>>,
}

impl<'py> Counted<'py> {
    fn new(py: Python<'py>, measured: &Measured, shows_limit: bool) -> PyResult<Self> {
        // Row by row, so that a lack of memory is an exception.
        let rows = |histogram: &Histogram| {
            let rows = PyList::empty(py);
            histogram
                .frequencies()
                .try_for_each(|(value, x)| rows.append((value, x.estimate, x.std_error)))?;
            Ok(rows)
        };
        let figure =
            |law| Figure::of(Measured::panels(slice::from_ref(measured), law, shows_limit));
        let run = &measured.simulation;
        Ok(Self {
            jumps: run.jumps.to_string(),
            walk: run.walk.to_string(),
            sampler: run.sampler.to_string(),
            steps: run.steps,
            samples: run.samples,
            seed: run.seed,
            drift: run.extras.drift.to_string(),
            end: run.extras.end.to_string(),
            rank: run.extras.rank,
            counted: measured.counted,
            statistics: measured.statistics().map(|(_, x)| (x.estimate, x.std_error)),
            laws: measured.histograms.iter().map(rows).collect::<PyResult<_>>()?,
            figure: figure(None),
            figures_of_laws: Law::ALL.iter().map(|&law| figure(Some(law))).collect(),
        })
    }
}

/// What a run of one length has counted, or the text of a shard file.
#[pyfunction]
pub fn simulate(py: Python, call: Call, shows_limit: bool) -> PyResult<Py<PyAny>> {
    let mut request: Simulate = call.request()?;
    if request.shard.is_none() {
        request.histograms = Law::ALL.to_vec();
    }
    match call.run(py, move |progress| request.run(progress))? {
        Simulated::Shard(shard) => shard.to_string().into_py_any(py),
        Simulated::Runs(runs) => Counted::new(py, &runs[0], shows_limit)?.into_py_any(py),
        _ => unreachable!("the binding is built with the library"),
    }
}

/// The positions of all paths, as doubles in this machine's byte order.
#[pyfunction]
pub fn paths(py: Python<'_>, call: Call) -> PyResult<Bound<'_, PyByteArray>> {
    let run = call.request::<Simulate>()?.run_of_paths().map_err(exception)?;
    let path_size = (run.steps + 1) * size_of::<f64>();
    PyByteArray::new_with(py, path_size * run.samples as usize, |bytes| {
        call.run_in_place(py, |progress| {
            let mut rows = bytes.chunks_mut(path_size);
            let keep = |path: &[f64]| {
                let cells = rows.next().unwrap_or_default().chunks_mut(size_of::<f64>());
                cells.zip(path).for_each(|(cell, x)| cell.copy_from_slice(&x.to_ne_bytes()));
                progress(1.0 - rows.len() as f64 / run.samples as f64);
                Ok::<(), Infallible>(())
            };
            Ok(run.for_each_path(keep).map(drop)?)
        })
    })
}

#[pyfunction]
pub fn save(py: Python, text: &str, path: PathBuf) -> PyResult<()> {
    let kind = ShardFile(text.parse().map_err(exception)?);
    let write = || Output::new(path, kind)?.write(|out| out.write_all(text.as_bytes()));
    py.detach(write).map_err(exception)
}

/// A name with the text of a shard, or a path.
#[derive(FromPyObject)]
pub enum Given {
    Text(String, String),
    Path(PathBuf),
}

#[pyfunction]
pub fn merge(
    py: Python<'_>,
    sources: Vec<Given>,
    call: Call,
) -> PyResult<(Counted<'_>, Vec<(bool, String)>)> {
    let source = |given| match given {
        Given::Text(name, text) => Source::Text(name, text),
        Given::Path(path) => Source::Path(path),
    };
    let mut request: Merge = call.request()?;
    request.sources = sources.into_iter().map(source).collect();
    request.histograms = Law::ALL.to_vec();
    let merged = call.run(py, move |progress| request.run(progress))?;
    Ok((Counted::new(py, &merged.measured, false)?, merged.notes().iter().map(said).collect()))
}
