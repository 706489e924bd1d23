//! The tests as a table.

use super::{Analyzed, Tests};
use crate::analysis::input::Dataset;
use crate::analysis::{Analysis, Count, Pooled, Test};
use recwalk_report::{Cell, Table, row};

const STATISTICS: [&str; 3] = ["records", "longest_age", "last_age"];
const POOLED_STATISTICS: [&str; 3] = ["records", "lower_records", "records_minus_lower"];

/// What stands for the name of a series in the rows that pool them all.
const ALL: &str = "(all)";

/// The most record times in text meant for people: a few lines.
const MAX_LISTED: usize = 60;

/// When the records fell, in the file's own labels.
struct Times {
    records: Vec<String>,
    longest_age: String,
    last_age: String,
}

impl Times {
    fn new(dataset: &Dataset, result: &Analysis) -> Self {
        let series = &dataset.series[0];
        let label = |k: usize| {
            if dataset.labels.is_some() { dataset.label(series.times[k]) } else { k.to_string() }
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

/// The numbers of one row.
struct Line {
    series: Option<String>,
    statistic: &'static str,
    observed: i64,
    /// With its error.
    expected: [f64; 2],
    /// The p-value, its error and the two tails.
    chances: [f64; 4],
    is_upper_bound: bool,
    when: Option<String>,
}

impl Line {
    fn of_test(statistic: &'static str, test: &Test, when: String) -> Self {
        Self {
            series: None,
            statistic,
            observed: test.observed as i64,
            expected: [test.expected, test.expected_error],
            chances: [test.p_value, test.p_error, test.p_low, test.p_high],
            is_upper_bound: test.is_upper_bound,
            when: Some(when),
        }
    }

    fn of_counts(series: Option<&str>, counts: &[Count; 3]) -> impl Iterator<Item = Self> {
        POOLED_STATISTICS.into_iter().zip(counts).map(move |(statistic, count)| Self {
            series: series.map(Into::into),
            statistic,
            observed: count.observed,
            expected: [count.expected, count.expected_error],
            chances: [count.p_value, count.p_error, count.p_low, count.p_high],
            is_upper_bound: count.is_upper_bound,
            when: None,
        })
    }

    /// With their columns. People see a bound by its `<`, and read the times in sentences.
    fn cells(&self, digits: u32, is_for_people: bool) -> Vec<(&'static str, Cell)> {
        let ([mean, mean_error], [p_value, p_error, low, high]) = (self.expected, self.chances);
        // The last digit of the mean is no finer than the first of its error.
        let supported = mean.abs().log10().floor() - mean_error.log10().floor() + 1.0;
        let mean = Cell::significant(mean, supported.min(digits.into()).max(1.0) as u32);
        // A computed probability is good to about ten decimal places.
        let chance = |p: f64, is_bound: bool| match Cell::significant(
            p,
            digits.min((11.0 + p.log10()) as u32),
        ) {
            Cell::Measured(p, text) if is_bound && is_for_people => {
                Cell::Measured(p, format!("<{text}"))
            }
            cell => cell,
        };
        let tail = |p: f64| chance(p, self.is_upper_bound && p == low.min(high));
        let mut cells =
            Vec::from_iter(self.series.clone().map(|name| ("series", Cell::Foreign(name))));
        cells.extend(["statistic", "observed", "expected"].into_iter().zip(row![
            self.statistic,
            self.observed,
            mean
        ]));
        cells.extend([
            ("p_value", chance(p_value, self.is_upper_bound)),
            ("p_error", Cell::significant(p_error, 2)),
        ]);
        cells.extend([("p_low", tail(low)), ("p_high", tail(high))]);
        cells.extend(
            self.when.clone().filter(|_| !is_for_people).map(|when| ("when", Cell::Foreign(when))),
        );
        cells.push(("expected_error", Cell::significant(mean_error, 2)));
        cells.extend((!is_for_people).then_some(("is_upper_bound", self.is_upper_bound.into())));
        cells
    }
}

/// Programs get the name of the `null` hypothesis, which people read in the caption.
fn table(lines: &[Line], digits: u32, null: Option<&str>) -> Table {
    let named = |line: &Line| {
        line.cells(digits, null.is_none()).into_iter().chain(null.map(|name| ("null", name.into())))
    };
    let columns: Vec<_> = named(&lines[0]).map(|(column, _)| column).collect();
    let cells = |line: &Line| named(line).map(|(_, cell)| cell).collect();
    Table::new(&columns, lines.iter().map(cells))
}

impl Analyzed {
    /// The rows of one series, and the sentences on when its records fell.
    fn single_lines(&self, analysis: &Analysis) -> (Vec<Line>, String) {
        let Times { records, longest_age, last_age } = Times::new(&self.dataset, analysis);
        let listed = records[..records.len().min(MAX_LISTED)].join(", ");
        let more =
            if records.len() > MAX_LISTED { " and more; the format csv lists all" } else { "" };
        let unit = if self.dataset.labels.is_some() { "" } else { "steps " };
        let sentences = format!(
            "Records at {unit}{listed}{more}.\nLongest age: {longest_age}. Last age: {last_age}.\n"
        );
        let tests = STATISTICS.into_iter().zip(&analysis.tests).zip([
            records.join(" | "),
            longest_age,
            last_age,
        ]);
        (
            tests.map(|((statistic, test), when)| Line::of_test(statistic, test, when)).collect(),
            sentences,
        )
    }

    fn pooled_lines(&self, pooled: &Pooled, shows_each_series: bool) -> Vec<Line> {
        let each = self.dataset.series.iter().zip(&pooled.by_series).filter(|_| shows_each_series);
        let each = each.flat_map(|(series, counts)| Line::of_counts(Some(&series.name), counts));
        Line::of_counts(shows_each_series.then_some(ALL), &pooled.totals).chain(each).collect()
    }

    pub(super) fn table(&self, shows_each_series: bool) -> Table {
        let (lines, when) = match &self.tests {
            Tests::Single(analysis) => self.single_lines(analysis),
            Tests::Pooled(pooled) => (self.pooled_lines(pooled, shows_each_series), String::new()),
        };
        let digits = if self.samples().is_some() { 4 } else { 6 };
        let (account, reading) = (self.account(), self.reading());
        let for_people =
            table(&lines, digits, None).with_caption(format!("{account}\n{when}{reading}"));
        table(&lines, digits, Some(&self.null_name()))
            .with_caption(format!("{account}\n{reading}"))
            .or_for_people(for_people)
    }
}
