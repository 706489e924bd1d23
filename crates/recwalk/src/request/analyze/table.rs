//! The tests of a series as a table.

use super::Analyzed;
use crate::analysis::input::Series;
use crate::analysis::{Analysis, Options, Test};
use recwalk_report::{Cell, Table, row};

const STATISTICS: [&str; 3] = ["records", "longest_age", "last_age"];

/// The most record times in text meant for people: a few lines.
const MAX_LISTED: usize = 60;

const COLUMNS: [&str; 7] =
    ["statistic", "observed", "expected", "p_value", "p_error", "p_low", "p_high"];

/// When the records fell, in the file's own labels.
struct Times {
    records: Vec<String>,
    longest_age: String,
    last_age: String,
}

impl Times {
    fn new(series: &Series, result: &Analysis) -> Self {
        let label = |k: usize| {
            series.labels.as_ref().map_or_else(|| k.to_string(), |labels| labels[k].clone())
        };
        let span = |pair: &[usize]| format!("{} to {}", label(pair[0]), label(pair[1]));
        let ends = [&result.record_times[..], &[series.values.len() - 1]].concat();
        let longest = ends.windows(2).find(|pair| pair[1] - pair[0] == result.tests[1].observed);
        Self {
            records: result.record_times.iter().map(|&k| label(k)).collect(),
            longest_age: span(longest.unwrap_or(&ends)),
            last_age: span(&ends[ends.len() - 2..]),
        }
    }
}

/// The mean to at most `digits` digits, of which the last is no finer than the first of its error.
fn expected(test: &Test, digits: u32) -> Cell {
    let supported = test.expected.log10().floor() - test.expected_error.log10().floor() + 1.0;
    Cell::significant(test.expected, supported.min(digits.into()).max(1.0) as u32)
}

/// The cells under [`COLUMNS`], then any of `when`, then the error of the mean.
fn table(result: &Analysis, when: Option<[String; 3]>) -> Table {
    let digits = if result.samples.is_some() { 4 } else { 6 };
    // A computed probability is good to about ten decimal places.
    let p = |p: f64| Cell::significant(p, digits.min((11.0 + p.log10()) as u32));
    let cells = |(k, test): (usize, &Test)| {
        let [p_error, expected_error] =
            [test.p_error, test.expected_error].map(|error| Cell::significant(error, 2));
        let mut row =
            row![STATISTICS[k], test.observed, expected(test, digits), p(test.p_value), p_error];
        row.extend([test.p_low, test.p_high].map(p));
        row.extend(when.iter().map(|when| Cell::Foreign(when[k].clone())).chain([expected_error]));
        row
    };
    let last = when.iter().map(|_| "when").chain(["expected_error"]);
    let columns: Vec<_> = COLUMNS.into_iter().chain(last).collect();
    Table::new(&columns, result.tests.iter().enumerate().map(cells))
}

impl Analyzed {
    /// Programs get the times of the records as a column, and people as sentences.
    pub(super) fn table(&self, options: &Options) -> Table {
        let Times { records, longest_age, last_age } = Times::new(&self.series, &self.analysis);
        let listed = records[..records.len().min(MAX_LISTED)].join(", ");
        let more =
            if records.len() > MAX_LISTED { " and more; the format csv lists all" } else { "" };
        let unit = if self.series.labels.is_some() { "" } else { "steps " };
        let when = format!(
            "Records at {unit}{listed}{more}.\nLongest age: {longest_age}. Last age: {last_age}."
        );
        let (account, reading) = (self.account(), self.reading(options));
        let for_people =
            table(&self.analysis, None).with_caption(format!("{account}\n{when}\n{reading}"));
        let for_programs =
            table(&self.analysis, Some([records.join(" | "), longest_age, last_age]));
        for_programs.with_caption(format!("{account}\n{reading}")).or_for_people(for_people)
    }
}
