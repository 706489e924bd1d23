//! A user's series, and their records.

use crate::control::Call;
use crate::errors::exception;
use crate::report::{Figure, said};
use pyo3::prelude::*;
use recwalk::analysis::input::{Column, Dataset, Series};
use recwalk::analysis::{Count, Test};
use recwalk::request::{Analyze, Analyzed, Data, Error, Request, Tests};
use recwalk_precision::format_exact;

/// A name, cells as text, and whether they are an index and are times.
type Given = (String, Vec<String>, bool, bool);

/// The observed value, the numbers in the order of the package's `Test`, whether the p-value is a bound, and the law.
type Numbers = (i64, [f64; 6], bool, Vec<f64>);

fn of_test(test: Test) -> Numbers {
    let Test { expected, p_value, p_error, p_low, p_high, expected_error, .. } = test;
    (
        test.observed as i64,
        [expected, p_value, p_error, p_low, p_high, expected_error],
        test.is_upper_bound,
        test.law,
    )
}

fn of_count(count: Count) -> Numbers {
    let Count { expected, p_value, p_error, p_low, p_high, expected_error, .. } = count;
    (
        count.observed,
        [expected, p_value, p_error, p_low, p_high, expected_error],
        count.is_upper_bound,
        Vec::new(),
    )
}

#[derive(Default, IntoPyObject)]
pub struct Analysed {
    tests: Vec<Numbers>,
    /// Of one series: the places of its records among its values, and among the rows that were given.
    record_times: Vec<usize>,
    record_rows: Vec<usize>,
    /// Of many.
    by_series: Option<Vec<(String, [Numbers; 3])>>,
    samples: Option<u64>,
    block: Option<usize>,
    null: String,
    /// Why that null was chosen.
    choice: Option<String>,
    /// The column that told the time, if it has a name.
    time: String,
    remarks: Vec<(bool, String)>,
    doubts: Vec<String>,
    figure: Option<Figure>,
}

impl From<Analyzed> for Analysed {
    fn from(answer: Analyzed) -> Self {
        let dataset = &answer.dataset;
        let shared = Self {
            null: answer.null_name(),
            choice: answer.choice().map(|note| said(&note).1),
            time: dataset.place.clone(),
            remarks: Analyzed::remarks_on(dataset).iter().map(said).collect(),
            doubts: answer.doubts().iter().map(|note| said(note).1).collect(),
            figure: Figure::of(answer.panels()),
            ..Self::default()
        };
        match answer.tests {
            Tests::Single(analysis) => Self {
                tests: analysis.tests.map(of_test).into(),
                record_rows: analysis
                    .record_times
                    .iter()
                    .map(|&k| dataset.lines[dataset.series[0].times[k]])
                    .collect(),
                record_times: analysis.record_times,
                samples: analysis.samples,
                block: analysis.block,
                ..shared
            },
            Tests::Pooled(pooled) => {
                let named = |(series, counts): (&Series, [Count; 3])| {
                    (series.name.clone(), counts.map(of_count))
                };
                Self {
                    tests: pooled.totals.map(of_count).into(),
                    by_series: Some(
                        dataset.series.iter().zip(pooled.by_series).map(named).collect(),
                    ),
                    samples: Some(pooled.samples),
                    block: pooled.block,
                    ..shared
                }
            }
            _ => shared,
        }
    }
}

fn column((name, cells, is_index, is_time): Given) -> Column {
    let mut column = Column::new(&name, cells);
    (column.is_index, column.is_time) = (is_index, is_time);
    column
}

#[pyfunction]
pub fn analyze(py: Python, columns: Vec<Given>, call: Call) -> PyResult<Analysed> {
    let mut request: Analyze = call.request()?;
    request.check().map_err(exception)?;
    call.run(py, move |progress| {
        if let Data::File(_, reader) = &request.data {
            let columns: Vec<_> = columns.into_iter().map(column).collect();
            request.data = Data::Series(reader.take(&columns).map_err(Error::Refused)?.into());
        }
        Ok(request.run(progress)?.into())
    })
}

#[derive(IntoPyObject)]
pub struct Read {
    /// The name of each, its values and their rows.
    series: Vec<(String, Vec<String>, Vec<usize>)>,
    rows: usize,
    labels: Option<Vec<String>>,
    is_dated: bool,
    remarks: Vec<(bool, String)>,
}

impl From<&Dataset> for Read {
    fn from(dataset: &Dataset) -> Self {
        let as_text = |series: &Series| {
            (
                series.name.clone(),
                series.values.iter().map(format_exact).collect(),
                series.times.clone(),
            )
        };
        Self {
            series: dataset.series.iter().map(as_text).collect(),
            rows: dataset.lines.len(),
            labels: dataset.labels.clone(),
            is_dated: dataset.years.is_some(),
            remarks: Analyzed::remarks_on(dataset).iter().map(said).collect(),
        }
    }
}

#[pyfunction]
pub fn read(py: Python, call: Call) -> PyResult<Read> {
    let request: Analyze = call.request()?;
    call.run(py, move |_| Ok(Read::from(&*request.data.read()?)))
}
