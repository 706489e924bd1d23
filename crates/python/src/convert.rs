//! The cells of a table as Python values, with all their digits.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use recwalk::finite::Number;
use recwalk::front::report::Cell;
use recwalk::rug::{Integer, Rational};
use recwalk_precision::parse_exact;

pub fn parsed(text: &str) -> PyResult<Rational> {
    parse_exact(text).map_err(|error| PyValueError::new_err(format!("{text:?}: {error}")))
}

/// The fraction that a number stands for as an argument.
#[pyfunction]
pub fn number<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    Classes::import(py)?.value(Cell::Argument(parsed(text)?))
}

/// The classes of exact and of rounded numbers.
pub struct Classes<'py> {
    fraction: Bound<'py, PyAny>,
    rounded: Bound<'py, PyAny>,
}

impl<'py> Classes<'py> {
    pub fn import(py: Python<'py>) -> PyResult<Self> {
        Ok(Self {
            fraction: py.import("fractions")?.getattr("Fraction")?,
            rounded: py.import("recwalk._rounded")?.getattr("Rounded")?,
        })
    }

    pub fn value(&self, cell: Cell) -> PyResult<Bound<'py, PyAny>> {
        let py = self.fraction.py();
        // Python limits the digits of an integer in base 10 only.
        let whole = |x: &Integer| py.get_type::<PyInt>().call1((x.to_string_radix(16), 16));
        match cell {
            Cell::Text(text) | Cell::Foreign(text) => text.into_bound_py_any(py),
            Cell::Whole(n) => n.into_bound_py_any(py),
            Cell::Number(Number::Exact(x)) | Cell::Argument(x) => {
                self.fraction.call1((whole(x.numer())?, whole(x.denom())?))
            }
            Cell::Number(Number::Rounded(x) | Number::Below(x)) => {
                self.rounded.call1((x.to_string(),))
            }
            Cell::Infinite => self.rounded.call1(("Infinity",)),
            Cell::Measured(x, _) => x.into_bound_py_any(py),
            Cell::Flag(is_set) => is_set.into_bound_py_any(py),
            Cell::Number(_) | Cell::Empty => py.None().into_bound_py_any(py),
        }
    }
}
