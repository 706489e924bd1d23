//! The records of many series together. The null reorders whole rows, so the series may depend on each other.

mod counters;
mod gaps;
mod rows;
mod sums;
mod track;

pub use sums::{Count, Growth};

use crate::input::{MAX_CELLS, Series};
use crate::options::{Null, Options};
use crate::{Doubt, Error, Progress, Result, block_length, choice};
use counters::{Counter, OfIncrements, OfRanks, OfResiduals};
use gaps::Gaps;
use rayon::prelude::*;
use recwalk_precision::rug::Integer;
use recwalk_walks::samples::Samples;
use rows::Rows;
use sums::{Counts, Sums};
use track::{Track, track};

/// The assumptions are checked on so many of the series.
const MAX_CHECKED: usize = 24;

/// The result of [`analyze_pooled`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pooled {
    /// Upper records, lower records and their difference, each summed over the series.
    pub totals: [Count; 3],
    /// The same for each series, under the null law that it has alone.
    pub by_series: Vec<[Count; 3]>,
    /// How the totals grow, at up to 80 rows.
    pub growth: Vec<Growth>,
    /// The Monte Carlo samples.
    pub samples: u64,
    /// The length of the runs, if runs were shuffled.
    pub block: Option<usize>,
    /// The share of all pairs of rows that the null may exchange. In blocks, gaps make it small and the test weak.
    pub freedom: f64,
    /// What at least half of the series plainly have, and the null does not allow for or does not test.
    pub doubts: Vec<Doubt>,
    /// What [`Null::Fitting`] has allowed for, of those.
    pub allowed_for: Vec<Doubt>,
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
/// Each sample puts the rows in one random order for all series. The test is then exact if the rows are exchangeable,
/// however much the series depend on each other. With late starts or gaps each series still has its exact law, and their
/// dependence is approximate. Any [`Options::times`] are those of the rows.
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
    // Series with the same rows are counted side by side.
    let mut ranking: Vec<_> = (0..series.len()).collect();
    ranking.sort_by_key(|&k| &series[k].times);
    let prepare = |options: &Options| {
        let length = checked_length(series, options).map_err(Error::Invalid)?;
        let stride = series.len().div_ceil(MAX_CHECKED);
        let tracks: Vec<_> =
            ranking.par_iter().map(|&k| track(&series[k], options, k % stride == 0)).collect();
        let tracks = tracks.into_iter().collect::<Result<Vec<_>>>()?;
        let doubts = common_doubts(&tracks);
        Ok(((tracks, length), doubts))
    };
    let ((tracks, length), doubts, allowed_for) = choice::fit(options, prepare)?;
    let options = &options.allowing_for(&allowed_for);
    let mut pooled = Run::new(&tracks, length, options, progress).counted(options)?;
    if options.hypothesis() == Null::Blocks {
        let alone = tracks.par_iter().map(|track| in_own_runs(track, options, pooled.samples));
        pooled.by_series = alone.collect::<Result<_>>()?;
    }
    let mut numbered: Vec<_> = ranking.into_iter().zip(pooled.by_series).collect();
    numbered.sort_by_key(|(k, _)| *k);
    pooled.by_series = numbered.into_iter().map(|(_, counts)| counts).collect();
    pooled.doubts.splice(..0, doubts);
    Ok(Pooled { allowed_for, ..pooled })
}

/// One series in the runs that it has alone, which are shorter than those of many and pass over its gaps.
fn in_own_runs(track: &Track, options: &Options, samples: u64) -> Result<[Count; 3]> {
    let steps = track.increments.steps();
    let times = options.period.map(|_| track.times.iter().map(|&row| options.time(row)).collect());
    let mut own = Options { times, samples: Some(samples), ..options.clone() };
    own.block = Some(block_length::chosen(&track.increments, &own));
    let rows: Vec<_> = (0..=steps).collect();
    let alone = [Track { times: &rows, increments: track.increments.clone(), doubts: None }];
    Ok(Run::new(&alone, steps + 1, &own, &|_| {}).counted(&own)?.totals)
}

struct Run<'a> {
    tracks: &'a [Track<'a>],
    rows: Rows,
    gaps: Gaps,
    samples: Samples<'a>,
    cells: usize,
}

impl<'a> Run<'a> {
    fn new(
        tracks: &'a [Track<'a>],
        length: usize,
        options: &Options,
        progress: Progress<'a>,
    ) -> Self {
        /// One more pattern of gaps takes as long as so many more series.
        const PATTERN: usize = 10;
        let gaps = Gaps::new(tracks, length, options);
        let rows = Rows::new(tracks, &gaps.classes, options);
        let cells = length * tracks.len();
        let count = options.samples_of(cells + PATTERN * length * (gaps.groups.len() - 1));
        Self {
            tracks,
            rows,
            gaps,
            samples: Samples { count, seed: options.seed(), progress },
            cells,
        }
    }

    fn counted(&self, options: &Options) -> Result<Pooled> {
        let bits = self.tracks.iter().map(|track| track.increments.bits()).max().unwrap_or(0);
        let length = self.rows.len();
        match (options.hypothesis(), bits) {
            (Null::Independent, _) if options.detrend => {
                self.with(|tracks| OfResiduals::new(tracks, length, options))
            }
            (Null::Independent, _) => self.with(|tracks| OfRanks::new(tracks, length)),
            (_, 0..31) => {
                self.with(|tracks| OfIncrements::new(tracks, length, Integer::to_i32_wrapping))
            }
            (_, 31..63) => {
                self.with(|tracks| OfIncrements::new(tracks, length, Integer::to_i64_wrapping))
            }
            (_, 63..127) => {
                self.with(|tracks| OfIncrements::new(tracks, length, Integer::to_i128_wrapping))
            }
            _ => self.with(|tracks| OfIncrements::new(tracks, length, Integer::clone)),
        }
    }

    fn with<C: Counter>(&self, counter: impl Fn(&[Track]) -> C) -> Result<Pooled> {
        let groups = &self.gaps.groups;
        let counters: Vec<_> =
            groups.iter().map(|group| counter(&self.tracks[group.series.clone()])).collect();
        let observed = Counts::observed(self.tracks, self.rows.len());
        let state = || {
            (
                self.rows.in_order().to_vec(),
                self.gaps.scratch(),
                observed.clone(),
                Sums::new(&observed),
            )
        };
        let states =
            self.samples.fold(self.cells, state, |mut chance, (order, scratch, counts, sums)| {
                self.rows.draw(&mut chance, order);
                self.gaps.start(order, scratch);
                counts.restart::<C>();
                for (group, counter) in groups.iter().zip(&counters) {
                    counts.count(
                        counter,
                        group.series.clone(),
                        self.gaps.order_of(group, order, scratch),
                    );
                }
                sums.add(counts, &observed);
            });
        let sums = states?.into_iter().map(|(.., sums)| sums);
        let sums = sums.fold(Sums::new(&observed), Sums::joined);
        let (totals, by_series, growth) = sums.results(&observed, self.samples.count);
        Ok(Pooled {
            totals,
            by_series,
            growth,
            samples: self.samples.count,
            block: self.rows.block,
            freedom: self.rows.freedom,
            doubts: Vec::from_iter(self.rows.are_runs_short.then_some(Doubt::ShortRuns)),
            allowed_for: Vec::new(),
        })
    }
}
