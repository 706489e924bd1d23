//! What a single cell holds.

use recwalk::rug::Rational;
use recwalk_precision::parse_exact;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Mark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    Date,
    Empty,
    /// A marker for a missing value, or a mistyped number.
    Broken,
    Text,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        const MISSING: [&str; 12] =
            ["na", "n/a", "nan", "-nan", "null", "none", "inf", "-inf", "-", "--", "?", "."];
        if cell.is_empty() {
            Self::Empty
        } else if plain(cell, Mark::Point).or_else(|| plain(cell, Mark::Comma)).is_some() {
            Self::Number
        } else if date(cell, true).or_else(|| date(cell, false)).is_some() {
            Self::Date
        } else if MISSING.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
            || is_spreadsheet_error(cell)
            || (!cell.starts_with(char::is_alphabetic)
                && 2 * cell.bytes().filter(u8::is_ascii_digit).count() >= cell.chars().count())
        {
            Self::Broken
        } else {
            Self::Text
        }
    }

    pub fn is_data(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

/// `#N/A`, `#DIV/0!` and their kin, which are no comments.
pub fn is_spreadsheet_error(text: &str) -> bool {
    let word = text.split([',', ';', '\t', ' ']).next().unwrap_or("");
    word.starts_with('#')
        && (matches!(word, "#N/A" | "#NV")
            || (word.ends_with(['!', '?']) && !word.contains(char::is_lowercase)))
}

/// The number in `cell` in the form `-1234.5e6`, if it is one with this decimal mark.
pub fn plain(cell: &str, mark: Mark) -> Option<String> {
    let (point, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let negative =
        cell.strip_prefix(['-', '\u{2212}', '\u{2013}', '\u{2010}', '\u{2011}', '\u{ff0d}']);
    let size = negative.or(cell.strip_prefix('+')).unwrap_or(cell);
    let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
    let exponent = exponent
        .replace('\u{2212}', "-")
        .parse::<i32>()
        .ok()
        .filter(|e| e.unsigned_abs() <= 400)?;
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));

    let groups: Vec<_> =
        whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}']).collect();
    let grouped = match groups[..] {
        // Indian numbers have groups of two in the middle.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && middle.iter().all(|part| (2..=3).contains(&part.len()))
        }
        _ => true,
    };
    let whole = groups.concat();
    let digits = whole.bytes().chain(fraction.bytes());
    let valid = grouped
        && !mantissa.ends_with(',')
        && (1..=400).contains(&digits.clone().count())
        && digits.clone().all(|byte| byte.is_ascii_digit());
    valid.then(|| {
        format!("{}0{whole}.{fraction}e{exponent}", if negative.is_some() { "-" } else { "" })
    })
}

pub fn number(cell: &str, mark: Mark) -> Option<Rational> {
    parse_exact(&plain(cell, mark)?).ok()
}

/// A key that sorts dates and times. `day_first` says how to read 01/02/2003.
pub fn date(cell: &str, day_first: bool) -> Option<Vec<u64>> {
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
        "t", "z", "utc", "gmt", "q", "w", "m", "am", "pm", "st", "nd", "rd", "th", "mon", "tue",
        "wed", "thu", "fri", "sat", "sun",
    ];
    let lower = cell.to_ascii_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let month_of = |word: &&str| {
        (1..)
            .zip(MONTHS)
            .find(|(_, name)| word.len() >= 3 && name.starts_with(*word))
            .map(|(k, _)| k)
    };
    let known = |word: &&str| month_of(word).is_some() || FILLERS.contains(word);
    let month = words.iter().find_map(month_of);
    if !words.iter().all(known)
        || lower.starts_with(['-', '+'])
        || (month.is_none() && lower.contains(',') && !lower.contains(", "))
    {
        return None;
    }

    // The time of day starts with the digits before the first colon.
    let split = lower.find(':').map_or(lower.len(), |colon| {
        lower[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len()
    });
    let groups = |text: &str| -> Option<Vec<(u64, usize)>> {
        text.split(|c: char| !c.is_ascii_digit())
            .filter(|run| !run.is_empty())
            .map(|run| Some((run.parse().ok()?, run.len())))
            .collect()
    };
    let (day, time) = (groups(&lower[..split])?, groups(&lower[split..])?);
    if month.is_none()
        && words.is_empty()
        && lower[..split].trim_end_matches([' ', ',']).contains(' ')
    {
        return None;
    }
    let year = |(y, length): (u64, usize)| {
        if length > 2 { y } else { y + if y < 69 { 2000 } else { 1900 } }
    };
    let mut key = match (month, &day[..]) {
        (None, []) if !time.is_empty() => vec![0, 0, 0],
        (None, &[(y, 4), (m, 1..=2), (d, 1..=2)]) => vec![y, m, d],
        (None, &[(y, 4), (part, 1..=2)] | &[(part, 1..=2), (y, 4)]) => vec![y, 0, part],
        (None, &[(a, 1..=2), (b, 1..=2), y @ (_, 2 | 4)]) => {
            if day_first {
                vec![year(y), b, a]
            } else {
                vec![year(y), a, b]
            }
        }
        (Some(m), &[(y, 4), (d, 1..=2)]) => vec![y, m, d],
        (Some(m), &[(d, 1..=2), y @ (_, 2 | 4)]) => vec![year(y), m, d],
        (Some(m), &[(y, 4)]) => vec![y, m, 0],
        _ => return None,
    };
    key.extend(time.iter().enumerate().take(4).map(|(k, &(value, length))| match k {
        0 if words.contains(&"pm") => value % 12 + 12,
        0 if words.contains(&"am") => value % 12,
        3 => value.saturating_mul(10u64.pow(9u32.saturating_sub(length as u32))),
        _ => value,
    }));
    (key[1] <= 12 && key[2] <= 53).then_some(key)
}
