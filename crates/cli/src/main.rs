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
mod output;
mod plot;
mod progress;
mod table;

use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    commands::Cli::parse().run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
