//! Columns that are known by their places on the line. Between spaces an empty cell shows in no other way.

use crate::source::row::{Row, uncommented};
use std::ops::Range;

/// The characters that each column covers, from left to right.
pub struct Alignment(Vec<Range<usize>>);

/// The words of a row, each with the characters that it covers.
fn words<'a>(row: &Row<'a>) -> Vec<(Range<usize>, &'a str)> {
    let text = uncommented(row.text).filter(|_| row.comment).unwrap_or(row.text);
    let mut start = row.text.len() - text.len();
    let place = |word: &'a str| {
        let end = start + word.chars().count();
        (std::mem::replace(&mut start, end + 1)..end, word)
    };
    text.split([' ', '\t']).map(place).filter(|(_, word)| !word.is_empty()).collect()
}

impl Alignment {
    /// `None` unless the `rows` that have `width` words are padded so that they line up.
    pub fn of(rows: &[Row], width: usize) -> Option<Self> {
        let mut full = rows.iter().map(words).filter(|words| words.len() == width);
        let mut columns: Vec<_> = full.next()?.into_iter().map(|word| word.0).collect();
        for words in full {
            for (column, (place, _)) in columns.iter_mut().zip(words) {
                *column = column.start.min(place.start)..column.end.max(place.end);
            }
        }
        let is_padded = rows.iter().any(|row| row.text.trim_end().contains("  "));
        (is_padded && columns.is_sorted_by(|a, b| a.end <= b.start)).then_some(Self(columns))
    }

    /// The column that shares the most characters with `place`, and their count, which is negative for a gap.
    fn nearest(&self, place: &Range<usize>) -> (usize, i64) {
        let shared = |k: usize| {
            self.0[k].end.min(place.end) as i64 - self.0[k].start.max(place.start) as i64
        };
        let next = self.0.partition_point(|column| column.end <= place.start);
        let near = next.saturating_sub(1)..self.0.len().min(next + 2);
        near.map(|k| (k, shared(k))).max_by_key(|&(_, shared)| shared).unwrap_or((0, 0))
    }

    /// The words of a header, gathered over the columns that they stand above.
    pub fn names(&self, row: &Row) -> Vec<String> {
        let mut names = vec![Vec::new(); self.0.len()];
        words(row).iter().for_each(|(place, word)| names[self.nearest(place).0].push(*word));
        names.iter().map(|words| words.join(" ")).collect()
    }

    /// A short row with its empty cells put in; `None` unless each word lies in a column of its own.
    pub fn filled<'a>(&self, row: &Row<'a>) -> Option<Row<'a>> {
        let mut cells = vec![""; self.0.len()];
        for (place, word) in words(row) {
            let (column, shared) = self.nearest(&place);
            (shared > 0 && std::mem::replace(&mut cells[column], word).is_empty()).then_some(())?;
        }
        Some(Row { cells: cells.into_iter().map(Into::into).collect(), ..*row })
    }
}

#[test]
fn words_go_to_the_columns_below_them() {
    use crate::{Separator, source::delimited::Dialect};
    let text = "#     sea level  n\n2001     3.25  14\n2002    13.5    9\n2003            7";
    let rows: Vec<_> = Dialect::new(Separator::Space).rows(text, 0).collect();
    let alignment = Alignment::of(&rows[1..], 3).unwrap();
    assert_eq!(alignment.names(&rows[0]), ["", "sea level", "n"]);
    assert!(alignment.filled(&rows[3]).unwrap().cells == ["2003", "", "7"].map(Into::into));
}
