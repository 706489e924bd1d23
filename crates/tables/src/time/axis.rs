//! The axis of time that the series of a grid share.

use super::{
    moments::{DAYS, Moment},
    order::Order,
};
use crate::cell::dates::Grain;
use crate::table::grid::Grid;
use crate::words::printable;
use std::collections::HashMap;
use std::hash::Hash;

pub struct Axis {
    /// For each place on it, a row of the grid that stands there.
    pub rows: Vec<usize>,
    /// The place of each row of the grid. One with no value and no time may have none.
    pub places: Vec<Option<u32>>,
}

impl Axis {
    /// Rows with the same `key` share a place. Places are in the order in which the `rows` reach them.
    fn by<K: Eq + Hash>(count: usize, rows: Vec<usize>, mut key: impl FnMut(usize) -> K) -> Self {
        let mut axis = Self { rows: Vec::new(), places: vec![None; count] };
        let mut known = HashMap::new();
        for row in rows {
            axis.places[row] = Some(*known.entry(key(row)).or_insert_with(|| {
                axis.rows.push(row);
                axis.rows.len() as u32 - 1
            }));
        }
        axis
    }

    pub fn new(grid: &Grid, order: &Order, sorts: bool) -> Self {
        let mut rows: Vec<_> = (0..grid.len()).collect();
        if order.is_backwards {
            rows.reverse();
        }
        let key = |row: usize| order.moments[row].map(|moment| moment.key);
        if sorts || (grid.each.is_some() && order.is_checked) {
            rows.retain(|&row| key(row).is_some());
            rows.sort_by_key(|&row| key(row));
        }
        match &grid.each {
            None => {
                let mut places = vec![None; grid.len()];
                (0..).zip(&rows).for_each(|(place, &row)| places[row] = Some(place));
                Self { rows, places }
            }
            Some(_) if order.is_checked => Self::by(grid.len(), rows, key),
            // With no times, the k-th rows of all series belong together.
            Some(groups) => {
                let mut counts = vec![0; groups.names.len()];
                Self::by(grid.len(), rows, |row| {
                    let count = &mut counts[grid.group(row) as usize];
                    *count += 1;
                    *count
                })
            }
        }
    }

    /// The label and the year of each place, or with `across` of each cell in it.
    pub fn described(
        &self,
        grid: &Grid,
        order: &Order,
        across: bool,
    ) -> (Option<Vec<String>>, Option<Vec<f64>>) {
        let is_aligned_by_count = grid.each.is_some() && !order.is_checked;
        if grid.labels.is_empty() || is_aligned_by_count {
            return (None, None);
        }
        let moment =
            |row: usize| order.moments.get(row).copied().flatten().filter(Moment::is_dated);
        let (labels, years): (Vec<_>, Vec<_>) = if across {
            let cells = self
                .rows
                .iter()
                .flat_map(|&row| (0..grid.names.len()).map(move |column| (row, column)));
            cells
                .map(|(row, column)| cell_time(&grid.label(row), moment(row), &grid.names, column))
                .unzip()
        } else {
            let described = |&row: &usize| {
                (printable(&grid.labels[row]), moment(row).map(|moment| moment.position))
            };
            self.rows.iter().map(described).unzip()
        };
        let years: Option<Vec<f64>> = years.into_iter().collect();
        (Some(labels), years.filter(|years| years.is_sorted()))
    }
}

/// The label and the position of the cell in this `column` of a row, of those with these `names`.
fn cell_time(
    label: &str,
    moment: Option<Moment>,
    names: &[String],
    column: usize,
) -> (String, Option<f64>) {
    let (count, number) = (names.len(), column + 1);
    let later = |length: f64| moment.map(|moment| moment.position + column as f64 * length);
    match (moment.map(|moment| moment.grain), count) {
        (Some(Grain::Year), 12) => (format!("{label}-{number:02}"), later(1.0 / 12.0)),
        (Some(Grain::Year), 4) => (format!("{label}-Q{number}"), later(1.0 / 4.0)),
        (Some(Grain::Month), 31) => (format!("{label}-{number:02}"), later(1.0 / DAYS)),
        _ => (format!("{label} {}", names[column]), None),
    }
}
