//! Which columns hold times, and which values.

use super::layout::Layout;
use crate::cell::{
    dates::is_calendar,
    numeral::{Numeral, is_digits},
    typed::{Cell, Kind},
};
use crate::source::row::Row;
use crate::words::{names_counter, names_time, printable};
use recwalk_message::{Message, Name, message, setting};

/// The most columns that a message lists.
const MAX_LISTED: usize = 30;

impl Layout<'_> {
    /// A column's number, and its name if it has one.
    pub fn title(&self, column: usize) -> String {
        let name =
            self.names.of(column).map_or(String::new(), |name| format!(" ({})", printable(name)));
        self.page
            .given()
            .get(column)
            .map_or(format!("{}{name}", column + 1), |given| given.name.clone())
    }

    pub fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        let mut titles: Vec<_> = columns.take(MAX_LISTED + 1).map(|k| self.title(k)).collect();
        titles.iter_mut().skip(MAX_LISTED).for_each(|title| *title = "…".into());
        titles.join(", ")
    }

    /// The cells of a column in the rows of the sample that are no repeated header and no prose.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Cell<'_>> + Clone {
        let is_row = |row: &&Row| {
            2 * row.cells.len() >= self.kinds.len()
                && (!self.kinds[0].is_data()
                    || row.cell(0).kind().is_data()
                    || !self.page.given().is_empty())
        };
        self.sample.iter().filter(is_row).map(move |row| row.cell(column))
    }

    /// Two rows may agree by chance.
    pub fn is_constant(&self, column: usize) -> bool {
        let first = self.cells(column).next();
        self.sample.len() > 2 && self.cells(column).all(|cell| Some(cell) == first)
    }

    /// Whether a column counts in equal steps.
    pub fn counts(&self, column: usize) -> bool {
        let values: Vec<f64> =
            self.cells(column).filter_map(Cell::value).map(|x| x.to_f64()).collect();
        let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let starts_late = self.sample[0].cell(column).is_empty();
        !starts_late
            && steps.first().is_some_and(|&first| {
                first != 0.0 && steps.iter().all(|step| (step / first - 1.0).abs() < 1e-6)
            })
    }

    /// Whether a column has years that mostly follow each other, or stamps, whatever their order.
    fn steps_through_calendar(&self, column: usize) -> bool {
        let is_recent = |cell: &Cell| is_calendar(cell) && &**cell >= "15";
        if !self.cells(column).all(is_recent) {
            return false;
        }
        let years: Vec<f64> = (self.cells(column))
            .filter_map(|cell| {
                if cell.contains('.') { cell.parse().ok() } else { cell.get(..4)?.parse().ok() }
            })
            .collect();
        let count = |is_step: fn(f64) -> bool| {
            years.windows(2).filter(|pair| is_step(pair[1] - pair[0])).count()
        };
        let forwards = count(|step| (0.0..=1.0).contains(&step));
        let backwards = count(|step| (-1.0..=0.0).contains(&step));
        years.len() > 3
            && 3 * forwards.max(backwards) >= 2 * (years.len() - 1)
            && !self.is_constant(column)
    }

    /// Whether a column has sorted years, perhaps with a fraction, or stamps such as 20240131. They may have gaps.
    fn is_calendar(&self, column: usize) -> bool {
        let is_named = self.names.are_sure && self.names.of(column).is_some();
        let is_dated = |cell: &str| {
            let (whole, fraction) = cell.split_once('.').unwrap_or((cell, "0"));
            let fits = match whole.len() {
                4 => !is_named,
                6 | 8 | 10 | 12 | 14 if whole == cell => {
                    !is_named || whole.get(4..6).is_some_and(|month| ("01"..="12").contains(&month))
                }
                _ => false,
            };
            fits && is_digits(whole) && is_digits(fraction) && ("1".."22").contains(&whole)
        };
        let cells = self.cells(column).map(|cell| &**cell);
        cells.clone().all(is_dated)
            && (cells.clone().is_sorted() || cells.is_sorted_by(|a, b| a >= b))
    }

    /// Whether a column has durations or times of day. Those under a minute may be plain numbers.
    pub fn holds_durations(&self, column: usize) -> bool {
        let cells = self.cells(column);
        let durations = cells.clone().filter(|cell| cell.in_seconds().is_some()).count();
        durations > 0 && 10 * durations >= cells.count()
    }

    /// Whether such a column goes up and down where no date is beside it, so that it tells no time of day.
    pub fn holds_laps(&self, column: usize) -> bool {
        let is_day = |k: usize| self.kinds[k] == Kind::Date && !self.holds_durations(k);
        let times = || self.cells(column).filter_map(|cell| cell.in_seconds()?.value());
        let is_monotone = || times().is_sorted() || times().is_sorted_by(|a, b| a >= b);
        let is_index = |k: usize| self.kinds[k] == Kind::Number && self.is_time(k);
        self.holds_durations(column)
            && !(0..self.kinds.len()).any(is_day)
            && (0..self.kinds.len()).any(is_index)
            && !is_monotone()
    }

    pub fn is_index(&self, column: usize) -> bool {
        self.page.given().get(column).is_some_and(|given| given.is_index)
    }

    /// Whether a column goes up or down by exactly 1 in each row, for longer than values do by chance.
    pub fn numbers_rows(&self, column: usize) -> bool {
        const LEAST_ROWS: usize = 6;
        let mut values = self.cells(column).filter_map(Cell::value);
        let step = values.next().zip(values.next()).map(|(first, second)| (second - first).abs());
        step.is_some_and(|step| step == 1) && self.sample.len() >= LEAST_ROWS && self.counts(column)
    }

    pub fn is_time(&self, column: usize) -> bool {
        let name = self.names.of(column).unwrap_or("");
        let is_first = (0..column).all(|k| self.is_index(k));
        let is_named = names_time(name, usize::from(!is_first));
        // Only the code of a station or the like may stand before a time, and values must follow.
        let may_lead = || {
            self.kinds[column + 1..].contains(&Kind::Number)
                && (0..column).all(|k| {
                    self.kinds[k] == Kind::Text || self.is_constant(k) || self.numbers_rows(k)
                })
        };
        let has_years = || self.is_calendar(column) || self.steps_through_calendar(column);
        let given = self.page.given().get(column);
        match self.kinds[column] {
            Kind::Date => true,
            _ if given.is_some_and(|given| given.is_time) => true,
            // Its numbers are no values, and mere row numbers are no times.
            Kind::Number if self.is_index(column) => {
                (is_named && !names_counter(name))
                    || self.cells(column).all(|cell| is_calendar(cell))
            }
            Kind::Number if self.width() == 1 || self.holds_durations(column) => false,
            Kind::Number if column == 0 => is_named || self.counts(0) || has_years(),
            Kind::Number => is_named || (has_years() && may_lead()),
            _ => false,
        }
    }

    /// The columns that may hold values, besides those that are `taken`.
    pub fn numeric_columns(&self, taken: &[usize]) -> Vec<usize> {
        let date = self.date_parts();
        let free = || {
            (0..self.kinds.len())
                .filter(|k| !taken.contains(k) && !date.contains(k) && !self.is_index(*k))
        };
        let is_number = |k: usize| self.kinds[k] == Kind::Number && !self.is_time(k);
        let is_lap = |k: usize| date.len() < 3 && self.kinds[k] == Kind::Date && self.holds_laps(k);
        let mut numbers: Vec<_> = free().filter(|&k| is_number(k) || is_lap(k)).collect();
        if numbers.iter().any(|&k| !self.numbers_rows(k)) {
            numbers.retain(|&k| !self.numbers_rows(k));
        }
        if numbers.is_empty() {
            free().filter(|&k| self.holds_durations(k)).collect()
        } else {
            numbers
        }
    }

    /// Those, less any constants, flags and changes in per cent beside other values.
    pub fn value_columns(&self, taken: &[usize]) -> Vec<usize> {
        let mut values = self.numeric_columns(taken);
        let is_constant = |k: usize| self.is_constant(k);
        let is_flag = |k: usize| {
            self.cells(k).all(|cell| cell.len() > 1 && cell.starts_with('0') && is_digits(cell))
        };
        let is_change = |k: usize| {
            self.kinds[k] == Kind::Number
                && !self.holds_durations(k)
                && self.cells(k).all(|cell| Numeral::any(cell).is_none_or(|x| x.unit == Some('%')))
        };
        let are_aside: [&dyn Fn(usize) -> bool; 3] = [&is_constant, &is_flag, &is_change];
        for is_aside in are_aside {
            let rest: Vec<_> = values.iter().copied().filter(|&k| !is_aside(k)).collect();
            if !rest.is_empty() {
                values = rest;
            }
        }
        values
    }

    /// The column that the `option` names.
    pub fn named(&self, option: Name, wanted: &str) -> Result<usize, Message> {
        // A program's columns may have numbers for names.
        let is_place = |k: &usize| (1..=self.width()).contains(k) && self.page.given().is_empty();
        if let Some(number) = wanted.parse().ok().filter(is_place) {
            return Ok(number - 1);
        }
        let lower = wanted.trim().to_lowercase();
        let is_alike = |name: &str| name.to_lowercase() == lower;
        let in_any_row =
            |k: usize| self.names.all.iter().filter_map(move |row| row.get(k)).map(String::as_str);
        // From the strictest way to match to the loosest.
        let ways: [&dyn Fn(usize) -> bool; 5] = [
            &|k| self.names.of(k) == Some(wanted),
            &|k| self.names.of(k).is_some_and(is_alike),
            &|k| in_any_row(k).any(is_alike),
            &|k| {
                in_any_row(k).zip(in_any_row(k).skip(1)).any(|(a, b)| is_alike(&format!("{a} {b}")))
            },
            &|k| {
                self.is_spaced()
                    && in_any_row(k).flat_map(|name| name.split([' ', ','])).any(is_alike)
            },
        ];
        let matches =
            ways.iter().map(|way| (0..self.width()).filter(|&k| way(k)).collect::<Vec<_>>());
        let wanted = setting(option, printable(wanted));
        match matches.into_iter().find(|columns| !columns.is_empty()).as_deref() {
            Some(&[column]) => Ok(column),
            Some(columns) => Err(message!(
                "{} matches several columns; give a number: {}",
                wanted,
                self.list(columns.iter().copied())
            )),
            None => Err(message!(
                "{} matches none of its columns: {}",
                wanted,
                self.list(0..self.width())
            )),
        }
    }
}

#[test]
fn times_flags_and_constants_are_no_values() {
    for (text, column) in [
        ("1990.04;7;00;000\n1990.13;5;01;010\n1990.21;6;00;000\n", 1),
        ("STN,WHEN,T\n7,20010301,5\n7,20010303,4\n7,20010304,6\n", 2),
        ("2001 11 5.5\n2001 12 4.5\n2002 1 6.5\n", 2),
        ("date,close,change\n2001-01,5,1%\n2001-02,4,-20%\n", 1),
    ] {
        assert_eq!(Layout::of_text(text).value_columns(&[]), [column], "{text}");
    }
}
