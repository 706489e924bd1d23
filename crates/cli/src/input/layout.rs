//! Finds the separator, the header and the first row of data from the top of a file.

use super::cells::{Kind, Mark, number};
use super::rows::{Row, Separator, rows};
use std::cmp::Reverse;

/// The rows that are looked at.
const SAMPLE: usize = 2000;

pub struct Layout<'a> {
    pub separator: Separator,
    pub header: Option<Row<'a>>,
    /// What most cells of each column are.
    pub kinds: Vec<Kind>,
    /// The first rows of data; never empty.
    pub sample: Vec<Row<'a>>,
}

/// The value that occurs most often; of several, the one that occurs last.
fn commonest<T: Copy + PartialEq>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts: Vec<(T, usize, usize)> = Vec::new();
    for (at, value) in values.enumerate() {
        match counts.iter_mut().find(|entry| entry.0 == value) {
            Some(entry) => *entry = (value, entry.1 + 1, at),
            None => counts.push((value, 1, at)),
        }
    }
    counts.into_iter().max_by_key(|entry| (entry.1, entry.2)).map(|entry| entry.0)
}

/// A first row whose value is missing or mistyped must count as data, and fail later.
fn is_data(row: &Row, kinds: &[Kind], separator: Separator) -> bool {
    let kind = |column: usize| Kind::of(row.cell(column));
    if row.comment {
        return false;
    }
    if !kinds[0].is_data() {
        return row.cells.len() >= kinds.len()
            && (1..kinds.len()).any(|k| kinds[k].is_data() && kind(k) != Kind::Text);
    }
    let title = separator == Separator::Space
        && row.cells.len() != kinds.len()
        && (0..row.cells.len()).any(|k| kind(k) == Kind::Text);
    !title && !matches!(kind(0), Kind::Text | Kind::Empty)
}

/// The one of the rows `above` the data that names their `width` columns.
fn header<'r, 'a>(above: &'r [Row<'a>], width: usize, separator: Separator) -> Option<&'r Row<'a>> {
    let fits = |row: &&Row| {
        row.cells.len() == width || (row.cells.len() > width && separator != Separator::Space)
    };
    let last = above.iter().rfind(|row| !row.comment).or(above.last()).filter(fits)?;
    // Of a header and a row of units below it, the first names the columns.
    let units = last.cells.iter().all(|cell| cell.is_empty() || cell.starts_with(['(', '[']));
    if units { above.iter().rev().skip(1).find(fits) } else { Some(last) }
}

impl<'a> Layout<'a> {
    /// `None` if this separator yields no column of numbers.
    fn with(text: &'a str, separator: Separator, skip: usize) -> Option<Self> {
        let mut all: Vec<Row> = rows(text, separator, skip).take(SAMPLE).collect();
        let numeric = || {
            all.iter().filter(|row| {
                !row.comment && row.cells.iter().any(|cell| Kind::of(cell) == Kind::Number)
            })
        };
        let width = commonest(numeric().map(|row| row.cells.len()))?;
        let kind = |column| {
            commonest(
                numeric().map(|row| Kind::of(row.cell(column))).filter(|kind| *kind != Kind::Empty),
            )
        };
        let kinds: Vec<Kind> =
            (0..width).map(|column| kind(column).unwrap_or(Kind::Empty)).collect();
        let first = all.iter().position(|row| is_data(row, &kinds, separator))?;
        let mut sample = all.split_off(first);
        sample.retain(|row| !row.comment);
        let header = header(&all, width, separator).cloned();
        kinds.contains(&Kind::Number).then_some(Self { separator, header, kinds, sample })
    }

    /// The share of rows, in tenths, that have too few or too many cells, or no number.
    fn ragged(&self) -> usize {
        let widths = self.kinds.len()..=self.width();
        let odd = |row: &&Row| {
            !widths.contains(&row.cells.len())
                || row.cells.iter().all(|cell| Kind::of(cell) != Kind::Number)
        };
        10 * self.sample.iter().filter(odd).count() / self.sample.len()
    }

    /// The most cells that a row may have.
    pub fn width(&self) -> usize {
        self.header.as_ref().map_or(0, |header| header.cells.len()).max(self.kinds.len())
    }

    /// Whether a column counts in equal steps.
    pub fn counts(&self, column: usize) -> bool {
        let at = |row: &Row| {
            number(row.cell(column), Mark::Point)
                .or_else(|| number(row.cell(column), Mark::Comma))
                .map(|x| x.to_f64())
        };
        let values: Vec<f64> = self.sample.iter().filter_map(at).collect();
        let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        steps.first().is_some_and(|&first| {
            first != 0.0 && steps.iter().all(|step| (step / first - 1.0).abs() < 1e-6)
        })
    }

    /// Whether the cells look like pieces of numbers: `05` after a separator, or `-0` before one.
    fn cuts_numbers(&self) -> bool {
        let piece = |(k, cell): (usize, &str)| {
            if k == 0 {
                cell == "-0"
            } else {
                cell.starts_with('0') && cell[1..].starts_with(|c: char| c.is_ascii_digit())
            }
        };
        self.kinds.len() > 1
            && self.sample.iter().any(|row| {
                row.cells.len() != self.kinds.len()
                    || row.cells.iter().map(|cell| &**cell).enumerate().any(piece)
            })
    }

    /// How well a reading fits, with what matters most first.
    fn merit(&self, lines: usize) -> impl Ord + use<> {
        let junk =
            self.kinds.iter().filter(|kind| matches!(kind, Kind::Text | Kind::Broken)).count();
        let named = self.header.as_ref().is_some_and(|header| {
            header.cells.len() == self.kinds.len()
                && (self.kinds.len() > 1
                    || !header.cell(0).contains(',')
                    || header.cell(0).contains(", "))
        });
        let indexed = self.kinds.len() > 1 && self.sample.len() >= 5 && self.counts(0);
        (
            2 * self.sample.len() >= lines,
            Reverse(self.ragged() / 3),
            Reverse(junk),
            named,
            !self.cuts_numbers(),
            indexed,
        )
    }

    pub fn find(text: &'a str, separator: Option<Separator>, skip: usize) -> Result<Self, String> {
        let nothing = || {
            let empty = rows(text, Separator::None, skip).all(|row| row.comment);
            if empty {
                "it is empty"
            } else {
                "it has no column of numbers; --separator and --skip say how it is laid out"
            }
            .to_owned()
        };
        if let Some(separator) = separator {
            return Self::with(text, separator, skip).ok_or_else(nothing);
        }
        let tried = [
            Separator::Tab,
            Separator::Semicolon,
            Separator::Comma,
            Separator::Space,
            Separator::None,
        ];
        // A separator that ends every line separates a single column.
        let ends_lines = |layout: &Self| {
            text.lines()
                .nth(layout.sample[0].line - 1)
                .is_some_and(|line| line.trim_end().ends_with([',', ';']))
        };
        let mut readings: Vec<Self> =
            tried.into_iter().filter_map(|separator| Self::with(text, separator, skip)).collect();
        readings.retain(|layout| {
            layout.width() > 1 || layout.separator == Separator::None || ends_lines(layout)
        });
        let lines = readings.iter().map(|layout| layout.sample.len()).max().ok_or_else(nothing)?;
        // Tabs and semicolons never occur inside a number.
        let certain = |layout: &Self| {
            matches!(layout.separator, Separator::Tab | Separator::Semicolon)
                && 2 * layout.sample.len() >= lines
        };
        if let Some(k) = readings.iter().position(certain) {
            return Ok(readings.swap_remove(k));
        }
        Self::best(readings, lines)
    }

    /// The reading of the greatest merit, unless another has as much and differs.
    fn best(mut readings: Vec<Self>, lines: usize) -> Result<Self, String> {
        readings.sort_by_cached_key(|layout| Reverse(layout.merit(lines)));
        match &readings[..] {
            [best, next, ..]
                if best.merit(lines) == next.merit(lines)
                    && best.sample.iter().zip(&next.sample).any(|(a, b)| a.cells != b.cells) =>
            {
                let name = |layout: &Self| {
                    clap::ValueEnum::to_possible_value(&layout.separator)
                        .map_or(String::new(), |value| value.get_name().into())
                };
                Err(format!(
                    "line {}: the separator is ambiguous, since a comma or space may also lie inside a number; give --separator {} or --separator {}",
                    best.sample[0].line,
                    name(best),
                    name(next)
                ))
            }
            _ => Ok(readings.swap_remove(0)),
        }
    }
}
