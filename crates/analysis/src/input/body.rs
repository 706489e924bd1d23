//! Reading down a column, past comments, repeated headers and prose below the table.

use super::cells::Kind;
use super::dates::circa;
use super::durations::is_duration;
use super::layout::Layout;
use super::numeral::Numeral;
use super::rows::{Row, holds_rows};
use super::skipped::{Skip, Skipped};
use recwalk_report::option;
use std::collections::HashSet;

/// Prose below a table is not longer than this. More is read as rows, and so refused or counted.
const MAX_FOOTER: usize = 500;

pub struct Body<'l, 'a> {
    pub layout: &'l Layout<'a>,
    /// Those of the values.
    pub columns: &'l [usize],
    /// Whether a row may lack cells at its end.
    pub may_end_early: bool,
}

impl<'a> Body<'_, 'a> {
    /// Shows `take` each row of data, and counts the others.
    pub fn read(
        &self,
        text: &'a str,
        mut take: impl FnMut(Row<'a>) -> Result<(), String>,
    ) -> Result<Skipped, String> {
        let (layout, mut skipped) = (self.layout, Skipped::default());
        for row in &layout.above {
            let is_prose = row.comment && row.cells.len() != layout.kinds.len();
            let skip =
                if self.has_number(row) && !is_prose { Skip::TitleWithNumber } else { Skip::Title };
            skipped.add(skip, row.line);
        }
        let headers: HashSet<&str> = layout.above.iter().map(|row| row.text.trim()).collect();
        // Rows that are a footer unless more data follow.
        let mut footer: Vec<Row> = Vec::new();
        let mut previous = layout.sample[0].line;
        for row in layout.dialect.rows(text, previous - 1).map(|row| layout.admitted(row)) {
            let follows_blank = row.line > std::mem::replace(&mut previous, row.line) + 1;
            if row.comment {
                let is_row = self.has_number(&row) && row.cells.len() == layout.kinds.len();
                skipped.add(if is_row { Skip::CommentWithNumber } else { Skip::Comment }, row.line);
            } else if headers.contains(row.text.trim()) {
                skipped.add(Skip::RepeatedHeader, row.line);
            } else if self.is_footer(&row, footer.len(), follows_blank) {
                footer.push(row);
            } else {
                if self.hides_rows(&row) {
                    skipped.add(Skip::Quoted, row.line + 1);
                }
                footer.drain(..).chain([row]).try_for_each(&mut take)?;
            }
        }
        footer.iter().for_each(|row| skipped.add(Skip::Footer, row.line));
        Ok(skipped)
    }

    fn hides_rows(&self, row: &Row) -> bool {
        let separator = self.layout.dialect.separator;
        row.text.contains('"') && row.cells.iter().any(|cell| holds_rows(cell, separator))
    }

    fn has_number(&self, row: &Row) -> bool {
        let is_number = |cell: &str| Numeral::any(cell).is_some() || is_duration(cell);
        self.columns.iter().any(|&k| is_number(row.cell(k)))
    }

    /// Whether a row starts a footer, or goes on with one that has so many `rows`.
    fn is_footer(&self, row: &Row, rows: usize, follows_blank: bool) -> bool {
        let (kinds, first) = (&self.layout.kinds, row.cell(0));
        // The usual row, which is told at little cost.
        if rows == 0
            && !follows_blank
            && row.cells.len() > 1
            && first.starts_with(|c: char| c.is_ascii_digit())
            && kinds[0].is_data()
        {
            return false;
        }
        if rows > 0 {
            let starts_well = !kinds[0].is_data() || Kind::of(first).is_data();
            return rows < MAX_FOOTER && !(starts_well && self.has_number(row));
        }
        if self.has_number(row) {
            // A lone word beside a number may be a mistyped time.
            let is_phrase = usize::from(first.contains(' ') && circa(first).is_none());
            return follows_blank && self.layout.stray_words(row) + is_phrase > 1;
        }
        let words = row.text.split_whitespace().count();
        let is_lone_cell = row.cells.len() == 1;
        if !kinds[0].is_data() {
            return (follows_blank && words > 1) || (is_lone_cell && words > 2);
        }
        let opening = row.cells.iter().find(|cell| !cell.is_empty()).map_or("", |cell| cell);
        let is_worded = Kind::of(opening) == Kind::Text && circa(opening).is_none();
        (is_worded && (follows_blank || words > 1 || kinds.len() > 1))
            || (is_lone_cell && self.layout.is_spaced() && kinds.len() > 2)
    }

    /// The row, if its cells are surely in their columns.
    pub fn in_shape(&self, row: Row<'a>) -> Result<Row<'a>, String> {
        let layout = self.layout;
        let (line, cells, width) = (row.line, row.cells.len(), layout.width());
        let shaped = if cells > width {
            // A word such as "Provisional" may follow the numbers, and more words a word between spaces.
            let is_remark = |k: usize| Kind::of(row.cell(k)) == Kind::Text;
            let ends_in_words = layout.kinds.last() == Some(&Kind::Text);
            let is_sound = if ends_in_words {
                layout.is_spaced() && is_remark(width - 1)
            } else {
                !is_remark(width - 1)
            };
            (is_sound && is_remark(width)).then_some(row)
        } else if layout.is_spaced() && cells < layout.least_width() {
            let filled = layout.alignment.as_ref().and_then(|columns| columns.filled(&row));
            filled.or((self.may_end_early || !self.has_number(&row)).then_some(row))
        } else {
            Some(row)
        };
        shaped.ok_or_else(|| {
            format!("line {line}: it has {cells} cells and the others {width}; mend or quote it, or see {}", option("separator"))
        })
    }
}
