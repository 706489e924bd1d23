//! Counts over many paths. They are integers, so merging is exact.

use crate::Ages;

/// A Monte Carlo mean.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The sample mean.
    pub estimate: f64,
    /// The sample's standard deviation over the root of its size; infinite for one sample.
    pub std_error: f64,
}

impl Measurement {
    fn of_histogram(histogram: &[u64], samples: u64) -> Self {
        let size = samples as f64;
        let moment = |of: &dyn Fn(f64) -> f64| {
            (0u32..)
                .zip(histogram)
                .map(|(value, &count)| of(value.into()) * count as f64)
                .sum::<f64>()
                / size
        };
        let estimate = moment(&|value| value);
        let variance = if samples > 1 {
            moment(&|value| (value - estimate).powi(2)) / (size - 1.0)
        } else {
            f64::INFINITY
        };
        Self { estimate, std_error: variance.sqrt() }
    }

    /// The probability of an event that `count` of the `samples` show.
    pub fn of_frequency(count: u64, samples: u64) -> Self {
        Self::of_histogram(&[samples.saturating_sub(count), count], samples)
    }
}

/// Histograms of a set of paths, each indexed by its value from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The paths counted.
    pub samples: u64,
    /// Those whose last age is the longest, ties included; or has the rank that was asked for.
    pub last_longest: u64,
    /// By the number of records.
    pub records: Vec<u64>,
    /// By the longest age, or by that of the rank.
    pub longest_age: Vec<u64>,
    /// By the last age.
    pub last_age: Vec<u64>,
    /// The paths with a record at each step.
    pub record_at: Vec<u64>,
}

/// The age of this `rank`, and whether exactly `rank` − 1 ages exceed the last. `times` become the ages.
fn ranked_age(times: &mut Vec<u32>, steps: u32, rank: usize) -> (usize, bool) {
    let ages = times;
    ages.push(steps);
    (1..ages.len()).rev().for_each(|k| ages[k] -= ages[k - 1]);
    let last = ages[ages.len() - 1];
    let longer = ages.iter().filter(|&&age| age > last).count();
    let ranked = ages.len().checked_sub(rank).map_or(0, |place| *ages.select_nth_unstable(place).1);
    (ranked as usize, longer + 1 == rank)
}

impl Tally {
    pub(crate) fn new(steps: usize) -> Self {
        let [longest_age, last_age, record_at] = [(); 3].map(|()| vec![0; steps + 1]);
        Self {
            samples: 0,
            last_longest: 0,
            records: vec![0; steps + 2],
            longest_age,
            last_age,
            record_at,
        }
    }

    /// The memory of a tally of so many `steps`.
    pub(crate) fn bytes(steps: usize) -> u64 {
        4 * size_of::<u64>() as u64 * (steps as u64 + 2)
    }

    /// Counts a path with records at `times`, besides the start, and its age of this `rank`. It uses up `times`.
    pub(crate) fn add(&mut self, times: &mut Vec<u32>, rank: u32) {
        let steps = self.record_at.len() - 1;
        let ages = Ages::from_times(times, steps);
        self.samples += 1;
        self.records[ages.count] += 1;
        self.last_age[ages.last] += 1;
        self.record_at[0] += 1;
        times.iter().for_each(|&time| self.record_at[time as usize] += 1);
        let (ranked, has_the_rank) = if rank == 1 {
            (ages.longest, ages.last == ages.longest)
        } else {
            ranked_age(times, steps as u32, rank as usize)
        };
        self.longest_age[ranked] += 1;
        self.last_longest += u64::from(has_the_rank);
    }

    pub(crate) fn histograms(&self) -> [&Vec<u64>; 4] {
        [&self.records, &self.longest_age, &self.last_age, &self.record_at]
    }

    pub(crate) fn histograms_mut(&mut self) -> [&mut Vec<u64>; 4] {
        [&mut self.records, &mut self.longest_age, &mut self.last_age, &mut self.record_at]
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        self.samples += other.samples;
        self.last_longest += other.last_longest;
        for (ours, theirs) in self.histograms_mut().into_iter().zip(other.histograms()) {
            // Pages that stay zero then take no memory.
            ours.iter_mut()
                .zip(theirs)
                .filter(|(_, more)| **more > 0)
                .for_each(|(count, more)| *count += more);
        }
    }

    /// Whether some set of paths could have these counts, as far as sums show.
    pub(crate) fn is_consistent(&self, rank: u32) -> bool {
        let total = |counts: &[u64]| counts.iter().map(|&count| u128::from(count)).sum::<u128>();
        let each_path_once =
            self.histograms()[..3].iter().all(|counts| total(counts) == u128::from(self.samples));
        let records = (0u128..).zip(&self.records).map(|(m, &count)| m * u128::from(count));
        // A last age of half the steps is the longest, and the longest is in both histograms.
        let surely_longest = total(&self.last_age[self.last_age.len() / 2..]);
        let in_both =
            self.last_age.iter().zip(&self.longest_age).map(|(a, b)| u128::from(*a.min(b)));
        each_path_once
            && records.sum::<u128>() == total(&self.record_at)
            && (if rank == 1 { surely_longest } else { 0 }..=in_both.sum())
                .contains(&u128::from(self.last_longest))
    }

    /// The mean of the value in a `histogram` of these paths.
    pub fn mean(&self, histogram: &[u64]) -> Measurement {
        Measurement::of_histogram(histogram, self.samples)
    }

    /// The probability of an event that `count` of these paths show.
    pub fn frequency(&self, count: u64) -> Measurement {
        Measurement::of_frequency(count, self.samples)
    }

    /// ⟨R⟩, Q and ⟨ℓ_max⟩.
    pub fn statistics(&self) -> [Measurement; 3] {
        [self.mean(&self.records), self.frequency(self.last_longest), self.mean(&self.longest_age)]
    }
}
