//! Values such as 4:05.2 and 2:01:09, which are read as seconds.

use super::cells::Kind;
use super::layout::Layout;

/// The seconds in m:ss or h:mm:ss, as a decimal with a point.
pub fn seconds(cell: &str) -> Option<String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (first, later) = cell.split_once(':')?;
    let (later, fraction) = later.split_once(['.', ',']).unwrap_or((later, "0"));
    let is_sixtieth = |part: &str| part.len() == 2 && is_digits(part) && part < "60";
    let is_valid = is_digits(first)
        && is_digits(fraction)
        && later.len() <= 5
        && later.split(':').all(is_sixtieth);
    is_valid.then_some(())?;
    let parts = later.split(':').filter_map(|part| part.parse::<u64>().ok());
    let whole = parts.fold(first.parse::<u32>().ok()?.into(), |sum: u64, part| 60 * sum + part);
    Some(format!("{whole}.{fraction}"))
}

pub fn is_duration(cell: &str) -> bool {
    seconds(cell).is_some()
}

impl Layout<'_> {
    /// Whether a column has durations or times of day. Those under a minute may be plain numbers.
    pub fn holds_durations(&self, column: usize) -> bool {
        let cells = self.cells(column);
        let durations = cells.clone().filter(|cell| is_duration(cell)).count();
        durations > 0 && 10 * durations >= cells.count()
    }

    /// Whether such a column goes up and down where no date is beside it, so that it tells no time of day.
    pub fn holds_laps(&self, column: usize) -> bool {
        let is_day = |k: usize| self.kinds[k] == Kind::Date && !self.holds_durations(k);
        let times = || self.cells(column).filter_map(|cell| seconds(cell)?.parse::<f64>().ok());
        let is_monotone = || times().is_sorted() || times().is_sorted_by(|a, b| a >= b);
        let is_index = |k: usize| self.kinds[k] == Kind::Number && self.is_time(k);
        self.holds_durations(column)
            && !(0..self.kinds.len()).any(is_day)
            && (0..self.kinds.len()).any(is_index)
            && !is_monotone()
    }
}

#[test]
fn durations_are_seconds() {
    for (cell, read) in [("4:05.2", "245.2"), ("2:01:09", "7269.0"), ("125:00,50", "7500.50")] {
        assert_eq!(seconds(cell).as_deref(), Some(read));
    }
    assert!(!["4:5", "4:65", "1:02:03:04", ":05", "4:05."].into_iter().any(is_duration));
}
