//! The steps in time from row to row.

use super::moments::Moment;
use crate::table::grid::Grid;
use std::collections::HashMap;

/// The times of the rows that have a value.
pub struct Timeline<'g, 'a> {
    pub grid: &'g Grid<'a>,
    /// Each such row, with its time.
    pub rows: Vec<(usize, Moment)>,
}

/// Two rows that follow each other in a series.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub to: usize,
}

impl Timeline<'_, '_> {
    /// The steps that go back in time, and those that go forward, in the series that `group` tells apart.
    pub fn steps(&self, group: impl Fn(usize) -> u32) -> [Vec<Step>; 2] {
        let mut latest: HashMap<u32, (usize, i128)> = HashMap::new();
        let mut steps = [Vec::new(), Vec::new()];
        for &(to, moment) in &self.rows {
            let before = latest.insert(group(to), (to, moment.key));
            if let Some((from, key)) = before.filter(|(_, key)| *key != moment.key) {
                steps[usize::from(key < moment.key)].push(Step { from, to });
            }
        }
        steps
    }

    /// How many of those go against the rest.
    pub fn turns(&self, group: impl Fn(usize) -> u32) -> usize {
        let [back, forward] = self.steps(group);
        back.len().min(forward.len())
    }

    /// Whether most steps go back in time.
    pub fn is_backwards(&self) -> bool {
        let [back, forward] = self.steps(|row| self.grid.group(row));
        back.len() > forward.len()
    }

    pub fn described(&self, Step { from, to }: Step, what: &str) -> String {
        let grid = self.grid;
        format!(
            "{}: the dates {what}, to {} from {}",
            grid.place(to),
            grid.label(to),
            grid.label(from)
        )
    }
}
