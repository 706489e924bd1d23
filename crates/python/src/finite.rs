//! Series, and results after n steps.

use crate::control::Control;
use crate::convert::{Cell, Named, Typed};
use pyo3::prelude::*;
use recwalk::finite::{self, Law, Number, Summary};
use recwalk::generating::GeneratingFunction;
use recwalk::{Decimal, Error, Jumps, Walk};

/// The laws, in the order in which the package numbers them.
const LAWS: [Law; 4] = [Law::Records, Law::LongestAge, Law::LastAge, Law::RecordRate];

#[pyfunction]
pub fn series_names() -> Vec<[&'static str; 4]> {
    let describe = |f: &GeneratingFunction| {
        [f.name(), f.equation(), f.parameter().unwrap_or_default(), f.description()]
    };
    GeneratingFunction::ALL.iter().map(describe).collect()
}

#[pyfunction]
pub fn series(
    py: Python,
    name: Named<GeneratingFunction>,
    parameter: Option<Typed>,
    terms: u32,
    digits: Option<u32>,
    control: Control,
) -> PyResult<Vec<Cell>> {
    control.run(py, move |progress| {
        let series = name.0.series(parameter.as_ref().map(|x| &x.0), terms, progress)?;
        let cell = |x| match digits {
            Some(digits) => Cell::Rounded(Decimal::from_rational(&x, digits)),
            None => Cell::Exact(x),
        };
        Ok((0..).map_while(|power| series.coefficient(power)).map(cell).collect())
    })
}

#[pyfunction]
pub fn guess(
    py: Python,
    name: Named<GeneratingFunction>,
    parameter: Option<Typed>,
    terms: u32,
    control: Control,
) -> PyResult<(String, i64, usize, usize)> {
    control.run(py, move |progress| {
        let series = name.0.series(parameter.as_ref().map(|x| &x.0), terms, progress)?;
        let rule =
            series.guess_recurrence().map_err(|error| Error::Inaccurate(error.to_string()))?;
        Ok((rule.to_string(), rule.start(), rule.order(), rule.degree()))
    })
}

/// What both kinds of result are asked of.
#[derive(FromPyObject)]
pub struct Request {
    jumps: Named<Jumps>,
    walk: Named<Walk>,
    steps: Vec<u32>,
    digits: Option<u32>,
    enclose: bool,
}

#[pyfunction]
pub fn means(
    py: Python,
    request: Request,
    control: Control,
) -> PyResult<Vec<(u32, Cell, Cell, Cell)>> {
    let Request { jumps: Named(jumps), walk: Named(walk), steps, digits, enclose } = request;
    control.run(py, move |progress| {
        let rows = if enclose {
            finite::check_proved(&jumps, walk, &steps)?;
            finite::summaries(&jumps, walk, &steps, digits, progress)?
        } else {
            finite::quick_summaries(&jumps, walk, &steps, digits, progress)?
        };
        let cells = |row: Summary| {
            (
                row.steps,
                row.mean_records.into(),
                row.prob_last_longest.into(),
                row.mean_longest_age.into(),
            )
        };
        Ok(rows.into_iter().map(cells).collect())
    })
}

/// The steps, the value, its probability, and whether that is an upper bound.
type Probability = (u32, u32, Cell, bool);

#[pyfunction]
pub fn laws(
    py: Python,
    request: Request,
    law: usize,
    at: Vec<u32>,
    control: Control,
) -> PyResult<Vec<Probability>> {
    let Request { jumps: Named(jumps), walk: Named(walk), steps, digits, enclose } = request;
    control.run(py, move |progress| {
        let law = LAWS[law];
        if enclose {
            finite::check_proved(&jumps, walk, &steps)?;
        }
        finite::check_laws(law, &jumps, walk, &steps, &at, digits)?;
        // The largest goes first, so that one past a limit is refused before any work.
        let mut laws =
            std::collections::BTreeMap::from_iter(steps.iter().map(|&n| (n, Vec::new())));
        for (&n, pairs) in laws.iter_mut().rev() {
            *pairs = if at.is_empty() {
                finite::law(law, &jumps, walk, n, digits, progress)?
            } else {
                at.iter()
                    .copied()
                    .zip(finite::law_at(law, &jumps, walk, n, &at, digits, progress)?)
                    .collect()
            };
        }
        let row = |n: u32, (value, p): &(u32, Number)| {
            (n, *value, p.clone().into(), matches!(p, Number::Below(_)))
        };
        Ok(steps.iter().flat_map(|&n| laws[&n].iter().map(move |pair| row(n, pair))).collect())
    })
}
