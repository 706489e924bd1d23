//! The native part of the Python package. It passes checked arguments to the crate `recwalk`, and gives
//! back plain Python values, which the package wraps.
#![cfg(feature = "extension")]

mod analysis;
mod control;
mod convert;
mod finite;
mod limits;
mod simulation;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        analysis::analyze,
        control::ComputationError,
        convert::number,
        finite::{guess, laws, means, series, series_names},
        limits::{
            constants, density, density_moments, density_quantiles, levy, levy_function,
            levy_moments,
        },
        simulation::{Merged, paths, shard, simulate},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
