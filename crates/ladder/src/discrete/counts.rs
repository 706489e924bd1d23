//! The weights of paths with integer jumps, by their ages.
//!
//! A table has a row for each number of steps, and in it a weight for each height. A free walk's heights
//! do not matter, and are all put at 0.

use super::Statistic;
use crate::Progress;
use crate::meter::Meter;
use crate::rug::Integer;
use rayon::prelude::*;

type Row = Vec<Integer>;

pub struct Counts {
    steps: usize,
    /// The most that one step can come down.
    range: usize,
    /// By the height above the old record.
    first_passage: Vec<Row>,
    /// Paths that never rise above their start, by their depth.
    last_piece: Vec<Row>,
    /// All paths, by their depth.
    any: Vec<Row>,
}

/// Adds the product of two polynomials to `sum`, as far as that reaches.
fn add_product(sum: &mut [Integer], short: &[Integer], long: &[Integer]) {
    let zeros = long.iter().take_while(|x| x.is_zero()).count();
    for (shift, x) in short.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        sum.iter_mut().skip(shift + zeros).zip(&long[zeros..]).for_each(|(sum, y)| *sum += x * y);
    }
}

fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).fold(Integer::new(), |sum, (x, y)| sum + x * y)
}

impl Counts {
    pub fn new(weights: &[Integer], is_bridge: bool, steps: usize) -> Self {
        let range = weights.len() - 1;
        let jumps: Row = weights.iter().rev().chain(&weights[1..]).cloned().collect();
        let step = |row: &Row| {
            let mut next = vec![Integer::new(); row.len() + 2 * range];
            add_product(&mut next, &jumps, row);
            next
        };
        let one = || vec![Integer::from(1)];
        let (mut first_passage, mut last_piece, mut any) =
            (vec![Vec::new()], vec![one()], vec![one()]);
        let mut everywhere = one();
        for age in 1..=steps {
            let mut above = step(&last_piece[age - 1]);
            last_piece.push(above.split_off(range));
            first_passage
                .push(std::iter::once(Integer::new()).chain(above.into_iter().rev()).collect());
            everywhere = step(&everywhere);
            any.push(if is_bridge {
                everywhere[age * range..].to_vec()
            } else {
                everywhere.clone()
            });
        }
        if is_bridge {
            return Self { steps, range, first_passage, last_piece, any };
        }
        let summed = |table: Vec<Row>| table.iter().map(|row| vec![row.iter().sum()]).collect();
        Self {
            steps,
            range: 0,
            first_passage: summed(first_passage),
            last_piece: summed(last_piece),
            any: summed(any),
        }
    }

    pub fn all_paths(&self) -> Integer {
        self.any[self.steps][0].clone()
    }

    /// The paths with a record at step `time`, from those before it, with no age above `cap`.
    fn next_record(&self, earlier: &[Row], time: usize, cap: usize) -> Row {
        // No height counts that the last piece could not undo.
        let mut row = vec![Integer::new(); self.range * time.min(cap).min(self.steps - time) + 1];
        for age in 1..=cap.min(time) {
            add_product(&mut row, &self.first_passage[age], &earlier[time - age]);
        }
        row
    }

    /// The paths that end on a record, for each number of steps. Those in `known` obey the cap anyway.
    fn ending_on_a_record(&self, cap: usize, known: &[Row]) -> Vec<Row> {
        let mut rows = known.to_vec();
        while rows.len() <= self.steps {
            rows.push(self.next_record(&rows, rows.len(), cap));
        }
        rows
    }

    fn with_last_age(&self, record_at: &[Row], age: usize) -> Integer {
        dot(&record_at[self.steps - age], &self.last_piece[age])
    }

    /// For each cap, the paths with no age above it, and those of them whose last age is the cap.
    fn capped(&self, record_at: &[Row], progress: Progress) -> Vec<[Integer; 2]> {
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

    fn by_records(&self, progress: Progress) -> Vec<Integer> {
        let n = self.steps;
        let mut record_at: Vec<Row> =
            (0..=n).map(|time| vec![u8::from(time == 0).into()]).collect();
        let mut counts = vec![Integer::new()];
        for records in 1..=n + 1 {
            counts.push((0..=n).map(|age| self.with_last_age(&record_at, age)).sum());
            let next = |time: usize| {
                if time < records { Vec::new() } else { self.next_record(&record_at, time, n) }
            };
            record_at = (0..=n).into_par_iter().map(next).collect();
            progress(records as f64 / (n + 1) as f64);
        }
        counts
    }

    pub fn of(&self, statistic: Statistic, progress: Progress) -> Vec<Integer> {
        let n = self.steps;
        let record_at = self.ending_on_a_record(n, &[vec![1.into()]]);
        let rates = || (0..=n).map(|time| dot(&record_at[time], &self.any[n - time]));
        match statistic {
            Statistic::Records => self.by_records(progress),
            Statistic::RecordRate => rates().collect(),
            Statistic::LastAge => (0..=n).map(|age| self.with_last_age(&record_at, age)).collect(),
            Statistic::LongestAge => {
                let mut below = Integer::new();
                let difference = |[at_most, _]: [Integer; 2]| {
                    at_most.clone() - std::mem::replace(&mut below, at_most)
                };
                self.capped(&record_at, progress).into_iter().map(difference).collect()
            }
            Statistic::Means => {
                let capped = self.capped(&record_at, progress);
                let [at_most, last_longest] =
                    [0, 1].map(|k| capped.iter().map(|pair| &pair[k]).sum::<Integer>());
                vec![rates().sum(), last_longest, self.all_paths() * (n + 1) - at_most]
            }
        }
    }
}
