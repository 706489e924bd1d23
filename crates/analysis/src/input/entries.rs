//! The cells of a grid as the entries of series: which are taken, which left out and which refused.

use super::cells::is_absent;
use super::encoding::printable;
use super::grid::{Grid, Origin};
use super::numeral::Numeral;
use super::skipped::Skip;
use recwalk_precision::{parse_exact, rug::Rational};
use recwalk_report::setting;

pub struct Entry<'a> {
    pub line: u32,
    /// The number of its series.
    pub series: u32,
    /// Its place on the axis of time.
    pub time: u32,
    pub value: &'a str,
}

/// What to do with missing values.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Missing {
    /// Leave out the rows that have no number, or a usual marker such as −9999.
    pub drop_missing: bool,
    /// Leave out the rows that have one of these markers.
    pub markers: Vec<String>,
    /// Take numbers that look like markers as values.
    pub keep_markers: bool,
}

impl Origin {
    pub fn number(self, cell: &str) -> Option<Rational> {
        match self {
            Self::File(_) => Numeral::any(cell).map(|numeral| numeral.value()),
            Self::Memory => parse_exact(cell).ok(),
        }
    }

    /// What is in memory is only looked at when it is read.
    fn may_be_number(self, cell: &str) -> bool {
        match self {
            Self::File(_) => Numeral::any(cell).is_some(),
            Self::Memory => !cell.is_empty(),
        }
    }
}

impl Missing {
    fn is_named(&self, cell: &str, origin: Origin) -> bool {
        self.markers.iter().any(|marker| match (origin.number(cell), origin.number(marker)) {
            (Some(number), Some(marker)) => number == marker,
            _ => marker.trim() == cell,
        })
    }

    pub(super) fn is_value(&self, cell: &str, origin: Origin) -> bool {
        origin.may_be_number(cell) && !self.is_named(cell, origin)
    }

    /// Why a cell that is no value may be left out. Among `many` series, gaps are usual.
    pub(super) fn excuse(
        &self,
        grid: &Grid,
        row: usize,
        column: usize,
        many: bool,
    ) -> Result<Skip, String> {
        let cell = &grid.row(row)[column];
        if self.is_named(cell, grid.origin) {
            return Ok(Skip::Marker);
        } else if many && is_absent(cell) {
            return Ok(Skip::Gap);
        } else if self.drop_missing {
            return Ok(Skip::Missing);
        }
        let drop = setting("drop-missing", true);
        if grid.origin == Origin::Memory {
            return Err(format!(
                "{} is NaN; {drop} leaves such values out",
                grid.value_at(row, column)
            ));
        }
        let cause = match &**cell {
            "" => "the value is missing".into(),
            cell => format!("\"{}\" is not a number", printable(cell)),
        };
        let label = grid.labels.get(row).filter(|label| !label.is_empty());
        let place = label.map_or(String::new(), |label| format!(" at {}", printable(label)));
        let may_be_title = row < 2;
        let title = if may_be_title {
            format!(", and {} ignores the first N lines", setting("skip", "N"))
        } else {
            String::new()
        };
        Err(format!("{}: {cause}{place}; {drop} leaves such rows out{title}", grid.place(row)))
    }
}
