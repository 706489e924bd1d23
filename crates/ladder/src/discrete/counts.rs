//! The weights of paths with integer jumps, by their ages.
//!
//! A table has a row for each number of steps, and in it a weight for each height. A free walk's heights
//! do not matter, and are all put at 0.

use super::Statistic;
use crate::Progress;
use crate::rug::Integer;
use rayon::prelude::*;
use recwalk_precision::Meter;
use recwalk_precision::stop::checked;
use std::iter::Sum;
use std::mem::{replace, take};
use std::ops::Sub;

/// The weight of a set of paths.
pub trait Weight:
    Clone + Default + From<u8> + PartialEq + Sub<Output = Self> + Sum + Send + Sync
{
    /// Adds `x`·`y`.
    fn add_times(&mut self, x: &Self, y: &Self);
}

impl Weight for Integer {
    fn add_times(&mut self, x: &Self, y: &Self) {
        *self += x * y;
    }
}

impl Weight for f64 {
    fn add_times(&mut self, x: &Self, y: &Self) {
        *self += x * y;
    }
}

/// Whether a return to the height of the last record is a record.
#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    Never,
    BeforeTheLastStep,
}

pub struct Counts<W> {
    steps: usize,
    ties: Ties,
    /// The most that one step can come down.
    range: usize,
    /// By the height above the old record.
    first_passage: Vec<Vec<W>>,
    /// Paths that set no record after their start, by their depth.
    last_piece: Vec<Vec<W>>,
    /// All paths, by their depth.
    any: Vec<Vec<W>>,
}

/// Adds the product of two polynomials to `sum`, as far as that reaches.
fn add_product<W: Weight>(sum: &mut [W], short: &[W], long: &[W]) {
    let zero = W::default();
    let zeros = long.iter().take_while(|y| **y == zero).count();
    for (shift, x) in short.iter().enumerate().filter(|(_, x)| **x != zero) {
        let Some(sum) = sum.get_mut(shift + zeros..) else { return };
        sum.iter_mut().zip(&long[zeros..]).for_each(|(sum, y)| sum.add_times(x, y));
    }
}

fn dot<W: Weight>(a: &[W], b: &[W]) -> W {
    let mut sum = W::default();
    a.iter().zip(b).for_each(|(x, y)| sum.add_times(x, y));
    sum
}

impl<W: Weight> Counts<W> {
    pub fn new(weights: &[W], ties: Ties, is_bridge: bool, steps: usize) -> Self {
        let range = weights.len() - 1;
        let jumps: Vec<W> = weights.iter().rev().chain(&weights[1..]).cloned().collect();
        let step = |row: &[W]| {
            let mut next = vec![W::default(); row.len() + 2 * range];
            add_product(&mut next, &jumps, row);
            next
        };
        let one = || vec![W::from(1)];
        let (mut first_passage, mut last_piece, mut any) =
            (vec![Vec::new()], vec![one()], vec![one()]);
        let (mut below, mut everywhere) = (one(), one());
        for age in 1..=steps {
            let mut above = step(&below);
            below = above.split_off(range);
            last_piece.push(below.clone());
            let tied = if ties == Ties::Never { W::default() } else { take(&mut below[0]) };
            first_passage.push(std::iter::once(tied).chain(above.into_iter().rev()).collect());
            everywhere = step(&everywhere);
            any.push(if is_bridge {
                everywhere[age * range..].to_vec()
            } else {
                everywhere.clone()
            });
        }
        if is_bridge {
            return Self { steps, ties, range, first_passage, last_piece, any };
        }
        let summed =
            |table: Vec<Vec<W>>| table.into_iter().map(|row| vec![row.into_iter().sum()]).collect();
        Self {
            steps,
            ties,
            range: 0,
            first_passage: summed(first_passage),
            last_piece: summed(last_piece),
            any: summed(any),
        }
    }

    pub fn all_paths(&self) -> W {
        self.any[self.steps][0].clone()
    }

    /// The paths with a record at step `time`, from those before it, with no age above `cap`.
    fn next_record(&self, earlier: &[Vec<W>], time: usize, cap: usize) -> Vec<W> {
        if self.ties == Ties::BeforeTheLastStep && time == self.steps {
            return Vec::new();
        }
        // No height counts that the last piece could not undo.
        let mut row = vec![W::default(); self.range * time.min(cap).min(self.steps - time) + 1];
        for age in 1..=cap.min(time) {
            add_product(&mut row, &self.first_passage[age], &earlier[time - age]);
        }
        row
    }

    /// The paths that end on a record, for each number of steps. Those in `known` obey the cap anyway.
    fn ending_on_a_record(&self, cap: usize, known: &[Vec<W>]) -> Vec<Vec<W>> {
        let mut rows = known.to_vec();
        while rows.len() <= self.steps {
            rows.push(self.next_record(&rows, rows.len(), cap));
        }
        rows
    }

    fn with_last_age(&self, record_at: &[Vec<W>], age: usize) -> W {
        dot(&record_at[self.steps - age], &self.last_piece[age])
    }

    /// For each cap, the paths with no age above it, and those of them whose last age is the cap.
    fn capped(&self, record_at: &[Vec<W>], progress: Progress) -> Vec<[W; 2]> {
        let meter = Meter::new(self.steps as u64 + 1, progress);
        let both = |cap: usize| {
            let record_at = self.ending_on_a_record(cap, &record_at[..=cap]);
            meter.advance(1);
            [
                (0..=cap).map(|age| self.with_last_age(&record_at, age)).sum(),
                self.with_last_age(&record_at, cap),
            ]
        };
        (0..=self.steps).into_par_iter().map(both).collect()
    }

    fn by_records(&self, progress: Progress) -> Vec<W> {
        let n = self.steps;
        let mut record_at: Vec<Vec<W>> =
            (0..=n).map(|time| vec![u8::from(time == 0).into()]).collect();
        let mut counts = vec![W::default()];
        for records in 1..=n + 1 {
            counts.push((0..=n).map(|age| self.with_last_age(&record_at, age)).sum());
            let next = |time: usize| {
                if time < records { Vec::new() } else { self.next_record(&record_at, time, n) }
            };
            record_at = (0..=n).into_par_iter().map(checked(next)).collect();
            progress(records as f64 / (n + 1) as f64);
        }
        counts
    }

    pub fn of(&self, statistic: Statistic, progress: Progress) -> Vec<W> {
        let n = self.steps;
        let record_at = self.ending_on_a_record(n, &[vec![1.into()]]);
        let rates = || (0..=n).map(|time| dot(&record_at[time], &self.any[n - time]));
        match statistic {
            Statistic::Records => self.by_records(progress),
            Statistic::RecordRate => rates().collect(),
            Statistic::LastAge => (0..=n).map(|age| self.with_last_age(&record_at, age)).collect(),
            Statistic::LongestAge => {
                let mut below = W::default();
                let difference =
                    |[at_most, _]: [W; 2]| at_most.clone() - replace(&mut below, at_most);
                self.capped(&record_at, progress).into_iter().map(difference).collect()
            }
            Statistic::Means => {
                let capped = self.capped(&record_at, progress);
                let last_longest = capped.iter().map(|[_, last]| last.clone()).sum();
                let longer = capped.into_iter().map(|[at_most, _]| self.all_paths() - at_most);
                vec![rates().sum(), last_longest, longer.sum()]
            }
        }
    }
}
