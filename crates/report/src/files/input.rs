//! Input files of bounded size.

use super::{Error, Result, shown};
use std::io::{self, Read};
use std::path::Path;

/// The bytes of a file, or of standard input for `-`.
///
/// # Errors
/// If it cannot be read, or has more bytes than the `limit`.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let size =
        read_into(&mut bytes, path, limit).map_err(|error| Error::unreadable(path, error))?;
    if size > limit {
        let megabytes = limit / 1_000_000;
        return Err(Error::Refused(format!(
            "{} is larger than the limit of {megabytes} MB",
            shown(path)
        )));
    }
    Ok(bytes)
}

/// Gives the size, or else some number above the `limit`.
fn read_into(bytes: &mut Vec<u8>, path: &Path, limit: u64) -> io::Result<u64> {
    if path == Path::new("-") {
        return Ok(io::stdin().take(limit + 1).read_to_end(bytes)? as u64);
    }
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit { Ok(size) } else { Ok(file.take(limit + 1).read_to_end(bytes)? as u64) }
}

/// The first `count` bytes of a regular file.
///
/// # Errors
/// If it cannot be read.
pub fn beginning(path: &Path, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}
