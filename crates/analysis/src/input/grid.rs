//! The chosen cells of a table, as text and in the order of its rows. Files and arrays both come to this.

use super::encoding::printable;
use super::rows::Separator;
use std::borrow::Cow;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// The most rows.
pub const MAX_ROWS: usize = 5_000_000;

/// The most series times their rows.
pub const MAX_CELLS: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    File(Separator),
    Memory,
}

/// What names share that differ only in their case, a full stop at the end, or their form in Unicode.
pub fn spelling(name: &str) -> String {
    /// In codes and units this short, such as m and M, the case matters.
    const SHORT: usize = 2;
    let name: String = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    let name = name.trim_end_matches('.');
    if name.chars().count() > SHORT { name.to_lowercase() } else { name.into() }
}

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

pub struct Grid<'a> {
    pub origin: Origin,
    /// Those of the columns of values.
    pub names: Vec<String>,
    /// Where each row is: its line from 1, or in memory its position from 0.
    pub lines: Vec<u32>,
    /// Empty if the rows have none.
    pub labels: Vec<Cow<'a, str>>,
    /// Whether the labels tell the time.
    pub is_timed: bool,
    /// Whether the values were durations, and are now seconds.
    pub has_durations: bool,
    /// Row by row.
    pub cells: Vec<Cow<'a, str>>,
    /// The series that each row belongs to, if a column says that.
    pub each: Option<Groups>,
}

impl<'a> Grid<'a> {
    pub fn new(origin: Origin, names: Vec<String>) -> Self {
        Self {
            origin,
            names,
            lines: Vec::new(),
            labels: Vec::new(),
            is_timed: false,
            has_durations: false,
            cells: Vec::new(),
            each: None,
        }
    }

    pub fn push(
        &mut self,
        line: usize,
        label: Option<Cow<'a, str>>,
        cells: impl Iterator<Item = Cow<'a, str>>,
    ) -> Result<(), String> {
        self.lines.push(line as u32);
        self.labels.extend(label);
        self.cells.extend(cells);
        if self.len() > MAX_ROWS {
            return Err(format!("it has more than {MAX_ROWS} rows"));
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

    pub fn row(&self, row: usize) -> &[Cow<'a, str>] {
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
        let unit = if self.origin == Origin::Memory { "position" } else { "line" };
        format!("{unit} {}", self.lines[row])
    }

    /// A value in memory, as the subject of a message.
    pub fn value_at(&self, row: usize, column: usize) -> String {
        let series = if self.names.len() > 1 {
            format!(" in column {}", self.names[column])
        } else {
            String::new()
        };
        format!("the value at {}{series}", self.label(row))
    }
}

pub fn check_cells(rows: usize, series: usize) -> Result<(), String> {
    if rows.saturating_mul(series) > MAX_CELLS {
        return Err(format!(
            "{series} series of {rows} rows are more than the limit of {MAX_CELLS} cells"
        ));
    }
    Ok(())
}
