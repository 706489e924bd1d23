//! One module for each command.

mod constants;
mod density;
mod exact;
mod series;

use crate::{failure::Outcome, table::Format};

#[derive(clap::Subcommand)]
pub enum Command {
    Constants(constants::Args),
    Series(series::Args),
    Exact(exact::Args),
    Density(density::Args),
}

impl Command {
    pub fn run(self, format: Format) -> Outcome<()> {
        match self {
            Self::Constants(args) => args.run()?.print(format),
            Self::Series(args) => args.run()?.print(format),
            Self::Exact(args) => args.run()?.print(format),
            Self::Density(args) => args.run()?.print(format),
        }
    }
}
