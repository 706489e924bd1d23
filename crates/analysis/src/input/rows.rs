//! Splitting: text to rows of cells, for a given separator.

use super::cells::{Kind, is_spreadsheet_error};
use super::durations::is_duration;
use super::numeral::Numeral;
use std::borrow::Cow;

/// What lies between the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// A tab.
    Tab,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// Any run of spaces or tabs.
    Space,
    /// There is one value to a line.
    None,
}

impl Separator {
    /// How each is typed: by its name, or as itself.
    #[doc(hidden)]
    pub const NAMES: &[(&str, Self)] = &[
        ("tab", Self::Tab),
        ("semicolon", Self::Semicolon),
        ("comma", Self::Comma),
        ("space", Self::Space),
        ("none", Self::None),
        ("\t", Self::Tab),
        (";", Self::Semicolon),
        (",", Self::Comma),
        (" ", Self::Space),
    ];

    pub(super) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    fn splits_at(self, c: char) -> bool {
        matches!(
            (self, c),
            (Self::Tab | Self::Space, '\t')
                | (Self::Semicolon, ';')
                | (Self::Comma, ',')
                | (Self::Space, ' ')
        )
    }
}

#[derive(Clone)]
pub struct Row<'a> {
    pub line: usize,
    /// Its first line, whole.
    pub text: &'a str,
    pub comment: bool,
    /// Trimmed and unquoted, without the empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }
}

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

/// The contents of the quoted cell that `text` starts with, and what follows it.
fn quoted(text: &str, separator: Separator) -> Option<(Cow<'_, str>, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (body, mut end) = (&text[1..], 0);
    loop {
        end += body[end..].find(quote)?;
        if !body[end + 1..].starts_with(quote) {
            break;
        }
        end += 2;
    }
    let (inside, rest) = (body[..end].trim(), &body[end + 1..]);
    let rest = if separator == Separator::Space { rest } else { rest.trim_start_matches(' ') };
    let spans_lines = body[..end].contains('\n');
    let closed = rest.chars().next().is_none_or(|c| c == '\n' || separator.splits_at(c))
        && !(spans_lines && (quote != '"' || are_ditto_marks(&body[..end], separator)));
    closed.then(|| {
        (
            if inside.contains("\"\"") {
                inside.replace("\"\"", "\"").into()
            } else {
                inside.into()
            },
            rest,
        )
    })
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

    pub fn kind(self, cell: &str) -> Kind {
        if self.has_durations && is_duration(cell) { Kind::Number } else { Kind::of(cell) }
    }

    /// The rows that are not blank, after the first `skip` lines.
    pub fn rows(self, text: &str, skip: usize) -> Rows<'_> {
        let rest = text.splitn(skip.saturating_add(1), '\n').nth(skip).unwrap_or("");
        Rows { dialect: self, rest, line: skip }
    }

    /// A comment, read as if it were none.
    pub fn literally<'a>(self, row: &Row<'a>) -> Option<Row<'a>> {
        let literal = Self { has_comments: false, ..self }.rows(row.text, 0).next()?;
        Some(Row { line: row.line, ..literal })
    }
}

pub struct Rows<'a> {
    dialect: Dialect,
    rest: &'a str,
    line: usize,
}

/// What follows the mark of a comment, if `text` starts with one.
pub fn uncommented(text: &str) -> Option<&str> {
    let bare = text.trim_start_matches(' ');
    let comment = ["#", "//", "%"].iter().find_map(|mark| bare.strip_prefix(mark));
    comment.filter(|_| !is_spreadsheet_error(bare.trim()))
}

impl<'a> Rows<'a> {
    /// The next cell, and whether it ends its row.
    fn cell(&mut self) -> (Cow<'a, str>, bool) {
        let separator = self.dialect.separator;
        let rest = self
            .rest
            .trim_start_matches(|c| c == ' ' || (c == '\t' && separator != Separator::Tab));
        let (cell, after) = quoted(rest, separator).unwrap_or_else(|| {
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
