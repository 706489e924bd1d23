//! Reads one series from a table as people save it. What is unclear is an error that names the
//! line and the option that settles it.

// The stages are to decode (`encoding`), split (`rows`), find the table (`layout`, `separator`),
// name the columns (`header`, `columns`, `labels`) and read the values (`body`, `values`).

mod alignment;
mod body;
mod cells;
mod columns;
mod dates;
mod encoding;
mod entries;
mod header;
mod labels;
mod layout;
mod markers;
mod numeral;
mod order;
mod rows;
mod separator;
mod sideways;
#[cfg(test)]
mod tests;
mod values;

#[doc(hidden)]
pub use encoding::{decode, printable};
pub use entries::{MAX_ROWS, Missing, Skipped};
pub use numeral::Mark;
pub use recwalk_report::Message;
pub use rows::Separator;

use body::Body;
use cells::Kind;
use entries::{Entries, Skip};
use layout::Layout;
use recwalk_precision::rug::Rational;
use recwalk_report::setting;
use sideways::Sideways;

/// The most bytes of a file.
pub const MAX_BYTES: u64 = 500_000_000;

/// The bytes of a line, unless a series runs along it.
const MAX_LINE: usize = 100_000;
const MAX_SIDEWAYS_LINE: usize = 10_000_000;

/// How a file is laid out. The default finds that out, or says what is unclear.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The column of values, by name or by its number from 1.
    pub column: Option<String>,
    /// Time runs along a row: the one with a cell of this name, or the one on the line of this number.
    pub row: Option<String>,
    /// What lies between the columns.
    pub separator: Option<Separator>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// The lines to ignore at the top.
    pub skip: usize,
    /// What to do with missing values.
    pub missing: Missing,
    /// The file has its newest row first.
    pub reverse: bool,
    /// Do not check the order of the dates.
    pub keep_order: bool,
}

/// Values in the order of time, and what is known of their source.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Series {
    /// What the values are.
    pub name: String,
    /// Where its values and labels stand in the file.
    pub place: String,
    /// Exactly as they are written.
    pub values: Vec<Rational>,
    /// The file's own dates or labels, if it has any.
    pub labels: Option<Vec<String>>,
    /// The place of each value among all of them, if some between are missing.
    pub times: Option<Vec<usize>>,
    /// The rows that were left out.
    pub skipped: Skipped,
    /// A reading that was chosen where another is possible.
    pub note: Option<Message>,
}

impl Series {
    /// Bare values.
    pub fn new(name: &str, values: Vec<Rational>) -> Self {
        Self { name: printable(name), values, ..Self::default() }
    }
}

/// Where the entries came from.
struct Source {
    name: String,
    place: String,
    separator: Separator,
    /// What the labels are, if there are any.
    labels: Option<Kind>,
}

impl Reader {
    /// The series in the `bytes` of a file.
    ///
    /// # Errors
    /// If it is no table, or can be read in several ways. The message names the line.
    pub fn read(&self, bytes: Vec<u8>) -> Result<Series, Message> {
        let text = encoding::table_text(&bytes)?;
        drop(bytes);
        self.check_size(&text)?;
        let mut entries = Entries::new(&self.missing);
        let source = match &self.row {
            Some(wanted) => self.along_row(&text, wanted, &mut entries)?,
            None => self.down_column(&text, &mut entries)?,
        };
        let (mark, note) = match self.decimal {
            Some(mark) => (mark, None),
            None => values::decimal_mark(&entries.taken, source.separator)?,
        };
        let mut values = values::read(&entries.taken, mark)?;
        self.remove_markers(&mut entries, &mut values)?;
        let Entries { mut taken, skipped, .. } = entries;
        if self.reverse {
            taken.reverse();
            values.reverse();
        }
        if let Some(kind) = source.labels.filter(|_| !self.keep_order) {
            order::check(&taken, kind, self.reverse)?;
        }
        let times = taken.iter().map(|entry| entry.time.abs_diff(taken[0].time) as usize);
        let has_gaps = times.clone().next_back().is_some_and(|last| last >= taken.len());
        Ok(Series {
            name: source.name,
            place: source.place,
            values,
            labels: source
                .labels
                .map(|_| taken.iter().map(|entry| printable(&entry.label)).collect()),
            times: has_gaps.then(|| times.collect()),
            skipped,
            note: note.map(Message::from),
        })
    }

    fn check_size(&self, text: &str) -> Result<(), String> {
        /// Room for titles and comments.
        const SPARE_ROWS: usize = 1000;
        if text.lines().filter(|line| !line.is_empty()).nth(MAX_ROWS + SPARE_ROWS).is_some() {
            return Err(format!("it has more than {MAX_ROWS} rows"));
        }
        let most = if self.row.is_some() { MAX_SIDEWAYS_LINE } else { MAX_LINE };
        match text.lines().position(|line| line.len() > most) {
            Some(k) => Err(format!(
                "line {}: it has more than {most} characters; put one value on each line",
                k + 1
            )),
            None => Ok(()),
        }
    }

    fn down_column<'a>(&self, text: &'a str, entries: &mut Entries<'a>) -> Result<Source, String> {
        let layout = Layout::find(text, self.separator, self.skip)?;
        let column = layout.value_column(self.column.as_deref())?;
        let labels = layout.labels(column);
        Body { layout: &layout, column, labels: labels.as_ref() }.read(text, entries)?;
        let labelled = labels.as_ref().map_or("with no labels".into(), |labels| {
            let titles: Vec<_> = labels.columns().into_iter().map(|k| layout.title(k)).collect();
            format!("labelled by column {}", titles.join(" and "))
        });
        Ok(Source {
            name: printable(layout.names.of(column).unwrap_or("value")),
            place: format!("column {}, {labelled}", column + 1),
            separator: layout.dialect.separator,
            labels: labels.map(|labels| labels.kind(&layout)),
        })
    }

    fn along_row<'a>(
        &self,
        text: &'a str,
        wanted: &str,
        entries: &mut Entries<'a>,
    ) -> Result<Source, String> {
        let table = Sideways::find(text, self.separator, self.skip, wanted)?;
        table.read(entries)?;
        let header = table.header.as_ref();
        let labelled = header
            .map_or("with no labels".into(), |header| format!("labelled by line {}", header.line));
        Ok(Source {
            name: printable(table.name()),
            place: format!("line {}, {labelled}", table.row.line),
            separator: Separator::None,
            labels: header.and(entries.taken.first()).map(|entry| Kind::of(&entry.label)),
        })
    }

    fn remove_markers(
        &self,
        entries: &mut Entries,
        values: &mut Vec<Rational>,
    ) -> Result<(), String> {
        if self.missing.keep_markers {
            return Ok(());
        }
        let places = markers::find(&entries.taken, values.iter().map(Rational::to_f64));
        if let Some(&first) = places.first().filter(|_| !self.missing.drop_missing) {
            let (line, marker) =
                (entries.taken[first].line, printable(&entries.taken[first].value));
            return Err(format!(
                "line {line}: {marker} looks like a marker for a missing value; {} or {} leaves such rows out, and {} takes it as a value",
                setting("drop-missing", true),
                setting("missing", &marker),
                setting("keep-markers", true)
            ));
        }
        for &place in &places {
            entries.skipped.add(Skip::Marker, entries.taken[place].line as usize);
        }
        remove(&mut entries.taken, &places);
        remove(values, &places);
        Ok(())
    }
}

/// Removes the items at the rising `places`.
fn remove<T>(items: &mut Vec<T>, places: &[usize]) {
    let mut is_kept = (0..).map(|place| places.binary_search(&place).is_err());
    items.retain(|_| is_kept.next() == Some(true));
}
