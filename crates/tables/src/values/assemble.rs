//! From a grid whose order is known to series of numbers.

use super::{
    entries::Entry,
    markers::find_markers,
    numbers::{decimal_mark, exact_values},
};
use crate::cell::numeral::Mark;
use crate::table::grid::{Grid, check_cells};
use crate::time::{axis::Axis, order::Order};
use crate::{
    dataset::{Dataset, Series},
    options::Reader,
    question::Question,
    skipped::{Skip, Skipped},
    words::printable,
};
use recwalk_message::{Message, Name, Note, message, setting};
use recwalk_precision::rug::Rational;
use std::collections::HashSet;

/// Entries that are sorted by series and time, and their numbers.
type Read<'a> = (Vec<Entry<'a>>, Vec<Rational>);

fn by_series<'e, 'a>(entries: &'e [Entry<'a>]) -> impl Iterator<Item = &'e [Entry<'a>]> {
    entries.chunk_by(|a, b| a.series == b.series)
}

/// The places of the entries that look like markers. What is one somewhere in a series is one
/// throughout it, and in a series of nothing else.
fn marker_places((entries, values): &Read) -> Vec<usize> {
    let doubles: Vec<_> = values.iter().map(Rational::to_f64).collect();
    let (mut places, mut constant, mut start) = (Vec::new(), Vec::new(), 0);
    for series in by_series(entries) {
        let (own, range) = (&doubles[start..][..series.len()], start..start + series.len());
        let found: HashSet<_> = find_markers(own).into_iter().map(|k| own[k].to_bits()).collect();
        places.extend(range.clone().filter(|&place| found.contains(&doubles[place].to_bits())));
        constant.extend(
            range.filter(|_| own[0] != 0.0).take(if own.iter().all(|x| *x == own[0]) {
                own.len()
            } else {
                0
            }),
        );
        start += series.len();
    }
    let found: HashSet<_> = places.iter().map(|&place| doubles[place].to_bits()).collect();
    places.extend(constant.into_iter().filter(|&place| found.contains(&doubles[place].to_bits())));
    places.sort_unstable();
    places
}

/// Removes the items at the rising `places`.
fn remove<T>(items: &mut Vec<T>, places: &[usize]) {
    let mut is_kept = (0..).map(|place| places.binary_search(&place).is_err());
    items.retain(|_| is_kept.next() == Some(true));
}

fn drop_missing(text: Message) -> Question {
    Question::new(text, |reader| reader.missing.drop_missing = true)
}

/// The work of one reading.
struct Assembly<'r, 'g> {
    reader: &'r Reader,
    grid: &'g Grid<'g>,
    dataset: Dataset,
}

impl<'g> Assembly<'_, 'g> {
    fn names(&self) -> Vec<String> {
        let columns = if self.reader.across { &["value".into()][..] } else { &self.grid.names };
        match (&self.grid.each, columns) {
            (None, _) => columns.to_vec(),
            (Some(groups), [_]) => groups.names.clone(),
            (Some(groups), _) => {
                let of_group =
                    |group| columns.iter().map(move |column| format!("{group} {column}"));
                groups.names.iter().flat_map(of_group).collect()
            }
        }
    }

    fn entries(&mut self, axis: &Axis) -> Result<Vec<Entry<'g>>, Question> {
        let (grid, missing, width) =
            (self.grid, &self.reader.missing, self.grid.names.len() as u32);
        let mut entries = Vec::with_capacity(grid.cells.len());
        for (row, (&line, place)) in grid.lines.iter().zip(&axis.places).enumerate() {
            for (column, cell) in (0..).zip(grid.row(row)) {
                match place.filter(|_| missing.is_value(cell)) {
                    Some(place) => {
                        let (series, time) = match self.reader.across {
                            true => (grid.group(row), place * width + column),
                            false => (grid.group(row) * width + column, place),
                        };
                        entries.push(Entry { row: row as u32, series, time, cell });
                    }
                    None => {
                        let skip =
                            missing.excuse(grid, row, column as usize, self.dataset.is_pooled);
                        self.dataset.skipped.add(skip.map_err(drop_missing)?, line as usize);
                    }
                }
            }
        }
        entries.sort_unstable_by_key(|entry| (entry.series, entry.time));
        Ok(entries)
    }

    fn numbers(&mut self, entries: &[Entry]) -> Result<Vec<Rational>, Message> {
        let (mark, note) = match self.reader.decimal {
            _ if self.grid.has_durations => {
                (Mark::Point, Some("durations are read as m:ss or h:mm:ss, in seconds".into()))
            }
            Some(mark) => (mark, None),
            None => decimal_mark(entries, self.grid)?,
        };
        self.dataset.notes.extend(note.map(Note::Remark));
        let mut numbers = Vec::with_capacity(entries.len());
        for series in by_series(entries) {
            numbers.extend(exact_values(series, self.grid, mark, entries.len())?);
        }
        Ok(numbers)
    }

    fn remove_markers(&mut self, read: &mut Read) -> Result<(), Question> {
        let (grid, missing) = (self.grid, &self.reader.missing);
        let places = if missing.keep_markers { Vec::new() } else { marker_places(read) };
        let entries = || places.iter().map(|&place| &read.0[place]);
        if let Some(first) =
            entries().min_by_key(|entry| entry.row).filter(|_| !missing.drop_missing)
        {
            let (marker, row) = (printable(first.cell), first.row as usize);
            let column = grid.row(row).iter().position(|cell| cell == first.cell).unwrap_or(0);
            return Err(drop_missing(message!(
                "{}: {marker} looks like a marker for a missing value{}; {} or {} leaves such rows out, and {} takes it as a value",
                grid.place(row),
                grid.at(row, column),
                setting(Name::DropMissing, true),
                setting(Name::Missing, &marker),
                setting(Name::KeepMarkers, true)
            )));
        }
        entries().for_each(|entry| {
            self.dataset.skipped.add(Skip::Marker, grid.lines[entry.row as usize] as usize)
        });
        remove(&mut read.0, &places);
        remove(&mut read.1, &places);
        Ok(())
    }

    fn series(&mut self, (entries, values): Read) -> Result<Vec<Series>, Message> {
        let mut all: Vec<_> =
            self.names().iter().map(|name| Series::new(name, Vec::new(), 0)).collect();
        let mut values = values.into_iter();
        for entries in by_series(&entries) {
            let series = &mut all[entries[0].series as usize];
            series.values = values.by_ref().take(entries.len()).collect();
            series.times = entries.iter().map(|entry| entry.time as usize).collect();
        }
        if !self.dataset.is_pooled {
            return Ok(all);
        }
        let (long, short): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|series| series.values.len() > 1);
        if let Some(first) = short.first() {
            let text = format!(
                "series with fewer than 2 values left out: {}, from {}",
                short.len(),
                first.name
            );
            self.dataset.notes.push(Note::Remark(text.into()));
        }
        if long.is_empty() { Err("none of its series has 2 values".into()) } else { Ok(long) }
    }
}

impl Reader {
    pub(crate) fn assemble(
        &self,
        grid: &Grid,
        order: Order,
        skipped: Skipped,
    ) -> Result<Dataset, Question> {
        let axis = Axis::new(grid, &order, self.sort);
        let groups = grid.each.as_ref().map_or(1, |groups| groups.names.len());
        check_cells(axis.rows.len(), groups * grid.names.len())?;
        let (labels, years) = axis.described(grid, &order, self.across);
        let cells_of_row = if self.across { grid.names.len() } else { 1 };
        let lines = axis
            .rows
            .iter()
            .flat_map(|&row| std::iter::repeat_n(grid.lines[row] as usize, cells_of_row));
        let dataset = Dataset {
            is_pooled: grid.each.is_some() || (grid.names.len() > 1 && !self.across),
            labels,
            years,
            lines: lines.collect(),
            is_ordered: order.is_checked,
            skipped,
            notes: Vec::from_iter(order.note.map(|note| Note::Remark(note.into()))),
            ..Dataset::default()
        };
        drop(order.moments);

        let mut assembly = Assembly { reader: self, grid, dataset };
        let entries = assembly.entries(&axis)?;
        let numbers = assembly.numbers(&entries)?;
        let mut read = (entries, numbers);
        assembly.remove_markers(&mut read)?;
        let series = assembly.series(read)?;
        Ok(Dataset { series, ..assembly.dataset })
    }
}
