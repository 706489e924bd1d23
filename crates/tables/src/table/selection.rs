//! The columns and rows of a table that the options ask for.

use super::{
    across::{columns_across, runs_across},
    body::Body,
    filter::Filter,
    grid::{Grid, Groups},
    labels::Labels,
    layout::{Layout, lists_years},
};
use crate::cell::typed::Kind;
use crate::cell::typed::Typed;
use crate::source::row::Row;
use crate::source::workbook::of_unsaved;
use crate::{
    options::Reader,
    question::Question,
    skipped::Skipped,
    words::{names_age, printable},
};
use recwalk_message::{Message, Name, message, option, setting};

/// The most columns that are tried as names of series.
const MAX_OTHERS: usize = 12;

pub struct Selection<'l, 'a> {
    pub layout: &'l Layout<'a>,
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
    pub fn of_times(reader: &Reader, layout: &'l Layout<'a>) -> Result<Self, Message> {
        let filter = Filter::new(&reader.filters, |name| layout.named(Name::Where, name))?;
        let each = reader.each.as_ref().map(|name| layout.named(Name::Each, name)).transpose()?;
        let mut selection = Self {
            layout,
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

    pub fn new(reader: &Reader, layout: &'l Layout<'a>) -> Result<Self, Question> {
        let rows = Self::of_times(reader, layout)?;
        let taken = rows.taken(reader)?;
        // The one column of a program is its values, whatever they look like.
        let lone: Vec<_> =
            (0..layout.page.given().len()).filter(|&k| !layout.is_index(k)).collect();
        let values = if !reader.columns.is_empty() {
            named_once(reader, layout)?
        } else if let [only] = lone[..] {
            vec![only]
        } else if reader.across {
            columns_across(layout, &taken)?
        } else if reader.all_columns && !rows.values.is_empty() {
            rows.with_late_starts(&taken)?
        } else {
            vec![only_column(layout, &taken)?]
        };
        let labels = rows.labels_beside(reader, &values)?;
        Ok(Self { values, labels, may_end_early: reader.across, is_lenient: false, ..rows })
    }

    /// The columns of values, and those that show no number until after the rows that were looked at.
    fn with_late_starts(&self, taken: &[usize]) -> Result<Vec<usize>, Message> {
        let is_open = |k: &usize| {
            let is_blank = self
                .layout
                .kinds
                .get(*k)
                .is_none_or(|kind| matches!(kind, Kind::Empty | Kind::Broken));
            is_blank && !taken.contains(k) && !self.layout.is_index(*k) && !self.layout.is_spaced()
        };
        let (mut values, mut open) =
            (self.values.clone(), Vec::from_iter((0..self.layout.width()).filter(is_open)));
        if !open.is_empty() {
            self.scan(|row| {
                values.extend(open.extract_if(.., |k| row.cell(*k).is_number()));
                Ok(())
            })?;
        }
        values.sort_unstable();
        Ok(values)
    }

    /// The columns that options have given another job than to hold values.
    pub fn taken(&self, reader: &Reader) -> Result<Vec<usize>, Message> {
        let time =
            reader.time.as_ref().map(|name| self.layout.named(Name::Time, name)).transpose()?;
        Ok(self.filter.columns().chain(self.each).chain(time).collect())
    }

    fn labels_beside(&self, reader: &Reader, values: &[usize]) -> Result<Option<Labels>, Message> {
        let taken: Vec<_> = values.iter().copied().chain(self.each).collect();
        Ok(match &reader.time {
            Some(name) => {
                Some(self.layout.times_from(self.layout.named(Name::Time, name)?, &taken))
            }
            None => self.layout.labels(&taken),
        })
    }

    /// Shows `take` each row that is selected.
    fn scan(
        &self,
        mut take: impl FnMut(Row<'a>) -> Result<(), Message>,
    ) -> Result<Skipped, Message> {
        let body = Body {
            layout: self.layout,
            columns: &self.values,
            may_end_early: self.may_end_early,
            has_labels: self.labels.is_some(),
        };
        body.read(|row| {
            let row = if self.is_lenient { row } else { body.in_shape(row)? };
            if self.filter.admits(&row) { take(row) } else { Ok(()) }
        })
    }

    /// What an option would call a column.
    fn name(&self, column: usize) -> String {
        let is_its_own = |name: &&str| {
            !name.contains('=') && self.layout.named(Name::Column, name) == Ok(column)
        };
        self.layout
            .names
            .of(column)
            .filter(is_its_own)
            .map_or_else(|| (column + 1).to_string(), printable)
    }

    pub fn grid(&self) -> Result<(Grid<'a>, Skipped), Message> {
        let layout = self.layout;
        let name = |&k: &usize| match (layout.names.of(k), self.values.len()) {
            (Some(name), _) => printable(name),
            (None, 1) => "value".into(),
            (None, _) => (k + 1).to_string(),
        };
        let times = self.labels.as_ref().filter(|labels| labels.are_times).map(Labels::columns);
        let has_durations = self.values.iter().any(|&k| layout.holds_durations(k));
        let mut grid = Grid {
            separator: layout.page.given().is_empty().then_some(layout.dialect.separator),
            names: self.values.iter().map(name).collect(),
            is_timed: times.is_some(),
            counts_back: times
                .is_some_and(|times| layout.names.of(times[0]).is_some_and(names_age)),
            has_durations,
            each: self.each.map(|column| Groups::new(self.name(column))),
            ..Grid::default()
        };
        let used = [self.labels.as_ref().map_or(Vec::new(), Labels::columns), self.values.clone()]
            .concat();
        let mut unsaved = Vec::new();
        let skipped = self.scan(|row| {
            unsaved.extend(
                used.iter()
                    .map(|&k| row.cell(k))
                    .filter(|cell| cell.typed == Typed::Unsaved)
                    .cloned(),
            );
            if let (Some(groups), Some(column)) = (&mut grid.each, self.each) {
                groups.push(row.cell(column));
            }
            let value = |&k: &usize| {
                let in_seconds = has_durations.then(|| row.cell(k).in_seconds()).flatten();
                in_seconds.unwrap_or_else(|| row.cell(k).clone())
            };
            grid.push(
                row.line,
                self.labels.as_ref().map(|labels| labels.of(&row)),
                self.values.iter().map(value),
            )
        })?;
        of_unsaved(unsaved.iter()).filter(|_| !self.is_lenient).map_or(Ok(()), Err)?;
        if grid.len() == 0 && !self.is_lenient && self.filter.columns().next().is_some() {
            return Err(self.filter.nothing_left(layout));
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
fn named_once(reader: &Reader, layout: &Layout) -> Result<Vec<usize>, Message> {
    let mut columns = Vec::new();
    for name in &reader.columns {
        let column = layout.named(Name::Column, name)?;
        if columns.contains(&column) {
            return Err(message!(
                "{} names a column for the second time",
                setting(Name::Column, printable(name))
            ));
        }
        columns.push(column);
    }
    Ok(columns)
}

fn only_column(layout: &Layout, taken: &[usize]) -> Result<usize, Question> {
    let (values, column) = (layout.value_columns(taken), option(Name::Column));
    let first = match values[..] {
        [only] => return Ok(only),
        [] => {
            let all = layout.list(0..layout.width());
            return Err(message!(
                "its numbers all look like times; choose a column with {}: {all}",
                column
            )
            .into());
        }
        [first, ..] => first,
    };
    let is_across = runs_across(layout, &values);
    let other_way = if is_across {
        message!("if each row continues the one above, give {}", setting(Name::Across, true))
    } else if layout.above.last().is_some_and(lists_years) {
        message!("if time runs along a row, give {}", setting(Name::Row, "NAME"))
    } else {
        message!("{} pools them", setting(Name::AllColumns, true))
    };
    let all = layout.list(values.into_iter());
    let text = message!(
        "it has several columns of values; choose one with {}: {all}; {}",
        column,
        other_way
    );
    Err(Question::new(text, move |reader| match is_across {
        true => reader.across = true,
        false => reader.columns = vec![(first + 1).to_string()],
    }))
}
