//! Output files. Their names are checked before the work starts, and they are written whole or not at all.

mod replace;
mod sink;

use crate::failure::{Failure, Outcome};
use crate::files;
use same_file::Handle;
use sink::Sink;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A name that can be written to.
#[derive(Clone)]
pub struct Output {
    name: PathBuf,
    sink: Sink,
}

impl Output {
    pub fn new(name: PathBuf) -> Result<Self, String> {
        Ok(Self { sink: Sink::of(&name)?, name })
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        Self::new(text.into())
    }

    /// A plot replaces only a plot: after `--plot`, a glob puts the first data file in this place.
    pub fn for_plot(self) -> Result<Self, String> {
        match &self.sink {
            Sink::File(path) if path.exists() && !is_empty_or_svg(path) => {
                Err("it exists and is not an SVG file; a plot would destroy it".into())
            }
            _ => Ok(self),
        }
    }

    /// Whether it is `-`, which has standard output to itself.
    pub fn is_dash(&self) -> bool {
        self.name == Path::new("-")
    }

    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        let written = match &self.sink {
            Sink::Stdout => return to_stdout(contents),
            Sink::Stream(path) => {
                File::options().append(true).open(path).and_then(|file| buffered(file, contents))
            }
            Sink::File(path) => replace::replace(path, |file| buffered(file, contents)),
        };
        written.map_err(|error| {
            Failure::computation(format!("cannot write {}: {error}", self.name.display()))
        })
    }

    /// The regular file that is there now.
    fn existing(&self) -> Option<Handle> {
        match &self.sink {
            Sink::Stdout => regular(Handle::stdout().ok()?),
            Sink::Stream(path) | Sink::File(path) => regular_at(path),
        }
    }

    fn collides_with(&self, other: &Self) -> bool {
        let is_discarded = self.sink == Sink::Stream("/dev/null".into());
        let same_file = self.existing().is_some_and(|file| Some(file) == other.existing());
        (self.sink == other.sink && !is_discarded) || same_file
    }
}

fn regular(handle: Handle) -> Option<Handle> {
    handle.as_file().metadata().ok()?.is_file().then_some(handle)
}

/// To open a pipe would wait for its other end, so the kind is asked first.
fn regular_at(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn is_empty_or_svg(path: &Path) -> bool {
    /// Room for the declaration and comments that editors put before the root element.
    const PROLOGUE: u64 = 4096;
    let Ok(bytes) = files::beginning(path, PROLOGUE) else { return false };
    let text = String::from_utf8_lossy(&bytes);
    let mut tags = text.trim_start_matches('\u{feff}').trim_start().split('<');
    let starts_with_a_tag = tags.next() == Some("");
    let root = tags.find(|tag| !tag.starts_with(['?', '!']));
    bytes.is_empty() || (starts_with_a_tag && root.is_some_and(|tag| tag.starts_with("svg")))
}

/// Refuses an output that is one of the `inputs`, or another output, under any name.
pub fn check_distinct(inputs: &[PathBuf], outputs: &[&Output]) -> Outcome<()> {
    let input_file = |name: &PathBuf| {
        if name == Path::new("-") { regular(Handle::stdin().ok()?) } else { regular_at(name) }
    };
    for (k, output) in outputs.iter().enumerate() {
        let refusal = |what: &str| {
            Err(Failure::input(format!("the output {} is also {what}", output.name.display())))
        };
        if let Some(other) = outputs[..k].iter().find(|other| output.collides_with(other)) {
            return refusal(&format!("the output {}", other.name.display()));
        }
        let Some(file) = output.existing() else { continue };
        if let Some(input) = inputs.iter().find(|name| input_file(name).as_ref() == Some(&file)) {
            return refusal(&format!("the input {}", input.display()));
        }
        // To replace that file would lose what is printed, and what it held before.
        let mut printed_to = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
        if matches!(output.sink, Sink::File(_)) && printed_to.any(|to| to == file) {
            return refusal("where this command prints; write - for standard output");
        }
    }
    Ok(())
}

pub fn buffered(
    to: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(to);
    contents(&mut out)?;
    out.flush()
}

/// Runs `contents` on standard output. A reader that has had enough is no failure.
pub fn to_stdout(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    match buffered(io::stdout().lock(), contents) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::computation(format!("cannot write the results: {error}")))
        }
        _ => Ok(()),
    }
}
