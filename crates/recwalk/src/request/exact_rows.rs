//! The answer of `exact` as a table.

use crate::Guarantee;
use crate::finite::{Number, Probability, Summary};
use recwalk_report::{Cell, Table, row};

pub fn means(s: &Summary) -> [&Number; 3] {
    [&s.mean_records, &s.prob_last_longest, &s.mean_longest_age]
}

/// The names of a column of results, of its two bounds, and of the flag that says it is itself only a bound.
struct Names {
    value: &'static str,
    bounds: [&'static str; 2],
    flag: &'static str,
}

macro_rules! prefixed {
    ($name:literal) => {
        Names {
            value: $name,
            bounds: [concat!($name, "_lower"), concat!($name, "_upper")],
            flag: concat!($name, "_is_upper_bound"),
        }
    };
}

const MEANS: [Names; 3] =
    [prefixed!("mean_records"), prefixed!("prob_last_longest"), prefixed!("mean_longest_age")];
const PROBABILITY: Names =
    Names { value: "probability", bounds: ["lower", "upper"], flag: "is_upper_bound" };

/// A row: what it is about, and its results.
struct Line<'a, const N: usize> {
    keys: Vec<Cell>,
    numbers: [&'a Number; N],
    guarantee: Guarantee,
}

/// People read a bound as `<1e-14`. Programs get the number, and a column that says what it is.
fn table<const N: usize>(
    keys: &[&'static str],
    names: &[Names; N],
    lines: &[Line<N>],
    encloses: bool,
) -> Table {
    let is_bound = |number: &Number| matches!(number, Number::Below(_));
    let with_flags = |flagged: &[usize]| {
        let mut columns = keys.to_vec();
        columns.extend(names.iter().map(|names| names.value));
        columns.extend(names.iter().filter(|_| encloses).flat_map(|names| names.bounds));
        columns.extend(flagged.iter().map(|&k| names[k].flag));
        columns.push("guarantee");
        let row = |line: &Line<N>| {
            let mut cells = line.keys.clone();
            cells.extend(line.numbers.map(|number| match number {
                Number::Below(bound) if !flagged.is_empty() => bound.into(),
                other => other.clone().into(),
            }));
            let bounds = line.numbers.iter().filter(|_| encloses).flat_map(|x| x.bounds());
            cells.extend(bounds.map(Cell::from));
            cells.extend(flagged.iter().map(|&k| Cell::from(is_bound(line.numbers[k]))));
            cells.push(line.guarantee.into());
            cells
        };
        Table::new(&columns, lines.iter().map(row))
    };
    let has_bounds = |&k: &usize| lines.iter().any(|line| is_bound(line.numbers[k]));
    let flagged: Vec<_> = (0..N).filter(has_bounds).collect();
    let plain = with_flags(&[]);
    if flagged.is_empty() { plain } else { with_flags(&flagged).or_for_people(plain) }
}

pub fn means_table(rows: &[Summary], encloses: bool) -> Table {
    let line = |s| Line { numbers: means(s), keys: row![s.steps], guarantee: s.guarantee };
    table(&["steps"], &MEANS, &rows.iter().map(line).collect::<Vec<_>>(), encloses)
}

pub fn law_table(rows: &[Probability], encloses: bool) -> Table {
    let lines = rows.iter().map(|p| Line {
        keys: row![p.steps, p.value],
        numbers: [&p.probability],
        guarantee: p.guarantee,
    });
    table(&["steps", "value"], &[PROBABILITY], &lines.collect::<Vec<_>>(), encloses)
}
