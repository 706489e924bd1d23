//! Dates that repeat or start again because the rows belong to several series, and the columns that show it.

use super::timeline::Timeline;
use crate::question::Question;
use crate::table::grid::Groups;
use recwalk_message::{Message, Name, message, setting};
use std::collections::HashMap;

/// The most columns that together name a series: a country, a sex and an age, say.
const MAX_COLUMNS: usize = 4;

/// The most names of series that a message lists.
const MAX_LISTED: usize = 5;

/// The rows whose date another row of their series has had.
pub struct Repeats {
    pub count: usize,
    pub first: Option<usize>,
    /// Whether nearly all dates come the same number of times, and more than once.
    pub are_regular: bool,
    /// The dates that come more than once.
    dates: usize,
    /// The most rows of one date.
    most: usize,
    /// The rows that share their date.
    shared: Vec<usize>,
}

impl Repeats {
    pub fn of(timeline: &Timeline, group: impl Fn(usize) -> u32) -> Self {
        let mut rows: Vec<_> =
            timeline.rows.iter().map(|&(row, moment)| (group(row), moment.key, row)).collect();
        rows.sort_unstable();
        let by_date = || rows.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        let repeated = || by_date().filter(|rows| rows.len() > 1);
        let most = repeated().map(<[_]>::len).max().unwrap_or(1);
        let full = repeated().filter(|rows| rows.len() == most).count();
        Self {
            count: repeated().map(|rows| rows.len() - 1).sum(),
            first: repeated().map(|rows| rows[1].2).min(),
            are_regular: full > 1 && 5 * full >= 4 * by_date().count(),
            dates: repeated().count(),
            most,
            shared: repeated().flatten().map(|&(_, _, row)| row).collect(),
        }
    }

    /// Whether next to none is left in the series that these `columns` name.
    pub fn are_settled_by(&self, timeline: &Timeline, columns: &[&Groups]) -> bool {
        let series = numbered(timeline, columns);
        20 * Self::of(timeline, |row| series[row]).count <= self.count
    }

    /// Whether they are too many to be chance: some series has nearly all its dates in common with others.
    fn are_by_group(&self, timeline: &Timeline, series: &[u32]) -> bool {
        let mut counts: HashMap<u32, (usize, usize)> = HashMap::new();
        timeline.rows.iter().for_each(|&(row, _)| counts.entry(series[row]).or_default().0 += 1);
        self.shared.iter().for_each(|&row| counts.entry(series[row]).or_default().1 += 1);
        let is_twin = |&(rows, shared): &(usize, usize)| rows > 1 && 5 * shared >= 4 * rows;
        let is_most = 2 * self.shared.len() > timeline.rows.len();
        let are_few_series = counts.len() <= 2 * self.most;
        (self.dates > 1 && is_most && 2 * counts.len() <= timeline.rows.len())
            || (self.dates > 2 && are_few_series && counts.values().any(is_twin))
    }
}

/// For each row of the grid, the number of its series if these `columns` name that too.
fn numbered(timeline: &Timeline, columns: &[&Groups]) -> Vec<u32> {
    let mut series: Vec<u32> =
        (0..timeline.grid.len()).map(|row| timeline.grid.group(row)).collect();
    for column in columns {
        let mut numbers = HashMap::new();
        for (number, &name) in series.iter_mut().zip(&column.of_rows) {
            let next = numbers.len() as u32;
            *number = *numbers.entry((*number, name)).or_insert(next);
        }
    }
    series
}

/// The fewest columns that leave next to no `faults`, chosen one by one.
fn explanation<'c>(
    timeline: &Timeline,
    others: &'c [Groups],
    faults: impl Fn(&[u32]) -> usize,
) -> Option<Vec<&'c Groups>> {
    let all = faults(&numbered(timeline, &[]));
    let (mut chosen, mut left) = (Vec::new(), all);
    while 20 * left > all && chosen.len() < MAX_COLUMNS {
        let with = |column: &'c Groups| {
            (faults(&numbered(timeline, &[&chosen[..], &[column]].concat())), column)
        };
        // A column of many names settles much by chance, so it must earn them.
        let cost = |(faults, column): &(usize, &Groups)| faults + column.names.len();
        let (fewer, column) =
            others.iter().map(with).filter(|(faults, _)| *faults < left).min_by_key(cost)?;
        chosen.push(column);
        left = fewer;
    }
    (20 * left <= all && !chosen.is_empty()).then_some(chosen)
}

/// The error that names the columns, if some of the `others` sort the rows into series.
pub fn question_of_groups(
    timeline: &Timeline,
    repeats: &Repeats,
    others: &[Groups],
) -> Option<Question> {
    let by_repeats =
        explanation(timeline, others, |series| Repeats::of(timeline, |row| series[row]).count)
            .filter(|columns| repeats.are_by_group(timeline, &numbered(timeline, columns)));
    // Series that are stacked have few names, each in one stretch of rows.
    let is_stacked = |columns: &Vec<&Groups>| {
        let series = numbered(timeline, columns);
        let stretches = series.chunk_by(|a, b| a == b).count();
        series.is_sorted() && 2 * stretches <= series.len()
    };
    let (columns, what) = match by_repeats {
        Some(columns) => (columns, "repeat"),
        None => {
            let turns = |series: &[u32]| timeline.turns(|row| series[row]);
            (explanation(timeline, others, turns).filter(is_stacked)?, "start again")
        }
    };

    let first_row = timeline.rows[0].0;
    let filter = |column: &&Groups| {
        (column.column.clone(), column.names[column.of_rows[first_row] as usize].clone())
    };
    let filters: Vec<_> = columns.iter().map(filter).collect();
    let spelled = Message::joined(
        filters.iter().map(|(column, name)| setting(Name::Where, format!("{column}={name}"))),
        " and ",
    );
    let listed = |column: &&Groups| {
        let more = if column.names.len() > MAX_LISTED { ", …" } else { "" };
        let first = &column.names[..column.names.len().min(MAX_LISTED)];
        format!("{} ({}{more})", column.column, first.join(", "))
    };
    let pooled = match &columns[..] {
        [only] if timeline.grid.each.is_none() => {
            message!(", or pool them with {}", setting(Name::Each, &only.column))
        }
        _ => Message::default(),
    };
    let text = message!(
        "the dates {what} for each {}, so these are several series; choose one, as with {}{}",
        columns.iter().map(listed).collect::<Vec<_>>().join(" and "),
        spelled,
        pooled
    );
    Some(Question::new(text, |reader| reader.filters.extend(filters)).certain())
}
