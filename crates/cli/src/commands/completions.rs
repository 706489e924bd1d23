//! `recwalk completions`

use crate::{failure::Outcome, output::to_stdout};

/// A completion script for your shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk completions bash")]
pub struct Args {
    shell: clap_complete::Shell,
}

impl Args {
    pub fn run(self, mut command: clap::Command) -> Outcome<()> {
        // The generator panics on a closed pipe, so it gets a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "recwalk", &mut script);
        to_stdout(|out| out.write_all(&script))
    }
}
