//! Arguments from text, and numbers to Python with all their digits.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyInt;
use recwalk::Decimal;
use recwalk::finite::Number;
use recwalk::rug::{Integer, Rational};
use recwalk_precision::parse_exact;
use std::fmt::Display;
use std::str::FromStr;

fn refusal(text: &str, reason: impl Display) -> PyErr {
    PyValueError::new_err(format!("{text:?}: {reason}"))
}

/// An argument that is given by its name, such as a jump law.
pub struct Named<T>(pub T);

impl<T: FromStr<Err: Display>> FromPyObject<'_, '_> for Named<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        let text = object.str()?.to_string();
        text.parse().map(Self).map_err(|error| refusal(&text, error))
    }
}

/// A number as it prints, so that the float 0.1 is 1/10.
#[derive(Clone)]
pub struct Typed(pub Rational);

impl FromPyObject<'_, '_> for Typed {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        let text = object.str()?.to_string();
        parse_exact(&text).map(Self).map_err(|error| refusal(&text, error))
    }
}

/// The fraction that a number stands for as an argument.
#[pyfunction]
pub fn number(value: Typed) -> Cell {
    Cell::Exact(value.0)
}

/// Becomes a `Fraction` or a `Decimal`.
pub enum Cell {
    Exact(Rational),
    Rounded(Decimal),
    Infinite,
}

impl From<Number> for Cell {
    fn from(number: Number) -> Self {
        match number {
            Number::Exact(x) => Self::Exact(x),
            Number::Rounded(x) | Number::Below(x) => Self::Rounded(x),
            _ => unreachable!("the binding is built with the library"),
        }
    }
}

impl<'py> IntoPyObject<'py> for Cell {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let decimal = |text: String| py.import("decimal")?.call_method1("Decimal", (text,));
        // Python limits the digits of an integer in base 10 only.
        let whole = |x: &Integer| py.get_type::<PyInt>().call1((x.to_string_radix(16), 16));
        match self {
            Self::Exact(x) => py
                .import("fractions")?
                .call_method1("Fraction", (whole(x.numer())?, whole(x.denom())?)),
            Self::Rounded(x) => decimal(x.to_string()),
            Self::Infinite => decimal("Infinity".into()),
        }
    }
}
