//! Numbers as tables print them.

use recwalk_precision::rug::{Integer, Rational, ops::Pow};
use std::borrow::Cow;

/// The decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl Mark {
    /// How each is typed: by its name, or as itself.
    pub const NAMES: &[(&str, Self)] =
        &[("point", Self::Point), ("comma", Self::Comma), (".", Self::Point), (",", Self::Comma)];
}

/// A little beyond the range of doubles, for both the exponent and the count of digits.
const MAX_PLACES: usize = 400;

const MINUS: [char; 6] = ['-', '\u{2212}', '\u{2013}', '\u{2010}', '\u{2011}', '\u{ff0d}'];
const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];
const FOOTNOTES: [char; 4] = ['*', '#', '†', '‡'];

/// ±`digits` × 10^`exponent`.
pub struct Numeral {
    pub is_negative: bool,
    pub digits: String,
    pub exponent: i32,
    /// A currency sign or a per cent sign. It does not change the value.
    pub unit: Option<char>,
}

fn is_unit(c: char) -> bool {
    matches!(c, '%' | '‰' | '$' | '¢' | '£' | '¥' | '\u{20a0}'..='\u{20c0}' | '\u{ffe5}')
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// With full-width digits and signs as their ASCII twins.
pub fn narrow(cell: &str) -> Cow<'_, str> {
    let twin = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    if cell.is_ascii() { cell.into() } else { cell.chars().map(twin).collect() }
}

/// Whether the signs around a number make it negative, its unit, and what lies between them.
fn undressed(cell: &str) -> Option<(bool, Option<char>, &str)> {
    let mut rest = cell.trim_end_matches(FOOTNOTES);
    let (mut signs, mut is_negative, mut unit) = (0, false, None);
    loop {
        let first = rest.chars().next()?;
        let last = rest.chars().next_back()?;
        let (after_first, before_last) =
            (&rest[first.len_utf8()..], &rest[..rest.len() - last.len_utf8()]);
        if is_unit(first) || is_unit(last) {
            let (sign, inner) =
                if is_unit(first) { (first, after_first) } else { (last, before_last) };
            unit.replace(sign).is_none().then_some(())?;
            rest = inner.trim_matches(SPACES);
            continue;
        }
        rest = match (first, last) {
            ('(', ')') => &before_last[1..],
            _ if first == '+' || MINUS.contains(&first) => after_first,
            _ if MINUS.contains(&last) => before_last,
            _ => return (signs <= 1).then_some((is_negative, unit, rest)),
        };
        signs += 1;
        is_negative = first != '+';
    }
}

/// Whether the `groups` of a whole number are thousands. Indian numbers have groups of two in the middle.
fn are_thousands<'a>(mut groups: impl DoubleEndedIterator<Item = &'a str>) -> bool {
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return true };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && groups.all(|group| (2..=3).contains(&group.len()))
}

impl Numeral {
    /// `None` unless `cell` is a number with this decimal mark.
    pub fn new(cell: &str, mark: Mark) -> Option<Self> {
        let (point, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
        if let Some(plain) = Self::plain(cell, point) {
            return Some(plain);
        }
        let cell = narrow(cell);
        let (is_negative, unit, size) = undressed(&cell)?;
        let (mantissa, exponent) = match size.split_once(['e', 'E']) {
            Some((mantissa, power)) => (mantissa, power.replace('\u{2212}', "-").parse().ok()?),
            None => (size, 0i32),
        };
        let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
        let groups =
            || whole.split(|c| c == group || SPACES.contains(&c) || matches!(c, '\'' | '\u{2019}'));
        let parts = || groups().chain([fraction]);
        if !parts().all(|part| part.bytes().all(|byte| byte.is_ascii_digit())) {
            return None;
        }
        let digits: String = parts().collect();
        let is_valid = are_thousands(groups())
            && !mantissa.ends_with(',')
            && (1..=MAX_PLACES).contains(&digits.len())
            && exponent.unsigned_abs() as usize <= MAX_PLACES;
        is_valid.then(|| Self {
            is_negative,
            digits,
            exponent: exponent - fraction.len() as i32,
            unit,
        })
    }

    /// A short cut for the usual cell, such as -12.5.
    pub fn plain(cell: &str, point: char) -> Option<Self> {
        let size = cell.strip_prefix('-').unwrap_or(cell);
        let count = size.bytes().take_while(u8::is_ascii_digit).count();
        let (whole, rest) = size.split_at(count);
        let fraction = if rest.is_empty() {
            rest
        } else {
            rest.strip_prefix(point).filter(|digits| !digits.is_empty())?
        };
        let is_plain = count > 0
            && size.len() <= MAX_PLACES
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        is_plain.then(|| Self {
            is_negative: size.len() < cell.len(),
            digits: [whole, fraction].concat(),
            exponent: -(fraction.len() as i32),
            unit: None,
        })
    }

    /// To the 15 digits that a spreadsheet shows, so that values which look equal are.
    pub fn of_double(x: f64) -> Option<Self> {
        Self::new(&format!("{x:.14e}"), Mark::Point)
    }

    /// With whichever mark fits, the point first.
    pub fn any(cell: &str) -> Option<Self> {
        Self::new(cell, Mark::Point).or_else(|| Self::new(cell, Mark::Comma))
    }

    pub fn value(&self) -> Rational {
        let short = self.digits.parse::<u64>().map(Integer::from);
        let size = short.unwrap_or_else(|_| self.digits.parse().unwrap_or_default());
        let signed = if self.is_negative { -size } else { size };
        let power = Integer::from(10).pow(self.exponent.unsigned_abs());
        if self.exponent < 0 { (signed, power).into() } else { (signed * power).into() }
    }
}

#[test]
fn signs_and_units_are_read() {
    let number = |cell, mark| Some(Numeral::new(cell, mark)?.value());
    for cell in [
        "(1,234.5)",
        "1234.5-",
        "-$1,234.50",
        "$ (1234.5)",
        "(1234.5%)",
        "－１２３４．５",
        "-1234.5*",
        "-1 234.5 €",
    ] {
        assert_eq!(number(cell, Mark::Point), Some((-2469, 2).into()), "{cell}");
    }
    for cell in ["-1-", "(-1)", "$1%", "(1", "1,23", "$", "-", "()", "1e", "1e999", "2001-03", "#1"]
    {
        assert_eq!(number(cell, Mark::Point), None, "{cell}");
    }
}
