//! An option that is a whole number in a range.

use super::{Error, Result};
use recwalk_precision::parse_exact;
use recwalk_report::{Name, message, option, quoted};
use std::fmt::Display;

/// The one statement of its range, for typed values and for text alike.
#[derive(Clone, Copy)]
pub struct Count {
    pub name: Name,
    pub least: u64,
    pub most: u64,
}

impl Count {
    pub const fn new(name: Name, least: u64, most: u64) -> Self {
        Self { name, least, most }
    }

    pub fn refusal(self, value: impl Display) -> Error {
        let Self { name, least, most } = self;
        Error::refused(message!(
            "{} must be a whole number from {least} to {most}, not {}",
            option(name),
            quoted(&value)
        ))
    }

    pub fn check(self, value: impl TryInto<u64> + Display + Copy) -> Result<()> {
        let is_inside = value.try_into().is_ok_and(|n| (self.least..=self.most).contains(&n));
        if is_inside { Ok(()) } else { Err(self.refusal(value)) }
    }

    /// For an option that may be left out, or that lists several.
    pub fn check_all<T: TryInto<u64> + Display + Copy>(
        self,
        values: impl IntoIterator<Item = T>,
    ) -> Result<()> {
        values.into_iter().try_for_each(|value| self.check(value))
    }

    /// It may be written as `1e6` or `1_000_000`.
    pub fn parse<T: TryFrom<u64>>(self, text: &str) -> Result<T> {
        let whole =
            parse_exact(text).ok().filter(|x| x.is_integer()).and_then(|x| x.numer().to_u64());
        let accepted = whole.filter(|n| (self.least..=self.most).contains(n));
        accepted.and_then(|n| T::try_from(n).ok()).ok_or_else(|| self.refusal(text))
    }
}
