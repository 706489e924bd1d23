//! The records of many series together. The null reorders whole rows, so the series may depend on each other.

mod counters;
mod rows;
mod sums;

use crate::input::{MAX_CELLS, Series};
use crate::options::{Null, Options};
use crate::{Doubt, Error, Progress, Result, doubts, invalid};
use counters::{Counter, OfIncrements, OfRanks, OfResiduals};
use rayon::prelude::*;
use recwalk_precision::rug::Integer;
use recwalk_walks::Increments;
use recwalk_walks::samples::Samples;
use rows::Rows;
use sums::{Counts, Sums};

/// The assumptions are checked on so many of the series.
const MAX_CHECKED: usize = 24;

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

/// The result of [`analyze_pooled`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pooled {
    /// Upper records, lower records and their difference, each summed over the series.
    pub totals: [Count; 3],
    /// The same for each series.
    pub by_series: Vec<[Count; 3]>,
    /// How the totals grow, at up to 80 rows.
    pub growth: Vec<Growth>,
    /// The Monte Carlo samples.
    pub samples: u64,
    /// The length of the runs, if runs were shuffled.
    pub block: Option<usize>,
    /// The share of all pairs of rows that the null may exchange. Gaps make it small, and the test weak.
    pub freedom: f64,
    /// What at least half of the series plainly have, and the null does not allow for or does not test.
    pub doubts: Vec<Doubt>,
}

/// A series as it is tested.
struct Track<'a> {
    times: &'a [usize],
    increments: Increments,
    doubts: Option<Vec<Doubt>>,
}

fn track<'a>(series: &'a Series, options: &Options, is_checked: bool) -> Result<Track<'a>> {
    let Series { name, values, times } = series;
    if times.len() != values.len() || !times.is_sorted_by(|a, b| a < b) {
        return Err(Error::Invalid(format!(
            "{name}: the times must rise, and be as many as the values"
        )));
    }
    let increments = options
        .raw_increments(values)
        .map_err(|error| Error::Invalid(format!("{name}: {error}")))?;
    let own_times = times.iter().map(|&row| options.time(row)).collect();
    let own = Options { times: Some(own_times), jumps: None, drift: None, ..*options };
    let increments = own.treated(increments);
    let doubts = is_checked.then(|| doubts::find(values, &increments, &own));
    Ok(Track { times, increments, doubts })
}

fn common_doubts(tracks: &[Track]) -> Vec<Doubt> {
    let checked: Vec<_> = tracks.iter().filter_map(|track| track.doubts.as_ref()).collect();
    let mut common = Vec::new();
    for doubt in checked.iter().copied().flatten() {
        let count = checked.iter().filter(|doubts| doubts.contains(doubt)).count();
        if 2 * count >= checked.len() && !common.contains(doubt) {
            common.push(*doubt);
        }
    }
    common
}

/// The rows of the axis, once the `options` are found to suit many series.
fn checked_length(series: &[Series], options: &Options) -> std::result::Result<usize, String> {
    if options.jumps.is_some() || options.drift.is_some() {
        return Err(
            "many series are compared with their own rows in random order, and not with a jump law"
                .into(),
        );
    } else if options.lower {
        return Err(
            "upper and lower records of many series are both counted, so neither is chosen".into(),
        );
    }
    let last = series
        .iter()
        .filter_map(|series| series.times.last())
        .max()
        .ok_or("there is no series of 2 values")?;
    let length = last.saturating_add(1);
    if length.saturating_mul(series.len()) > MAX_CELLS {
        return Err(format!(
            "{} series of {length} rows are more than the limit of {MAX_CELLS} cells",
            series.len()
        ));
    } else if options
        .times
        .as_ref()
        .is_some_and(|times| times.len() < length || !times.is_sorted_by(|a, b| a < b))
    {
        return Err("the times must rise, and be as many as the rows".into());
    }
    options.check_null(*last).map(|()| length)
}

/// Tests the upper and lower records of many `series` that share an axis of time.
///
/// Each sample puts the rows in one random order for all series, and exchanges only rows that have the same series
/// present. The test is then exact if the rows are exchangeable, however much the series depend on each other. Any
/// [`Options::times`] are those of the rows.
///
/// # Errors
/// If a series has fewer than 2 values, there are more than [`MAX_CELLS`] cells, or the options have a jump law.
///
/// # Cost
/// Time in the rows times the series times the samples, and memory in the rows times the series.
///
/// ```
/// use recwalk_analysis::{Null, Options, analyze_pooled, input::Series};
/// let rising = |start| Series::new("x", (0..20).map(Into::into).collect(), start);
/// let mut options = Options::default();
/// options.null = Null::Independent;
/// let [upper, lower, difference] = analyze_pooled(&[rising(0), rising(5)], &options, &|_| {})?.totals;
/// assert!((upper.observed, lower.observed) == (40, 2) && difference.is_upper_bound);
/// # Ok::<(), recwalk_finite::Error>(())
/// ```
pub fn analyze_pooled(series: &[Series], options: &Options, progress: Progress) -> Result<Pooled> {
    let length = checked_length(series, options).map_err(Error::Invalid)?;
    let stride = series.len().div_ceil(MAX_CHECKED);
    let tracks: Vec<_> = series
        .par_iter()
        .enumerate()
        .map(|(k, series)| track(series, options, k % stride == 0))
        .collect();
    let tracks = tracks.into_iter().collect::<Result<Vec<_>>>()?;
    let rows = Rows::new(&tracks, length, options);
    let cells = length * tracks.len();
    let samples = Samples { count: options.samples_of(cells), seed: options.seed(), progress };
    let run = Run { tracks: &tracks, rows: &rows, samples, cells };

    let bits = tracks.iter().map(|track| track.increments.bits()).max().unwrap_or(0);
    match (options.hypothesis(), bits) {
        (Null::Independent, _) if options.detrend => {
            run.with(&OfResiduals::new(&tracks, length, options))
        }
        (Null::Independent, _) => run.with(&OfRanks::new(&tracks, length)),
        (_, 0..31) => run.with(&OfIncrements::new(&tracks, length, Integer::to_i32_wrapping)),
        (_, 31..63) => run.with(&OfIncrements::new(&tracks, length, Integer::to_i64_wrapping)),
        (_, 63..127) => run.with(&OfIncrements::new(&tracks, length, Integer::to_i128_wrapping)),
        _ => run.with(&OfIncrements::new(&tracks, length, Integer::clone)),
    }
}

struct Run<'a> {
    tracks: &'a [Track<'a>],
    rows: &'a Rows,
    samples: Samples<'a>,
    cells: usize,
}

impl Run<'_> {
    fn with<C: Counter>(&self, counter: &C) -> Result<Pooled> {
        let observed = Counts::observed(self.tracks, self.rows.len());
        let state = || (self.rows.in_order().to_vec(), observed.clone(), Sums::new(&observed));
        let states = self.samples.fold(self.cells, state, |mut chance, (order, counts, sums)| {
            self.rows.draw(&mut chance, order);
            counts.count(counter, order);
            sums.add(counts, &observed);
        });
        let sums = states.map_err(invalid)?.into_iter().map(|(_, _, sums)| sums);
        let sums = sums.fold(Sums::new(&observed), Sums::joined);
        let (totals, by_series, growth) = sums.results(&observed, self.samples.count);
        Ok(Pooled {
            totals,
            by_series,
            growth,
            samples: self.samples.count,
            block: self.rows.block,
            freedom: self.rows.freedom,
            doubts: common_doubts(self.tracks)
                .into_iter()
                .chain(self.rows.are_runs_short.then_some(Doubt::ShortRuns))
                .collect(),
        })
    }
}
