//! One order of the rows, fitted to series that start late, end early or have gaps.
//!
//! A series keeps its gaps in their places. Where the order brings it a row that it lacks, it takes one of its own rows
//! that the order has sent into a gap. That treats all its places alike, so each series is in a uniformly random order.
//! Rows are matched by the mean score of all series in them, so that a warm year stands in for a warm year, and the
//! series stay about as dependent as they are.

use super::track::Track;
use crate::options::{Null, Options};
use crate::scores::Scores;
use std::collections::HashMap;
use std::ops::Range;

/// Series that have the same rows.
pub struct Group {
    pub series: Range<usize>,
    /// Whether they have a value or an increment in each row that may move; `None` if the order suits them as it is.
    moves: Option<Vec<bool>>,
}

pub struct Gaps {
    pub groups: Vec<Group>,
    /// Rows change places within their class: the season, of those that some series has.
    pub classes: Vec<u32>,
    /// The rows by their class, and then by their mean score.
    ranking: Vec<u32>,
}

pub struct Scratch {
    /// The place of each row.
    places: Vec<u32>,
    order: Vec<u32>,
    /// The places to fill, and the rows to fill them with.
    holes: Vec<u32>,
    spares: Vec<u32>,
}

/// As in a series alone, an increment across a gap has no season, and stays.
fn moves(times: &[usize], length: usize, options: &Options) -> Vec<bool> {
    let mut moves = vec![false; length];
    for (k, &row) in times.iter().enumerate() {
        let is_step =
            || options.period.is_none() || options.time(row) == options.time(times[k - 1]) + 1;
        moves[row] = options.hypothesis() == Null::Independent || (k > 0 && is_step());
    }
    moves
}

/// Of the series that each row has.
fn mean_scores(tracks: &[Track], length: usize, options: &Options) -> Vec<f64> {
    let mut totals = vec![(0.0, 0.0f64); length];
    for Track { times, increments, .. } in tracks {
        let (rows, items) = match options.hypothesis() {
            Null::Independent => (*times, increments.ranks().into_iter().map(f64::from).collect()),
            _ => (&times[1..], increments.to_doubles()),
        };
        for (&row, score) in rows.iter().zip(Scores::of_ranks(&items).0) {
            totals[row] = (totals[row].0 + score, totals[row].1 + 1.0);
        }
    }
    totals.into_iter().map(|(sum, count)| sum / count.max(1.0)).collect()
}

impl Gaps {
    /// The `tracks` are sorted by their rows.
    pub fn new(tracks: &[Track], length: usize, options: &Options) -> Self {
        // Runs stay within stretches that have no gaps.
        if options.hypothesis() == Null::Blocks {
            let groups = vec![Group { series: 0..tracks.len(), moves: None }];
            return Self { groups, classes: vec![0; length], ranking: Vec::new() };
        }
        let alike: Vec<_> = tracks.chunk_by(|a, b| a.times == b.times).collect();
        let all_moves: Vec<_> =
            alike.iter().map(|tracks| moves(tracks[0].times, length, options)).collect();
        let any_moves: Vec<_> =
            (0..length).map(|row| all_moves.iter().any(|moves| moves[row])).collect();
        let (seasons, mut numbers) = (options.seasons_of_values(length - 1), HashMap::new());
        let class = |row: usize| {
            let next = numbers.len() as u32;
            *numbers
                .entry(if any_moves[row] { Ok(seasons.get(row)) } else { Err(row) })
                .or_insert(next)
        };
        let classes: Vec<_> = (0..length).map(class).collect();

        let mut start = 0;
        let group = |(tracks, moves): (&&[Track], Vec<bool>)| {
            start += tracks.len();
            Group {
                series: start - tracks.len()..start,
                moves: Some(moves).filter(|moves| *moves != any_moves),
            }
        };
        let groups: Vec<_> = alike.iter().zip(all_moves).map(group).collect();
        let mut ranking = Vec::new();
        if groups.iter().any(|group| group.moves.is_some()) {
            let scores = mean_scores(tracks, length, options);
            ranking.extend(0..length as u32);
            ranking.sort_by(|&a, &b| {
                let [a, b] = [a, b].map(|row| row as usize);
                classes[a].cmp(&classes[b]).then(scores[a].total_cmp(&scores[b]))
            });
        }
        Self { groups, classes, ranking }
    }

    pub fn scratch(&self) -> Scratch {
        let rows = || vec![0; self.ranking.len()];
        Scratch { places: rows(), order: rows(), holes: rows(), spares: rows() }
    }

    /// Takes note of a new `order` of the rows.
    pub fn start(&self, order: &[u32], scratch: &mut Scratch) {
        (0..self.ranking.len() as u32)
            .zip(order)
            .for_each(|(place, &row)| scratch.places[row as usize] = place);
    }

    /// That `order`, as a `group` follows it.
    pub fn order_of<'s>(
        &self,
        group: &Group,
        order: &'s [u32],
        scratch: &'s mut Scratch,
    ) -> &'s [u32] {
        let Some(moves) = &group.moves else { return order };
        let (mut holes, mut spares) = (0, 0);
        // With no branches, which would be mispredicted half the time.
        for &row in &self.ranking {
            let place = scratch.places[row as usize];
            let (has_row, has_place) = (moves[row as usize], moves[place as usize]);
            scratch.order[place as usize] = if has_place { row } else { place };
            (scratch.holes[holes], scratch.spares[spares]) = (place, row);
            holes += usize::from(has_place && !has_row);
            spares += usize::from(has_row && !has_place);
        }
        for (&place, &row) in scratch.holes[..holes].iter().zip(&scratch.spares) {
            scratch.order[place as usize] = row;
        }
        &scratch.order
    }
}
