//! What a single cell holds.

use super::dates::is_date;
use super::numeral::Numeral;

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
        if cell.is_empty() {
            Self::Empty
        } else if Numeral::any(cell).is_some() {
            Self::Number
        } else if is_date(cell) {
            Self::Date
        } else if is_absent(cell)
            || ["inf", "-inf"].iter().any(|word| cell.eq_ignore_ascii_case(word))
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
