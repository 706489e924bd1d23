//! A row of cells, from any source.

use crate::cell::typed::{Cell, Typed, is_spreadsheet_error};

#[derive(Clone)]
pub struct Row<'a> {
    /// From 1, or in memory its position from 0.
    pub line: usize,
    /// Its first line, whole. In a sheet, its first cell.
    pub text: &'a str,
    pub comment: bool,
    /// Trimmed and unquoted, without the empty ones at the end.
    pub cells: Vec<Cell<'a>>,
}

static EMPTY: Cell = Cell { text: std::borrow::Cow::Borrowed(""), typed: Typed::Text };

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &Cell<'a> {
        self.cells.get(column).unwrap_or(&EMPTY)
    }
}

/// What follows the mark of a comment, if `text` starts with one.
pub fn uncommented(text: &str) -> Option<&str> {
    let bare = text.trim_start_matches(' ');
    let comment = ["#", "//", "%"].iter().find_map(|mark| bare.strip_prefix(mark));
    comment.filter(|_| !is_spreadsheet_error(bare.trim()))
}
