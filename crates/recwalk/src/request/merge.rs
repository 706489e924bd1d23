//! The request `merge`.

use super::error::require;
use super::measured::{self, Measured};
use super::{Error, Request, Result, steps};
use crate::Progress;
use crate::analysis::input::decode;
use crate::finite::Law;
use crate::front::{Job, Options, Setting};
use crate::walks::{Merged, Shard};
use recwalk_report::{Message, Name, Note, Report, files, message, quoted, setting};
use std::path::{Path, PathBuf};

/// Four histograms of the longest path, with every count at its largest.
const MAX_BYTES: u64 = 2_000_000_000;

/// The most items of a list in a message: a line or two.
const MAX_LISTED: usize = 20;

/// Adds up the shards of one run, in any order. One is in memory at a time.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Merge {
    /// Where the shards are.
    pub sources: Vec<Source>,
    /// Go on although shards are missing.
    pub partial: bool,
    /// The histograms to keep.
    pub histograms: Vec<Law>,
    law: Option<Law>,
    is_drawn: bool,
}

/// Where shards are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A shard file, or a directory that holds some.
    Path(PathBuf),
    /// A name for messages, and what a shard file would hold.
    Text(String, String),
}

/// What [`Merge`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MergedRun {
    /// The sum.
    pub measured: Measured,
    /// The numbers of the shards that are missing.
    pub missing: Vec<u32>,
    /// The files in the directories that are no shards.
    pub passed_over: Vec<PathBuf>,
}

impl Source {
    fn refusal(&self, reason: impl ToString) -> Error {
        let reason = Message::from(quoted(reason.to_string()));
        Error::Refused(match self {
            Self::Path(path) => reason.about(path.display()),
            Self::Text(name, _) => reason.about(name),
        })
    }

    fn read(&self) -> Result<Shard> {
        let shard = match self {
            Self::Path(path) => decode(&files::read(path, MAX_BYTES)?).parse(),
            Self::Text(_, text) => text.parse(),
        };
        shard.map_err(|error| self.refusal(error))
    }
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

fn starts_as_a_shard(file: &Path) -> Result<bool> {
    /// Holds the first word in any encoding, after a few blank lines.
    const ENOUGH: u64 = 128;
    let start =
        files::beginning(file, ENOUGH).map_err(|error| files::Error::unreadable(file, error))?;
    Ok(decode(&start).trim_start_matches('\u{feff}').trim_start().starts_with("recwalk-shard"))
}

/// The shards in a directory, and its other files, such as the jobs' logs. A shard so damaged that it is
/// passed over counts as missing, and hidden files are those still being written.
fn files_in(directory: &Path) -> Result<[Vec<PathBuf>; 2]> {
    let unreadable = |error| files::Error::unreadable(directory, error);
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
    Ok([shards, others])
}

impl Request for Merge {
    type Answer = MergedRun;

    fn check(&self) -> Result<()> {
        require(!self.sources.is_empty(), || "there are no shards")
    }

    fn run(&self, progress: Progress) -> Result<MergedRun> {
        self.check()?;
        let (mut shards, mut passed_over) = (Vec::new(), Vec::new());
        for source in &self.sources {
            match source {
                Source::Path(directory) if directory.is_dir() => {
                    let [inside, others] = files_in(directory)?;
                    shards.extend(inside.into_iter().map(Source::Path));
                    passed_over.extend(others);
                }
                _ => shards.push(source.clone()),
            }
        }
        let first =
            shards.first().ok_or_else(|| self.sources[0].refusal("it holds no shard files"))?;
        let mut merged = Merged::new(first.read()?);
        for (done, source) in shards.iter().enumerate().skip(1) {
            progress(done as f64 / shards.len() as f64);
            merged.add(&source.read()?).map_err(|error| source.refusal(error))?;
        }
        let missing = merged.missing();
        require(missing.is_empty() || (self.partial && merged.tally().samples > 0), || {
            let partial = setting(Name::Partial, true);
            message!(
                "missing shards: {}; {} goes on without them if the others hold samples",
                ranges(&missing),
                partial
            )
        })?;
        Ok(MergedRun {
            measured: Measured::new(merged.simulation(), merged.tally(), &self.histograms),
            missing,
            passed_over,
        })
    }
}

impl MergedRun {
    /// What was passed over, and what is missing.
    pub fn notes(&self) -> Vec<Note> {
        let Self { measured, missing, passed_over } = self;
        let names = list(passed_over.iter().map(|path| quoted(path.display())));
        let (counted, planned) = (measured.counted, measured.simulation.samples);
        let others = Note::Remark(format!("passed over what is no shard file: {names}").into());
        let lack = Note::Warning(
            format!(
                "missing shards: {}; {counted} of {planned} samples are counted",
                ranges(missing)
            )
            .into(),
        );
        [(!passed_over.is_empty()).then_some(others), (!missing.is_empty()).then_some(lack)]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Job for Merge {
    const NAME: &str = "merge";
    const ABOUT: &str = "Add up the shards of a simulation";
    const SETTINGS: &[Setting] = &[
        Setting::word(
            Name::Files,
            "FILE",
            "The shard files of one run in any order, or directories that hold them",
        )
        .repeated()
        .positional()
        .required(),
        Setting::switch(Name::Partial, "Go on although shards are missing"),
        super::simulate::LAW,
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let (law, is_drawn) = (steps::law(options)?, options.is_given(Name::Plot));
        let sources = options.paths(Name::Files).map(Source::Path).collect();
        Ok(Self {
            sources,
            partial: options.is_given(Name::Partial),
            histograms: measured::needed(law, is_drawn),
            law,
            is_drawn,
        })
    }

    fn inputs(&self) -> Vec<PathBuf> {
        let path = |source: &Source| {
            if let Source::Path(path) = source { Some(path.clone()) } else { None }
        };
        self.sources.iter().filter_map(path).collect()
    }

    fn report(&self, answer: MergedRun) -> Report {
        let notes = answer.notes();
        measured::report(vec![answer.measured], self.law, self.is_drawn, false).with_notes(notes)
    }
}
