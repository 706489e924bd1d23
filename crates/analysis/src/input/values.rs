//! Reading the values: one decimal mark and one unit for the whole series.

use super::encoding::printable;
use super::entries::Entry;
use super::numeral::{Mark, Numeral};
use super::rows::Separator;
use recwalk_precision::rug::Rational;
use recwalk_report::{option, setting};

/// The most that the values times the decimal places they span may be. It is checked here so that a file
/// past the limit of the analysis is refused before its numbers fill the memory.
const MAX_DIGITS: i64 = 730_000_000;

/// The mark that the `entries` have, and a note if another reading is possible.
pub fn decimal_mark(
    entries: &[Entry],
    separator: Separator,
) -> Result<(Mark, Option<String>), String> {
    let misfits =
        |mark| entries.iter().filter(move |entry| Numeral::new(entry.value, mark).is_none());
    let of_point = misfits(Mark::Point).count();
    let of_comma = misfits(Mark::Comma).take(of_point.max(1)).count();
    if of_point + of_comma > 0 {
        return Ok((if of_point <= of_comma { Mark::Point } else { Mark::Comma }, None));
    }
    // Every mark is followed by three digits, as in 1,234.
    let (marked, bare): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.value.contains(['.', ',', '．', '，']));
    let commas = marked.iter().filter(|entry| entry.value.contains([',', '，'])).count();
    if commas == 0 && (bare.is_empty() || marked.is_empty()) {
        return Ok((Mark::Point, None));
    }
    let size = |entry: &&Entry| {
        Numeral::new(entry.value, Mark::Point).map_or(0.0, |x| x.value().to_f64().abs())
    };
    // Either the two readings differ only by a common factor, or values in the hundreds show that the others are in the thousands.
    let has_hundreds = bare.iter().all(|entry| size(entry) >= 100.0);
    if commas == 0 && separator != Separator::Semicolon {
        // A point is a decimal mark unless the values lie closer together as thousands: 950, 1.020.
        let mean_log = |entries: &[&Entry]| {
            entries.iter().map(|entry| size(entry).log10()).sum::<f64>() / entries.len() as f64
        };
        if !has_hundreds || mean_log(&bare) - mean_log(&marked) < 1.5 {
            return Ok((Mark::Point, None));
        }
    }
    let example = printable(marked[0].value);
    if has_hundreds && (commas == 0 || commas == marked.len()) {
        let note = format!(
            "the mark in {example} is read as a thousands separator; {} changes that",
            option("decimal")
        );
        return Ok((if commas == 0 { Mark::Comma } else { Mark::Point }, Some(note)));
    }
    Err(format!(
        "line {}: the mark in {example} is ambiguous, either a decimal mark or a thousands separator; give {} or {}",
        marked[0].line,
        setting("decimal", "point"),
        setting("decimal", "comma")
    ))
}

/// The values of one series, of which there are so many in `all`.
pub fn read(entries: &[Entry], mark: Mark, all: usize) -> Result<Vec<Rational>, String> {
    let mut values = Vec::with_capacity(entries.len());
    let (mut lowest, mut highest) = (0, 0);
    let (mut first_scale, mut first_currency) = (None, None);
    for entry in entries {
        let fault =
            |what: &str| format!("line {}: \"{}\" {what}", entry.line, printable(entry.value));
        let numeral = Numeral::new(entry.value, mark).ok_or_else(|| {
            fault(&format!(
                "does not have the decimal mark of the other values; mend it, or see {}",
                option("decimal")
            ))
        })?;
        let value = numeral.value();
        // A currency sign is often on some rows only, but 5% beside 0.05 is another scale.
        let (scale, currency) = match numeral.unit {
            Some('%' | '‰') => (numeral.unit, None),
            sign => (None, sign),
        };
        let is_other_scale = !value.is_zero() && *first_scale.get_or_insert(scale) != scale;
        let is_other_currency =
            currency.is_some_and(|sign| *first_currency.get_or_insert(sign) != sign);
        if is_other_scale || is_other_currency {
            return Err(fault("does not have the unit of the values before it; mend it"));
        }
        let significant = numeral.digits.trim_start_matches('0').len() as i64;
        lowest = lowest.min(i64::from(numeral.exponent));
        highest = highest.max(i64::from(numeral.exponent) + significant);
        if (highest - lowest) * all as i64 > MAX_DIGITS {
            return Err(fault(
                "takes the number of values times the decimal places that they span over 7e8",
            ));
        }
        values.push(value);
    }
    Ok(values)
}

#[test]
fn a_mark_before_three_digits_is_read_by_the_other_values() {
    for (text, second) in [
        ("950 1.020 980 1.100", Some(1020.0)),
        ("950 1,020 980 1,100", Some(1020.0)),
        ("100 100.125 101 99.875", Some(100.125)),
        ("2 1.250 3", Some(1.25)),
        ("2 $3 4", Some(3.0)),
        ("2 1,250 3", None),
        ("5% 0.04", None),
        ("$5 €4", None),
    ] {
        let entry = |value| Entry { line: 1, series: 0, time: 0, value };
        let entries: Vec<_> = text.split(' ').map(entry).collect();
        let values = decimal_mark(&entries, Separator::None)
            .and_then(|(mark, _)| read(&entries, mark, entries.len()));
        assert_eq!(values.ok().map(|values| values[1].to_f64()), second, "{text}");
    }
}
