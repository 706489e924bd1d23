//! The records of a user's series.

use crate::control::{Control, invalid};
use crate::convert::Named;
use pyo3::prelude::*;
use recwalk::analysis::{Conflict, Null, Options, Test, analyze_exact};
use recwalk::{Jumps, Walk};
use recwalk_precision::parse_exact;

#[derive(FromPyObject)]
pub struct Request {
    null: Named<Null>,
    block: Option<usize>,
    log: bool,
    period: Option<usize>,
    times: Option<Vec<usize>>,
    jumps: Option<Named<Jumps>>,
    walk: Named<Walk>,
    lower: bool,
    detrend: bool,
    samples: Option<u64>,
    seed: u64,
}

impl Request {
    fn options(self) -> Options {
        let mut options = Options::default();
        options.null = self.null.0;
        options.block = self.block;
        options.log = self.log;
        options.period = self.period;
        options.times = self.times;
        options.jumps = self.jumps.map(|jumps| jumps.0);
        options.walk = self.walk.0;
        options.lower = self.lower;
        options.detrend = self.detrend;
        options.samples = self.samples;
        options.seed = Some(self.seed);
        options
    }
}

/// An option, and its value unless it is a switch.
type Remedy = (&'static str, Option<String>);

#[derive(IntoPyObject)]
pub struct Analysed {
    /// The observed value, the other fields in the order of the package's `Test`, and the null law.
    tests: [(usize, [f64; 6], Vec<f64>); 3],
    record_times: Vec<usize>,
    samples: Option<u64>,
    block: Option<usize>,
    misfit: Option<String>,
    doubts: Vec<(String, Option<Remedy>)>,
}

#[pyfunction]
pub fn analyze(
    py: Python,
    values: Vec<String>,
    request: Request,
    control: Control,
) -> PyResult<Analysed> {
    let options = request.options();
    control.run(py, move |progress| {
        let exact = |text: String| {
            parse_exact(&text).map_err(|error| invalid(format!("{text:?}: {error}")))
        };
        let series = values.into_iter().map(exact).collect::<recwalk::Result<Vec<_>>>()?;
        let result = analyze_exact(&series, &options, progress).map_err(|error| {
            match options.conflict(&series) {
                Some(Conflict::OpenSeries) => {
                    invalid(format!("{error}; close it with detrend=True, or give walk=\"free\""))
                }
                _ => error,
            }
        })?;
        let fields = |test: Test| {
            let numbers = [
                test.expected,
                test.p_value,
                test.p_error,
                test.p_low,
                test.p_high,
                test.expected_error,
            ];
            (test.observed, numbers, test.law)
        };
        Ok(Analysed {
            tests: result.tests.map(fields),
            record_times: result.record_times,
            samples: result.samples,
            block: result.block,
            misfit: result.misfit,
            doubts: result.doubts.iter().map(|doubt| (doubt.to_string(), doubt.remedy())).collect(),
        })
    })
}
