//! Values such as 4:05.2 and 2:01:09, which are read as seconds.

use super::numeral::is_digits;

/// The seconds in m:ss or h:mm:ss, as a decimal with a point.
pub fn seconds(cell: &str) -> Option<String> {
    let (first, later) = cell.split_once(':')?;
    let (sign, first) =
        first.strip_prefix(['-', '\u{2212}']).map_or(("", first), |size| ("-", size));
    let (later, fraction) = later.split_once(['.', ',']).unwrap_or((later, "0"));
    let is_sixtieth = |part: &str| part.len() == 2 && is_digits(part) && part < "60";
    let is_valid = is_digits(first)
        && is_digits(fraction)
        && later.len() <= 5
        && later.split(':').all(is_sixtieth);
    is_valid.then_some(())?;
    let parts = later.split(':').filter_map(|part| part.parse::<u64>().ok());
    let whole = parts.fold(first.parse::<u32>().ok()?.into(), |sum: u64, part| 60 * sum + part);
    Some(format!("{sign}{whole}.{fraction}"))
}

#[test]
fn durations_are_seconds() {
    for (cell, read) in [("4:05.2", "245.2"), ("-2:01:09", "-7269.0"), ("125:00,50", "7500.50")] {
        assert_eq!(seconds(cell).as_deref(), Some(read));
    }
    assert!(
        !["4:5", "4:65", "1:02:03:04", ":05", "4:05."]
            .into_iter()
            .any(|cell| seconds(cell).is_some())
    );
}
