//! Columns that a program holds, under the same rule for time as a file.

use super::Reader;
use super::dataset::Dataset;
use super::dates::is_date;
use super::encoding::printable;
use super::grid::{Grid, Groups, Origin};
use super::header::names_time;
use super::moments::is_calendar;
use super::selection::{Filter, named_once};
use super::skipped::Skipped;
use recwalk_precision::parse_exact;
use recwalk_report::{Message, Note, option, setting};
use std::borrow::Cow;

/// So many cells of a column show what it holds.
const SAMPLE: usize = 200;

/// Names that row numbers have too, which say nothing of time once rows have been sorted or picked.
const COUNTERS: [&str; 5] = ["index", "idx", "id", "row", "sample"];

/// Cells as text. An empty one has no value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// What it is called.
    pub name: String,
    /// Numbers as `parse_exact` reads them, dates or words.
    pub cells: Vec<String>,
    /// Whether it labels the rows, and so holds no values.
    pub is_index: bool,
    /// Whether its type says that it holds times.
    pub is_time: bool,
}

impl Column {
    /// A column that may hold anything.
    pub fn new(name: &str, cells: Vec<String>) -> Self {
        Self { name: printable(name), cells, is_index: false, is_time: false }
    }

    fn sample(&self) -> impl Iterator<Item = &str> + Clone {
        let spread = self.cells.iter().step_by(self.cells.len() / SAMPLE + 1);
        spread.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn mostly(&self, holds: impl Fn(&str) -> bool) -> bool {
        2 * self.sample().filter(|cell| holds(cell)).count() > self.sample().count()
    }

    fn has_numbers(&self) -> bool {
        self.sample().any(|cell| parse_exact(cell).is_ok())
    }

    fn tells_time(&self) -> bool {
        let is_named = names_time(&self.name, usize::from(!self.is_index))
            && !COUNTERS.contains(&self.name.to_lowercase().as_str());
        let is_year_or_word = |cell: &str| is_calendar(cell) || parse_exact(cell).is_err();
        let has_years =
            self.is_index && self.mostly(is_calendar) && self.sample().all(is_year_or_word);
        let is_date = |cell: &str| is_date(cell) && (self.is_index || parse_exact(cell).is_err());
        self.is_time || has_years || self.mostly(is_date) || (is_named && self.has_numbers())
    }
}

impl Reader {
    /// The series in some `columns` of equal length. The time is in the first that tells it, an index before others.
    /// Without a choice, every other column is a series.
    ///
    /// # Errors
    /// As for [`read`](Self::read). A place is named by its label, or by its position from 0.
    pub fn take(&self, columns: &[Column]) -> Result<Dataset, Message> {
        let rows = columns.first().map_or(0, |column| column.cells.len());
        if columns.iter().any(|column| column.cells.len() != rows) {
            return Err("the columns must be equally long".into());
        }
        let named = |option: &'static str, name: &str| {
            columns.iter().position(|column| column.name == printable(name)).ok_or_else(|| {
                let names: Vec<_> = columns
                    .iter()
                    .map(|column| &*column.name)
                    .filter(|name| !name.is_empty())
                    .collect();
                format!(
                    "{} matches none of its columns: {}",
                    setting(option, printable(name)),
                    printable(&names.join(", "))
                )
            })
        };
        let filter = Filter::new(&self.filters, |name| named("where", name))?;
        let each = self.each.as_ref().map(|name| named("each", name)).transpose()?;
        let chosen = named_once(self, |name| named("column", name))?;

        let (index, data): (Vec<_>, Vec<_>) =
            (0..columns.len()).partition(|&k| columns[k].is_index);
        let is_free = |k: &usize| each != Some(*k) && !chosen.contains(k);
        let may_be_time = index.iter().chain(data.iter().filter(|_| data.len() > 1));
        let times: Vec<_> =
            may_be_time.copied().filter(|k| is_free(k) && columns[*k].tells_time()).collect();
        let time = self
            .time
            .as_ref()
            .map(|name| named("time", name))
            .transpose()?
            .or(times.first().copied());
        let is_spare = |k: &usize| {
            is_free(k) && time != Some(*k) && !filter.columns().any(|other| other == *k)
        };
        let is_value = |k: &usize| {
            !times.contains(k)
                && (data.len() == 1
                    || columns[*k].has_numbers()
                    || columns[*k].sample().next().is_none())
        };
        let values = if chosen.is_empty() {
            data.iter().copied().filter(is_spare).filter(is_value).collect()
        } else {
            chosen.clone()
        };
        if values.is_empty() {
            return Err(format!(
                "it has no column of numbers besides its times; name one with {}",
                option("column")
            )
            .into());
        }

        let kept: Vec<_> =
            (0..rows).filter(|&row| filter.admits(|k| &columns[k].cells[row])).collect();
        if kept.is_empty() && rows > 0 {
            return Err(filter.nothing_left(|k| columns[k].sample()).into());
        }
        let groups = |k: usize| {
            let mut groups = Groups::new(columns[k].name.clone());
            kept.iter().for_each(|&row| groups.push(&columns[k].cells[row]));
            groups
        };
        let mut grid =
            Grid::new(Origin::Memory, values.iter().map(|&k| columns[k].name.clone()).collect());
        (grid.is_timed, grid.each) = (time.is_some(), each.map(groups));
        let labels = time.or(index.first().copied());
        for &row in &kept {
            let cell = |k: usize| Cow::from(&columns[k].cells[row]);
            grid.push(row, labels.map(cell), values.iter().copied().map(cell))?;
        }

        let may_name_series = |k: &usize| {
            is_spare(k) && !columns[*k].name.is_empty() && !columns[*k].cells[0].contains('.')
        };
        let others = || {
            (0..columns.len())
                .filter(may_name_series)
                .filter(|k| !values.contains(k) || values.len() <= 3)
                .map(groups)
                .collect()
        };
        let dataset = self
            .order(&grid, &others)
            .and_then(|order| self.assemble(&grid, order, Skipped::default()));
        let place = time.map_or(String::new(), |k| columns[k].name.clone());
        let mut dataset = Dataset { place, ..dataset.map_err(|question| question.text)? };
        let unused =
            data.iter().filter(|k| chosen.is_empty() && is_spare(k) && !values.contains(k));
        let unused: Vec<_> = unused.map(|&k| &*columns[k].name).collect();
        if !unused.is_empty() {
            let text =
                format!("columns of words or times left out: {}", printable(&unused.join(", ")));
            dataset.notes.push(Note::Remark(text.into()));
        }
        Ok(dataset)
    }
}
