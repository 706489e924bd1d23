//! One module for each command.

mod constants;

use crate::{failure::Outcome, table::Format};

#[derive(clap::Subcommand)]
pub enum Command {
    Constants(constants::Args),
}

impl Command {
    pub fn run(self, format: Format) -> Outcome<()> {
        match self {
            Self::Constants(args) => args.run()?.print(format),
        }
    }
}
