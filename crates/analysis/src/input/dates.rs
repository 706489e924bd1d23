//! Dates and times, as keys that sort.

use super::numeral::narrow;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const FILLERS: [&str; 20] = [
    "t", "z", "utc", "gmt", "q", "w", "m", "am", "pm", "st", "nd", "rd", "th", "mon", "tue", "wed",
    "thu", "fri", "sat", "sun",
];

/// The year, month, day, minute of the day, second and nanosecond.
pub type Key = [i64; 6];

/// How to read what can be read two ways.
#[derive(Clone, Copy)]
pub struct Custom {
    /// In 01/02/2003.
    pub day_first: bool,
    /// 10:00-11:00 is a time and its offset from UTC, and not an hour from 10 to 11.
    pub dash_is_offset: bool,
}

/// A run of digits: its value and its length.
type Group = (i64, usize);

fn groups(text: &str) -> Option<Vec<Group>> {
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    runs.map(|run| Some((run.parse().ok()?, run.len()))).collect()
}

/// The number of the month that a word in lower case names.
pub fn month(word: &str) -> Option<i64> {
    (1..).zip(MONTHS).find(|(_, name)| word.len() >= 3 && name.starts_with(word)).map(|(k, _)| k)
}

/// The year in "c. 1850" and its like.
pub fn circa(cell: &str) -> Option<&str> {
    let prefixes = ["circa", "ca.", "ca", "c.", "c", "~"];
    let year = prefixes
        .iter()
        .find_map(|prefix| cell.strip_prefix(prefix))
        .or(cell.strip_suffix('?'))?
        .trim();
    ((3..=4).contains(&year.len()) && year.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some(year)
}

pub fn is_date(cell: &str) -> bool {
    [true, false]
        .into_iter()
        .any(|day_first| date(cell, Custom { day_first, dash_is_offset: false }).is_some())
}

pub fn date(cell: &str, custom: Custom) -> Option<Key> {
    let lower = narrow(cell).to_ascii_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let named_month = words.iter().find_map(|word| month(word));
    let is_known = |word: &&str| month(word).is_some() || FILLERS.contains(word);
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
    let [y, m, d] = match &groups(day)?[..] {
        [] if named_month.is_none() && !time.is_empty() => [0; 3],
        groups => calendar_day(groups, named_month, custom.day_first)?,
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
    (m <= 12 && d <= 53).then(|| if offset == 0 || m == 0 { key } else { carried(key) })
}

/// A quarter, week or month beside a year stands in the place of the day.
fn calendar_day(groups: &[Group], month: Option<i64>, day_first: bool) -> Option<[i64; 3]> {
    let year =
        |(y, length): Group| if length > 2 { y } else { y + if y < 69 { 2000 } else { 1900 } };
    Some(match (month, groups) {
        (None, &[(y, 4), (m, 1..=2), (d, 1..=2)]) => [y, m, d],
        (None, &[(y, 4), (part, 1..=2)] | &[(part, 1..=2), (y, 4)]) => [y, 0, part],
        (None, &[(d, 1..=2), (m, 1..=2), y @ (_, 2 | 4)]) if day_first => [year(y), m, d],
        (None, &[(m, 1..=2), (d, 1..=2), y @ (_, 2 | 4)]) => [year(y), m, d],
        (Some(m), &[(y, 4), (d, 1..=2)]) => [y, m, d],
        (Some(m), &[(d, 1..=2), y @ (_, 2 | 4)]) => [year(y), m, d],
        (Some(m), &[(y, 4)]) => [y, m, 0],
        _ => return None,
    })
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
    (
        local,
        if is_east {
            minutes
        } else if may_be_span && !dash_is_offset {
            0
        } else {
            -minutes
        },
    )
}

/// With a minute before or after its day carried into the date.
fn carried([y, m, d, minute, second, nanosecond]: Key) -> Key {
    const DAY: i64 = 24 * 60;
    let days_in = |m: i64| match m {
        2 => 28 + i64::from(y % 4 == 0 && (y % 100 != 0 || y % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    let (y, m, d) = match d + minute.div_euclid(DAY) {
        0 if m == 1 => (y - 1, 12, 31),
        0 => (y, m - 1, days_in(m - 1)),
        d if d <= days_in(m) => (y, m, d),
        _ if m == 12 => (y + 1, 1, 1),
        _ => (y, m + 1, 1),
    };
    [y, m, d, minute.rem_euclid(DAY), second, nanosecond]
}

#[test]
fn offsets_count() {
    let key = |cell| date(cell, Custom { day_first: true, dash_is_offset: false }).unwrap();
    for (one, same) in [
        ("2020-10-25T02:30+02:00", "2020-10-25T00:30Z"),
        ("2020-03-01 00:15:00 +0100", "29 Feb 2020 11:15 pm"),
        ("2019-12-31 20:00:00.5-05:00", "01/01/2020 01:00:00.500"),
        ("2020-01-01 10:00-11:00", "2020-01-01 10:00"),
    ] {
        assert_eq!(key(one), key(same), "{one}");
    }
}
