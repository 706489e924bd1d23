//! The option `guess`, of the requests that give a series.

use super::Result;
use crate::Error;
use crate::front::Setting;
use crate::rug::Rational;
use recwalk_report::{Name, Report, Table, row};
use recwalk_series::{GuessedRecurrence, Series};

pub const GUESS: Setting = Setting::switch(
    Name::Guess,
    "Guess a recurrence with polynomial coefficients from the terms, and print that",
);

pub fn terms_or_default(terms: Option<u32>, guess: bool) -> u32 {
    terms.unwrap_or(if guess { 200 } else { 10 })
}

pub fn guessed(series: &Series<Rational>) -> Result<GuessedRecurrence> {
    Ok(series.guess_recurrence().map_err(|error| Error::Inaccurate(error.to_string()))?)
}

pub fn recurrence_report(rule: &GuessedRecurrence, terms: u32) -> Report {
    let columns = ["guessed_recurrence", "from_n", "order", "degree", "terms_checked"];
    let line = row![rule.to_string(), rule.start(), rule.order(), rule.degree(), terms];
    Report::new(Table::new(&columns, [line]), None)
}
