//! What the name of an output leads to, once its links are followed.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Linux follows no more links than this.
const MAX_LINKS: usize = 40;

/// A name has at most 255 bytes, and the hidden one beside it has eight more than it.
const MAX_NAME: usize = 247;

#[derive(Clone, Debug, PartialEq)]
pub enum Sink {
    Stdout,
    /// A pipe, a device or an open descriptor. It is added to, and never replaced.
    Stream(PathBuf),
    /// A regular file, which need not exist yet, by a path with no link in it.
    File(PathBuf),
}

impl Sink {
    pub fn of(name: &Path) -> io::Result<Self> {
        if name == Path::new("-") {
            return Ok(Self::Stdout);
        }
        let mut path = name.to_owned();
        for _ in 0..MAX_LINKS {
            let (directory, file_name) = split(&path)?;
            path = directory.join(&file_name);
            // Such a link names the file behind a descriptor, which the shell may have opened to append.
            if lists_descriptors(&directory) {
                return if file_name == Path::new("1") { Ok(Self::Stdout) } else { stream(path) };
            }
            match path.read_link() {
                Ok(target) => path = directory.join(target),
                Err(_) if path.exists() && !path.is_file() => return stream(path),
                Err(_) => return check_writable(&path, &directory).map(|()| Self::File(path)),
            }
        }
        Err(io::Error::other("its links run in a circle"))
    }
}

fn stream(path: PathBuf) -> io::Result<Sink> {
    if path.exists() {
        Ok(Sink::Stream(path))
    } else {
        Err(io::Error::new(ErrorKind::NotFound, "that descriptor is not open"))
    }
}

/// The true directory of `path`, and its last component.
fn split(path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    let text = path.to_string_lossy();
    let is_directory = path.is_dir() || text.ends_with('/') || text.ends_with("/.");
    let Some(file_name) = path.file_name().filter(|_| !is_directory) else {
        return Err(io::Error::new(
            ErrorKind::IsADirectory,
            "expected the name of a file, not of a directory",
        ));
    };
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let parent = parent.unwrap_or(Path::new("."));
    let directory = parent.canonicalize().map_err(|error| cannot_write_in(parent, &error))?;
    Ok((directory, file_name.into()))
}

fn lists_descriptors(directory: &Path) -> bool {
    directory == Path::new("/dev/fd")
        || (directory.starts_with("/proc") && directory.ends_with("fd"))
}

fn cannot_write_in(directory: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot write in {}: {}", super::shown(directory), error.kind()),
    )
}

fn check_writable(path: &Path, directory: &Path) -> io::Result<()> {
    let trial = atomic_write_file::AtomicWriteFile::open(directory.join("recwalk"));
    drop(trial.map_err(|error| cannot_write_in(directory, &error))?);
    if path.file_name().is_some_and(|name| name.len() > MAX_NAME) {
        let kind = ErrorKind::InvalidFilename;
        return Err(io::Error::new(kind, format!("cannot write it: {kind}")));
    }
    // This shows a file that is protected though its directory is not.
    match File::options().append(true).open(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(io::Error::new(error.kind(), format!("cannot write it: {}", error.kind())))
        }
        _ => Ok(()),
    }
}
