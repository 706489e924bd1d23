//! Which column holds the values, and which the times.

use super::cells::Kind;
use super::encoding::printable;
use super::layout::Layout;

/// Headers that name a time or an index.
const TIMES: [&str; 22] = [
    "date",
    "datetime",
    "timestamp",
    "time",
    "year",
    "quarter",
    "month",
    "week",
    "day",
    "hour",
    "epoch",
    "period",
    "index",
    "idx",
    "id",
    "row",
    "step",
    "sample",
    "datum",
    "jahr",
    "année",
    "fecha",
];

impl Layout<'_> {
    pub fn name(&self, column: usize) -> Option<&str> {
        self.header.as_ref().map(|header| header.cell(column)).filter(|name| !name.is_empty())
    }

    fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        let entry = |k: usize| {
            format!(
                "{}{}",
                k + 1,
                self.name(k).map_or(String::new(), |name| format!(" ({})", printable(name)))
            )
        };
        columns.map(entry).collect::<Vec<_>>().join(", ")
    }

    fn is_time(&self, column: usize) -> bool {
        let name = self.name(column).unwrap_or("").to_lowercase();
        let word = name.split([' ', '(', '[']).next().unwrap_or("");
        let named = (TIMES.contains(&word) && (word == name || column == 0))
            || (column == 0 && ["t", "n", "k", "i"].contains(&word));
        // Years, or days written as 20240131, may have gaps.
        let calendar = || {
            let cells: Vec<&str> = self.sample.iter().map(|row| row.cell(0)).collect();
            let dated = |cell: &&str| {
                matches!(cell.len(), 4 | 6 | 8 | 10)
                    && cell.bytes().all(|byte| byte.is_ascii_digit())
                    && ("1".."22").contains(cell)
            };
            self.header.is_none()
                && cells.iter().all(dated)
                && (cells.is_sorted() || cells.iter().rev().is_sorted())
        };
        match self.kinds[column] {
            Kind::Date => true,
            Kind::Number => {
                self.width() > 1 && (named || (column == 0 && (self.counts(0) || calendar())))
            }
            _ => false,
        }
    }

    /// The column that `--column` names, or else the only one of values.
    pub fn value_column(&self, wanted: Option<&str>) -> Result<usize, String> {
        let Some(wanted) = wanted else {
            let numbers = || (0..self.kinds.len()).filter(|&k| self.kinds[k] == Kind::Number);
            let values: Vec<_> = numbers().filter(|&k| !self.is_time(k)).collect();
            return match values[..] {
                [only] => Ok(only),
                [] => Err(format!(
                    "its numbers all look like times; choose a column with --column: {}",
                    self.list(0..self.width())
                )),
                _ => Err(format!(
                    "it has several columns of values; choose one with --column: {}",
                    self.list(values.into_iter())
                )),
            };
        };
        let named = |same: &dyn Fn(&str) -> bool| {
            (0..self.width()).filter(|&k| self.name(k).is_some_and(same)).collect::<Vec<_>>()
        };
        let (exactly, loosely) = (
            named(&|name| name == wanted),
            named(&|name| name.to_lowercase() == wanted.trim().to_lowercase()),
        );
        let numbered = wanted.parse::<usize>().ok().filter(|k| (1..=self.width()).contains(k));
        match (numbered, &exactly[..], &loosely[..]) {
            (Some(k), ..) => Ok(k - 1),
            (_, &[k], _) | (_, _, &[k]) => Ok(k),
            (_, _, []) => Err(format!(
                "--column {} matches none of its columns: {}",
                printable(wanted),
                self.list(0..self.width())
            )),
            _ => Err(format!(
                "--column {} matches several columns; give a number: {}",
                printable(wanted),
                self.list(loosely.into_iter())
            )),
        }
    }

    /// The column that labels the rows: dates if there are any, else an index, else text.
    pub fn label_column(&self, values: usize) -> Option<usize> {
        let first =
            |test: &dyn Fn(usize) -> bool| (0..self.kinds.len()).find(|&k| k != values && test(k));
        first(&|k| self.kinds[k] == Kind::Date)
            .or_else(|| first(&|k| self.is_time(k)))
            .or_else(|| first(&|k| matches!(self.kinds[k], Kind::Text | Kind::Broken)))
    }
}
