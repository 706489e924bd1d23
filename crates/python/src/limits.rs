//! Constants and laws as n → ∞.

use crate::control::{Control, invalid};
use crate::convert::{Cell, Named, Typed};
use pyo3::prelude::*;
use rayon::prelude::*;
use recwalk::constants::{Constant, enclosures};
use recwalk::density::{LimitLaw, Variable, law, rounded_at, rounded_quantile};
use recwalk::levy::{self as stable, Function};
use recwalk::rug::Rational;
use recwalk::{Decimal, Progress, Result, Walk, rounded};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The scaling functions, in the order in which the package numbers them.
const FUNCTIONS: [Function; 4] =
    [Function::Density, Function::Meander, Function::RecordRate, Function::Records];

fn cells(decimals: Vec<Decimal>) -> Vec<Cell> {
    decimals.into_iter().map(Cell::Rounded).collect()
}

/// Does `work` on each item, on threads if the work on one does not use them.
fn each<T: Sync, R: Send>(
    items: &[T],
    is_parallel: bool,
    progress: Progress,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let done = AtomicUsize::new(0);
    let one = |item| {
        work(item)
            .inspect(|_| progress((done.fetch_add(1, Relaxed) + 1) as f64 / items.len() as f64))
    };
    if is_parallel {
        items.par_iter().panic_fuse().map(one).collect()
    } else {
        items.iter().map(one).collect()
    }
}

/// Each name, with its value and its lower and upper bound.
#[pyfunction]
pub fn constants(
    py: Python,
    names: Vec<Named<Constant>>,
    digits: u32,
    control: Control,
) -> PyResult<Vec<(&'static str, [Cell; 3])>> {
    let named: Vec<_> = names.into_iter().map(|name| name.0).collect();
    control.run(py, move |progress| {
        let chosen = if named.is_empty() { Constant::ALL } else { &named };
        let values = enclosures(chosen, digits, progress)?;
        let bounds = values.into_iter().map(|x| [x.value, x.lower, x.upper].map(Cell::Rounded));
        Ok(chosen.iter().map(|constant| constant.name()).zip(bounds).collect())
    })
}

/// A limit law of the longest age.
#[derive(FromPyObject)]
pub struct Request {
    walk: Named<Walk>,
    index: Option<Typed>,
    digits: u32,
}

impl Request {
    fn law(&self) -> Result<LimitLaw> {
        self.index.iter().try_for_each(|mu| stable::check_index(&mu.0))?;
        // All continuous jumps give the same free walk.
        let index = self.index.as_ref().filter(|_| self.walk.0 == Walk::Bridge);
        index.map_or(Ok(law(self.walk.0)), |mu| LimitLaw::stable(&mu.0))
    }
}

/// The density and the distribution function at each point.
#[pyfunction]
pub fn density(
    py: Python,
    request: Request,
    at: Vec<Typed>,
    inverse: bool,
    control: Control,
) -> PyResult<Vec<(Cell, Cell)>> {
    /// What a rounding may add to the digits.
    const WORKING_DIGITS: u32 = 4;
    control.run(py, move |progress| {
        let law = request.law()?;
        for Typed(x) in at.iter().filter(|x| x.0.is_positive()) {
            let r = if inverse { x.clone().recip() } else { x.clone() };
            law.check(&r, request.digits + WORKING_DIGITS).map_err(|error| {
                invalid(format!("at {x}, with {WORKING_DIGITS} working digits added: {error}"))
            })?;
        }
        let variable = if inverse { Variable::Inverse } else { Variable::Share };
        each(&at, law.index() == 2, progress, |x| {
            let (cdf, pdf) = rounded_at(&law, variable, &x.0, request.digits)?;
            Ok((pdf.map_or(Cell::Infinite, Cell::Rounded), Cell::Rounded(cdf)))
        })
    })
}

#[pyfunction]
pub fn density_quantiles(
    py: Python,
    request: Request,
    probabilities: Vec<Typed>,
    control: Control,
) -> PyResult<Vec<Cell>> {
    control.run(py, move |progress| {
        let law = request.law()?;
        each(&probabilities, law.index() == 2, progress, |p| {
            rounded_quantile(&law, &p.0, request.digits)
        })
        .map(cells)
    })
}

#[pyfunction]
pub fn density_moments(
    py: Python,
    request: Request,
    powers: Vec<u32>,
    control: Control,
) -> PyResult<Vec<Cell>> {
    control.run(py, move |_| {
        let law = request.law()?;
        rounded(request.digits, |digits| powers.iter().map(|&p| law.moment(p, digits)).collect())
            .map(cells)
    })
}

/// The results of `work` for each index, once all of them are known to be in range.
fn for_indices(
    py: Python,
    indices: Vec<Typed>,
    control: &Control,
    work: impl Fn(&Rational, Progress) -> Result<Vec<Decimal>> + Send + Sync + 'static,
) -> PyResult<Vec<Vec<Cell>>> {
    control.run(py, move |progress| {
        indices.iter().try_for_each(|mu| stable::check_index(&mu.0))?;
        let one = |(done, mu): (usize, &Typed)| {
            let part = |share: f64| progress((done as f64 + share) / indices.len() as f64);
            part(0.0);
            work(&mu.0, &part).map(cells)
        };
        indices.iter().enumerate().map(one).collect()
    })
}

#[pyfunction]
pub fn levy(
    py: Python,
    indices: Vec<Typed>,
    digits: u32,
    amplitude_only: bool,
    control: Control,
) -> PyResult<Vec<Vec<Cell>>> {
    for_indices(py, indices, &control, move |mu, progress| {
        rounded(digits, |digits| {
            let mut constants = vec![stable::amplitude(mu, digits)?];
            if !amplitude_only {
                let age = stable::longest_age(mu, digits, progress)?;
                constants.extend([age.prob_last_longest, age.mean]);
            }
            Ok(constants)
        })
    })
}

#[pyfunction]
pub fn levy_moments(
    py: Python,
    indices: Vec<Typed>,
    powers: Vec<u32>,
    digits: u32,
    control: Control,
) -> PyResult<Vec<Vec<Cell>>> {
    for_indices(py, indices, &control, move |mu, _| {
        rounded(digits, |digits| {
            powers.iter().map(|&p| stable::record_moment(mu, p, digits)).collect()
        })
    })
}

#[pyfunction]
pub fn levy_function(
    py: Python,
    indices: Vec<Typed>,
    function: usize,
    at: Vec<Typed>,
    digits: u32,
    control: Control,
) -> PyResult<Vec<Vec<Cell>>> {
    let points: Vec<_> = at.into_iter().map(|x| x.0).collect();
    for_indices(py, indices, &control, move |mu, _| {
        rounded(digits, |digits| stable::function(FUNCTIONS[function], mu, &points, digits))
    })
}
