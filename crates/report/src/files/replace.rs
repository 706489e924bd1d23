//! Replaces a file in one step.
//!
//! Where the system allows, the new contents have no name until they are whole, so that nothing is left if
//! the process is killed. Elsewhere they go into a hidden file beside the old one.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::{NamedTempFile, TempPath};

/// The hidden files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the hidden files that are being written, and runs `end` before another can be made. It is for
/// a program that a signal is about to end.
pub fn abandon_unfinished(end: impl FnOnce()) {
    let names = unfinished();
    names.iter().for_each(|name| _ = std::fs::remove_file(name));
    end();
}

/// A hidden name, which is removed when it is dropped.
struct Hidden(TempPath);

impl Hidden {
    /// Gives a new name in the `directory` to what `create` makes there.
    fn new<T>(
        directory: &Path,
        create: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        let mut names = unfinished();
        let made: NamedTempFile<T> =
            tempfile::Builder::new().prefix(".recwalk-").make_in(directory, create)?;
        let (made, name) = made.into_parts();
        names.push(name.to_path_buf());
        Ok((made, Self(name)))
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        let mut names = unfinished();
        let _ = std::fs::remove_file(&self.0);
        self.0.disable_cleanup(true);
        names.retain(|name| *name != *self.0);
    }
}

pub fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let directory = path.parent().unwrap_or(Path::new("."));
    let (file, hidden) = match unnamed::create(directory) {
        Some(file) => (file, None),
        None => Hidden::new(directory, |name| File::create_new(name))
            .map(|(file, name)| (file, Some(name)))?,
    };
    inherit(&file, path)?;
    fill(&file)?;
    file.sync_all()?;
    // A link cannot replace a file, so an old one costs a hidden name for a moment.
    if hidden.is_some() || unnamed::link(&file, path).is_err() {
        let hidden = match hidden {
            Some(hidden) => hidden,
            None => Hidden::new(directory, |name| unnamed::link(&file, name))?.1,
        };
        std::fs::rename(&hidden.0, path)?;
    }
    // The new name lasts through a crash only once its folder is on the disk. Not every system can say so.
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
    Ok(())
}

/// Gives `file` the owner and mode of what is at `path`.
fn inherit(file: &File, path: &Path) -> io::Result<()> {
    let Ok(old) = path.metadata() else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Anyone may keep a group that they are in, but only root an owner.
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    file.set_permissions(old.permissions())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    /// The way to a file that has no name.
    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    /// `None` if the file system has no such files, or there is no way to name one later.
    pub fn create(directory: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(directory, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[test]
fn a_hidden_file_is_removed_on_a_signal_or_when_it_is_dropped() {
    let directory = tempfile::tempdir().unwrap();
    let files = || directory.path().read_dir().unwrap().count();
    let hide = || Hidden::new(directory.path(), |name| File::create_new(name)).unwrap();
    let kept = hide();
    drop(hide());
    assert_eq!(files(), 1);
    abandon_unfinished(|| assert_eq!(files(), 0));
    drop(kept);
}
