//! Dates and times, as keys that sort.

use super::numeral::{is_digits, narrow};
use crate::words::{is_among, month};
use jiff::Span;
use jiff::civil::{Date, DateTime};

/// The words that a date may have besides its month.
const FILLERS: &str = "t z utc gmt q qtr quarter h s w wk week m am pm st nd rd th mon tue wed thu fri sat sun \
    monday tuesday wednesday thursday friday saturday sunday";

/// The year, month, day, minute of the day, second and nanosecond.
pub type Key = [i64; 6];

/// The kind of a date: what it counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Grain {
    /// Any number that is no year.
    Number,
    Year,
    Half,
    Quarter,
    Month,
    Week,
    /// With or without a time of day, since midnight is often left out.
    Day,
    /// A time of day alone.
    Clock,
}

/// How to read what can be read two ways.
#[derive(Clone, Copy)]
pub struct Custom {
    /// In 01/02/2003.
    pub day_first: bool,
    /// 10:00-11:00 is a time and its offset from UTC, and not an hour from 10 to 11.
    pub dash_is_offset: bool,
    /// Mar 22 is a month of the year 22, and not a day.
    pub lone_is_year: bool,
    /// Years of two digits below this are in the 2000s, and the others in the 1900s.
    pub pivot: i64,
}

impl Custom {
    pub const USUAL: Self =
        Self { day_first: true, dash_is_offset: false, lone_is_year: true, pivot: 69 };

    /// The usual one first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..24).map(|k| Self {
            day_first: k & 1 == 0,
            dash_is_offset: k & 2 != 0,
            lone_is_year: k & 4 == 0,
            // That of POSIX, that of spreadsheets, and one century.
            pivot: [69, 30, 0][k / 8],
        })
    }

    pub fn year(self, (year, length): Group) -> i64 {
        match length {
            3.. => year,
            _ if year < self.pivot => year + 2000,
            _ => year + 1900,
        }
    }
}

/// A run of digits: its value and its length.
type Group = (i64, usize);

fn groups(text: &str) -> Option<Vec<Group>> {
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.map(|run| Some((run.parse().ok()?, run.len()))).collect()
}

/// The date in 200203, 20020315 or 2002031506.
pub fn stamp(label: &str) -> Option<(Key, Grain)> {
    let part = |k: usize| label.get(k..k + 2).map_or(Some(0), |digits| digits.parse::<i64>().ok());
    let is_shaped = matches!(label.len(), 6 | 8 | 10 | 12 | 14) && is_digits(label);
    is_shaped.then_some(())?;
    let (century, month, day, hour) = (part(0)?, part(4)?, part(6)?, part(8)?);
    let key = [100 * century + part(2)?, month, day, 60 * hour + part(10)?, part(12)?, 0];
    let is_valid =
        (10..22).contains(&century) && (1..=12).contains(&month) && day <= 31 && hour <= 24;
    is_valid.then_some((key, if label.len() == 6 { Grain::Month } else { Grain::Day }))
}

/// Whether a label is a year, perhaps with a fraction, or a stamp.
pub fn is_calendar(label: &str) -> bool {
    let whole = circa(label).unwrap_or(label).split(['.', ',']).next().unwrap_or("");
    let is_year =
        whole.len() == 4 && whole.parse().is_ok_and(|year: u32| (1000..2200).contains(&year));
    is_year || stamp(label).is_some()
}

/// The year in "c. 1850" and its like.
pub fn circa(cell: &str) -> Option<&str> {
    let prefixes = ["circa", "ca.", "ca", "c.", "c", "~"];
    let year = prefixes
        .iter()
        .find_map(|prefix| cell.strip_prefix(prefix))
        .or(cell.strip_suffix('?'))?
        .trim();
    ((3..=4).contains(&year.len()) && is_digits(year)).then_some(year)
}

pub fn is_date(cell: &str) -> bool {
    let month_first = Custom { day_first: false, ..Custom::USUAL };
    let yearless = Custom { lone_is_year: false, ..Custom::USUAL };
    cell.contains(char::is_numeric)
        && [Custom::USUAL, month_first, yearless]
            .into_iter()
            .any(|custom| date(cell, custom).is_some())
}

pub fn date(cell: &str, custom: Custom) -> Option<(Key, Grain)> {
    let lower = narrow(cell).to_ascii_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let named_month = words.iter().find_map(|word| month(word));
    let is_known = |word: &&str| month(word).is_some() || is_among(word, FILLERS);
    // The time of day starts with the digits before the first colon.
    let split = lower.find(':').map_or(lower.len(), |colon| {
        lower[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len()
    });
    let (day, time) = lower.split_at(split);
    let is_list = (named_month.is_none() && lower.contains(',') && !lower.contains(", "))
        || (words.is_empty() && day.trim_end_matches([' ', ',']).contains(' '));
    if !words.iter().all(is_known) || lower.starts_with(['-', '+']) || is_list {
        return None;
    }
    let ([y, m, d], grain) = match (named_month, &groups(day)?[..]) {
        (None, []) if !time.is_empty() => ([0; 3], Grain::Clock),
        (None, &[(stamp, 8)]) if !time.is_empty() => {
            ([stamp / 10_000, stamp / 100 % 100, stamp % 100], Grain::Day)
        }
        (None, &[first, second]) => part_of_year(first, second, day, &words, custom)?,
        (month, groups) => calendar_day(groups, month, custom)?,
    };
    let (time, offset) = less_offset(time, custom.dash_is_offset || day.ends_with('t'));
    let time = groups(time)?;
    let part = |k: usize| time.get(k).map_or(0, |group| group.0);
    let hour = match (words.contains(&"am"), words.contains(&"pm")) {
        (false, false) => part(0),
        (_, is_afternoon) => part(0) % 12 + 12 * i64::from(is_afternoon),
    };
    let minute = hour.checked_mul(60)?.checked_add(part(1) - offset)?;
    let nanosecond = time.get(3).map_or(0, |&(value, length)| {
        value.saturating_mul(10i64.pow(9u32.saturating_sub(length as u32)))
    });
    let key = [y, m, d, minute, part(2), nanosecond];
    let is_valid = grain != Grain::Day || (m <= 12 && d <= 31);
    let is_shifted = offset != 0 && grain == Grain::Day;
    is_valid.then(|| (is_shifted.then(|| carried(key)).flatten().unwrap_or(key), grain))
}

fn calendar_day(groups: &[Group], month: Option<i64>, custom: Custom) -> Option<([i64; 3], Grain)> {
    let day = match (month, groups) {
        (None, &[(y, 4), (m, 1..=2), (d, 1..=2)]) => [y, m, d],
        (None, &[(d, 1..=2), (m, 1..=2), y @ (_, 2 | 4)]) if custom.day_first => {
            [custom.year(y), m, d]
        }
        (None, &[(m, 1..=2), (d, 1..=2), y @ (_, 2 | 4)]) => [custom.year(y), m, d],
        (Some(m), &[(y, 4), (d, 1..=2)]) => [y, m, d],
        (Some(m), &[(d, 1..=2), y @ (_, 2 | 4)]) => [custom.year(y), m, d],
        (Some(m), &[y @ (_, 2 | 4)]) if y.1 == 4 || custom.lone_is_year => {
            return Some(([custom.year(y), m, 0], Grain::Month));
        }
        (Some(m), &[(d, 1..=2)]) if !custom.lone_is_year => [0, m, d],
        _ => return None,
    };
    Some((day, Grain::Day))
}

/// A year and one more number, in either order: 2002-03, 2002 Q1, 1Q02, 2002-W09, 2002-060 or 1998/99.
fn part_of_year(
    first: Group,
    second: Group,
    text: &str,
    words: &[&str],
    custom: Custom,
) -> Option<([i64; 3], Grain)> {
    let says = |names: &str| words.iter().any(|word| is_among(word, names));
    let is_quarter = says("q qtr quarter");
    let has_slash = words.is_empty() && text.contains('/');
    let (year, (part, length)) = match (first.1, second.1) {
        (4, _) => (first, second),
        (_, 4) => (second, first),
        (2, 1) if is_quarter => (first, second),
        (1, 2) if is_quarter => (second, first),
        (2, 2) if has_slash && !custom.lone_is_year => {
            let (d, m) = if custom.day_first { (first, second) } else { (second, first) };
            return Some(([0, m.0, d.0], Grain::Day));
        }
        (2, 2) if has_slash && first.0 <= 12 => (second, first),
        _ => return None,
    };
    let y = custom.year(year);
    Some(match (part, length) {
        (_, 4) if part == y + 1 => ([y, 0, 0], Grain::Month),
        (1..=366, 3) if year == first => (day_of_year(y, part)?, Grain::Day),
        (_, 3..) => return None,
        (1..=4, _) if is_quarter => ([y, 3 * part - 2, 0], Grain::Quarter),
        (1..=2, _) if says("h s") => ([y, 6 * part - 5, 0], Grain::Half),
        (0..=53, _) if says("w wk week") => (day_of_year(y, 7 * part - 6)?, Grain::Week),
        // Statistical offices call the mean of a year its thirteenth month.
        (13, _) if says("m") => ([y, 0, 0], Grain::Year),
        // It may count weeks, or end a fiscal year. It sorts rightly all the same.
        _ if part <= 53 || part == (y + 1) % 100 => ([y, part, 0], Grain::Month),
        _ => return None,
    })
}

/// Days before the first or after the last of the year stay in January or December, and so sort with that year.
fn day_of_year(year: i64, day: i64) -> Option<[i64; 3]> {
    let first = Date::new(year.try_into().ok()?, 1, 1).ok()?;
    let within = day.clamp(1, first.days_in_year().into());
    let date = first.with().day_of_year(within as i16).build().ok()?;
    Some([year, date.month().into(), i64::from(date.day()) + day - within])
}

pub fn key_of(time: DateTime) -> Key {
    let [m, d, hour, minute, second] =
        [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i64::from);
    [time.year().into(), m, d, 60 * hour + minute, second, time.subsec_nanosecond().into()]
}

/// A time of day without its offset from UTC, and that in minutes.
fn less_offset(time: &str, dash_is_offset: bool) -> (&str, i64) {
    let Some(at) = time.rfind(['+', '-', '\u{2212}']) else { return (time, 0) };
    let (local, zone) = time.split_at(at);
    let is_east = zone.starts_with('+');
    let minutes = match groups(zone).unwrap_or_default()[..] {
        [(hours, 1..=2)] => 60 * hours,
        [(hours, 1..=2), (minutes, 2)] => 60 * hours + minutes,
        [(both, 4)] => 60 * (both / 100) + both % 100,
        _ => return (time, 0),
    };
    let may_be_span = !is_east && zone.contains(':') && local.matches(':').count() == 1;
    let is_span = may_be_span && !dash_is_offset;
    (local, if is_east { minutes } else { -minutes * i64::from(!is_span) })
}

/// With a minute before or after its day carried into the date.
fn carried([y, m, d, minute, second, nanosecond]: Key) -> Option<Key> {
    let midnight = DateTime::new(y.try_into().ok()?, m as i8, d as i8, 0, 0, 0, 0).ok()?;
    let [y, m, d, minute, ..] =
        key_of(midnight.checked_add(Span::new().try_minutes(minute).ok()?).ok()?);
    Some([y, m, d, minute, second, nanosecond])
}

#[test]
fn a_time_has_many_spellings() {
    let key = |cell| date(cell, Custom::USUAL).unwrap();
    for (one, same) in [
        ("2020-10-25T02:30+02:00", "2020-10-25T00:30Z"),
        ("2020-03-01 00:15:00 +0100", "29 Feb 2020 11:15 pm"),
        ("2019-12-31 20:00:00.5-05:00", "01/01/2020 01:00:00.500"),
        ("2020-01-01 10:00-11:00", "2020-01-01 10:00"),
        ("Mar 22", "2022-03"),
        ("Dec-99", "12/99"),
        ("3Q02", "2002 Q3"),
        ("2020-061", "Sunday, 1 March 2020"),
        ("20200301 10:15", "2020-03-01T10:15"),
    ] {
        assert_eq!(key(one), key(same), "{one}");
    }
}
