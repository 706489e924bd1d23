//! One module for each command.

mod analyze;
mod constants;
mod density;
mod exact;
mod levy;
mod merge;
mod series;
mod simulate;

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
        }
    }
}
