//! The `recwalk` command: arguments in, tables out. The mathematics is in the `recwalk` crate.

mod args;
mod claims;
mod commands;
mod failure;
mod figures;
mod files;
mod input;
mod measured;
mod numbers;
mod plot;
mod progress;
mod table;

use clap::Parser;
use failure::{Failure, Outcome};
use std::process::ExitCode;

/// Record statistics of random walks and bridges (arXiv:1505.06053), with every digit right.
#[derive(Parser)]
#[command(name = "recwalk", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// How to print the results
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Common options")]
    format: table::Format,
    /// Threads to use, 1 to 1024 [default: all cores]. Results do not depend on it
    #[arg(long, global = true, value_name = "T", value_parser = args::count::<usize>(1, 1024), help_heading = "Common options")]
    threads: Option<usize>,
}

fn run(cli: Cli) -> Outcome<()> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.unwrap_or(0))
        .build_global()
        .map_err(|error| Failure::computation(format!("cannot start the threads: {error}")))?;
    cli.command.run(cli.format)
}

fn main() -> ExitCode {
    run(Cli::parse()).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
