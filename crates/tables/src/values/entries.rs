//! The cells of a grid as the entries of series: which are taken, which left out and which refused.

use crate::cell::typed::{Cell, is_absent};
use crate::table::grid::Grid;
use crate::{options::Missing, skipped::Skip, words::printable};
use recwalk_message::{Message, Name, message, setting};

pub struct Entry<'a> {
    /// Its row in the grid.
    pub row: u32,
    /// The number of its series.
    pub series: u32,
    /// Its place on the axis of time.
    pub time: u32,
    pub cell: &'a Cell<'a>,
}

impl Missing {
    /// Why a cell that is no value may be left out. Among `many` series, gaps are usual.
    pub(crate) fn excuse(
        &self,
        grid: &Grid,
        row: usize,
        column: usize,
        many: bool,
    ) -> Result<Skip, Message> {
        let cell = &grid.row(row)[column];
        if self.is_named(cell) {
            return Ok(Skip::Marker);
        } else if many && is_absent(cell) {
            return Ok(Skip::Gap);
        } else if self.drop_missing {
            return Ok(Skip::Missing);
        }
        let is_file = grid.separator.is_some();
        let cause = match &**cell {
            "" if is_file => "the value is missing".into(),
            "" => "the value is NaN".into(),
            cell => format!("\"{}\" is not a number", printable(cell)),
        };
        let title = if is_file && row < 2 {
            message!(", and {} ignores the first N lines", setting(Name::Skip, "N"))
        } else {
            Message::default()
        };
        let (place, at, drop) =
            (grid.place(row), grid.at(row, column), setting(Name::DropMissing, true));
        Err(message!("{place}: {cause}{at}; {} leaves such rows out{}", drop, title))
    }
}
