//! Files: inputs of bounded size, and outputs whose names are checked before the work starts and which
//! are written whole or not at all.

mod input;
mod kind;
mod output;
mod replace;
mod sink;

pub use input::{beginning, read};
pub use kind::{Csv, Kind, Plot};
pub use output::{Output, buffered, check_distinct, to_stdout};
pub use replace::abandon_unfinished;

use crate::quoted;
use std::io;
use std::path::{Path, PathBuf};

/// Why a file was not read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be read.
    #[error("cannot read {}: {source}", shown(path))]
    Read {
        /// Its name.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The name of an output is refused, before anything is written.
    #[error("invalid value '{}' for an output: {source}", shown(path))]
    Name {
        /// That name.
        path: PathBuf,
        /// Why.
        source: io::Error,
    },
    /// An output could not be written. What was there before is unchanged.
    #[error("cannot write {}: {source}", shown(path))]
    Write {
        /// Its name.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// An input is too large, or an output would destroy another file of the same job.
    #[error("{0}")]
    Refused(String),
}

/// A result, or the trouble with a file.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// For an input.
    pub fn unreadable(path: &Path, source: io::Error) -> Self {
        Self::Read { path: path.into(), source }
    }

    /// For the name of an output.
    pub fn unwritable(path: &Path, source: io::Error) -> Self {
        Self::Name { path: path.into(), source }
    }
}

fn shown(path: &Path) -> String {
    quoted(path.display())
}
