//! Reading the values: one decimal mark and one unit for the whole series.

use super::entries::Entry;
use crate::cell::{numeral::Mark, typed::Typed};
use crate::table::grid::Grid;
use crate::{options::Separator, words::printable};
use recwalk_message::{Message, Name, message, option, setting};
use recwalk_precision::rug::Rational;

/// The most that the values times the decimal places they span may be. It is checked here so that a file
/// past the limit of the analysis is refused before its numbers fill the memory.
const MAX_DIGITS: i64 = 730_000_000;

/// The mean and the least of log₁₀ |x| over the `entries`, read with this `mark`.
fn decades(entries: &[&Entry], mark: Mark) -> (f64, f64) {
    let numerals = entries.iter().filter_map(|entry| entry.cell.numeral(mark));
    let sizes = numerals.map(|x| x.value().to_f64().abs().log10());
    (sizes.clone().sum::<f64>() / entries.len() as f64, sizes.fold(f64::INFINITY, f64::min))
}

/// The mark that the `entries` of a `grid` have, and a note if another reading is possible.
pub fn decimal_mark(entries: &[Entry], grid: &Grid) -> Result<(Mark, Option<Message>), Message> {
    let numbers = || entries.iter().filter(|entry| entry.cell.typed != Typed::Printed);
    let misfits = |mark| numbers().filter(move |entry| entry.cell.numeral(mark).is_none());
    let of_point = misfits(Mark::Point).count();
    let of_comma = misfits(Mark::Comma).take(of_point.max(1)).count();
    if of_point + of_comma > 0 {
        return Ok((if of_point <= of_comma { Mark::Point } else { Mark::Comma }, None));
    }
    // Every mark is followed by three digits, as in 1,234.
    let is_marked = |entry: &&Entry| {
        entry.cell.typed == Typed::Text && entry.cell.contains(['.', ',', '．', '，'])
    };
    let (marked, bare): (Vec<_>, Vec<_>) = numbers().partition(is_marked);
    let commas = marked.iter().filter(|entry| entry.cell.contains([',', '，'])).count();
    let is_semicolon = grid.separator == Some(Separator::Semicolon);
    if commas == 0 && (bare.is_empty() || marked.is_empty()) {
        return Ok((Mark::Point, None));
    }
    let (as_decimals, as_thousands) =
        if commas == 0 { (Mark::Point, Mark::Comma) } else { (Mark::Comma, Mark::Point) };
    let (bare_mean, bare_least) = decades(&bare, as_decimals);
    let (marked_mean, marked_least) = decades(&marked, as_decimals);
    // Values in the hundreds show that the others are in the thousands if they then lie closer together: 950, 1.020.
    let is_closer =
        bare_mean - marked_mean > 1.5 || (commas > 0 && bare_least - marked_least > 1.5);
    let (example, decimal) = (printable(marked[0].cell), option(Name::Decimal));
    let read_as = |mark, what: &str| {
        Ok((
            mark,
            Some(message!("the mark in {example} is read as a {what}; {} changes that", decimal)),
        ))
    };
    match commas == 0 || commas == marked.len() {
        // The two readings differ only by a common factor.
        true if bare.is_empty() && is_semicolon => read_as(as_decimals, "decimal mark"),
        true if bare.is_empty() || (bare_least >= 2.0 && is_closer) => {
            read_as(as_thousands, "thousands separator")
        }
        true if commas == 0 && !is_semicolon => Ok((Mark::Point, None)),
        _ => Err(message!(
            "{}: the mark in {example} is ambiguous, either a decimal mark or a thousands separator; give {} or {}",
            grid.place(marked[0].row as usize),
            setting(Name::Decimal, "point"),
            setting(Name::Decimal, "comma")
        )),
    }
}

/// The values of one series, of which there are so many in `all`.
pub fn exact_values(
    entries: &[Entry],
    grid: &Grid,
    mark: Mark,
    all: usize,
) -> Result<Vec<Rational>, Message> {
    let mut values = Vec::with_capacity(entries.len());
    let (mut lowest, mut highest) = (0, 0);
    let (mut first_scale, mut first_currency) = (None, None);
    for entry in entries {
        if entry.cell.typed == Typed::Printed {
            values.extend(entry.cell.value());
            continue;
        }
        let fault = |what: Message| {
            message!("{}: \"{}\" {}", grid.place(entry.row as usize), printable(entry.cell), what)
        };
        let numeral = entry.cell.numeral(mark).ok_or_else(|| {
            fault(message!(
                "does not have the decimal mark of the other values; mend it, or see {}",
                option(Name::Decimal)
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
            return Err(fault("does not have the unit of the values before it; mend it".into()));
        }
        let significant = numeral.digits.trim_start_matches('0').len() as i64;
        lowest = lowest.min(i64::from(numeral.exponent));
        highest = highest.max(i64::from(numeral.exponent) + significant);
        if (highest - lowest) * all as i64 > MAX_DIGITS {
            return Err(fault(
                "takes the number of values times the decimal places that they span over 7e8"
                    .into(),
            ));
        }
        values.push(value);
    }
    Ok(values)
}
