//! Reads one series from a table as people save it. What is unclear is an error that names the
//! line and the flag that settles it.

mod cells;
mod columns;
mod encoding;
mod layout;
mod rows;

pub use encoding::{decode, printable};

use crate::args;
use crate::failure::remark;
use cells::{Kind, Mark, date, number, plain};
use layout::Layout;
use recwalk::rug::Rational;
use rows::{Separator, rows};
use std::borrow::Cow;

pub const MAX_BYTES: u64 = 500_000_000;
const MAX_ROWS: usize = 5_000_000;

/// The flags that say how a file is laid out.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub struct Reader {
    /// The column of values, by name or by its number from 1 [default: the only one]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// What lies between the columns [default: found out]
    #[arg(long, visible_alias = "delimiter", value_enum)]
    separator: Option<Separator>,
    /// The decimal mark [default: found out]
    #[arg(long, value_enum)]
    decimal: Option<Mark>,
    /// Ignore this many lines at the top
    #[arg(long, value_name = "N", default_value = "0", value_parser = args::count::<usize>(0, 1_000_000_000))]
    skip: usize,
    /// Leave out the rows that have no number
    #[arg(long)]
    drop_missing: bool,
    /// The file has its newest row first
    #[arg(long)]
    reverse: bool,
    /// Do not check the order of the dates
    #[arg(long)]
    keep_order: bool,
}

pub struct Series {
    pub name: String,
    pub values: Vec<Rational>,
    /// The file's own dates or labels, if it has any.
    pub labels: Option<Vec<String>>,
}

struct Entry<'a> {
    line: usize,
    value: Cow<'a, str>,
    label: Cow<'a, str>,
}

impl Reader {
    pub fn read(&self, bytes: &[u8]) -> Result<Series, String> {
        let text = encoding::table_text(bytes)?;
        if text.lines().filter(|line| !line.is_empty()).nth(MAX_ROWS + 1000).is_some() {
            return Err(format!("it has more than {MAX_ROWS} rows"));
        }
        if let Some(k) = text.lines().position(|line| line.len() > 100_000) {
            return Err(format!(
                "line {}: it has more than 100000 characters; put one value on each line",
                k + 1
            ));
        }
        let layout = Layout::find(&text, self.separator, self.skip)?;
        let column = layout.value_column(self.column.as_deref())?;
        let label = layout.label_column(column);
        let mut entries = self.entries(&text, &layout, column, label)?;
        if self.reverse {
            entries.reverse();
        }
        if let Some(kind) =
            label.map(|k| layout.kinds[k]).filter(|kind| kind.is_data() && !self.keep_order)
        {
            self.check_order(&entries, kind)?;
        }
        let mark = self.decimal.map_or_else(|| decimal_mark(&entries, layout.separator), Ok)?;
        let value = |entry: &Entry| {
            number(&entry.value, mark).ok_or_else(|| {
                format!("line {}: \"{}\" does not have the decimal mark of the other values; mend it, or see --decimal", entry.line, printable(&entry.value))
            })
        };
        Ok(Series {
            name: printable(layout.name(column).unwrap_or("value")),
            values: entries.iter().map(value).collect::<Result<_, _>>()?,
            labels: label.map(|_| entries.iter().map(|entry| printable(&entry.label)).collect()),
        })
    }

    fn entries<'a>(
        &self,
        text: &'a str,
        layout: &Layout,
        column: usize,
        label: Option<usize>,
    ) -> Result<Vec<Entry<'a>>, String> {
        let mut entries = Vec::new();
        let mut dropped = 0;
        // A date and a time of day may stand in two columns.
        let time = label.map(|k| k + 1).filter(|&k| {
            layout.kinds.get(k - 1..=k) == Some(&[Kind::Date; 2])
                && layout.sample[0].cell(k).contains(':')
        });
        for mut row in
            rows(text, layout.separator, layout.sample[0].line - 1).filter(|row| !row.comment)
        {
            let (line, cells) = (row.line, row.cells.len());
            // Between spaces an empty cell cannot be seen, and would shift the others.
            let shifted =
                layout.separator == Separator::Space && cells < layout.width() && column < cells;
            if cells > layout.width() || shifted {
                return Err(format!(
                    "line {line}: it has {cells} cells and the others {}; mend or quote it, or see --separator",
                    layout.width()
                ));
            }
            if Kind::of(row.cell(column)) != Kind::Number {
                if !self.drop_missing {
                    return Err(no_number(line, row.cell(column), entries.len() < 2));
                }
                dropped += 1;
                continue;
            }
            let mut take = |k: Option<usize>| {
                k.and_then(|k| row.cells.get_mut(k)).map(std::mem::take).unwrap_or_default()
            };
            let (value, label, time) = (take(Some(column)), take(label), take(time));
            entries.push(Entry {
                line,
                value,
                label: if time.is_empty() { label } else { format!("{label} {time}").into() },
            });
        }
        if dropped > 0 {
            remark(format_args!(
                "note: rows without a number left out: {dropped}; ages count the remaining rows"
            ));
        }
        if entries.len() > MAX_ROWS {
            Err(format!("it has more than {MAX_ROWS} rows"))
        } else {
            Ok(entries)
        }
    }

    /// The times may repeat but not fall, on one of the two ways to read them.
    fn check_order(&self, entries: &[Entry], kind: Kind) -> Result<(), String> {
        /// The first entry that is unreadable or earlier than the one before, and which of the two.
        fn fault<K: PartialOrd>(
            entries: &[Entry],
            key: impl Fn(&str) -> Option<K>,
        ) -> Option<(usize, bool)> {
            let mut previous = None;
            for (k, entry) in entries.iter().enumerate() {
                let key = key(&entry.label);
                if key.is_none() || key < previous {
                    return Some((k, key.is_some()));
                }
                previous = key;
            }
            None
        }
        let reading = |first: bool| match kind {
            Kind::Date => fault(entries, |label| date(label, first)),
            _ => {
                fault(entries, |label| number(label, if first { Mark::Point } else { Mark::Comma }))
            }
        };
        let Some((k, readable)) = reading(true).and_then(|one| Some(one.max(reading(false)?)))
        else {
            return Ok(());
        };
        let (line, label) = (entries[k].line, printable(&entries[k].label));
        if !readable {
            return Err(format!(
                "line {line}: \"{label}\" is not a date or index like the others; remove the row, or give --keep-order"
            ));
        }
        let turn = if self.reverse {
            "leave out --reverse if the oldest row is first"
        } else {
            "give --reverse if the newest row is first"
        };
        Err(format!(
            "line {line}: the dates run backwards, to {label} from {}; {turn}, or --keep-order",
            printable(&entries[k - 1].label)
        ))
    }
}

/// A row `near_the_top` may be a title.
fn no_number(line: usize, cell: &str, near_the_top: bool) -> String {
    let cause = match cell {
        "" => "the value is missing".into(),
        cell => format!("\"{}\" is not a number", printable(cell)),
    };
    let title = if near_the_top { ", and --skip N ignores the first N lines" } else { "" };
    format!("line {line}: {cause}; --drop-missing leaves such rows out{title}")
}

fn decimal_mark(entries: &[Entry], separator: Separator) -> Result<Mark, String> {
    let misfits = |mark| entries.iter().filter(|entry| plain(&entry.value, mark).is_none()).count();
    match (misfits(Mark::Point), misfits(Mark::Comma)) {
        (0, 0) => {}
        (point, comma) => return Ok(if point <= comma { Mark::Point } else { Mark::Comma }),
    }
    // Every mark is followed by three digits, as in 1,234.
    let (marked, bare): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.value.contains(['.', ',']));
    let commas = marked.iter().filter(|entry| entry.value.contains(',')).count();
    if commas == 0 && (separator != Separator::Semicolon || bare.is_empty() || marked.is_empty()) {
        return Ok(Mark::Point);
    }
    // Either the two readings differ only by a common factor, or values in the hundreds show that the others are in the thousands.
    let hundreds =
        bare.iter().all(|entry| number(&entry.value, Mark::Point).is_some_and(|x| x.abs() >= 100));
    if hundreds && (commas == 0 || commas == marked.len()) {
        remark(format_args!(
            "note: the mark in {} is read as a thousands separator; --decimal changes that",
            printable(&marked[0].value)
        ));
        return Ok(if commas == 0 { Mark::Comma } else { Mark::Point });
    }
    Err(format!(
        "line {}: the mark in {} is ambiguous, either a decimal mark or a thousands separator; give --decimal point or --decimal comma",
        marked[0].line,
        printable(&marked[0].value)
    ))
}
