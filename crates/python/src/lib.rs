//! The native part of the Python package. It hands options to the requests of the crate `recwalk`, and gives
//! back plain Python values, which the package wraps.
#![cfg(feature = "extension")]

mod analysis;
mod control;
mod convert;
mod errors;
mod graph;
mod report;
mod simulation;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        analysis::{analyze, read},
        control::wait_for_stopped_work,
        convert::number,
        errors::ComputationError,
        graph::functions,
        report::{Figure, run},
        simulation::{merge, paths, save, simulate},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
