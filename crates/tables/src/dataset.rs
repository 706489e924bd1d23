//! Series on one axis of time.

use crate::{skipped::Skipped, words::printable};
use recwalk_message::Note;
use recwalk_precision::rug::Rational;

/// Values in the order of time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Series {
    /// What the values are.
    pub name: String,
    /// Exactly as they are written.
    pub values: Vec<Rational>,
    /// The row of each value on the axis that it shares with other series. They rise.
    pub times: Vec<usize>,
}

impl Series {
    /// With no gaps, from the row `start` on.
    pub fn new(name: &str, values: Vec<Rational>, start: usize) -> Self {
        Self { name: printable(name), times: (start..start + values.len()).collect(), values }
    }

    /// Whether rows between its first and its last have no value.
    pub fn has_gaps(&self) -> bool {
        self.times.last().is_some_and(|last| last - self.times[0] >= self.times.len())
    }
}

/// One series or many, and what is known of their source.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dataset {
    /// There is at least one.
    pub series: Vec<Series>,
    /// Whether many were asked for, so that they are to be pooled.
    pub is_pooled: bool,
    /// The source's own date or label for each row of the axis, if it has any.
    pub labels: Option<Vec<String>>,
    /// The year of each row, with its fraction, if the labels are dates. A month is a twelfth, and has 31 days.
    pub years: Option<Vec<f64>>,
    /// Where each row is in the source: its line from 1, or in memory its position from 0.
    pub lines: Vec<usize>,
    /// Whether the rows are known to run forwards in time.
    pub is_ordered: bool,
    /// Where the values and labels stand in a file.
    pub place: String,
    /// What was left out.
    pub skipped: Skipped,
    /// The readings that were chosen where another is possible.
    pub notes: Vec<Note>,
}

impl Dataset {
    /// Bare series, which are pooled if there are several.
    pub fn new(series: Vec<Series>) -> Self {
        let rows =
            series.iter().filter_map(|series| series.times.last()).max().map_or(0, |last| last + 1);
        Self { is_pooled: series.len() > 1, lines: (0..rows).collect(), series, ..Self::default() }
    }

    /// The label of a row of the axis, or else its number.
    pub fn label(&self, time: usize) -> String {
        self.labels.as_ref().map_or_else(|| time.to_string(), |labels| labels[time].clone())
    }
}
