//! Where the series of an analysis come from.

use crate::analysis::input::{self, Dataset, Mark, Reader, Separator};
use crate::front::Options;
use crate::request::{Count, Error, Result};
use recwalk_report::{Message, Name, files, message, option, quoted};
use std::path::PathBuf;
use std::sync::Arc;

const SKIP: Count = Count::new(Name::Skip, 0, 1_000_000_000);
const TABLE: Count = Count::new(Name::Table, 1, input::MAX_ROWS as u64);

/// The series of an analysis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// A file, or `-` for standard input, and how it is laid out.
    File(PathBuf, Box<Reader>),
    /// The series themselves.
    Series(Arc<Dataset>),
}

impl Data {
    pub(super) fn refusal(&self, reason: impl Into<Message>) -> Error {
        match self {
            Self::File(path, _) => Error::Refused(reason.into().about(path.display())),
            Self::Series(_) => Error::refused(reason),
        }
    }

    /// The series.
    ///
    /// # Errors
    /// If the file cannot be read, or [`Reader::read`] refuses it.
    pub fn read(&self) -> Result<Arc<Dataset>> {
        match self {
            Self::Series(dataset) => Ok(dataset.clone()),
            Self::File(path, reader) => {
                let dataset = reader.read(files::read(path, input::MAX_BYTES)?);
                dataset.map(Arc::new).map_err(|reason| self.refusal(reason))
            }
        }
    }
}

fn filter(text: &str) -> Result<(String, String)> {
    let (name, value) = text.split_once('=').ok_or_else(|| {
        Error::refused(message!(
            "{} takes NAME=VALUE, such as Country=Peru, not '{}'",
            option(Name::Where),
            quoted(text)
        ))
    })?;
    Ok((name.trim().into(), value.into()))
}

pub fn reader(options: &Options) -> Result<Reader> {
    options.one_of(&[Name::Column, Name::AllColumns, Name::Row])?;
    for of_columns in [Name::Each, Name::Where, Name::Time, Name::Across, Name::Table] {
        options.one_of(&[Name::Row, of_columns])?;
    }
    let text = |text: &str| Ok(text.to_owned());
    let mut reader = Reader::default();
    reader.columns = options.list(Name::Column, text)?;
    reader.all_columns = options.is_given(Name::AllColumns);
    reader.each = options.single(Name::Each, text)?;
    reader.filters = options.list(Name::Where, filter)?;
    reader.time = options.single(Name::Time, text)?;
    reader.row = options.single(Name::Row, text)?;
    reader.across = options.is_given(Name::Across);
    reader.table = options.count(TABLE)?;
    reader.sheet = options.single(Name::Sheet, text)?;
    reader.separator = options.choice(Name::Separator, Separator::NAMES)?;
    reader.decimal = options.choice(Name::Decimal, Mark::NAMES)?;
    reader.skip = options.count(SKIP)?.unwrap_or(0);
    reader.missing.drop_missing = options.is_given(Name::DropMissing);
    reader.missing.markers = options.list(Name::Missing, text)?;
    reader.missing.keep_markers = options.is_given(Name::KeepMarkers);
    reader.reverse = options.is_given(Name::Reverse);
    reader.sort = options.is_given(Name::Sort);
    reader.keep_order = options.is_given(Name::KeepOrder);
    Ok(reader)
}
