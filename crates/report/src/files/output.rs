//! The name of an output, and what it may not be.

use super::sink::Sink;
use super::{Error, Kind, Result, replace, shown};
use crate::plot::{Panel, svg};
use same_file::Handle;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A name that can be written to.
#[derive(Clone, Debug)]
pub struct Output {
    name: PathBuf,
    sink: Sink,
    kind: Arc<dyn Kind>,
}

impl Output {
    /// A file, a link to one, a pipe, a device, or `-` for standard output.
    ///
    /// # Errors
    /// If nothing can be written there, or a file is there that is neither empty nor ours and of this `kind`.
    pub fn new(name: impl Into<PathBuf>, kind: impl Kind + 'static) -> Result<Self> {
        let name = name.into();
        let refusal = |error| Error::unwritable(&name, error);
        let sink = Sink::of(&name).map_err(refusal)?;
        if let Sink::File(path) = &sink {
            check_replaceable(path, &kind).map_err(refusal)?;
            let extension = name.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            kind.misnamed(&extension).map_or(Ok(()), |why| Err(refusal(io::Error::other(why))))?;
        }
        Ok(Self { name, sink, kind: Arc::new(kind) })
    }

    /// Whether it is `-`, which has standard output to itself.
    pub fn is_dash(&self) -> bool {
        self.name == Path::new("-")
    }

    /// Replaces a regular file in one step, and adds to anything else.
    ///
    /// # Errors
    /// Those of `contents` and of the system. A regular file is then as it was.
    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match &self.sink {
            Sink::Stdout => return to_stdout(contents),
            Sink::Stream(path) => {
                File::options().append(true).open(path).and_then(|file| buffered(file, contents))
            }
            Sink::File(path) => replace::replace(path, |file| {
                buffered(file, contents)?;
                // Another job may have taken the name while this one worked.
                check_replaceable(path, &*self.kind)
            }),
        };
        written.map_err(|source| Error::Write { path: self.name.clone(), source })
    }

    /// Writes these `panels` as SVG.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn draw(&self, panels: &[Panel]) -> Result<()> {
        self.write(|out| out.write_all(svg(panels).as_bytes()))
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

fn check_replaceable(path: &Path, kind: &dyn Kind) -> io::Result<()> {
    let mut old = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        old => BufReader::new(old?),
    };
    if old.fill_buf()?.is_empty() {
        return Ok(());
    }
    kind.objection(&mut old)?.map_or(Ok(()), |objection| {
        let reason = format!("it exists and {objection}; remove it, or choose another name");
        Err(io::Error::new(ErrorKind::AlreadyExists, reason))
    })
}

/// Refuses an output that is one of the `inputs`, or another output, under any name.
///
/// # Errors
/// If there is one.
pub fn check_distinct(inputs: &[PathBuf], outputs: &[&Output]) -> Result<()> {
    let input_file = |name: &PathBuf| {
        if name == Path::new("-") { regular(Handle::stdin().ok()?) } else { regular_at(name) }
    };
    for (k, output) in outputs.iter().enumerate() {
        let refusal = |what: &str| {
            Err(Error::Refused(format!("the output {} is also {what}", shown(&output.name))))
        };
        if let Some(other) = outputs[..k].iter().find(|other| output.collides_with(other)) {
            return refusal(&format!("the output {}", shown(&other.name)));
        }
        let Some(file) = output.existing() else { continue };
        if let Some(input) = inputs.iter().find(|name| input_file(name).as_ref() == Some(&file)) {
            return refusal(&format!("the input {}", shown(input)));
        }
        // To replace that file would lose what is printed, and what it held before.
        let mut printed_to = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
        if matches!(output.sink, Sink::File(_)) && printed_to.any(|to| to == file) {
            return refusal("where this command prints; write - for standard output");
        }
    }
    Ok(())
}

/// Runs `contents` on a buffer before `to`.
///
/// # Errors
/// Those of both.
pub fn buffered(
    to: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(to);
    contents(&mut out)?;
    out.flush()
}

/// Runs `contents` on standard output. A reader that has had enough is no failure.
///
/// # Errors
/// Any other.
pub fn to_stdout(contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match buffered(io::stdout().lock(), contents) {
        Err(source) if source.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Write { path: "the results".into(), source })
        }
        _ => Ok(()),
    }
}
