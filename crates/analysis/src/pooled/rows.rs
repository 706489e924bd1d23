//! The random order of the rows. Runs of them stay within stretches that have the same series present.

use super::track::Track;
use crate::block_length;
use crate::options::{Null, Options};
use crate::scores::Scores;
use recwalk_walks::Rearrangement;
use recwalk_walks::samples::{Chance, Shuffle};
use std::collections::HashMap;
use std::ops::Range;

pub struct Rows {
    in_order: Vec<u32>,
    /// Each stretch is reordered on its own.
    stretches: Vec<(Range<usize>, Shuffle)>,
    pub block: Option<usize>,
    pub are_runs_short: bool,
    pub freedom: f64,
}

/// For each row a number that it shares with the rows that have the same series present. An increment belongs to
/// the row where it ends, and one across a gap is like those across a gap as long.
fn patterns(tracks: &[Track], length: usize, options: &Options) -> Vec<u32> {
    let (mut patterns, mut count) = (vec![0; length], 1u32);
    let mut refined = HashMap::new();
    for Track { times, .. } in tracks {
        refined.clear();
        for (k, &row) in times.iter().enumerate().skip(1) {
            let span = options.time(row) - options.time(times[k - 1]);
            patterns[row] = *refined.entry((patterns[row], span)).or_insert_with(|| {
                count += 1;
                count
            });
        }
    }
    patterns
}

/// The share of the pairs of rows with data that have the same pattern.
fn freedom(patterns: &[u32]) -> f64 {
    let mut sorted: Vec<_> = patterns.iter().filter(|&&pattern| pattern > 0).collect();
    sorted.sort_unstable();
    let pairs = |count: usize| count as f64 * (count as f64 - 1.0);
    sorted.chunk_by(|a, b| a == b).map(|alike| pairs(alike.len())).sum::<f64>()
        / pairs(sorted.len()).max(1.0)
}

/// The length of runs that the series need.
///
/// Runs of L steps lose a share of about memory/L of the variance of a long sum, which shifts the mean number of
/// records. Pooling narrows the null law but not that shift, so L grows with the root of the number of independent series.
fn block_length(tracks: &[Track], seasons: &[u32], length: usize) -> usize {
    /// Keeps the shift near a tenth of a standard deviation.
    const MARGIN: f64 = 12.0;
    let (mut sums, mut present) = (vec![0.0; length], vec![0.0f64; length]);
    for Track { times, increments, .. } in tracks {
        for (&row, score) in times[1..].iter().zip(Scores::of_ranks(&increments.to_doubles()).0) {
            sums[row] += score;
            present[row] += 1.0;
        }
    }
    let squares = |values: &[f64]| values.iter().map(|x| x * x).sum::<f64>();
    let independent = (squares(&present) / squares(&sums)).min(tracks.len() as f64);
    let memory = block_length::memory(&sums[1..], seasons.get(1..).unwrap_or(&[]));
    block_length::of(length - 1, memory).max((MARGIN * memory * independent.sqrt()) as usize)
}

impl Rows {
    /// Single rows change places within their `classes`.
    pub fn new(tracks: &[Track], classes: &[u32], options: &Options) -> Self {
        let length = classes.len();
        let in_order = (0..length as u32).collect();
        if options.hypothesis() != Null::Blocks {
            let stretches = vec![(0..length, Shuffle::new(Rearrangement::Values(classes)))];
            return Self { in_order, stretches, block: None, are_runs_short: false, freedom: 1.0 };
        }

        let (patterns, seasons) =
            (patterns(tracks, length, options), options.seasons_of_values(length - 1));
        let period = options.period.unwrap_or(1);
        let needed = options.block.unwrap_or_else(|| block_length(tracks, &seasons, length));
        let longest = patterns.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0);
        let block =
            options.block.unwrap_or(needed.min(longest / 2)).max(1).next_multiple_of(period);
        let runs = if period > 1 { Rearrangement::AlignedRuns } else { Rearrangement::Runs };
        let mut start = 0;
        let stretch = |alike: &[u32]| {
            start += alike.len();
            // A stretch of less than two runs stays, since a cut in it would lose as much as shorter runs do.
            let stays = Rearrangement::AlignedRuns(alike.len());
            (
                start - alike.len()..start,
                Shuffle::new(if alike.len() < 2 * block { stays } else { runs(block) }),
            )
        };
        let stretches = patterns.chunk_by(|a, b| a == b).map(stretch).collect();
        Self {
            in_order,
            stretches,
            block: Some(block),
            are_runs_short: 2 * block < needed,
            freedom: freedom(&patterns),
        }
    }

    pub fn len(&self) -> usize {
        self.in_order.len()
    }

    pub fn in_order(&self) -> &[u32] {
        &self.in_order
    }

    pub fn draw(&self, chance: &mut Chance, order: &mut [u32]) {
        for (stretch, shuffle) in &self.stretches {
            chance.rearrange(shuffle, &self.in_order[stretch.clone()], &mut order[stretch.clone()]);
        }
    }
}
