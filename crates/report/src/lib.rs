#![doc = include_str!("../README.md")]

mod cell;
pub mod files;
pub mod plot;
mod table;

pub use cell::{Cell, significant};
pub use recwalk_message::{
    Dialect, Mention, Message, Name, Note, message, option, quoted, setting,
};
pub use table::{Format, RowSource, Rows, Table, distinct};

use plot::Panel;
use recwalk_precision::Guarantee;

/// All that there is to show of a result.
#[derive(Default)]
#[non_exhaustive]
pub struct Report {
    /// Its rows; `None` if it went into files.
    pub table: Option<Table>,
    /// Its picture, if it has one and one was wanted.
    pub panels: Vec<Panel>,
    /// Remarks, which are no part of the result.
    pub notes: Vec<Note>,
    /// How far its numbers can be relied on, unless they come from random samples.
    pub guarantee: Option<Guarantee>,
    /// Why the job counts as failed, although it has rows.
    pub failure: Option<String>,
}

impl Report {
    /// A table and nothing else.
    pub fn new(table: Table, guarantee: impl Into<Option<Guarantee>>) -> Self {
        Self { table: Some(table), guarantee: guarantee.into(), ..Self::default() }
    }

    /// The same with a picture.
    #[must_use]
    pub fn with_panels(self, panels: impl IntoIterator<Item = Panel>) -> Self {
        Self { panels: panels.into_iter().collect(), ..self }
    }

    /// The same with more remarks.
    #[must_use]
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.notes.extend(notes);
        self
    }
}
