//! The command line, with one module for each command.

mod analyze;
mod completions;
mod constants;
mod density;
mod exact;
mod figures;
mod levy;
mod merge;
mod series;
mod simulate;
mod table;
mod verify;

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::table::Format;
use clap::{CommandFactory, Parser};

/// Record statistics of random walks and bridges (arXiv:1505.06053), with every digit right.
#[derive(Parser)]
#[command(name = "recwalk", version, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print the results
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Common options")]
    format: Format,
    /// Threads to use, 1 to 1024 [default: all cores]. Results do not depend on it
    #[arg(long, global = true, value_name = "T", value_parser = args::count::<usize>(1, 1024), help_heading = "Common options")]
    threads: Option<usize>,
}

impl Cli {
    pub fn run(self) -> Outcome<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .build_global()
            .map_err(|error| Failure::computation(format!("cannot start the threads: {error}")))?;
        self.command.run(self.format)
    }
}

#[derive(clap::Subcommand)]
enum Command {
    Constants(constants::Args),
    Series(series::Args),
    Exact(exact::Args),
    Density(density::Args),
    Simulate(simulate::Args),
    Merge(merge::Args),
    Analyze(analyze::Args),
    Levy(levy::Args),
    Figures(figures::Args),
    Table(table::Args),
    Verify(verify::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, format: Format) -> Outcome<()> {
        match self {
            Self::Constants(args) => args.run()?.print(format),
            Self::Series(args) => args.run()?.print(format),
            Self::Exact(args) => args.run()?.print(format),
            Self::Density(args) => args.run()?.print(format),
            Self::Simulate(args) => args.run(format),
            Self::Merge(args) => args.run()?.print(format),
            Self::Analyze(args) => args.run(format),
            Self::Levy(args) => args.run()?.print(format),
            Self::Figures(args) => args.run(),
            Self::Table(args) => args.run()?.print(format),
            Self::Verify(args) => args.run(format),
            Self::Completions(args) => args.run(Cli::command()),
        }
    }
}
