//! Some rows of a text, of a sheet, or of the columns that a program holds.

use super::{
    delimited::Dialect,
    row::{Row, uncommented},
    workbook::Sheet,
};
use crate::cell::typed::{Cell, Typed};
use crate::words::printable;

/// Cells as text. An empty one has no value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// What it is called.
    pub name: String,
    /// Numbers as `parse_exact` reads them, dates or words.
    pub cells: Vec<String>,
    /// Whether it labels the rows, and so holds no values.
    pub is_index: bool,
    /// Whether its type says that it holds times.
    pub is_time: bool,
}

impl Column {
    /// A column that may hold anything.
    pub fn new(name: &str, cells: Vec<String>) -> Self {
        Self { name: printable(name), cells, is_index: false, is_time: false }
    }

    fn cell(&self, row: usize) -> Cell<'_> {
        let typed = if self.is_index || self.is_time { Typed::Text } else { Typed::Printed };
        Cell { text: self.cells[row].as_str().into(), typed }
    }
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Text(&'a str),
    Sheet(&'a Sheet),
    Memory(&'a [Column]),
}

#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub source: Source<'a>,
    /// The lines before it.
    pub skip: usize,
    /// Its last line.
    pub last: usize,
}

/// Without the `margin` of empty columns at the left.
fn row_of_sheet<'a>(
    line: usize,
    present: &'a [(u32, Cell)],
    margin: u32,
    dialect: Dialect,
) -> Row<'a> {
    let mut cells = Vec::new();
    for (column, cell) in present {
        cells.resize((column - margin) as usize, Cell::default());
        cells.push(Cell { text: (&**cell).into(), typed: cell.typed });
    }
    let text = if present[0].0 == margin { &*present[0].1 } else { "" };
    let comment = uncommented(text).filter(|_| dialect.has_comments);
    comment.into_iter().for_each(|rest| cells[0] = rest.trim().into());
    Row { line, text, comment: comment.is_some(), cells }
}

impl<'a> Page<'a> {
    pub fn new(source: Source<'a>, skip: usize) -> Self {
        Self { source, skip, last: usize::MAX }
    }

    /// Those that are not blank.
    pub fn rows(self, dialect: Dialect) -> impl Iterator<Item = Row<'a>> {
        let all: Box<dyn Iterator<Item = Row<'a>>> = match self.source {
            Source::Text(text) => Box::new(dialect.rows(text, self.skip)),
            Source::Sheet(sheet) => {
                let margin = sheet.rows.values().map(|cells| cells[0].0).min().unwrap_or(0);
                let rows = sheet.rows.range(self.skip.try_into().unwrap_or(u32::MAX)..);
                Box::new(rows.map(move |(&row, cells)| {
                    row_of_sheet(row as usize + 1, cells, margin, dialect)
                }))
            }
            Source::Memory(columns) => Box::new((0..columns[0].cells.len()).map(move |line| {
                let cells = columns.iter().map(|column| column.cell(line)).collect();
                Row { line, text: "", comment: false, cells }
            })),
        };
        all.take_while(move |row| row.line <= self.last)
    }

    /// The columns, if a program gave them.
    pub fn given(self) -> &'a [Column] {
        if let Source::Memory(columns) = self.source { columns } else { &[] }
    }
}
