//! Text to rows of cells, for a given separator.

use super::cells::is_spreadsheet_error;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Separator {
    #[value(alias = "\t")]
    Tab,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = ",")]
    Comma,
    /// Any run of spaces or tabs
    #[value(alias = " ")]
    Space,
    /// One value to a line
    None,
}

impl Separator {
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
    pub comment: bool,
    /// Trimmed and unquoted, without the empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }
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
    // Only double quotes span lines, and only a few: a stray one must not swallow data.
    let closed = rest.chars().next().is_none_or(|c| c == '\n' || separator.splits_at(c))
        && inside.matches('\n').count() <= 3 * usize::from(quote == '"');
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

/// The rows that are not blank, after the first `skip` lines.
pub fn rows(
    text: &str,
    separator: Separator,
    skip: usize,
) -> impl Iterator<Item = Row<'_>> + Clone {
    let (mut rest, mut line) =
        (text.splitn(skip.saturating_add(1), '\n').nth(skip).unwrap_or(""), skip);
    std::iter::from_fn(move || {
        loop {
            if rest.is_empty() {
                return None;
            }
            line += 1;
            let first = rest.split('\n').next().unwrap_or("");
            if first.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '\u{feff}'))
                || first.starts_with("```")
            {
                rest = rest.get(first.len() + 1..).unwrap_or("");
                continue;
            }
            let bare = rest.trim_start_matches(' ');
            let marked = ["#", "//", "%"]
                .iter()
                .find_map(|marker| bare.strip_prefix(marker))
                .filter(|_| !is_spreadsheet_error(first.trim()));
            let mut row = Row { line, comment: marked.is_some(), cells: Vec::new() };
            rest = marked.unwrap_or(rest);
            loop {
                rest = rest
                    .trim_start_matches(|c| c == ' ' || (c == '\t' && separator != Separator::Tab));
                let (cell, after) = quoted(rest, separator).unwrap_or_else(|| {
                    let (cell, after) = rest.split_at(
                        rest.find(|c| c == '\n' || separator.splits_at(c)).unwrap_or(rest.len()),
                    );
                    (cell.trim().into(), after)
                });
                line += rest[..rest.len() - after.len()].matches('\n').count();
                row.cells.push(cell);
                rest = after.get(1..).unwrap_or("");
                if after.is_empty() || after.starts_with('\n') {
                    break;
                }
            }
            let used =
                row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            // Several empty quoted cells are a blank row, but a single one is a missing value.
            if used > 0 || row.cells.len() == 1 {
                row.cells.truncate(used);
                return Some(row);
            }
        }
    })
}
