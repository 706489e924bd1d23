//! Monte Carlo runs, their shards and their paths.

use crate::control::{Control, exception, invalid};
use crate::convert::Named;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use recwalk::walks::{self, Sampler, Shard, ShardId, Simulation, Tally};
use recwalk::{Jumps, Walk};

#[derive(FromPyObject, IntoPyObject)]
pub struct Run {
    jumps: String,
    walk: String,
    sampler: String,
    steps: usize,
    samples: u64,
    seed: u64,
}

impl Run {
    fn simulation(&self) -> recwalk::Result<Simulation> {
        let jumps: Jumps = self.jumps.parse().map_err(invalid)?;
        let walk: Walk = self.walk.parse().map_err(invalid)?;
        let sampler: Sampler = self.sampler.parse().map_err(invalid)?;
        let simulation =
            Simulation::new(jumps, self.steps, self.samples, self.seed).walk(walk).sampler(sampler);
        simulation.check().map_err(invalid)?;
        Ok(simulation)
    }
}

/// A value, its frequency and the error of that.
type Frequency = (usize, f64, f64);

#[derive(IntoPyObject)]
pub struct Counted {
    samples: u64,
    statistics: [(f64, f64); 3],
    /// Without the values that never occurred.
    laws: [Vec<Frequency>; 4],
}

impl Counted {
    fn new(tally: &Tally) -> Self {
        let frequency = |(value, &count): (usize, &u64)| {
            let x = (count > 0).then(|| tally.frequency(count))?;
            Some((value, x.estimate, x.std_error))
        };
        let histograms = [&tally.records, &tally.longest_age, &tally.last_age, &tally.record_at];
        Self {
            samples: tally.samples,
            statistics: tally.statistics().map(|x| (x.estimate, x.std_error)),
            laws: histograms
                .map(|counts| counts.iter().enumerate().filter_map(frequency).collect()),
        }
    }
}

#[pyfunction]
pub fn simulate(py: Python, run: Run, control: Control) -> PyResult<Counted> {
    control.run(py, move |progress| {
        Ok(Counted::new(&run.simulation()?.run(progress).map_err(invalid)?))
    })
}

/// The text of a shard file.
#[pyfunction]
pub fn shard(py: Python, run: Run, part: Named<ShardId>, control: Control) -> PyResult<String> {
    control.run(py, move |progress| {
        Ok(run.simulation()?.run_shard(part.0, progress).map_err(invalid)?.to_string())
    })
}

/// The positions of all paths, as doubles in this machine's byte order.
#[pyfunction]
pub fn paths<'py>(
    py: Python<'py>,
    run: Run,
    control: Control,
) -> PyResult<Bound<'py, PyByteArray>> {
    let bytes = control.run(py, move |progress| {
        let simulation = run.simulation()?;
        let size =
            (run.steps + 1).saturating_mul(run.samples as usize).saturating_mul(size_of::<f64>());
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size).map_err(|_| invalid("the paths do not fit in memory"))?;
        let keep = |path: &[f64]| {
            bytes.extend(path.iter().flat_map(|x| x.to_ne_bytes()));
            progress(bytes.len() as f64 / size as f64);
            Ok(())
        };
        simulation.for_each_path::<recwalk::Error>(keep).map_err(invalid)??;
        Ok(bytes)
    })?;
    PyByteArray::new_with(py, bytes.len(), |array| {
        array.copy_from_slice(&bytes);
        Ok(())
    })
}

/// The sum of some shards of one run.
#[pyclass]
pub struct Merged(walks::Merged);

fn parsed(text: &str) -> PyResult<Shard> {
    text.parse().map_err(|error| exception(invalid(error)))
}

#[pymethods]
impl Merged {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        Ok(Self(walks::Merged::new(parsed(text)?)))
    }

    fn add(&mut self, text: &str) -> PyResult<()> {
        self.0.add(&parsed(text)?).map_err(|error| exception(invalid(error)))
    }

    fn missing(&self) -> Vec<u32> {
        self.0.missing()
    }

    fn run(&self) -> Run {
        let Simulation { ref jumps, walk, sampler, steps, samples, seed, .. } =
            *self.0.simulation();
        Run {
            jumps: jumps.to_string(),
            walk: walk.to_string(),
            sampler: sampler.to_string(),
            steps,
            samples,
            seed,
        }
    }

    fn counted(&self) -> Counted {
        Counted::new(self.0.tally())
    }
}
