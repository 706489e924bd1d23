//! What a single cell holds: a number, a date, a duration or a word.

pub mod dates;
pub mod durations;
pub mod falling;
pub mod numeral;
pub mod typed;
