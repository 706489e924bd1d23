//! `recwalk merge`

use crate::failure::{Failure, Outcome, remark};
use crate::{files, measured::Report, table::Table};
use recwalk::walks::{Merged, Shard};
use std::path::{Path, PathBuf};

/// Add up the shards that `simulate --shard` wrote
#[derive(clap::Args)]
#[command(after_help = "Example:\n  recwalk merge part*.txt --law records")]
pub struct Args {
    /// The shard files of one run, in any order
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Go on although shards are missing
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    report: Report,
}

/// Four histograms of the longest path, with every count at its largest.
const MAX_BYTES: u64 = 2_000_000_000;

fn refusal(file: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::input(format!("{}: {reason}", file.display()))
}

fn read(file: &Path) -> Outcome<Shard> {
    crate::input::decode(&files::read(file, MAX_BYTES)?)
        .parse()
        .map_err(|error| refusal(file, error))
}

/// `1, 4-7, 9`.
fn ranges(numbers: &[u32]) -> String {
    let text = |run: &[u32]| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() }
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(text).collect::<Vec<_>>().join(", ")
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let mut merged = Merged::new(read(&self.files[0])?);
        for file in &self.files[1..] {
            merged.add(&read(file)?).map_err(|error| refusal(file, error))?;
        }
        let (missing, run, tally) =
            (ranges(&merged.missing()), merged.simulation(), merged.tally());
        if !missing.is_empty() {
            if !self.partial || tally.samples == 0 {
                return Err(Failure::input(format!(
                    "missing shards: {missing}; --partial goes on without them if the others hold samples"
                )));
            }
            remark(format_args!(
                "warning: missing shards: {missing}; {} of {} samples are counted",
                tally.samples, run.samples
            ));
        }
        let title = crate::args::Path { jumps: run.jumps.clone(), walk: run.walk }.title();
        self.report.table(&title, [Ok((run.steps, tally.clone()))])
    }
}
