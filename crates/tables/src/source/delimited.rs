//! Splitting: text to rows of cells, for a given separator.

use super::row::{Row, uncommented};
use crate::cell::{
    numeral::Numeral,
    typed::{Cell, Kind},
};
use crate::options::Separator;
use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

/// Whether two quotes are each a cell of their own, which says "as above". `inside` lies between them.
fn are_ditto_marks(inside: &str, separator: Separator) -> bool {
    let is_edge = |c: char| separator.splits_at(c);
    inside.starts_with(|c| c == '\n' || is_edge(c))
        && inside.ends_with(is_edge)
        && holds_rows(inside, separator)
}

/// Whether the later lines of a quoted cell are mostly rows of numbers, which a stray quote may have swallowed.
pub fn holds_rows(inside: &str, separator: Separator) -> bool {
    let is_row = |line: &str| {
        let mut cells = line.split(|c| separator.splits_at(c));
        let is_split = separator == Separator::None || cells.clone().nth(1).is_some();
        is_split && cells.any(|cell| Numeral::any(cell.trim()).is_some())
    };
    let later = || inside.lines().skip(1);
    2 * later().filter(|line| is_row(line)).count() > later().count()
}

/// How a text is split.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: Separator,
    /// Whether `#`, `//` and `%` start comments.
    pub has_comments: bool,
    /// Whether 4:05.2 counts as a number.
    pub has_durations: bool,
}

impl Dialect {
    /// With comments, and no durations.
    pub fn new(separator: Separator) -> Self {
        Self { separator, has_comments: true, has_durations: false }
    }

    pub fn is_spaced(self) -> bool {
        self.separator == Separator::Space
    }

    pub fn kind(self, cell: &Cell) -> Kind {
        if self.has_durations && cell.in_seconds().is_some() { Kind::Number } else { cell.kind() }
    }

    /// The rows that are not blank, after the first `skip` lines.
    pub fn rows(self, text: &str, skip: usize) -> Rows<'_> {
        let rest = text.splitn(skip.saturating_add(1), '\n').nth(skip).unwrap_or("");
        Rows { dialect: self, rest, line: skip, quoting: None }
    }

    /// A comment, read as if it were none.
    pub fn literally<'a>(self, row: &Row<'a>) -> Option<Row<'a>> {
        let mut literal = Self { has_comments: false, ..self }.rows(row.text, 0).next()?;
        // Those of a sheet, whose text is only the first.
        literal.cells.extend(row.cells.iter().skip(literal.cells.len()).cloned());
        Some(Row { line: row.line, ..literal })
    }
}

pub struct Rows<'a> {
    dialect: Dialect,
    rest: &'a str,
    line: usize,
    /// The readers of cells in double and in single quotes, once one is needed.
    quoting: Option<[csv_core::Reader; 2]>,
}

impl<'a> Rows<'a> {
    /// The contents of the cell that `text` starts with, and what follows it, if it is properly quoted.
    fn quoted(&mut self, text: &'a str) -> Option<(Cell<'a>, &'a str)> {
        let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let separator = self.dialect.separator;
        let delimiter = (*b"\t;, \n")[separator as usize];
        // Between spaces a tab ends a cell too, and no cell has several lines.
        let (end, text_in_reach) = match separator {
            Separator::Space => (b'\t', text.split('\n').next()?),
            _ if quote == '\'' => (b'\n', text.split('\n').next()?),
            _ => (b'\n', text),
        };
        let build = |quote| {
            ReaderBuilder::new()
                .delimiter(delimiter)
                .terminator(Terminator::Any(end))
                .quote(quote)
                .build()
        };
        let reader = &mut self.quoting.get_or_insert_with(|| (*b"\"'").map(build))
            [usize::from(quote != '"')];
        reader.reset();
        let (mut inside, mut length, mut buffer) = (Vec::new(), 0, [0; 256]);
        loop {
            let (result, read, written) =
                reader.read_field(&text_in_reach.as_bytes()[length..], &mut buffer);
            inside.extend(&buffer[..written]);
            length += read;
            if let ReadFieldResult::Field { .. } = result {
                // The delimiter belongs to what follows.
                length -= usize::from(read > 0);
                break;
            }
        }
        let (whole, inside) =
            (text[1..length].trim_end_matches(' '), String::from_utf8(inside).ok()?);
        let is_closed = whole.ends_with(quote) && whole.matches(quote).count() % 2 == 1;
        (is_closed && !are_ditto_marks(&inside, separator))
            .then(|| (inside.trim().to_owned().into(), &text[length..]))
    }

    /// The next cell, and whether it ends its row.
    fn cell(&mut self) -> (Cell<'a>, bool) {
        let separator = self.dialect.separator;
        let rest = self
            .rest
            .trim_start_matches(|c| c == ' ' || (c == '\t' && separator != Separator::Tab));
        let (cell, after) = self.quoted(rest).unwrap_or_else(|| {
            let end = rest.find(|c| c == '\n' || separator.splits_at(c)).unwrap_or(rest.len());
            (rest[..end].trim().into(), &rest[end..])
        });
        self.line += rest[..rest.len() - after.len()].matches('\n').count();
        self.rest = after.get(1..).unwrap_or("");
        (cell, after.is_empty() || after.starts_with('\n'))
    }

    /// `None` if the row is blank.
    fn row(&mut self) -> Option<Row<'a>> {
        self.line += 1;
        let text = self.rest.split('\n').next().unwrap_or("");
        let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '\u{feff}');
        if text.chars().all(is_filler) || text.starts_with("```") {
            self.rest = self.rest.get(text.len() + 1..).unwrap_or("");
            return None;
        }
        let comment = uncommented(text).filter(|_| self.dialect.has_comments);
        self.rest = &self.rest[text.len() - comment.unwrap_or(text).len()..];
        let mut row = Row { line: self.line, text, comment: comment.is_some(), cells: Vec::new() };
        loop {
            let (cell, is_last) = self.cell();
            row.cells.push(cell);
            if is_last {
                break;
            }
        }
        let used = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        // Several empty quoted cells are a blank row, but a single one is a missing value.
        let is_blank = used == 0 && row.cells.len() > 1;
        row.cells.truncate(used);
        (!is_blank).then_some(row)
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        while !self.rest.is_empty() {
            if let Some(row) = self.row() {
                return Some(row);
            }
        }
        None
    }
}

#[test]
fn quotes_span_lines_but_ditto_marks_do_not() {
    let lines = |text| {
        let rows = Dialect::new(Separator::Comma).rows(text, 0);
        rows.map(|row| (row.line, row.cells.len())).collect::<Vec<_>>()
    };
    assert_eq!(lines("1,\"a\n1\n2\n3\n4\"\n\n# b,c,d\n2,,\n"), [(1, 2), (7, 3), (8, 1)]);
    assert_eq!(lines("1,5,\"was:\n2,6,no\"\n3,7\n"), [(1, 3), (3, 2)]);
    assert_eq!(lines("1,5,\"\n2,6,\"\n"), [(1, 3), (2, 3)]);
}
