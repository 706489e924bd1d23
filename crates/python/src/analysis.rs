//! The records of a user's series.

use crate::control::Call;
use crate::convert::parsed;
use crate::report::{Figure, said};
use pyo3::prelude::*;
use recwalk::analysis::Test;
use recwalk::analysis::input::Series;
use recwalk::request::{Analyze, Data, Request};

#[derive(IntoPyObject)]
pub struct Analysed {
    /// The observed value, the other fields in the order of the package's `Test`, and the null law.
    tests: [(usize, [f64; 6], Vec<f64>); 3],
    record_times: Vec<usize>,
    samples: Option<u64>,
    block: Option<usize>,
    doubts: Vec<String>,
    figure: Option<Figure>,
}

/// `times` has the place of each value among all of them, if some are missing.
#[pyfunction]
pub fn analyze(
    py: Python,
    name: &str,
    values: Vec<String>,
    times: Option<Vec<usize>>,
    call: Call,
) -> PyResult<Analysed> {
    let mut request: Analyze = call.request()?;
    let values = values.iter().map(|text| parsed(text)).collect::<PyResult<_>>()?;
    request.data = Data::Series(Series::new(name, values).into());
    request.options.times = times;
    let (panels, answer) = call.run(py, |progress| {
        let answer = request.run(progress)?;
        Ok((answer.panels(&request.options), answer))
    })?;
    let fields = |test: Test| {
        let Test {
            observed, expected, p_value, p_error, p_low, p_high, expected_error, law, ..
        } = test;
        (observed, [expected, p_value, p_error, p_low, p_high, expected_error], law)
    };
    Ok(Analysed {
        doubts: answer.doubts().iter().map(|note| said(note).1).collect(),
        figure: Figure::of(panels),
        tests: answer.analysis.tests.map(fields),
        record_times: answer.analysis.record_times,
        samples: answer.analysis.samples,
        block: answer.analysis.block,
    })
}
