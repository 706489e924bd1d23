//! The counts of one sample, and their sums over all. These are integers, so threads change nothing.

use super::counters::Counter;
use super::track::Track;
use crate::tails::Tails;
use std::ops::Range;

/// A number of records, against its null law. The fields are those of a [`Test`](crate::Test).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// Its value in the series.
    pub observed: i64,
    /// Its mean under the null hypothesis.
    pub expected: f64,
    /// The standard error of that.
    pub expected_error: f64,
    /// Twice the smaller tail, at most 1.
    pub p_value: f64,
    /// The standard error of that.
    pub p_error: f64,
    /// The probability of a value at most the observed one.
    pub p_low: f64,
    /// The same for a value at least the observed one.
    pub p_high: f64,
    /// Whether no sample was as extreme.
    pub is_upper_bound: bool,
}

/// The pooled counts up to some row: upper records, lower records and their difference.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// The row.
    pub time: usize,
    /// In the series.
    pub observed: [i64; 3],
    /// Their means under the null hypothesis.
    pub expected: [f64; 3],
    /// Their standard deviations there.
    pub deviation: [f64; 3],
}

/// The most rows at which the totals so far are noted.
const MAX_STOPS: usize = 80;

/// Upper and lower records.
#[derive(Clone)]
pub struct Counts {
    /// Of each series.
    by_series: [Vec<u32>; 2],
    /// Some rows, the last among them, and how many series have started by each.
    stops: Vec<(usize, i64)>,
    /// The totals up to each stop.
    totals: Vec<[i64; 2]>,
}

impl Counts {
    /// Of the series themselves, in exact arithmetic.
    pub fn observed(tracks: &[Track], length: usize) -> Self {
        // Records come fastest at the start.
        let stop = |k: usize| {
            ((k as f64 / (MAX_STOPS - 1) as f64).powi(2) * (length - 1) as f64).round() as usize
        };
        let mut rows: Vec<_> = (0..MAX_STOPS).map(stop).collect();
        rows.dedup();
        let started =
            |row: usize| tracks.iter().filter(|track| track.times[0] <= row).count() as i64;
        let mut counts = Self {
            by_series: Default::default(),
            stops: rows.iter().map(|&row| (row, started(row))).collect(),
            totals: vec![[0; 2]; rows.len()],
        };
        for Track { times, increments, .. } in tracks {
            for (side, (records, _)) in
                [increments.records(), increments.clone().negated().records()].iter().enumerate()
            {
                counts.by_series[side].push(records.len() as u32);
                for (total, &row) in counts.totals.iter_mut().zip(&rows) {
                    total[side] += records.partition_point(|&k| times[k] <= row) as i64;
                }
            }
        }
        counts
    }

    /// Forgets all records but those that the counter does not see.
    pub fn restart<C: Counter>(&mut self) {
        let (start, series) = (u32::from(C::SKIPS_STARTS), self.by_series[0].len() as i64);
        self.by_series.iter_mut().for_each(|counts| counts.fill(start));
        for (&(_, started), total) in self.stops.iter().zip(&mut self.totals) {
            *total = [i64::from(start) * (started - series); 2];
        }
    }

    /// Counts the records of some `series`, with the rows in this `order`.
    pub fn count(&mut self, counter: &impl Counter, series: Range<usize>, order: &[u32]) {
        let [upper, lower] = self.by_series.each_mut().map(|counts| &mut counts[series.clone()]);
        let (mut memory, mut next) = (counter.start(order), 0);
        for (&(stop, _), total) in self.stops.iter().zip(&mut self.totals) {
            (next..=stop)
                .for_each(|place| counter.add(&mut memory, place, order[place], upper, lower));
            next = stop + 1;
            total[0] += i64::from(upper.iter().sum::<u32>());
            total[1] += i64::from(lower.iter().sum::<u32>());
        }
    }

    /// With the difference: at each stop, then for each series.
    fn all(&self) -> impl Iterator<Item = [i64; 3]> {
        let [upper, lower] = &self.by_series;
        let of_series =
            upper.iter().zip(lower).map(|(&upper, &lower)| [upper, lower].map(i64::from));
        self.totals
            .iter()
            .copied()
            .chain(of_series)
            .map(|[upper, lower]| [upper, lower, upper - lower])
    }
}

/// Of a count's excess over the observed one.
#[derive(Clone, Copy, Default)]
struct Sum {
    at_most: u64,
    at_least: u64,
    excess: i128,
    square: i128,
}

impl Sum {
    fn mean_and_deviation(&self, observed: i64, samples: u64) -> (f64, f64) {
        let excess = self.excess as f64 / samples as f64;
        (
            observed as f64 + excess,
            (self.square as f64 / samples as f64 - excess * excess).max(0.0).sqrt(),
        )
    }

    fn count(&self, observed: i64, samples: u64) -> Count {
        let (expected, deviation) = self.mean_and_deviation(observed, samples);
        let tails = Tails::new(
            [self.at_most, self.at_least].map(|count| count as f64 / samples as f64),
            Some(samples),
        );
        Count {
            observed,
            expected,
            expected_error: if samples > 1 {
                deviation / (samples as f64 - 1.0).sqrt()
            } else {
                f64::INFINITY
            },
            p_value: tails.p_value,
            p_error: tails.p_error,
            p_low: tails.low,
            p_high: tails.high,
            is_upper_bound: tails.is_upper_bound,
        }
    }
}

/// In the order of [`Counts::all`].
pub struct Sums(Vec<[Sum; 3]>);

impl Sums {
    pub fn new(observed: &Counts) -> Self {
        Self(observed.all().map(|_| Default::default()).collect())
    }

    pub fn add(&mut self, sample: &Counts, observed: &Counts) {
        for ((sums, sample), observed) in self.0.iter_mut().zip(sample.all()).zip(observed.all()) {
            for (k, sum) in sums.iter_mut().enumerate() {
                let excess = sample[k] - observed[k];
                sum.at_most += u64::from(excess <= 0);
                sum.at_least += u64::from(excess >= 0);
                sum.excess += i128::from(excess);
                sum.square += i128::from(excess * excess);
            }
        }
    }

    pub fn joined(mut self, other: Self) -> Self {
        for (sum, more) in self.0.iter_mut().flatten().zip(other.0.iter().flatten()) {
            sum.at_most += more.at_most;
            sum.at_least += more.at_least;
            sum.excess += more.excess;
            sum.square += more.square;
        }
        self
    }

    /// The totals, the counts of each series, and the totals at each stop.
    pub fn results(
        &self,
        observed: &Counts,
        samples: u64,
    ) -> ([Count; 3], Vec<[Count; 3]>, Vec<Growth>) {
        let all: Vec<_> = self.0.iter().zip(observed.all()).collect();
        let (at_stops, of_series) = all.split_at(observed.stops.len());
        let counts = |(sums, observed): &(&[Sum; 3], [i64; 3])| {
            [0, 1, 2].map(|k| sums[k].count(observed[k], samples))
        };
        let growth = |(k, &(time, _)): (usize, &(usize, i64))| {
            let (sums, observed) = at_stops[k];
            let moments = [0, 1, 2].map(|k| sums[k].mean_and_deviation(observed[k], samples));
            Growth {
                time,
                observed,
                expected: moments.map(|pair| pair.0),
                deviation: moments.map(|pair| pair.1),
            }
        };
        (
            counts(&at_stops[at_stops.len() - 1]),
            of_series.iter().map(counts).collect(),
            observed.stops.iter().enumerate().map(growth).collect(),
        )
    }
}
