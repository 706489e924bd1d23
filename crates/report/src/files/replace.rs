//! Replaces a file in one step.
//!
//! Where the system allows, the new contents have no name until they are whole, so that nothing is left if
//! the process is killed. Elsewhere they go into a hidden file beside the old one.

use atomic_write_file::AtomicWriteFile;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::{fs::File, io, path::Path};

/// The file that each thread is writing. To drop one removes it.
static UNFINISHED: Mutex<Vec<(ThreadId, AtomicWriteFile)>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<(ThreadId, AtomicWriteFile)>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the hidden files that are being written, and runs `end` before another can be made. It is for
/// a program that a signal is about to end.
pub fn abandon_unfinished(end: impl FnOnce()) {
    let mut files = unfinished();
    files.clear();
    end();
}

pub fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let (id, mut files) = (thread::current().id(), unfinished());
    let new = AtomicWriteFile::open(path)?;
    let file = new.as_file().try_clone()?;
    files.push((id, new));
    drop(files);
    // The library keeps the group only with the owner, which takes root.
    #[cfg(unix)]
    if let Ok(old) = path.metadata() {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(&file, None, Some(old.gid()));
    }
    // Work that is stopped unwinds, and must leave no file either.
    let filled = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        fill(&file).and_then(|()| file.sync_all())
    }));
    let mut files = unfinished();
    let new = files.iter().rposition(|entry| entry.0 == id).map(|k| files.remove(k).1);
    filled.unwrap_or_else(|cause| std::panic::resume_unwind(cause))?;
    new.ok_or(io::ErrorKind::Interrupted)?.commit()
}

#[test]
fn an_abandoned_file_leaves_nothing() {
    let directory = tempfile::tempdir().unwrap();
    let is_empty = || directory.path().read_dir().unwrap().next().is_none();
    let interrupted = replace(&directory.path().join("new"), |_| {
        abandon_unfinished(|| assert!(is_empty()));
        Ok(())
    });
    assert!(interrupted.is_err() && is_empty());
}
