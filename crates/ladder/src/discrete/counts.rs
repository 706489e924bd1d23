//! The weights of paths with integer jumps, by their ages.
//!
//! A table has a row for each number of steps, and in it a weight for each height. A free walk's heights
//! do not matter, and are all put at 0.

use crate::parallel::in_parallel;
use crate::rug::Integer;
use crate::wanted::Statistic;
use crate::{Progress, Wanted};
use recwalk_precision::Meter;
use std::iter::Sum;
use std::mem::{replace, take};
use std::ops::{RangeInclusive, Sub};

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
    /// The most that one record rises.
    rise: usize,
    /// By the height above the old record.
    first_passage: Vec<Vec<W>>,
    /// The paths that set no further record and get to the end, by the height of their start.
    last_piece: Vec<Vec<W>>,
    /// The heights from which a last piece of at most so many steps gets to the end.
    heights: Vec<usize>,
}

/// Adds the product of two polynomials to `sum`, as far as that reaches.
fn add_product<W: Weight>(sum: &mut [W], short: &[W], long: &[W]) {
    let zero = W::default();
    let long = &long[..long.len().min(sum.len())];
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
    /// For jumps from −`fall` on with these `weights`, which reach 0 at least. A free walk has no `end`.
    pub fn new(weights: &[W], fall: usize, ties: Ties, end: Option<i64>, steps: usize) -> Self {
        let rise = weights.len() - 1 - fall;
        let downwards: Vec<W> = weights.iter().rev().cloned().collect();
        // By the depth below the last record.
        let mut below = vec![W::from(1)];
        let (mut first_passage, mut last_piece) = (vec![Vec::new()], vec![below.clone()]);
        for _ in 1..=steps {
            let mut above = vec![W::default(); below.len() + rise + fall];
            add_product(&mut above, &downwards, &below);
            below = above.split_off(rise);
            last_piece.push(below.clone());
            let tied = if ties == Ties::Never { W::default() } else { take(&mut below[0]) };
            first_passage.push(std::iter::once(tied).chain(above.into_iter().rev()).collect());
        }
        let summed =
            |table: Vec<Vec<W>>| table.into_iter().map(|row| vec![row.into_iter().sum()]).collect();
        let Some(end) = end else {
            return Self::of_tables(summed(first_passage), summed(last_piece));
        };
        let by_height = |by_depth: Vec<W>| {
            let too_low = std::iter::repeat_n(W::default(), end.max(0) as usize);
            too_low.chain(by_depth.into_iter().skip((-end).max(0) as usize)).collect()
        };
        Self {
            ties,
            ..Self::of_tables(first_passage, last_piece.into_iter().map(by_height).collect())
        }
    }

    pub fn of_tables(first_passage: Vec<Vec<W>>, last_piece: Vec<Vec<W>>) -> Self {
        let rise = first_passage.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
        let widest = |most: &mut usize, row: &Vec<W>| {
            *most = row.len().max(*most);
            Some(*most)
        };
        let heights = last_piece.iter().scan(0, widest).collect();
        Self {
            steps: last_piece.len() - 1,
            ties: Ties::Never,
            rise,
            first_passage,
            last_piece,
            heights,
        }
    }

    fn may_be_a_record(&self, time: usize) -> bool {
        self.ties == Ties::Never || time < self.steps
    }

    /// Room for the paths with a record at step `time`. No height counts that a `last` age could not undo.
    fn blank(&self, time: usize, last: usize) -> Vec<W> {
        let heights = self.heights[last.min(self.steps - time)].min(self.rise * time + 1);
        vec![W::default(); if self.may_be_a_record(time) { heights } else { 0 }]
    }

    /// Adds the paths that get from `earlier` to a record at step `time`, with one of these `ages`.
    fn add_records(
        &self,
        row: &mut [W],
        earlier: &[Vec<W>],
        time: usize,
        ages: RangeInclusive<usize>,
    ) {
        for age in ages.take_while(|&age| age <= time) {
            add_product(row, &self.first_passage[age], &earlier[time - age]);
        }
    }

    /// The paths that end on a record, for each number of steps, after the `known` ones. They have no more
    /// ages above `cap` than `fewer` has, plus one; or none.
    fn ending_on_a_record(
        &self,
        cap: usize,
        last: usize,
        known: &[Vec<W>],
        fewer: Option<&[Vec<W>]>,
    ) -> Vec<Vec<W>> {
        let mut rows = known.to_vec();
        for time in rows.len()..=self.steps {
            let mut row = self.blank(time, last);
            self.add_records(&mut row, &rows, time, 1..=cap);
            if let Some(fewer) = fewer {
                self.add_records(&mut row, fewer, time, cap + 1..=time);
            }
            rows.push(row);
        }
        rows
    }

    fn with_last_age(&self, record_at: &[Vec<W>], age: usize) -> W {
        dot(&record_at[self.steps - age], &self.last_piece[age])
    }

    fn with_last_age_up_to(&self, record_at: &[Vec<W>], most: usize) -> W {
        (0..=most).map(|age| self.with_last_age(record_at, age)).sum()
    }

    /// For each cap, the paths with fewer than `rank` ages above it, and those with `rank` − 1 and that last age.
    fn capped(&self, record_at: &[Vec<W>], rank: usize, progress: Progress) -> Vec<[W; 2]> {
        let (n, longest) = (self.steps, self.steps / rank);
        let meter = Meter::new(longest as u64 + 1, progress);
        let both = |cap: usize| {
            let last = |long_ages: usize| if long_ages + 1 == rank { cap } else { n };
            let mut rows = self.ending_on_a_record(cap, last(0), &record_at[..=cap], None);
            let mut at_most = vec![self.with_last_age_up_to(&rows, last(0))];
            for long_ages in 1..rank {
                let too_soon = vec![Vec::new(); (long_ages * (cap + 1)).min(n + 1)];
                rows = self.ending_on_a_record(cap, last(long_ages), &too_soon, Some(&rows));
                at_most.push(self.with_last_age_up_to(&rows, last(long_ages)));
            }
            meter.advance(1);
            [at_most.into_iter().sum(), self.with_last_age(&rows, cap)]
        };
        in_parallel(0..=longest, both)
    }

    fn by_records(&self, progress: Progress) -> Vec<W> {
        let n = self.steps;
        let mut record_at: Vec<Vec<W>> =
            (0..=n).map(|time| vec![u8::from(time == 0).into()]).collect();
        let mut counts = vec![W::default()];
        for records in 1..=n + 1 {
            counts.push(self.with_last_age_up_to(&record_at, n));
            let next = |time: usize| {
                let mut row = if time < records { Vec::new() } else { self.blank(time, n) };
                self.add_records(&mut row, &record_at, time, 1..=n);
                row
            };
            record_at = in_parallel(0..=n, next);
            progress(records as f64 / (n + 1) as f64);
        }
        counts
    }

    /// The paths with a record at each step.
    fn rates(&self, record_at: &[Vec<W>]) -> Vec<W> {
        // All ways from a record to the end, by the steps that are left and by its height.
        let mut onwards: Vec<Vec<W>> = Vec::new();
        for (left, last_piece) in self.last_piece.iter().enumerate() {
            let mut row = last_piece.clone();
            row.resize(self.heights[left], W::default());
            for age in (1..=left).filter(|&age| self.may_be_a_record(self.steps - left + age)) {
                for (rise, weight) in self.first_passage[age].iter().enumerate() {
                    add_product(
                        &mut row,
                        std::slice::from_ref(weight),
                        onwards[left - age].get(rise..).unwrap_or(&[]),
                    );
                }
            }
            onwards.push(row);
        }
        record_at
            .iter()
            .zip(onwards.iter().rev())
            .map(|(before, after)| dot(before, after))
            .collect()
    }

    /// The weights that are `wanted`, and that of all paths.
    pub fn of(&self, wanted: Wanted, progress: Progress) -> (Vec<W>, W) {
        let n = self.steps;
        let record_at = self.ending_on_a_record(n, n, &[vec![1.into()]], None);
        let all_paths = self.with_last_age_up_to(&record_at, n);
        let weights = match wanted.statistic {
            Statistic::Records => self.by_records(progress),
            Statistic::RecordRate => self.rates(&record_at),
            Statistic::LastAge => (0..=n).map(|age| self.with_last_age(&record_at, age)).collect(),
            Statistic::LongestAge => {
                let mut below = W::default();
                let difference =
                    |[at_most, _]: [W; 2]| at_most.clone() - replace(&mut below, at_most);
                self.capped(&record_at, wanted.rank, progress).into_iter().map(difference).collect()
            }
            Statistic::Means => {
                let mut capped = self.capped(&record_at, wanted.rank, progress);
                let last_longest = capped.iter().map(|[_, last]| last.clone()).sum();
                // No path exceeds the last cap.
                capped.pop();
                let longer = capped.into_iter().map(|[at_most, _]| all_paths.clone() - at_most);
                vec![self.rates(&record_at).into_iter().sum(), last_longest, longer.sum()]
            }
        };
        (weights, all_paths)
    }
}
