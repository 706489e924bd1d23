//! Rows of cells, written as an aligned table, CSV or JSON.

use crate::Cell;
use recwalk_precision::Guarantee;
use std::io::{self, Write};

/// Cells longer than this, such as huge fractions, do not widen their column.
const MAX_ALIGNED: usize = 72;

/// How a table is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An aligned table.
    #[default]
    Text,
    /// Comma-separated values with a header.
    Csv,
    /// An array of objects; numbers are strings.
    Json,
}

/// Rows, one after another.
pub type Rows<'a> = Box<dyn Iterator<Item = Vec<Cell>> + 'a>;

/// Rows that can be listed more than once: aligned text needs their widths first.
pub trait RowSource: Send {
    /// All of them, from the first.
    fn rows(&self) -> Rows<'_>;
}

impl RowSource for Vec<Vec<Cell>> {
    fn rows(&self) -> Rows<'_> {
        Box::new(self.iter().cloned())
    }
}

/// Rows under named columns.
pub struct Table {
    columns: Vec<String>,
    source: Box<dyn RowSource>,
    /// What takes its place in text, which is for people.
    for_people: Option<Box<Table>>,
    /// Lines that follow it in text.
    caption: String,
}

impl Table {
    /// From rows that are held in memory.
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self::of(columns, rows.into_iter().collect::<Vec<_>>())
    }

    /// From rows that are made as they are listed.
    pub fn of(columns: &[&str], source: impl RowSource + 'static) -> Self {
        Self {
            columns: columns.iter().map(ToString::to_string).collect(),
            source: Box::new(source),
            for_people: None,
            caption: String::new(),
        }
    }

    /// The rows of all the `tables`, each after its own cells under the `keys`. A column that a table lacks is filled with what
    /// its absence means: an imaginary part is 0, and a flag is not set.
    pub fn stacked(keys: &[&str], tables: &[(Vec<Cell>, Self)]) -> Self {
        let stack = |pick: fn(&Self) -> &Self| {
            let mut columns: Vec<&str> = Vec::new();
            for own in tables.iter().map(|(_, table)| &pick(table).columns) {
                let mut place = 0;
                for name in own {
                    place =
                        1 + columns.iter().position(|other| other == name).unwrap_or_else(|| {
                            columns.insert(place, name);
                            place
                        });
                }
            }
            let mut rows = Vec::new();
            for (cells, table) in tables.iter().map(|(cells, table)| (cells, pick(table))) {
                let cell = |row: &[Cell], name: &str| match table
                    .columns
                    .iter()
                    .position(|own| own == name)
                {
                    Some(place) => row[place].clone(),
                    None if name.ends_with("imaginary") => Cell::Whole(0),
                    None if name.ends_with("is_upper_bound") => Cell::Flag(false),
                    None => Cell::Empty,
                };
                rows.extend(table.rows().map(|row| {
                    cells
                        .iter()
                        .cloned()
                        .chain(columns.iter().map(|name| cell(&row, name)))
                        .collect()
                }));
            }
            let keys: Vec<_> = keys.iter().map(|key| distinct(key, &columns)).collect();
            Self::new(&keys.iter().map(String::as_str).chain(columns).collect::<Vec<_>>(), rows)
        };
        stack(|table| table)
            .or_for_people(stack(|table| table.for_people.as_deref().unwrap_or(table)))
    }

    /// Writes `other` in place of this table, in text.
    #[must_use]
    pub fn or_for_people(self, other: Self) -> Self {
        Self { for_people: Some(Box::new(other)), ..self }
    }

    /// Adds the column `guarantee`, which is the same in every row.
    #[must_use]
    pub fn with_guarantee(self, guarantee: Guarantee) -> Self {
        let rows: Vec<_> = self.rows().map(|row| [row, vec![guarantee.into()]].concat()).collect();
        Self {
            columns: [&self.columns[..], &["guarantee".into()]].concat(),
            source: Box::new(rows),
            for_people: self.for_people.map(|table| Box::new(table.with_guarantee(guarantee))),
            caption: self.caption,
        }
    }

    /// Adds lines that explain the rows. In text they follow them.
    #[must_use]
    pub fn with_caption(self, caption: String) -> Self {
        Self { caption, ..self }
    }

    /// The lines that explain the rows, if `format` has no place for them.
    pub fn caption_beside(&self, format: Format) -> Option<&str> {
        (format != Format::Text && !self.caption.is_empty()).then_some(&self.caption)
    }

    /// The names of the columns, for programs.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The rows, for programs.
    pub fn rows(&self) -> Rows<'_> {
        self.source.rows()
    }

    /// Writes it all.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.for_people.as_deref().unwrap_or(self).write_text(out),
            Format::Csv => self.write_csv(out),
            Format::Json => self.write_json(out),
        }
    }

    /// The header and the rows, with `text` of each cell.
    fn lines(&self, text: fn(&Cell) -> String) -> impl Iterator<Item = Vec<String>> {
        let header = self.columns.iter().map(ToString::to_string).collect();
        std::iter::once(header).chain(self.rows().map(move |row| row.iter().map(text).collect()))
    }

    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.columns.len()];
        for row in self.lines(Cell::to_string) {
            let lengths = row.iter().map(|cell| cell.chars().count());
            for (width, length) in widths.iter_mut().zip(lengths).filter(|(_, n)| *n <= MAX_ALIGNED)
            {
                *width = length.max(*width);
            }
        }
        widths
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let widths = self.widths();
        for row in self.lines(Cell::to_string) {
            let cells: Vec<_> =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            writeln!(out, "{}", cells.join("  ").trim_end())?;
        }
        if self.caption.is_empty() { Ok(()) } else { writeln!(out, "\n{}", self.caption) }
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        self.lines(inert).try_for_each(|row| writer.write_record(row)).map_err(
            |error| match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            },
        )?;
        writer.flush()
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "[")?;
        for (k, row) in self.rows().enumerate() {
            let cells = self
                .columns
                .iter()
                .zip(&row)
                .map(|(name, cell)| (name.to_string(), cell.to_string().into()));
            write!(
                out,
                "{}\n  {}",
                if k == 0 { "" } else { "," },
                serde_json::Value::Object(cells.collect())
            )?;
        }
        writeln!(out, "\n]")
    }
}

/// A name of the user's for a column, which must not be among the `others`.
pub fn distinct(name: &str, others: &[&str]) -> String {
    if others.contains(&name) { distinct(&format!("{name}_"), others) } else { name.into() }
}

/// Keeps a spreadsheet from running text from the user's file as a formula.
fn inert(cell: &Cell) -> String {
    match cell {
        Cell::Foreign(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{text}")
        }
        _ => cell.to_string(),
    }
}
