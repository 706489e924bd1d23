//! Reads series from a table as people save it. What is unclear is an error that names the line and the option
//! that settles it.

// The stages are to get the text (`unpack`, `workbook`, `encoding`), split it (`rows`), find the table (`tables`,
// `layout`, `separator`), choose its cells (`header`, `columns`, `labels`, `selection`, `body`, or `memory`), check
// their order (`moments`, `order`, `groups`) and read the values (`assemble`, `values`, `markers`).

mod across;
mod alignment;
mod assemble;
mod axis;
mod body;
mod cells;
mod columns;
mod dataset;
mod dates;
mod durations;
mod encoding;
mod entries;
mod file;
mod grid;
mod groups;
mod header;
mod labels;
mod layout;
mod markers;
mod memory;
mod moments;
mod numeral;
mod order;
mod question;
mod rows;
mod seasons;
mod selection;
mod separator;
mod sideways;
mod skipped;
mod tables;
#[cfg(test)]
mod tests;
mod unpack;
mod values;
mod workbook;

pub use dataset::{Dataset, Series};
#[doc(hidden)]
pub use encoding::{decode, printable};
pub use entries::Missing;
pub use grid::{MAX_CELLS, MAX_ROWS};
pub use memory::Column;
pub use numeral::Mark;
pub use recwalk_report::{Message, Note};
pub use rows::Separator;
pub use skipped::Skipped;

/// The most bytes of a file, and of what it expands to.
pub const MAX_BYTES: u64 = 500_000_000;

/// How a table is laid out. The default finds that out, or says what is unclear.
///
/// A column is given by its name, or in a file by its number from 1.
///
/// ```
/// let mut reader = recwalk_analysis::input::Reader::default();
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
