//! The columns and rows of a table that the options ask for.

use super::Reader;
use super::across;
use super::body::Body;
use super::cells::Kind;
use super::durations::seconds;
use super::encoding::printable;
use super::grid::{Grid, Groups, Origin, spelling};
use super::labels::Labels;
use super::layout::{Layout, lists_years};
use super::numeral::Numeral;
use super::question::Question;
use super::rows::Row;
use super::skipped::Skipped;
use recwalk_report::{option, setting};
use std::borrow::Cow;

/// The most columns that are tried as names of series.
const MAX_OTHERS: usize = 12;

/// Only the rows that have one of these values in each of these columns.
#[derive(Default)]
pub struct Filter(Vec<(usize, Vec<String>)>);

impl Filter {
    pub fn new(
        filters: &[(String, String)],
        named: impl Fn(&str) -> Result<usize, String>,
    ) -> Result<Self, String> {
        let mut columns: Vec<(usize, Vec<String>)> = Vec::new();
        for (name, value) in filters {
            let (column, value) = (named(name)?, spelling(value.trim()));
            match columns.iter_mut().find(|(other, _)| *other == column) {
                Some((_, values)) => values.push(value),
                None => columns.push((column, vec![value])),
            }
        }
        Ok(Self(columns))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(column, _)| *column)
    }

    pub fn admits<'c>(&self, cell: impl Fn(usize) -> &'c str) -> bool {
        let number = |text: &str| Numeral::any(text).map(|numeral| numeral.value());
        let is_like = |cell: &str, value: &str| {
            spelling(cell) == value
                || number(value).is_some_and(|value| number(cell) == Some(value))
        };
        self.0
            .iter()
            .all(|(column, values)| values.iter().any(|value| is_like(cell(*column), value)))
    }

    /// The error if it admits no row. `cells` gives some of a column.
    pub fn nothing_left<'c, I: Iterator<Item = &'c str>>(
        &self,
        cells: impl Fn(usize) -> I,
    ) -> String {
        let examples = |column: usize| {
            let mut seen = Groups::default();
            cells(column).for_each(|cell| seen.push(cell));
            let listed = printable(&seen.names.join(", "));
            if listed.is_empty() { r#""""#.into() } else { listed }
        };
        let examples: Vec<_> = self.columns().map(examples).collect();
        format!(
            "no row is left by {}; the cells there are such as {}",
            option("where"),
            examples.join("; and ")
        )
    }
}

pub struct Selection<'l, 'a> {
    pub layout: &'l Layout<'a>,
    text: &'a str,
    pub values: Vec<usize>,
    pub labels: Option<Labels>,
    filter: Filter,
    each: Option<usize>,
    may_end_early: bool,
    /// Whether rows of another shape are taken as they are.
    is_lenient: bool,
}

impl<'l, 'a> Selection<'l, 'a> {
    /// Of the rows and times alone. Any column of numbers shows that a row is data.
    pub fn of_times(
        reader: &Reader,
        layout: &'l Layout<'a>,
        text: &'a str,
    ) -> Result<Self, String> {
        let filter = Filter::new(&reader.filters, |name| layout.named("where", name))?;
        let each = reader.each.as_ref().map(|name| layout.named("each", name)).transpose()?;
        let mut selection = Self {
            layout,
            text,
            values: Vec::new(),
            labels: None,
            filter,
            each,
            may_end_early: true,
            is_lenient: true,
        };
        selection.values = layout.numeric_columns(&selection.taken(reader)?);
        selection.labels = selection.labels_beside(reader, &[])?;
        Ok(selection)
    }

    pub fn new(reader: &Reader, layout: &'l Layout<'a>, text: &'a str) -> Result<Self, Question> {
        let rows = Self::of_times(reader, layout, text)?;
        let taken = rows.taken(reader)?;
        let values = if !reader.columns.is_empty() {
            named_once(reader, |name| layout.named("column", name))?
        } else if reader.across {
            across::columns(layout, &taken)?
        } else if reader.all_columns && !rows.values.is_empty() {
            rows.values.clone()
        } else {
            vec![only_column(layout, &taken)?]
        };
        let labels = rows.labels_beside(reader, &values)?;
        Ok(Self { values, labels, may_end_early: reader.across, is_lenient: false, ..rows })
    }

    /// The columns that options have given another job than to hold values.
    fn taken(&self, reader: &Reader) -> Result<Vec<usize>, String> {
        let time = reader.time.as_ref().map(|name| self.layout.named("time", name)).transpose()?;
        Ok(self.filter.columns().chain(self.each).chain(time).collect())
    }

    fn labels_beside(&self, reader: &Reader, values: &[usize]) -> Result<Option<Labels>, String> {
        let taken: Vec<_> = values.iter().copied().chain(self.each).collect();
        Ok(match &reader.time {
            Some(name) => Some(self.layout.times_from(self.layout.named("time", name)?, &taken)),
            None => self.layout.labels(&taken),
        })
    }

    /// Shows `take` each row that is selected.
    fn scan(&self, mut take: impl FnMut(Row<'a>) -> Result<(), String>) -> Result<Skipped, String> {
        let body =
            Body { layout: self.layout, columns: &self.values, may_end_early: self.may_end_early };
        body.read(self.text, |row| {
            let row = if self.is_lenient { row } else { body.in_shape(row)? };
            if self.filter.admits(|k| row.cell(k)) { take(row) } else { Ok(()) }
        })
    }

    /// What an option would call a column.
    fn name(&self, column: usize) -> String {
        let is_its_own =
            |name: &&str| !name.contains('=') && self.layout.named("column", name) == Ok(column);
        self.layout
            .names
            .of(column)
            .filter(is_its_own)
            .map_or_else(|| (column + 1).to_string(), printable)
    }

    pub fn grid(&self) -> Result<(Grid<'a>, Skipped), String> {
        let layout = self.layout;
        let name = |&k: &usize| match (layout.names.of(k), self.values.len()) {
            (Some(name), _) => printable(name),
            (None, 1) => "value".into(),
            (None, _) => (k + 1).to_string(),
        };
        let mut grid = Grid::new(
            Origin::File(layout.dialect.separator),
            self.values.iter().map(name).collect(),
        );
        grid.is_timed = self.labels.as_ref().is_some_and(|labels| labels.are_times);
        grid.has_durations = self.values.iter().any(|&k| layout.holds_durations(k));
        grid.each = self.each.map(|column| Groups::new(self.name(column)));
        let has_durations = grid.has_durations;
        let skipped = self.scan(|row| {
            if let (Some(groups), Some(column)) = (&mut grid.each, self.each) {
                groups.push(row.cell(column));
            }
            let value = |&k: &usize| {
                let in_seconds = has_durations.then(|| seconds(row.cell(k))).flatten();
                in_seconds.map_or_else(|| row.cells.get(k).cloned().unwrap_or_default(), Cow::Owned)
            };
            grid.push(
                row.line,
                self.labels.as_ref().map(|labels| labels.of(&row)),
                self.values.iter().map(value),
            )
        })?;
        if grid.len() == 0 && !self.is_lenient && self.filter.columns().next().is_some() {
            return Err(self.filter.nothing_left(|k| layout.cells(k)));
        }
        Ok((grid, skipped))
    }

    /// The other columns that could name series, in the rows on these rising `lines`. Words come first.
    pub fn others(&self, lines: &[u32]) -> Vec<Groups> {
        let layout = self.layout;
        let labels = self.labels.as_ref().map_or(Vec::new(), Labels::columns);
        let is_free =
            |k: &usize| !self.values.contains(k) && !labels.contains(k) && self.each != Some(*k);
        let is_code = |k: &usize| {
            layout.kinds[*k] != Kind::Text && layout.cells(*k).all(|cell| !cell.contains('.'))
        };
        let free = || (0..layout.kinds.len()).filter(is_free);
        let words = free().filter(|&k| layout.kinds[k] == Kind::Text);
        let columns: Vec<_> = words.chain(free().filter(is_code)).take(MAX_OTHERS).collect();
        let mut others: Vec<_> = columns.iter().map(|&k| Groups::new(self.name(k))).collect();
        let scanned = self.scan(|row| {
            if lines.binary_search(&(row.line as u32)).is_ok() {
                others.iter_mut().zip(&columns).for_each(|(groups, &k)| groups.push(row.cell(k)));
            }
            Ok(())
        });
        if scanned.is_ok() { others } else { Vec::new() }
    }

    /// Where the values and labels stand.
    pub fn place(&self) -> String {
        let layout = self.layout;
        let labelled = self.labels.as_ref().map_or("with no labels".into(), |labels| {
            let titles: Vec<_> = labels.columns().into_iter().map(|k| layout.title(k)).collect();
            format!("labelled by column {}", titles.join(" and "))
        });
        match self.values[..] {
            [only] => format!("column {}, {labelled}", only + 1),
            [first, .., last]
                if self.values.len() > 2 && self.values.iter().copied().eq(first..=last) =>
            {
                format!("columns {} to {}, {labelled}", first + 1, last + 1)
            }
            _ => format!("columns {}, {labelled}", layout.list(self.values.iter().copied())),
        }
    }
}

/// The columns that the `reader` names. None may be counted twice.
pub fn named_once(
    reader: &Reader,
    named: impl Fn(&str) -> Result<usize, String>,
) -> Result<Vec<usize>, String> {
    let mut columns = Vec::new();
    for name in &reader.columns {
        let column = named(name)?;
        if columns.contains(&column) {
            return Err(format!(
                "{} names a column for the second time",
                setting("column", printable(name))
            ));
        }
        columns.push(column);
    }
    Ok(columns)
}

fn only_column(layout: &Layout, taken: &[usize]) -> Result<usize, Question> {
    let (values, column) = (layout.value_columns(taken), option("column"));
    let first = match values[..] {
        [only] => return Ok(only),
        [] => {
            let all = layout.list(0..layout.width());
            return Err(format!(
                "its numbers all look like times; choose a column with {column}: {all}"
            )
            .into());
        }
        [first, ..] => first,
    };
    let is_across = across::is_likely(layout, &values);
    let other_way = if is_across {
        format!("if each row continues the one above, give {}", setting("across", true))
    } else if layout.above.last().is_some_and(lists_years) {
        format!("if time runs along a row, give {}", setting("row", "NAME"))
    } else {
        format!("{} pools them", setting("all-columns", true))
    };
    let all = layout.list(values.into_iter());
    let text =
        format!("it has several columns of values; choose one with {column}: {all}; {other_way}");
    Err(Question::new(text, move |reader| match is_across {
        true => reader.across = true,
        false => reader.columns = vec![(first + 1).to_string()],
    }))
}
