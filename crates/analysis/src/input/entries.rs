//! The cells that were taken from a file, and an account of what was not.

use super::encoding::printable;
use super::numeral::Numeral;
use recwalk_report::setting;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The most values of a series.
pub const MAX_ROWS: usize = 5_000_000;

pub struct Entry<'a> {
    pub line: u32,
    /// Its place among all values, the missing ones included.
    pub time: u32,
    pub value: Cow<'a, str>,
    pub label: Cow<'a, str>,
}

/// Why something is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    Title,
    TitleWithNumber,
    Comment,
    CommentWithNumber,
    RepeatedHeader,
    Missing,
    Marker,
    Footer,
}

/// The count of each kind, and the line of the first.
#[derive(Clone, Debug, Default)]
pub struct Skipped(BTreeMap<Skip, (usize, usize)>);

impl Skipped {
    pub(super) fn add(&mut self, skip: Skip, line: usize) {
        self.0.entry(skip).or_insert((0, line)).0 += 1;
    }

    /// Each kind in words, and whether a value may be lost by it.
    pub fn described(&self) -> impl Iterator<Item = (String, bool)> {
        self.0.iter().map(|(skip, (count, line))| {
            let what = match skip {
                Skip::Title => "rows above the table",
                Skip::TitleWithNumber => {
                    "rows above the table with a number in the column of values"
                }
                Skip::Comment => "comments in the table",
                Skip::CommentWithNumber => "comments with a number in the column of values",
                Skip::RepeatedHeader => "repeated headers",
                Skip::Missing => "rows without a number",
                Skip::Marker => "markers for missing values",
                Skip::Footer => "rows below the table",
            };
            let is_harmless = matches!(skip, Skip::Title | Skip::Comment | Skip::RepeatedHeader);
            (format!("{what} left out: {count}, from line {line}"), !is_harmless)
        })
    }
}

/// What to do with missing values.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Missing {
    /// Leave out the rows that have no number, or a usual marker such as −9999.
    pub drop_missing: bool,
    /// Leave out the rows that have one of these markers.
    pub markers: Vec<String>,
    /// Take numbers that look like markers as values.
    pub keep_markers: bool,
}

pub struct Entries<'a> {
    missing: &'a Missing,
    offered: u32,
    pub taken: Vec<Entry<'a>>,
    pub skipped: Skipped,
}

impl<'a> Entries<'a> {
    pub fn new(missing: &'a Missing) -> Self {
        Self { missing, offered: 0, taken: Vec::new(), skipped: Skipped::default() }
    }

    /// Takes a cell, leaves it out or refuses it.
    pub fn offer(
        &mut self,
        line: usize,
        value: Cow<'a, str>,
        label: Cow<'a, str>,
    ) -> Result<(), String> {
        self.offered += 1;
        let numeral = Numeral::any(&value);
        let is_marker = |marker: &String| match (&numeral, Numeral::any(marker)) {
            (Some(numeral), Some(marker)) => numeral.value() == marker.value(),
            _ => marker.trim() == value,
        };
        if self.missing.markers.iter().any(is_marker) {
            self.skipped.add(Skip::Marker, line);
        } else if numeral.is_some() {
            self.taken.push(Entry { line: line as u32, time: self.offered - 1, value, label });
        } else if self.missing.drop_missing {
            self.skipped.add(Skip::Missing, line);
        } else {
            return Err(self.no_number(line, &value, &label));
        }
        if self.taken.len() > MAX_ROWS {
            Err(format!("it has more than {MAX_ROWS} rows"))
        } else {
            Ok(())
        }
    }

    fn no_number(&self, line: usize, cell: &str, label: &str) -> String {
        let cause = match cell {
            "" => "the value is missing".into(),
            cell => format!("\"{}\" is not a number", printable(cell)),
        };
        let place =
            if label.is_empty() { String::new() } else { format!(" at {}", printable(label)) };
        let may_be_title = self.taken.len() < 2;
        let title = if may_be_title {
            format!(", and {} ignores the first N lines", setting("skip", "N"))
        } else {
            String::new()
        };
        format!(
            "line {line}: {cause}{place}; {} leaves such rows out{title}",
            setting("drop-missing", true)
        )
    }
}
