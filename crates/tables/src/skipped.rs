//! An account of what was not taken from a file.

use std::collections::BTreeMap;

/// Why something is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    Title,
    TitleWithNumber,
    Comment,
    CommentWithNumber,
    RepeatedHeader,
    Quoted,
    Blank,
    OtherDates,
    Missing,
    Gap,
    Marker,
    Footer,
}

/// The count of each kind, and the line of the first.
#[derive(Clone, Debug, Default)]
pub struct Skipped(BTreeMap<Skip, (usize, usize)>);

impl Skipped {
    pub(crate) fn add(&mut self, skip: Skip, line: usize) {
        let (count, first) = self.0.entry(skip).or_insert((0, line));
        (*count, *first) = (*count + 1, line.min(*first));
    }

    /// Each kind in words, and whether a value may be lost by it.
    pub fn described(&self) -> impl Iterator<Item = (String, bool)> {
        self.0.iter().map(|(skip, (count, line))| {
            let what = match skip {
                Skip::Title => "rows above the table",
                Skip::TitleWithNumber => {
                    "rows above the table with a number in the column of values"
                }
                Skip::Comment => "comments in the table",
                Skip::CommentWithNumber => "comments with a number in the column of values",
                Skip::RepeatedHeader => "repeated headers",
                Skip::Quoted => "quoted cells with lines that look like rows",
                Skip::Blank => "blank lines between values that have no labels",
                Skip::OtherDates => "rows with another kind of date",
                Skip::Gap => "cells without a number",
                Skip::Missing => "rows without a number",
                Skip::Marker => "markers for missing values",
                Skip::Footer => "rows below the table",
            };
            let is_harmless =
                matches!(skip, Skip::Title | Skip::Comment | Skip::RepeatedHeader | Skip::Gap);
            (format!("{what} left out: {count}, from line {line}"), !is_harmless)
        })
    }
}
