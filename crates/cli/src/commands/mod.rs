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
use crate::output::{Output, check_distinct};
use crate::table::{Format, Printer};
use clap::{CommandFactory, Parser};
use std::path::PathBuf;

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
        let outputs = self.command.outputs();
        check_distinct(self.command.inputs(), &outputs)?;
        let aside = outputs.iter().any(|output| output.is_dash());
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0))
            .build_global()
            .map_err(|error| Failure::computation(format!("cannot start the threads: {error}")))?;
        self.command.run(Printer { format: self.format, aside })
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
    fn inputs(&self) -> &[PathBuf] {
        match self {
            Self::Merge(args) => &args.files,
            Self::Analyze(args) => std::slice::from_ref(&args.file),
            _ => &[],
        }
    }

    fn outputs(&self) -> Vec<&Output> {
        let flags = match self {
            Self::Exact(args) => vec![&args.plot.plot],
            Self::Density(args) => vec![&args.plot.plot],
            Self::Simulate(args) => vec![&args.out, &args.paths, &args.report.plot.plot],
            Self::Merge(args) => vec![&args.report.plot.plot],
            Self::Analyze(args) => vec![&args.plot.plot],
            Self::Levy(args) => vec![&args.plot.plot],
            _ => Vec::new(),
        };
        flags.into_iter().flatten().collect()
    }

    fn run(self, printer: Printer) -> Outcome<()> {
        match self {
            Self::Constants(args) => args.run()?.print(printer),
            Self::Series(args) => args.run()?.print(printer),
            Self::Exact(args) => args.run()?.print(printer),
            Self::Density(args) => args.run()?.print(printer),
            Self::Simulate(args) => args.run(printer),
            Self::Merge(args) => args.run()?.print(printer),
            Self::Analyze(args) => args.run(printer),
            Self::Levy(args) => args.run()?.print(printer),
            Self::Figures(args) => args.run(),
            Self::Table(args) => args.run()?.print(printer),
            Self::Verify(args) => args.run(printer),
            Self::Completions(args) => args.run(Cli::command()),
        }
    }
}
