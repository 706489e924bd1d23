//! Naming the columns, from the rows just above the table.

use super::alignment::Alignment;
use crate::cell::typed::{Cell, Kind};
use crate::source::row::Row;
use crate::words::{is_among, names_time};
use std::collections::HashSet;

/// The most rows of names, units and notes.
const MAX_ROWS: usize = 20;

/// Cells that give a unit or a format, besides those with brackets or signs.
const UNITS: &str = "yyyy mm dd hh m cm km km2 degc degf k ppm ppb hpa days hours";

/// Words of a sentence, which are no names of columns.
const PROSE: &str = "the and from with this that these are is we which";

#[derive(Clone, Default)]
pub struct Names {
    /// Empty for a column with no name.
    pub chief: Vec<String>,
    /// What each row of the header calls the columns.
    pub all: Vec<Vec<String>>,
    /// Whether the chief names came one to a column, and not from a title or by their places.
    pub are_sure: bool,
}

fn is_units(names: &[String]) -> bool {
    let is_unit = |name: &&String| {
        name.starts_with(['(', '[', '°'])
            || name.contains('^')
            || is_among(&name.to_lowercase(), UNITS)
    };
    let named = || names.iter().filter(|name| !name.is_empty());
    2 * named().filter(is_unit).count() > named().count()
}

/// How well a row names `width` columns: its different words, and one more if the first suits a time,
/// which also settles a tie.
fn merit(names: &[String], width: usize, is_spaced: bool) -> (usize, bool) {
    let words: HashSet<_> = names
        .iter()
        .take(width)
        .filter(|name| Cell::from(name.as_str()).kind() == Kind::Text)
        .collect();
    let is_short = names[0].split(' ').count() <= 2;
    let suits_time = width > 1 && is_short && (names[0].is_empty() || names_time(&names[0], 0));
    let is_prose = names.iter().flat_map(|name| name.split(' ')).any(|word| is_among(word, PROSE));
    if is_units(names) || (is_spaced && is_prose) {
        (0, false)
    } else {
        (words.len() + usize::from(suits_time), suits_time)
    }
}

/// The rows at the end of `above` with no blank line or empty comment between them.
fn last_block<'r, 'a>(above: &'r [Row<'a>]) -> &'r [Row<'a>] {
    let goes_on =
        |a: &Row, b: &Row| b.line == a.line + 1 && (!a.cells.is_empty() || b.cells.is_empty());
    let block = above.chunk_by(goes_on).next_back().unwrap_or(&[]);
    &block[block.len().saturating_sub(MAX_ROWS)..]
}

impl Names {
    /// For a table of `width` columns that starts with the row `first`.
    pub fn find(
        above: &[Row],
        first: &Row,
        width: usize,
        is_spaced: bool,
        alignment: Option<&Alignment>,
    ) -> Self {
        let placed = |row: &Row| {
            let cells = row.cells.iter().map(|cell| cell.trim_end_matches(',').to_owned());
            let count = row.cells.len();
            // R quotes the names of its rows, and leaves their column out of the header.
            let are_quoted = first.text.starts_with('"') && row.text.starts_with('"');
            if are_quoted && count > 0 && count + 1 == width {
                return Some([String::new()].into_iter().chain(cells).collect());
            }
            if !is_spaced || count == width {
                return (count > 0).then(|| cells.collect::<Vec<_>>());
            }
            alignment
                .filter(|_| (width.div_ceil(3)..=2 * width).contains(&count))
                .map(|columns| columns.names(row))
        };
        // Comments may lie between a header and its table. Of equals, the last candidate wins.
        let uncommented = above.iter().rposition(|row| !row.comment).map_or(0, |last| last + 1);
        let candidates =
            last_block(&above[uncommented..]).iter().chain(last_block(&above[..uncommented]));
        let (counts, all): (Vec<_>, Vec<_>) =
            candidates.filter_map(|row| Some((row.cells.len(), placed(row)?))).unzip();

        // pandas puts the name of its index alone, below several rows of names.
        let index = all.last().filter(|row| width > 1 && row.len() == 1 && names_time(&row[0], 0));
        let is_wide = |&k: &usize| counts[k] >= width.min(2) || is_spaced;
        let mut wide = (0..all.len()).filter(is_wide);
        let best = if index.is_some() {
            wide.next()
        } else {
            wide.max_by_key(|&k| merit(&all[k], width, is_spaced))
        };
        let Some(best) = best else { return Self::default() };
        let mut chief = all[best].clone();
        if let Some(index) = index {
            chief[0].clone_from(&index[0]);
        }
        Self {
            chief,
            are_sure: counts[best] >= width && (!is_spaced || counts[best] == width),
            all,
        }
    }

    pub fn width(&self) -> usize {
        self.chief.len().max(self.all.last().map_or(0, Vec::len))
    }

    pub fn of(&self, column: usize) -> Option<&str> {
        self.chief.get(column).map(String::as_str).filter(|name| !name.is_empty())
    }
}

#[test]
fn names_beat_titles_units_and_notes() {
    use crate::{Separator, source::delimited::Dialect};
    for top in [
        "Lake levels, by month, raw\ndate,level\n",
        "date,level\n,(m)\n",
        "date,level\nYYYY,km2\n",
        "Price,level\nTicker,XYZ\ndate,\n",
        "date,level\nunit,feet\ndecimals,2\n",
        "date,level\n# checked, twice\n",
    ] {
        let text = format!("{top}2001,5");
        let rows: Vec<_> = Dialect::new(Separator::Comma).rows(&text, 0).collect();
        let (first, above) = rows.split_last().unwrap();
        assert_eq!(Names::find(above, first, 2, false, None).chief, ["date", "level"], "{top}");
    }
}
