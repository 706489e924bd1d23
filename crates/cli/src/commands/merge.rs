//! `recwalk merge`

use crate::failure::{Failure, Outcome, remark};
use crate::input::decode;
use crate::{files, measured::Report, progress::with_progress, table::Table};
use recwalk::Progress;
use recwalk::walks::{Merged, Shard};
use std::path::{Path, PathBuf};

/// Add up the shards that `simulate --shard` wrote
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk merge part*.txt --law records\n  recwalk merge parts/"
)]
pub struct Args {
    /// The shard files of one run in any order, or directories that hold them
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Go on although shards are missing
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    pub report: Report,
}

/// Four histograms of the longest path, with every count at its largest.
const MAX_BYTES: u64 = 2_000_000_000;

/// The most items of a list in a message: a line or two.
const MAX_LISTED: usize = 20;

fn refusal(file: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::input(format!("{}: {reason}", file.display()))
}

fn read(file: &Path) -> Outcome<Shard> {
    decode(&files::read(file, MAX_BYTES)?).parse().map_err(|error| refusal(file, error))
}

fn list(items: impl Iterator<Item = String>) -> String {
    let mut items = items.fuse();
    let shown = items.by_ref().take(MAX_LISTED).collect::<Vec<_>>().join(", ");
    if items.next().is_some() { shown + " and more" } else { shown }
}

/// `1, 4-7, 9`.
fn ranges(numbers: &[u32]) -> String {
    let text = |run: &[u32]| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() }
    };
    list(numbers.chunk_by(|a, b| a + 1 == *b).map(text))
}

fn starts_as_a_shard(file: &Path) -> Outcome<bool> {
    /// Holds the first word in any encoding, after a few blank lines.
    const ENOUGH: u64 = 128;
    let start = files::beginning(file, ENOUGH).map_err(|error| files::unreadable(file, error))?;
    Ok(decode(&start).trim_start_matches('\u{feff}').trim_start().starts_with("recwalk-shard"))
}

/// The shards in a directory, which may also hold the jobs' logs. A shard so damaged that it is
/// passed over counts as missing, and hidden files are those still being written.
fn shards_in(directory: &Path) -> Outcome<Vec<PathBuf>> {
    let unreadable = |error| files::unreadable(directory, error);
    let mut paths = Vec::new();
    for entry in directory.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    let (mut shards, mut others) = (Vec::new(), Vec::new());
    for path in paths {
        let is_shard = path.is_file() && starts_as_a_shard(&path)?;
        if is_shard { shards.push(path) } else { others.push(path) }
    }
    if shards.is_empty() {
        return Err(refusal(directory, "it holds no shard files"));
    }
    if !others.is_empty() {
        let names = list(others.iter().map(|path| path.display().to_string()));
        remark(format_args!("note: passed over what is no shard file: {names}"));
    }
    Ok(shards)
}

/// One file is in memory at a time.
fn merge(files: &[PathBuf], progress: Progress) -> Outcome<Merged> {
    let mut merged = Merged::new(read(&files[0])?);
    for (done, file) in files.iter().enumerate().skip(1) {
        merged.add(&read(file)?).map_err(|error| refusal(file, error))?;
        progress(done as f64 / files.len() as f64);
    }
    Ok(merged)
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let mut files = Vec::new();
        for name in &self.files {
            if name.is_dir() { files.extend(shards_in(name)?) } else { files.push(name.clone()) }
        }
        let merged = with_progress("merge", |progress| merge(&files, progress))?;
        self.check_complete(&merged)?;
        let run = merged.simulation();
        let title = crate::args::Path { jumps: run.jumps.clone(), walk: run.walk }.title();
        self.report.table(&title, [Ok((run.steps, merged.tally().clone()))])
    }

    fn check_complete(&self, merged: &Merged) -> Outcome<()> {
        let missing = ranges(&merged.missing());
        let counted = merged.tally().samples;
        if missing.is_empty() {
            return Ok(());
        } else if !self.partial || counted == 0 {
            return Err(Failure::input(format!(
                "missing shards: {missing}; --partial goes on without them if the others hold samples"
            )));
        }
        let planned = merged.simulation().samples;
        remark(format_args!(
            "warning: missing shards: {missing}; {counted} of {planned} samples are counted"
        ));
        Ok(())
    }
}
