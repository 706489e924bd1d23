//! The labels of all rows as times. What can be read in several ways is read in the most orderly one.

use crate::cell::{
    dates::{Custom, Grain, Key, circa, date, is_calendar, key_of, stamp},
    numeral::{Mark, Numeral, is_digits},
    typed::{Cell, Typed},
};
use rayon::prelude::*;

/// The customs are told apart on about this many labels.
const SAMPLE: usize = 400;

/// The years of a gap that makes a reading unlikely.
const DECADES: f64 = 40.0;

/// On an axis of years a month is a twelfth, and has 31 days.
pub const DAYS: f64 = 372.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    /// It sorts as the times do, exactly.
    pub key: i128,
    /// Where it is drawn: the year with its fraction, or the number itself.
    pub position: f64,
    pub grain: Grain,
}

/// What the numbers among the labels are.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Plain(Mark),
    /// Years, perhaps with a fraction, and stamps such as 200203.
    Calendar(Mark),
    /// 98, 99, 00, 01.
    ShortYears,
}

pub struct Moments {
    /// `None` for a label that is no time.
    pub of_rows: Vec<Option<Moment>>,
    /// Whether the rows are out of order, and would sort otherwise with day and month exchanged.
    pub is_ambiguous: bool,
}

impl Moment {
    fn of_date(([y, m, d, minute, second, nanosecond], grain): (Key, Grain)) -> Self {
        let digits =
            [(m, 100), (d, 100), (minute, 100_000), (second, 100), (nanosecond, 1_000_000_000)];
        let key = digits
            .iter()
            .fold(y.into(), |key: i128, &(digit, base)| key * base + i128::from(digit));
        let within_day = (minute as f64 + second as f64 / 60.0) / (24.0 * 60.0);
        let days = (31 * (m - 1).max(0) + (d - 1).max(0)) as f64 + within_day;
        Self { key, position: y as f64 + days / DAYS, grain }
    }

    fn of_number(numeral: &Numeral, grain: Grain) -> Self {
        /// More digits than any clock gives.
        const KEPT: u32 = 30;
        /// Makes the decimal exponent of every numeral positive.
        const BIAS: i128 = 2000;
        let digits = numeral.digits.trim_start_matches('0');
        let leading = &digits[..digits.len().min(KEPT as usize)];
        let Ok(whole) = leading.parse::<i128>() else {
            return Self { key: 0, position: 0.0, grain };
        };
        let decade = numeral.exponent + digits.len() as i32;
        let size = (i128::from(decade) + BIAS) * 10i128.pow(KEPT)
            + whole * 10i128.pow(KEPT - leading.len() as u32);
        let position = whole as f64 * 10f64.powi(decade - leading.len() as i32);
        let sign = if numeral.is_negative { -1 } else { 1 };
        Self { key: sign * size, position: sign as f64 * position, grain }
    }

    fn of(label: &Cell, custom: Custom, numbers: Numbers) -> Option<Self> {
        if let Typed::Date(time) = label.typed {
            return Some(Self::of_date((key_of(time), Grain::Day)));
        }
        let number = |mark| Numeral::new(circa(label).unwrap_or(label), mark);
        let of_number = match numbers {
            Numbers::Plain(mark) => number(mark).map(|x| Self::of_number(&x, Grain::Number)),
            Numbers::Calendar(mark) => (stamp(label).map(Self::of_date))
                .or_else(|| number(mark).map(|x| Self::of_number(&x, Grain::Year))),
            Numbers::ShortYears => {
                let key = |year| ([custom.year((year, 2)), 0, 0, 0, 0, 0], Grain::Year);
                label.parse().ok().map(key).map(Self::of_date)
            }
        };
        of_number.or_else(|| date(label, custom).map(Self::of_date))
    }

    /// The time that lies this long before the present.
    pub fn ago(self) -> Self {
        Self { key: -self.key, position: -self.position, grain: Grain::Number }
    }

    /// Whether it is a date with its year.
    pub fn is_dated(&self) -> bool {
        self.grain != Grain::Number && self.position >= 100.0
    }
}

/// Days without a year go on into the next year, or back into the last, where they leap by most of one.
fn unwrap_years(moments: &mut [Option<Moment>]) {
    const MOST: f64 = 0.8;
    let year = Moment::of_date(([1, 0, 0, 0, 0, 0], Grain::Day)).key;
    let yearless =
        moments.iter_mut().flatten().filter(|day| day.grain == Grain::Day && !day.is_dated());
    let (mut turns, mut previous) = (0, None);
    for day in yearless {
        let leap = day.position - previous.replace(day.position).unwrap_or(day.position);
        turns += i32::from(leap < -MOST) - i32::from(leap > MOST);
        day.key += i128::from(turns) * year;
        day.position += f64::from(turns);
    }
}

/// How badly a reading fits, with what matters most first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Misfit {
    unread: usize,
    /// Years of two digits fall into order all too easily if they may lie a lifetime apart.
    skips_decades: bool,
    is_out_of_order: bool,
    /// Of the times once they are sorted.
    longest_step: f64,
}

/// The `rows` that have a time, in its order.
fn sorted(moments: &[Option<Moment>], rows: &[usize]) -> Vec<usize> {
    let mut read: Vec<_> = rows.iter().copied().filter(|&row| moments[row].is_some()).collect();
    read.sort_by_key(|&row| moments[row].map(|moment| moment.key));
    read
}

impl Misfit {
    fn of(moments: &[Option<Moment>], rows: &[usize]) -> Self {
        let keys = || rows.iter().filter_map(|&row| moments[row]).map(|moment| moment.key);
        let position = |row: usize| moments[row].map_or(0.0, |moment| moment.position);
        let in_order = sorted(moments, rows);
        let steps = in_order.windows(2).map(|pair| position(pair[1]) - position(pair[0]));
        let longest_step = steps.fold(0.0, f64::max);
        Self {
            unread: rows.len() - in_order.len(),
            skips_decades: longest_step > DECADES,
            is_out_of_order: !keys().is_sorted() && !keys().rev().is_sorted(),
            longest_step,
        }
    }
}

/// The ways to read the `labels` of these `rows` that differ from each other.
fn readings(labels: &[Cell], rows: &[usize]) -> Vec<(Custom, Numbers)> {
    let all = || rows.iter().map(|&row| &labels[row]);
    let is_short = |label: &Cell| label.len() == 2 && is_digits(label);
    let numbers = if all().all(is_short)
        && all().any(|label| &**label == "00")
        && all().any(|label| &**label > "59")
    {
        vec![Numbers::ShortYears]
    } else if all().all(|label| is_calendar(label) || Numeral::any(label).is_none()) {
        vec![Numbers::Calendar(Mark::Point), Numbers::Calendar(Mark::Comma)]
    } else {
        vec![Numbers::Plain(Mark::Point), Numbers::Plain(Mark::Comma)]
    };
    let sample: Vec<_> = all().step_by(rows.len() / SAMPLE + 1).chain(all().next_back()).collect();
    let (mut seen, mut distinct) = (Vec::new(), Vec::new());
    for (numbers, custom) in
        numbers.into_iter().flat_map(|numbers| Custom::all().map(move |custom| (numbers, custom)))
    {
        let read: Vec<_> = sample.iter().map(|label| Moment::of(label, custom, numbers)).collect();
        if !seen.contains(&read) && (seen.is_empty() || read.iter().any(Option::is_some)) {
            seen.push(read);
            distinct.push((custom, numbers));
        }
    }
    distinct
}

impl Moments {
    /// Of all the `labels`, in the way that suits those of the `rows` best.
    pub fn read(labels: &[Cell], rows: &[usize]) -> Self {
        let read = |(custom, numbers): (Custom, Numbers)| {
            let mut moments: Vec<_> =
                labels.par_iter().map(|label| Moment::of(label, custom, numbers)).collect();
            unwrap_years(&mut moments);
            moments
        };
        let readings = readings(labels, rows);
        if let [only] = readings[..] {
            return Self { of_rows: read(only), is_ambiguous: false };
        }
        let judged =
            readings.into_iter().map(|reading| (reading, Misfit::of(&read(reading), rows)));
        let best = judged.reduce(|best, next| if next.1 < best.1 { next } else { best });
        let Some(((custom, numbers), misfit)) = best else {
            return Self { of_rows: vec![None; labels.len()], is_ambiguous: false };
        };
        let of_rows = read((custom, numbers));
        let is_ambiguous = misfit.is_out_of_order && {
            let exchanged = read((Custom { day_first: !custom.day_first, ..custom }, numbers));
            let other = Misfit::of(&exchanged, rows);
            // Months of one day each leave a gap of most of a year when they are read as days.
            let is_as_even = other.longest_step < 2.0 * misfit.longest_step;
            other.unread == misfit.unread
                && is_as_even
                && sorted(&exchanged, rows) != sorted(&of_rows, rows)
        };
        Self { of_rows, is_ambiguous }
    }
}

#[test]
fn the_most_orderly_reading_wins() {
    for text in [
        "Nov 99|Dec 99|Jan 00",
        "Dec 30|Dec 31|Jan 1",
        "12/31/68|01/01/69|01/02/69",
        "30/01/01|31/01/01|01/02/01",
        "98|99|00|01",
        "1998/99|1999/00|2000/01",
        "-1e-15|0|1e-15|1700000000000000001|1700000000000000002",
    ] {
        let labels: Vec<Cell> = text.split('|').map(Into::into).collect();
        let moments = Moments::read(&labels, &Vec::from_iter(0..labels.len())).of_rows;
        assert!(
            moments.iter().map(|moment| moment.unwrap().key).is_sorted_by(|a, b| a < b),
            "{text}"
        );
    }
}
