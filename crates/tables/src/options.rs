//! What a user may say about a table, and the limits of one.

use crate::cell::{numeral::Mark, typed::Cell};

/// The most bytes of a file, and of what it expands to.
pub const MAX_BYTES: u64 = 500_000_000;

/// The most rows.
pub const MAX_ROWS: usize = 5_000_000;

/// The most series times their rows.
pub const MAX_CELLS: usize = 20_000_000;

/// How a table is laid out. The default finds that out, or says what is unclear.
///
/// A column is given by its name, or in a file by its number from 1.
///
/// ```
/// let mut reader = recwalk_tables::Reader::default();
/// let file = b"site,year,level\nA,2001,5\nB,2001,7\nA,2002,6\nB,2002,4\n";
/// assert!(reader.read(file.into()).unwrap_err().to_string().contains("`each = site`"));
/// reader.each = Some("site".into());
/// assert_eq!(reader.read(file.into()).unwrap().series[1].values, [7, 4]);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The columns of values. Each is a series.
    pub columns: Vec<String>,
    /// Every column of values is a series.
    pub all_columns: bool,
    /// Each value of this column names a series.
    pub each: Option<String>,
    /// Only the rows with these values in these columns. Of several values for one column, any will do.
    pub filters: Vec<(String, String)>,
    /// The column of times.
    pub time: Option<String>,
    /// Time runs along a row: the one with a cell of this name, or the one on the line of this number.
    pub row: Option<String>,
    /// Each row continues the one above, as in a table of years by months.
    pub across: bool,
    /// The table of a file that has several, from 1.
    pub table: Option<usize>,
    /// The sheet of a workbook, by name or by its number from 1.
    pub sheet: Option<String>,
    /// What lies between the columns.
    pub separator: Option<Separator>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// The lines to ignore at the top.
    pub skip: usize,
    /// What to do with missing values.
    pub missing: Missing,
    /// The newest row is first.
    pub reverse: bool,
    /// Put the rows in the order of their times.
    pub sort: bool,
    /// Do not check the order of the dates.
    pub keep_order: bool,
}

/// What lies between the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// A tab.
    Tab,
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// Any run of spaces or tabs.
    Space,
    /// There is one value to a line.
    None,
}

impl Separator {
    /// How each is typed: by its name, or as itself.
    pub const NAMES: &[(&str, Self)] = &[
        ("tab", Self::Tab),
        ("semicolon", Self::Semicolon),
        ("comma", Self::Comma),
        ("space", Self::Space),
        ("none", Self::None),
        ("\t", Self::Tab),
        (";", Self::Semicolon),
        (",", Self::Comma),
        (" ", Self::Space),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    pub(crate) fn splits_at(self, c: char) -> bool {
        matches!(
            (self, c),
            (Self::Tab | Self::Space, '\t')
                | (Self::Semicolon, ';')
                | (Self::Comma, ',')
                | (Self::Space, ' ')
        )
    }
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

impl Missing {
    pub(crate) fn is_named(&self, cell: &Cell) -> bool {
        self.markers.iter().any(|marker| match (cell.value(), Cell::from(&**marker).value()) {
            (Some(number), Some(marker)) => number == marker,
            _ => marker.trim() == &**cell,
        })
    }

    pub(crate) fn is_value(&self, cell: &Cell) -> bool {
        cell.is_number() && !self.is_named(cell)
    }
}
