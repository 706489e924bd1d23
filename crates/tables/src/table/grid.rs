//! The chosen cells of a table, in the order of its rows. Files and arrays both come to this.

use crate::cell::typed::Cell;
use crate::{
    options::{MAX_CELLS, MAX_ROWS, Separator},
    words::{printable, spelling},
};
use recwalk_message::{Message, message};
use std::collections::HashMap;

/// A column that sorts the rows into groups.
#[derive(Default)]
pub struct Groups {
    /// As an option takes it.
    pub column: String,
    /// In the order in which they first occur.
    pub names: Vec<String>,
    /// The number of the name in each row.
    pub of_rows: Vec<u32>,
    numbers: HashMap<String, u32>,
}

impl Groups {
    pub fn new(column: String) -> Self {
        Self { column, ..Self::default() }
    }

    pub fn push(&mut self, cell: &str) {
        let number = self.numbers.get(cell).copied().unwrap_or_else(|| {
            let number = *self.numbers.entry(spelling(cell)).or_insert(self.names.len() as u32);
            self.numbers.insert(cell.into(), number);
            self.names.extend((number as usize == self.names.len()).then(|| printable(cell)));
            number
        });
        self.of_rows.push(number);
    }
}

#[derive(Default)]
pub struct Grid<'a> {
    /// What lay between the cells of a file.
    pub separator: Option<Separator>,
    /// Those of the columns of values.
    pub names: Vec<String>,
    /// Where each row is: its line from 1, or in memory its position from 0.
    pub lines: Vec<u32>,
    /// Empty if the rows have none.
    pub labels: Vec<Cell<'a>>,
    /// Whether the labels tell the time.
    pub is_timed: bool,
    /// Whether those times are ages, which count back from the present.
    pub counts_back: bool,
    /// Whether the values were durations, and are now seconds.
    pub has_durations: bool,
    /// Row by row.
    pub cells: Vec<Cell<'a>>,
    /// The series that each row belongs to, if a column says that.
    pub each: Option<Groups>,
}

impl<'a> Grid<'a> {
    pub fn push(
        &mut self,
        line: usize,
        label: Option<Cell<'a>>,
        cells: impl Iterator<Item = Cell<'a>>,
    ) -> Result<(), Message> {
        self.lines.push(line as u32);
        self.labels.extend(label);
        self.cells.extend(cells);
        if self.len() > MAX_ROWS {
            return Err(message!("it has more than {MAX_ROWS} rows"));
        }
        check_cells(self.len(), self.names.len())
    }

    /// Keeps some of the rows.
    pub fn keep(&mut self, is_kept: &[bool]) {
        fn keep<T>(items: &mut Vec<T>, is_kept: &[bool], to_a_row: usize) {
            let mut flags =
                is_kept.iter().flat_map(|&is_kept| std::iter::repeat_n(is_kept, to_a_row));
            items.retain(|_| flags.next() == Some(true));
        }
        keep(&mut self.lines, is_kept, 1);
        keep(&mut self.labels, is_kept, 1);
        keep(&mut self.cells, is_kept, self.names.len());
        self.each.iter_mut().for_each(|groups| keep(&mut groups.of_rows, is_kept, 1));
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn row(&self, row: usize) -> &[Cell<'a>] {
        &self.cells[row * self.names.len()..][..self.names.len()]
    }

    pub fn group(&self, row: usize) -> u32 {
        self.each.as_ref().map_or(0, |groups| groups.of_rows[row])
    }

    pub fn label(&self, row: usize) -> String {
        self.labels.get(row).map_or_else(|| self.lines[row].to_string(), |label| printable(label))
    }

    /// Where a row is, at the start of a message.
    pub fn place(&self, row: usize) -> String {
        let unit = if self.separator.is_some() { "line" } else { "position" };
        format!("{unit} {}", self.lines[row])
    }

    /// Which of its values is meant, for the end of a clause.
    pub fn at(&self, row: usize, column: usize) -> String {
        let is_labelled =
            self.labels.get(row).map_or(self.separator.is_none(), |label| !label.is_empty());
        let label = is_labelled.then(|| format!(" at {}", self.label(row)));
        let series = (self.names.len() > 1).then(|| format!(" in column {}", self.names[column]));
        label.into_iter().chain(series).collect()
    }
}

pub fn check_cells(rows: usize, series: usize) -> Result<(), Message> {
    if rows.saturating_mul(series) > MAX_CELLS {
        return Err(message!(
            "{series} series of {rows} rows are more than the limit of {MAX_CELLS} cells"
        ));
    }
    Ok(())
}
