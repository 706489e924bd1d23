//! Reading along a row, in a table with one series to each.

use super::{grid::Grid, separator::SEPARATORS};
use crate::cell::typed::{Cell, Kind};
use crate::source::workbook::of_unsaved;
use crate::source::{delimited::Dialect, page::Page, row::Row};
use crate::{options::Separator, words::printable};
use recwalk_message::{Message, Name, message, option, setting};

pub struct Sideways<'a> {
    pub row: Row<'a>,
    /// The row of times above it.
    pub header: Option<Row<'a>>,
}

/// The date or year that a cell of a header gives, as in "1960", "X1960" or "1960 [YR1960]".
fn time<'c>(cell: &'c Cell) -> Option<&'c str> {
    let word = cell.split(' ').next()?.trim_start_matches(['X', 'Y', 'F']);
    let is_year =
        word.len() == 4 && word.parse().is_ok_and(|year: u32| (1000..2200).contains(&year));
    if is_year { Some(word) } else { (cell.kind() == Kind::Date).then_some(&**cell) }
}

fn count(row: &Row, holds: impl Fn(&Cell) -> bool) -> usize {
    row.cells.iter().filter(|cell| holds(cell)).count()
}

fn numbers(row: &Row) -> usize {
    count(row, |cell| cell.is_number())
}

impl<'a> Sideways<'a> {
    /// The row that has a cell `wanted`, or else the one on the line of that number.
    pub fn find(
        page: Page<'a>,
        separator: Option<Separator>,
        wanted: &str,
    ) -> Result<Self, Message> {
        let lower = wanted.trim().to_lowercase();
        let line = wanted.parse::<usize>().ok();
        let is_wanted = |row: &Row| match line {
            Some(line) => row.line == line,
            None => row.cells.iter().any(|cell| cell.to_lowercase() == lower),
        };
        for &separator in separator.as_ref().map_or(&SEPARATORS[..], std::slice::from_ref) {
            let rows = || page.rows(Dialect { has_comments: false, ..Dialect::new(separator) });
            let mut found = rows().filter(|row| is_wanted(row) && numbers(row) > 1);
            let Some(row) = found.next() else { continue };
            if let Some(other) = found.next() {
                let (wanted, line) = (setting(Name::Row, printable(wanted)), row.line);
                return Err(message!(
                    "{} matches lines {line} and {}; give the number of the line",
                    wanted,
                    other.line
                ));
            }
            let lists_times =
                |header: &Row| 2 * count(header, |cell| time(cell).is_some()) > numbers(&row);
            let header = rows().take_while(|header| header.line < row.line).find(lists_times);
            return Ok(Self { row, header });
        }
        Err(message!("{} matches no row with numbers", setting(Name::Row, printable(wanted))))
    }

    /// Where the values and labels stand.
    pub fn place(&self) -> String {
        let header = self.header.as_ref();
        let labelled = header
            .map_or("with no labels".into(), |header| format!("labelled by line {}", header.line));
        format!("line {}, {labelled}", self.row.line)
    }

    /// With a row for each cell.
    pub fn grid(&self) -> Result<Grid<'a>, Message> {
        let Self { row, header } = self;
        of_unsaved(header.iter().chain([row]).flat_map(|row| &row.cells)).map_or(Ok(()), Err)?;
        let name =
            Some(row.cell(0)).filter(|cell| cell.kind() == Kind::Text).map_or("value", |cell| cell);
        let mut grid = Grid {
            separator: Some(Separator::None),
            names: vec![printable(name)],
            ..Grid::default()
        };
        let value = |k: usize| std::iter::once(row.cell(k).clone());
        let Some(header) = header else {
            let first = row.cells.iter().take_while(|cell| cell.kind() == Kind::Text).count();
            (first..row.cells.len()).try_for_each(|k| grid.push(row.line, None, value(k)))?;
            return Ok(grid);
        };
        if row.cells.len() > header.cells.len() {
            return Err(message!(
                "line {}: it has {} cells and its header {}; mend or quote it, or see {}",
                row.line,
                row.cells.len(),
                header.cells.len(),
                option(Name::Separator)
            ));
        }
        grid.is_timed = true;
        let mut times =
            header.cells.iter().enumerate().filter_map(|(k, cell)| Some((k, time(cell)?)));
        times.try_for_each(|(k, time)| {
            grid.push(row.line, Some(time.to_owned().into()), value(k))
        })?;
        Ok(grid)
    }
}
