//! One module for each command.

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

use crate::{failure::Outcome, table::Format};

#[derive(clap::Subcommand)]
pub enum Command {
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
    pub fn run(self, format: Format) -> Outcome<()> {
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
            Self::Completions(args) => args.run(),
        }
    }
}
