//! What a single cell holds.

use super::{
    dates::is_date,
    durations::seconds,
    numeral::{Mark, Numeral},
};
use jiff::civil::DateTime;
use recwalk_precision::{parse_exact, rug::Rational};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// What the source of a cell knows of it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Typed {
    /// A person typed it, so it is what its text looks like.
    #[default]
    Text,
    /// A program printed it. If it is a number, `parse_exact` reads it.
    Printed,
    Number(f64),
    /// A duration, or a time of day.
    Seconds(f64),
    Date(DateTime),
    /// A formula that was saved with no value. The text names its cell.
    Unsaved,
}

/// It acts as its text, which is how it is shown.
#[derive(Clone, Default, PartialEq)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub typed: Typed,
}

impl Eq for Cell<'_> {}

impl Hash for Cell<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl std::ops::Deref for Cell<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl<'a, T: Into<Cow<'a, str>>> From<T> for Cell<'a> {
    fn from(text: T) -> Self {
        Self { text: text.into(), typed: Typed::Text }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    /// A date, a time of day or a duration.
    Date,
    Empty,
    /// A marker for a missing value, or a mistyped number.
    Broken,
    Text,
}

impl Kind {
    pub fn is_data(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

impl Cell<'_> {
    /// The number of a workbook, or that of a text with this decimal `mark`.
    pub fn numeral(&self, mark: Mark) -> Option<Numeral> {
        match self.typed {
            Typed::Text => Numeral::new(self, mark),
            Typed::Number(x) => Numeral::of_double(x),
            _ => None,
        }
    }

    /// With whichever mark fits, the point first.
    pub fn value(&self) -> Option<Rational> {
        match self.typed {
            Typed::Printed => parse_exact(self).ok(),
            _ => Some(self.numeral(Mark::Point).or_else(|| self.numeral(Mark::Comma))?.value()),
        }
    }

    pub fn is_number(&self) -> bool {
        match self.typed {
            Typed::Text => Numeral::any(self).is_some(),
            Typed::Printed => Numeral::plain(self, '.').is_some() || parse_exact(self).is_ok(),
            Typed::Number(_) | Typed::Unsaved => true,
            Typed::Seconds(_) | Typed::Date(_) => false,
        }
    }

    /// As a number, if it is a duration.
    pub fn in_seconds(&self) -> Option<Cell<'static>> {
        match self.typed {
            Typed::Seconds(x) => Some(Cell { text: x.to_string().into(), typed: Typed::Number(x) }),
            _ => seconds(self).map(Cell::from),
        }
    }

    pub fn kind(&self) -> Kind {
        let digits = || self.bytes().filter(u8::is_ascii_digit).count();
        let is_mistyped =
            || !self.starts_with(char::is_alphabetic) && 2 * digits() >= self.chars().count();
        let is_infinite = || ["inf", "-inf"].iter().any(|word| self.eq_ignore_ascii_case(word));
        match self.typed {
            Typed::Seconds(_) | Typed::Date(_) => Kind::Date,
            _ if self.is_empty() => Kind::Empty,
            _ if self.is_number() => Kind::Number,
            _ if is_date(self) || seconds(self).is_some() => Kind::Date,
            _ if is_absent(self) || is_infinite() || is_mistyped() => Kind::Broken,
            _ => Kind::Text,
        }
    }
}

/// Whether a cell is empty, or says that it has no value.
pub fn is_absent(cell: &str) -> bool {
    const WORDS: [&str; 7] = ["na", "n/a", "nan", "-nan", "null", "none", "?"];
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
        || cell.chars().all(|c| matches!(c, '*' | '-' | '.' | '=' | '_' | '\u{2013}' | '\u{2014}'))
        || is_spreadsheet_error(cell)
}

/// `#N/A`, `#DIV/0!` and their kin, which are no comments.
pub fn is_spreadsheet_error(text: &str) -> bool {
    let word = text.split([',', ';', '\t', ' ']).next().unwrap_or("");
    word.starts_with('#')
        && (matches!(word, "#N/A" | "#NV")
            || (word.ends_with(['!', '?']) && !word.contains(char::is_lowercase)))
}
