//! Input files of bounded size, and output files that are written whole or not at all.

use crate::failure::{Failure, Outcome};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Parses the name of an output file, so that a bad one is refused before the work starts.
pub fn output_path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    if path.is_dir() || path.file_name().is_none() || text.ends_with('/') {
        return Err("expected the name of a file, not of a directory".into());
    }
    if !is_special(&path) {
        let probe = tempfile::tempfile_in(directory(&path));
        probe.map_err(|error| {
            format!("cannot write in {}: {}", directory(&path).display(), error.kind())
        })?;
    }
    Ok(path)
}

/// A pipe or a device, which a rename would replace.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file())
}

/// Writes to a hidden file beside `path`, then renames it.
pub fn write(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let fill = |file: &std::fs::File| {
        let mut out = BufWriter::new(file);
        contents(&mut out).and_then(|()| out.flush())
    };
    let attempt = || {
        if is_special(path) {
            return fill(&std::fs::File::create(path)?);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let partial = tempfile::Builder::new()
            .prefix(".recwalk-")
            .make_in(directory(&target), |name| std::fs::File::create_new(name))?;
        fill(partial.as_file())?;
        partial.as_file().sync_all()?;
        partial.persist(target).map(drop).map_err(|failed| failed.error)
    };
    attempt()
        .map_err(|error| Failure::computation(format!("cannot write {}: {error}", path.display())))
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut attempt = || {
        if path == Path::new("-") {
            return io::stdin().take(limit + 1).read_to_end(&mut bytes).map(|size| size as u64);
        }
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            Ok(size)
        } else {
            file.take(limit + 1).read_to_end(&mut bytes).map(|size| size as u64)
        }
    };
    match attempt() {
        Ok(size) if size <= limit => Ok(bytes),
        Ok(_) => Err(Failure::input(format!(
            "{} is larger than the limit of {} MB",
            path.display(),
            limit / 1_000_000
        ))),
        Err(error) => Err(Failure::input(format!("cannot read {}: {error}", path.display()))),
    }
}
