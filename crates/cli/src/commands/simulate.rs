//! `recwalk simulate`

use crate::args::{self, Path};
use crate::failure::{Failure, Outcome, remark};
use crate::output::Output;
use crate::table::Printer;
use crate::{measured::Report, progress::with_progress};
use recwalk::walks::{MAX_SAMPLES, MAX_STEPS, Sampler, ShardId, Simulation};
use std::hash::BuildHasher;

/// The most positions in a file of paths.
const MAX_POSITIONS: u128 = 1_000_000_000;

/// Record statistics by Monte Carlo, with exact bridge samplers
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk simulate --jumps cauchy --steps 100 --samples 1e5 --seed 1\n  recwalk simulate --jumps gaussian --steps 100 --samples 1e5 --seed 1 --shard 3/8 --out part3.txt"
)]
pub struct Args {
    #[command(flatten)]
    path: Path,
    /// A number up to 2e7, a list such as 10,40 or a range such as 10..100:5
    #[arg(long, value_name = "N", required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = args::Steps::parser(MAX_STEPS as u32))]
    steps: Vec<args::Steps>,
    /// Paths to draw, 1 to 1e15
    #[arg(long, value_name = "S", default_value = "100000", allow_hyphen_values = true, value_parser = args::count::<u64>(1, MAX_SAMPLES))]
    samples: u64,
    /// [default: a random one, which is printed]
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = args::count::<u64>(0, u64::MAX))]
    seed: Option<u64>,
    /// exact, or one of the paper's: rejection (lattice), or detrend, its construction (5.3)
    #[arg(long, value_name = "NAME", default_value = "exact")]
    sampler: Sampler,
    /// Draw only part I of N, counted from 1
    #[arg(long, value_name = "I/N", requires_all = ["out", "seed"])]
    shard: Option<ShardId>,
    /// Write the tally for `recwalk merge` and print nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = ["law", "plot", "paths"], value_parser = Output::parse)]
    pub out: Option<Output>,
    /// Also write the paths themselves, as CSV
    #[arg(long, value_name = "FILE", value_parser = Output::parse)]
    pub paths: Option<Output>,
    #[command(flatten)]
    pub report: Report,
}

impl Args {
    pub fn run(self, printer: Printer) -> Outcome<()> {
        let seed = self.seed.unwrap_or_else(|| std::hash::RandomState::new().hash_one(()) >> 32);
        let plan = |n: u32| {
            Simulation::new(self.path.jumps.clone(), n as usize, self.samples, seed)
                .walk(self.path.walk)
                .sampler(self.sampler)
        };
        let runs: Vec<_> = self.path.expand(&self.steps)?.into_iter().map(plan).collect();
        runs.iter().try_for_each(Simulation::check)?;
        if runs.len() > 1 && (self.out.is_some() || self.paths.is_some()) {
            return Err(Failure::input("--out and --paths take a single number of steps"));
        }
        if self.paths.is_some()
            && u128::from(self.samples) * (runs[0].steps as u128 + 1) > MAX_POSITIONS
        {
            return Err(Failure::input(format!(
                "--paths writes at most {MAX_POSITIONS} positions"
            )));
        }
        if self.seed.is_none() {
            remark(format_args!("seed: {seed}"));
        }

        if let Some(out) = &self.out {
            let shard = with_progress("simulate", |progress| {
                runs[0].run_shard(self.shard.unwrap_or(ShardId::WHOLE), progress)
            })?;
            return out.write(|out| write!(out, "{shard}"));
        }
        if let Some(file) = &self.paths {
            write_paths(&runs[0], file)?;
        }
        let tallies = runs
            .iter()
            .map(|run| Ok((run.steps, with_progress("simulate", |progress| run.run(progress))?)));
        self.report.table(&self.path.title(), tallies)?.print(printer)
    }
}

fn write_paths(run: &Simulation, file: &Output) -> Outcome<()> {
    with_progress("paths", |progress| {
        file.write(|out| {
            writeln!(out, "sample,step,position")?;
            let mut sample = 0u64;
            let written = run.for_each_path(|path| {
                sample += 1;
                progress(sample as f64 / run.samples as f64);
                path.iter()
                    .enumerate()
                    .try_for_each(|(step, x)| writeln!(out, "{sample},{step},{x:?}"))
            });
            written.map_err(std::io::Error::other)?
        })
    })
}
