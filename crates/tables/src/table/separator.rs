//! Which separator makes the best table of a text.

use super::layout::Layout;
use crate::cell::typed::Kind;
use crate::options::Separator;
use crate::source::{delimited::Dialect, page::Page, row::Row};
use recwalk_message::{Message, Name, message, option, setting};
use std::cmp::Reverse;

pub const SEPARATORS: [Separator; 5] =
    [Separator::Tab, Separator::Semicolon, Separator::Comma, Separator::Space, Separator::None];

impl<'a> Layout<'a> {
    /// The share of rows, in tenths, that have too few or too many cells, or no number.
    fn ragged(&self) -> usize {
        let widths = self.kinds.len()..=self.width();
        let odd = |row: &&Row| {
            !widths.contains(&row.cells.len())
                || row.cells.iter().all(|cell| self.dialect.kind(cell) != Kind::Number)
        };
        10 * self.sample.iter().filter(odd).count() / self.sample.len()
    }

    /// Whether the cells look like pieces of numbers: `05` after a separator, or `-0` or a comma before one.
    fn cuts_numbers(&self) -> bool {
        let piece = |(k, cell): (usize, &str)| {
            if k == 0 {
                cell == "-0" || cell.ends_with(',')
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
        let header = self.above.iter().rfind(|row| !row.comment).or(self.above.last());
        let named = header.is_some_and(|header| {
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
            self.sample.len(),
        )
    }

    pub fn find(page: Page<'a>, separator: Option<Separator>) -> Result<Self, Message> {
        let tried = separator.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref);
        let read = |has_comments: bool| -> Vec<Self> {
            let layout =
                |&separator| Self::new(page, Dialect { has_comments, ..Dialect::new(separator) });
            tried.iter().filter_map(layout).collect()
        };
        let mut readings = read(true);
        // Durations are the values if nothing else is: in the whole text, or under a header of their own.
        let lacks = |separator: Separator| {
            readings.iter().all(|plain| plain.dialect.separator != separator)
        };
        let durations: Vec<_> = (tried.iter().filter(|&&separator| lacks(separator)))
            .filter_map(|&separator| {
                Self::new(page, Dialect { has_durations: true, ..Dialect::new(separator) })
            })
            .filter(|layout| {
                readings.is_empty() || (layout.names.are_sure && layout.kinds.len() > 1)
            })
            .collect();
        readings.extend(durations);
        if readings.is_empty() {
            // Every label may start with #.
            readings = read(false);
            readings.retain(|layout| layout.sample.iter().all(|row| !row.text.starts_with("# ")));
        }
        // A separator that ends every line separates a single column.
        let ends_lines = |layout: &Self| layout.sample[0].text.trim_end().ends_with([',', ';']);
        readings.retain(|layout| {
            let is_bare = layout.dialect.separator == Separator::None;
            separator.is_some() || layout.width() > 1 || is_bare || ends_lines(layout)
        });
        let lines = readings.iter().map(|layout| layout.sample.len()).max();
        let lines = lines.ok_or_else(|| why_no_table(page))?;
        // Tabs and semicolons never occur inside a number.
        let certain = |layout: &Self| {
            matches!(layout.dialect.separator, Separator::Tab | Separator::Semicolon)
                && 2 * layout.sample.len() >= lines
        };
        if let Some(k) = readings.iter().position(certain) {
            return Ok(readings.swap_remove(k));
        }
        Self::best(readings, lines)
    }

    #[cfg(test)]
    pub fn of_text(text: &'a str) -> Self {
        Self::find(Page::new(crate::source::page::Source::Text(text), 0), None).unwrap()
    }

    /// The reading of the greatest merit, unless another has as much and differs.
    fn best(mut readings: Vec<Self>, lines: usize) -> Result<Self, Message> {
        readings.sort_by_cached_key(|layout| Reverse(layout.merit(lines)));
        match &readings[..] {
            [best, next, ..]
                if best.merit(lines) == next.merit(lines)
                    && best.sample.iter().zip(&next.sample).any(|(a, b)| a.cells != b.cells) =>
            {
                let name =
                    |layout: &Self| setting(Name::Separator, layout.dialect.separator.name());
                Err(message!(
                    "line {}: the separator is ambiguous, since a comma or space may also lie inside a number; give {} or {}",
                    best.sample[0].line,
                    name(best),
                    name(next)
                ))
            }
            _ => Ok(readings.swap_remove(0)),
        }
    }
}

#[test]
fn commas_inside_numbers_do_not_separate() {
    for (text, width) in [
        ("1,05\n2,5\n", 1),
        ("a;b\n1;2,5\n", 2),
        ("c. 1850,50\nc. 1860,70\n1870,60\n1880,65\n", 2),
        ("who, x\na, 1.5\nb, 2.5\n", 2),
        ("a,b\n1,5\n2,7\n", 2),
        ("#1,5.5\n#2,4.5\n", 2),
    ] {
        assert_eq!(Layout::of_text(text).width(), width, "{text}");
    }
}

fn why_no_table(page: Page) -> Message {
    if page.rows(Dialect::new(Separator::None)).all(|row| row.comment) {
        return "it is empty".into();
    }
    message!(
        "it has no column of numbers; {} and {} say how it is laid out",
        option(Name::Separator),
        option(Name::Skip)
    )
}
