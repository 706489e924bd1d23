//! Reading down a column, past comments, repeated headers and prose below the table.

use super::layout::Layout;
use crate::cell::{
    dates::circa,
    typed::{Cell, Kind},
};
use crate::skipped::{Skip, Skipped};
use crate::source::{
    delimited::holds_rows,
    page::{Page, Source},
    row::Row,
};
use recwalk_message::{Message, Name, message, option};
use std::collections::HashSet;

/// Prose below a table is not longer than this. More is read as rows, and so refused or counted.
const MAX_FOOTER: usize = 500;

pub struct Body<'l, 'a> {
    pub layout: &'l Layout<'a>,
    /// Those of the values.
    pub columns: &'l [usize],
    /// Whether a row may lack cells at its end.
    pub may_end_early: bool,
    /// If not, a blank row may be a missing value.
    pub has_labels: bool,
}

impl<'a> Body<'_, 'a> {
    /// Shows `take` each row of data, and counts the others.
    pub fn read(
        &self,
        mut take: impl FnMut(Row<'a>) -> Result<(), Message>,
    ) -> Result<Skipped, Message> {
        let (layout, mut skipped) = (self.layout, Skipped::default());
        if !layout.page.given().is_empty() {
            return layout.page.rows(layout.dialect).try_for_each(take).map(|()| skipped);
        }
        for row in &layout.above {
            let is_prose = row.comment && row.cells.len() != layout.kinds.len();
            let skip =
                if self.has_number(row) && !is_prose { Skip::TitleWithNumber } else { Skip::Title };
            skipped.add(skip, row.line);
        }
        let headers: HashSet<_> = layout.above.iter().map(|row| &row.cells).collect();
        // Rows that are a footer unless more data follow.
        let mut footer: Vec<Row> = Vec::new();
        let mut previous = layout.sample[0].line;
        let rows = Page { skip: previous - 1, ..layout.page }.rows(layout.dialect);
        for row in rows.map(|row| layout.admitted(row)) {
            let blank = std::mem::replace(&mut previous, row.line) + 1..row.line;
            let follows_blank = !blank.is_empty();
            if row.comment {
                let is_row = self.has_number(&row) && row.cells.len() == layout.kinds.len();
                skipped.add(if is_row { Skip::CommentWithNumber } else { Skip::Comment }, row.line);
            } else if headers.contains(&row.cells) {
                skipped.add(Skip::RepeatedHeader, row.line);
            } else if self.is_footer(&row, footer.len(), follows_blank) {
                footer.push(row);
            } else {
                if self.hides_rows(&row) {
                    skipped.add(Skip::Quoted, row.line + 1);
                }
                footer.drain(..).try_for_each(&mut take)?;
                for line in blank.filter(|_| !self.has_labels) {
                    // In a text it may as well be a space between paragraphs.
                    match layout.page.source {
                        Source::Sheet(_) => {
                            take(Row { line, text: "", comment: false, cells: Vec::new() })?
                        }
                        _ => skipped.add(Skip::Blank, line),
                    }
                }
                take(row)?;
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
        let is_number = |cell: &Cell| cell.is_number() || cell.in_seconds().is_some();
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
            let starts_well = !kinds[0].is_data() || first.kind().is_data();
            return rows < MAX_FOOTER && !(starts_well && self.has_number(row));
        }
        if self.has_number(row) {
            // A lone word with a digit may be a mistyped time.
            let is_phrase = (first.contains(' ') && circa(first).is_none())
                || !first.contains(char::is_numeric);
            return follows_blank && self.layout.stray_words(row) + usize::from(is_phrase) > 1;
        }
        let words = row.text.split_whitespace().count();
        let is_lone_cell = row.cells.len() == 1;
        if !kinds[0].is_data() {
            return (follows_blank && words > 1) || (is_lone_cell && words > 2);
        }
        let opening = row.cells.iter().find(|cell| !cell.is_empty()).unwrap_or(first);
        let is_worded = opening.kind() == Kind::Text && circa(opening).is_none();
        (is_worded && (follows_blank || words > 1 || kinds.len() > 1))
            || (is_lone_cell && self.layout.is_spaced() && kinds.len() > 2)
    }

    /// The row, if its cells are surely in their columns.
    pub fn in_shape(&self, row: Row<'a>) -> Result<Row<'a>, Message> {
        let layout = self.layout;
        let (line, cells, width) = (row.line, row.cells.len(), layout.width());
        let shaped = if cells > width {
            // A word such as "Provisional" may follow the numbers, and more words a word between spaces.
            let is_remark = |k: usize| row.cell(k).kind() == Kind::Text;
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
            message!("line {line}: it has {cells} cells and the others {width}; mend or quote it, or see {}", option(Name::Separator))
        })
    }
}
