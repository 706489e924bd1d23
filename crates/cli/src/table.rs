//! Rows of text, written as an aligned table, CSV or JSON.

use crate::failure::{Failure, Outcome};
use std::io::{self, ErrorKind, Write};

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

pub struct Table {
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// A row of anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

impl Table {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            columns: columns.iter().map(ToString::to_string).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    pub fn print(&self, format: Format) -> Outcome<()> {
        to_stdout(|out| self.write(format, out))
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => self.write_text(out),
            Format::Csv => self.write_csv(out),
            Format::Json => self.write_json(out),
        }
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.columns).chain(&self.rows)
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let width = |k: usize| {
            self.lines().map(|row| row[k].chars().count()).filter(|&n| n <= MAX_ALIGNED).max()
        };
        let widths: Vec<_> = (0..self.columns.len()).map(|k| width(k).unwrap_or(0)).collect();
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
        for (k, row) in self.rows.iter().enumerate() {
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

/// Runs `write` on standard output. A reader that has had enough is no failure.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::computation(format!("cannot write the results: {error}")))
        }
        _ => Ok(()),
    }
}
