//! Replaces a file in one step, by renaming a hidden one that a signal does not leave behind.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The hidden file that is being written. To drop it removes it.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn replace(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    #[cfg(unix)]
    signals::watch();
    let file = create_beside(path)?;
    let written = inherit(&file, path).and_then(|()| fill(&file)).and_then(|()| file.sync_all());
    // The lock is held through the rename, so that a signal comes before it or after.
    let mut slot = unfinished();
    match (written, slot.take()) {
        (Ok(()), Some(hidden)) => hidden.persist(path).map_err(|failed| failed.error),
        (written, _) => written,
    }
}

fn create_beside(path: &Path) -> io::Result<File> {
    let mut slot = unfinished();
    let directory = path.parent().unwrap_or(Path::new("."));
    let hidden = tempfile::Builder::new()
        .prefix(".recwalk-")
        .make_in(directory, |name| File::create_new(name))?;
    let (file, name) = hidden.into_parts();
    *slot = Some(name);
    Ok(file)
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

#[cfg(unix)]
mod signals {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::{iterator::Signals, low_level::emulate_default_handler};

    /// From now on a signal first removes the hidden file, and then ends the program as usual.
    pub fn watch() {
        static STARTED: std::sync::Once = std::sync::Once::new();
        STARTED.call_once(|| {
            let fatal = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
            let Ok(mut signals) = Signals::new(fatal) else { return };
            std::thread::spawn(move || {
                for signal in signals.forever() {
                    let mut slot = super::unfinished();
                    *slot = None;
                    let _ = emulate_default_handler(signal);
                }
            });
        });
    }

    /// A job under `nohup` must outlive its terminal. Where the system does not say, that is presumed.
    fn is_ignored(signal: i32) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
            Some(mask) => (mask >> (signal - 1)) & 1 == 1,
            None => signal == SIGHUP,
        }
    }
}
