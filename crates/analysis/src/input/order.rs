//! Whether the times of a series run forwards.

use super::cells::Kind;
use super::dates::{Custom, circa, date};
use super::encoding::printable;
use super::entries::Entry;
use super::numeral::{Mark, number};
use recwalk_report::{Mention, setting};

/// The first entry that is out of order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fault {
    place: usize,
    is_readable: bool,
}

fn fault<K: PartialOrd>(entries: &[Entry], key: impl Fn(&str) -> Option<K>) -> Option<Fault> {
    let mut previous = None;
    for (place, entry) in entries.iter().enumerate() {
        let key = key(&entry.label);
        if key.is_none() || key < previous {
            return Some(Fault { place, is_readable: key.is_some() });
        }
        previous = key;
    }
    None
}

/// Labels in words have no order, but a total at either end is no part of the series.
fn check_for_total(entries: &[Entry]) -> Result<(), String> {
    const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "average", "mean"];
    let is_total =
        |entry: &&Entry| TOTALS.iter().any(|word| entry.label.eq_ignore_ascii_case(word));
    match entries.first().into_iter().chain(entries.last()).find(is_total) {
        Some(Entry { line, label, .. }) => Err(format!(
            "line {line}: \"{label}\" looks like a summary of the other rows; remove the row, or give {}",
            keep_order()
        )),
        None => Ok(()),
    }
}

/// The times may repeat but not fall, on one of the ways to read them.
pub fn check(entries: &[Entry], kind: Kind, is_reversed: bool) -> Result<(), String> {
    if !kind.is_data() {
        return check_for_total(entries);
    }
    let faults: Option<Vec<Fault>> = if kind == Kind::Date {
        let customs = [(true, true), (false, true), (true, false), (false, false)]
            .map(|(day_first, dash_is_offset)| Custom { day_first, dash_is_offset });
        customs.into_iter().map(|custom| fault(entries, |label| date(label, custom))).collect()
    } else {
        let with = |mark| fault(entries, |label| number(circa(label).unwrap_or(label), mark));
        [Mark::Point, Mark::Comma].into_iter().map(with).collect()
    };
    let Some(Fault { place, is_readable }) = faults.into_iter().flatten().max() else {
        return Ok(());
    };
    let (line, label) = (entries[place].line, printable(&entries[place].label));
    if !is_readable {
        return Err(format!(
            "line {line}: \"{label}\" is not a date or index like the others; remove the row, or give {}",
            keep_order()
        ));
    }
    let reverse = setting("reverse", true);
    let turn = if is_reversed {
        format!("leave out {reverse} if the oldest row is first")
    } else {
        format!("give {reverse} if the newest row is first")
    };
    Err(format!(
        "line {line}: the dates run backwards, to {label} from {}; {turn}, or {}",
        printable(&entries[place - 1].label),
        keep_order()
    ))
}

fn keep_order() -> Mention {
    setting("keep-order", true)
}
