//! The exception for each way in which a request can fail.

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use recwalk::front::report::Dialect;
use recwalk::request;
use std::error::Error;
use std::io;

pyo3::create_exception!(
    recwalk,
    ComputationError,
    PyRuntimeError,
    "A computation could not reach the digits asked for."
);

pub fn exception(error: impl Into<request::Error>) -> PyErr {
    let error = error.into();
    let message = error.in_dialect(Dialect::Python);
    let of_system = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    match of_system {
        Some(cause) => io::Error::new(cause.kind(), message).into(),
        None if error.is_refusal() => PyValueError::new_err(message),
        None => ComputationError::new_err(message),
    }
}
