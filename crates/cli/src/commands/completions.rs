//! `recwalk completions`

use crate::{Cli, failure::Outcome, table::to_stdout};
use clap::CommandFactory;

/// A completion script for your shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk completions bash")]
pub struct Args {
    shell: clap_complete::Shell,
}

impl Args {
    pub fn run(self) -> Outcome<()> {
        // The generator panics on a closed pipe, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "recwalk", &mut script);
        to_stdout(|out| out.write_all(&script))
    }
}
