//! Rows of text, written as an aligned table, CSV or JSON.

use crate::failure::Outcome;
use crate::output::{buffered, to_stdout};
use std::io::{self, Write};

/// Cells longer than this, such as huge fractions, do not widen their column.
const MAX_ALIGNED: usize = 72;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// An aligned table
    #[default]
    Text,
    /// Comma-separated values with a header
    Csv,
    /// An array of objects; numbers are strings
    Json,
}

/// How and where a command prints.
#[derive(Clone, Copy)]
pub struct Printer {
    pub format: Format,
    /// To standard error, because a file has taken standard output.
    pub aside: bool,
}

impl Printer {
    pub fn print(self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        if self.aside {
            let _ = buffered(io::stderr().lock(), contents);
            return Ok(());
        }
        to_stdout(contents)
    }
}

pub type Rows<'a> = Box<dyn Iterator<Item = Vec<String>> + 'a>;

/// Rows that can be listed more than once: aligned text needs their widths first.
pub trait RowSource {
    fn rows(&self) -> Rows<'_>;
}

impl RowSource for Vec<Vec<String>> {
    fn rows(&self) -> Rows<'_> {
        Box::new(self.iter().cloned())
    }
}

pub struct Table {
    columns: Vec<String>,
    source: Box<dyn RowSource>,
    /// What takes its place in CSV and JSON.
    for_programs: Option<Box<Table>>,
}

/// A row of anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

impl Table {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self::of(columns, rows.into_iter().collect::<Vec<_>>())
    }

    /// For rows that are too many to hold as text.
    pub fn of(columns: &[&str], source: impl RowSource + 'static) -> Self {
        Self {
            columns: columns.iter().map(ToString::to_string).collect(),
            source: Box::new(source),
            for_programs: None,
        }
    }

    /// Prints `other` in place of this table, in every format but text.
    pub fn or_for_programs(self, other: Self) -> Self {
        Self { for_programs: Some(Box::new(other)), ..self }
    }

    pub fn print(&self, printer: Printer) -> Outcome<()> {
        printer.print(|out| self.write(printer.format, out))
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        if let Some(other) = self.for_programs.as_ref().filter(|_| format != Format::Text) {
            return other.write(format, out);
        }
        match format {
            Format::Text => self.write_text(out),
            Format::Csv => self.write_csv(out),
            Format::Json => self.write_json(out),
        }
    }

    fn lines(&self) -> impl Iterator<Item = Vec<String>> {
        std::iter::once(self.columns.clone()).chain(self.source.rows())
    }

    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.columns.len()];
        for row in self.lines() {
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
        self.lines().try_for_each(|row| {
            let cells: Vec<_> =
                row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            writeln!(out, "{}", cells.join("  ").trim_end())
        })
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        self.lines().try_for_each(|row| writer.write_record(row)).map_err(|error| {
            match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            }
        })?;
        writer.flush()
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "[")?;
        for (k, row) in self.source.rows().enumerate() {
            let cells =
                self.columns.iter().cloned().zip(row.iter().map(|cell| cell.as_str().into()));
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
