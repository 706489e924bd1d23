//! Reads one series from a table as people save it. What is unclear is an error that names the
//! line and the flag that settles it.
//!
//! The stages are to decode ([`encoding`]), split ([`rows`]), find the table ([`layout`], [`separator`]),
//! name the columns ([`header`], [`columns`], [`labels`]) and read the values ([`body`], [`values`]).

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

pub use encoding::{decode, printable};

use crate::args;
use body::Body;
use cells::Kind;
use entries::{Entries, MAX_ROWS, Missing, Skip, Skipped};
use layout::Layout;
use numeral::Mark;
use recwalk::rug::Rational;
use rows::Separator;
use sideways::Sideways;

pub const MAX_BYTES: u64 = 500_000_000;

/// The bytes of a line, unless a series runs along it.
const MAX_LINE: usize = 100_000;
const MAX_SIDEWAYS_LINE: usize = 10_000_000;

/// The flags that say how a file is laid out.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading the file")]
pub struct Reader {
    /// The column of values, by name or by its number from 1 [default: the only one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Time runs along a row: the one with a cell of this name, or the one on the line of this number
    #[arg(long, value_name = "NAME", conflicts_with = "column")]
    row: Option<String>,
    /// What lies between the columns [default: found out]
    #[arg(long, visible_alias = "delimiter", value_enum)]
    separator: Option<Separator>,
    /// The decimal mark [default: found out]
    #[arg(long, value_enum)]
    decimal: Option<Mark>,
    /// Ignore this many lines at the top
    #[arg(long, value_name = "N", default_value = "0", value_parser = args::count::<usize>(0, 1_000_000_000))]
    skip: usize,
    #[command(flatten)]
    missing: Missing,
    /// The file has its newest row first
    #[arg(long)]
    reverse: bool,
    /// Do not check the order of the dates
    #[arg(long)]
    keep_order: bool,
}

pub struct Series {
    pub name: String,
    /// Where its values and labels stand in the file.
    pub place: String,
    pub values: Vec<Rational>,
    /// The file's own dates or labels, if it has any.
    pub labels: Option<Vec<String>>,
    /// The place of each value among all of them, if some between are missing.
    pub times: Option<Vec<usize>>,
    pub skipped: Skipped,
    /// A reading that was chosen where another is possible.
    pub note: Option<String>,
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
    pub fn read(&self, bytes: Vec<u8>) -> Result<Series, String> {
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
            note,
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
                "line {line}: {marker} looks like a marker for a missing value; --drop-missing or --missing {marker} leaves such rows out, and --keep-markers takes it as a value"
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
