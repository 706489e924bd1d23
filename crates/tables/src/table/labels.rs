//! Which columns label the rows.

use super::layout::Layout;
use crate::cell::{
    dates::{Custom, Grain, date, is_calendar, stamp},
    falling::first_fall,
    typed::{Cell, Kind},
};
use crate::source::row::Row;
use crate::words::{is_among, month, names_age, names_time};
use std::ops::RangeInclusive;

const YEARS: &str = "year yr yyyy yy jahr année año";

/// The parts of a date after its year: their names, their range, and what goes before each in a label.
const PARTS: [(&str, RangeInclusive<u32>, &str); 4] = [
    ("month mon mo mm mth monat mois mes", 1..=12, "-"),
    ("day dd dy da tag jour día", 1..=31, "-"),
    ("hour hh hr", 0..=24, " "),
    ("minute min mi mm mn", 0..=59, ":"),
];

/// The same for what may follow a year in place of a month, with its digits.
const DIVISIONS: [(&str, RangeInclusive<u32>, &str, usize); 3] = [
    ("quarter qtr q quartal trimestre", 1..=4, "-Q", 1),
    ("week wk woche semaine", 0..=53, "-W", 2),
    ("doy yday day dayofyear day_of_year", 1..=366, "-", 3),
];

/// A cell of a label.
#[derive(Clone, Copy)]
struct Piece {
    column: usize,
    before: &'static str,
    /// It is padded with zeros to so many.
    digits: usize,
}

pub struct Labels {
    pieces: Vec<Piece>,
    /// Whether they tell the time, or only name the rows.
    pub are_times: bool,
}

impl Labels {
    fn times_in(column: usize) -> Self {
        Self { pieces: vec![Piece { column, before: "", digits: 0 }], are_times: true }
    }

    fn then(mut self, column: usize, before: &'static str, digits: usize) -> Self {
        self.pieces.push(Piece { column, before, digits });
        self
    }

    pub fn columns(&self) -> Vec<usize> {
        self.pieces.iter().map(|piece| piece.column).collect()
    }

    pub fn of<'a>(&self, row: &Row<'a>) -> Cell<'a> {
        if let [only] = self.pieces[..] {
            return row.cell(only.column).clone();
        }
        let text = |&Piece { column, before, digits }: &Piece| {
            format!("{before}{:0>digits$}", row.cell(column).text)
        };
        let ends_with_hour =
            self.pieces.last().is_some_and(|last| (last.before, last.digits) == (" ", 2));
        String::from_iter(self.pieces.iter().map(text).chain(ends_with_hour.then(|| ":00".into())))
            .into()
    }
}

/// Whether a cell names a month or a season, as "March", "Winter" and "DJF" do.
pub fn is_part_of_year(cell: &str) -> bool {
    const INITIALS: &str = "jfmamjjasondjf";
    let lower = cell.to_lowercase();
    month(&lower).is_some()
        || is_among(&lower, "winter spring summer autumn fall")
        || (lower.len() == 3 && INITIALS.contains(&lower))
}

/// Whether `name` is that of a time, or of a part of a date.
pub fn names_part_of_time(name: &str) -> bool {
    let lower = name.to_lowercase();
    let lists = PARTS.iter().map(|part| part.0).chain(DIVISIONS.iter().map(|part| part.0));
    names_time(name, 1)
        || lists
            .chain([YEARS, "season half second seconds sec"])
            .any(|names| is_among(&lower, names))
}

impl Layout<'_> {
    fn is_called(&self, column: usize, names: &str) -> bool {
        self.names.of(column).is_some_and(|name| is_among(&name.to_lowercase(), names))
    }

    fn year_column(&self) -> Option<usize> {
        let is_year = |&k: &usize| {
            self.cells(k).all(|cell| cell.len() == 4 && cell.parse::<u32>().is_ok())
                && (self.is_called(k, YEARS) || self.is_time(k))
        };
        (0..self.kinds.len()).find(is_year)
    }

    /// The first column with one of these `names` whose cells all lie in a `range`.
    fn counter(&self, names: &str, range: &RangeInclusive<u32>) -> Option<usize> {
        let fits = |cell: &Cell| cell.parse::<u32>().is_ok_and(|x| range.contains(&x));
        (0..self.kinds.len()).find(|&k| self.is_called(k, names) && self.cells(k).all(fits))
    }

    /// A date that is spread over several columns.
    fn spread_date(&self) -> Option<Labels> {
        let year = self.year_column()?;
        let parts = self.parts_from(year);
        if parts.len() > 1 {
            let add = |labels: Labels, (&k, (_, _, before)): (&usize, _)| labels.then(k, before, 2);
            return Some(parts[1..].iter().zip(PARTS).fold(Labels::times_in(year), add));
        }
        let is_coded = |cell: &Cell| {
            cell.strip_prefix(['Q', 'M', 'W', 'H'])
                .is_some_and(|number| number.parse::<u8>().is_ok())
        };
        let is_next = |k: usize| k == year + 1 || self.names.of(k).is_some_and(names_part_of_time);
        let coded = (0..self.kinds.len()).find(|&k| is_next(k) && self.cells(k).all(is_coded));
        let counted = DIVISIONS.iter().find_map(|(names, range, before, digits)| {
            Some((self.counter(names, range)?, *before, *digits))
        });
        let (column, before, digits) = coded.map(|k| (k, "-", 0)).or(counted)?;
        Some(Labels::times_in(year).then(column, before, digits))
    }

    /// The columns of such a date; none if there is none.
    pub fn date_parts(&self) -> Vec<usize> {
        self.spread_date().map_or(Vec::new(), |labels| labels.columns())
    }

    /// The column of the `year`, then those of the month, the day and so on.
    fn parts_from(&self, year: usize) -> Vec<usize> {
        let columns = 0..self.kinds.len();
        let mut parts = vec![year];
        for (names, range, _) in PARTS {
            let latest = parts[parts.len() - 1];
            let is_part = |cell: &Cell| {
                cell.parse::<u32>().is_ok_and(|x| range.contains(&x))
                    || (parts.len() == 1 && month(&cell.to_lowercase()).is_some())
            };
            let fits = |&k: &usize| !parts.contains(&k) && self.cells(k).all(is_part);
            let named = columns.clone().filter(|&k| self.is_called(k, names)).find(fits);
            let next = Some(latest + 1).filter(|&k| self.may_continue(&parts, k)).filter(fits);
            let Some(column) = named.or(next) else { break };
            parts.push(column);
        }
        parts
    }

    /// Whether a column with no name is needed to tell the rows apart, and leaves one for the values.
    fn may_continue(&self, parts: &[usize], column: usize) -> bool {
        let repeats = |pair: &[Row]| parts.iter().all(|&k| pair[0].cell(k) == pair[1].cell(k));
        (!self.names.are_sure || self.names.of(column).is_none())
            && self.kinds.iter().skip(column + 1).any(|kind| *kind == Kind::Number)
            && self.sample.windows(2).any(repeats)
    }

    /// Adds the time of day, if the `labels` are days and a column that is not `taken` has it.
    fn with_time_of_day(&self, labels: Labels, taken: &[usize]) -> Labels {
        let first = labels.of(&self.sample[0]);
        let is_day = |(_, grain): (_, Grain)| grain == Grain::Day;
        let month_first = Custom { day_first: false, ..Custom::USUAL };
        let day = stamp(&first).or(date(&first, Custom::USUAL)).or(date(&first, month_first));
        if first.contains(':') || !day.is_some_and(is_day) {
            return labels;
        }
        let is_free = |k: &usize| *k < self.kinds.len() && !taken.contains(k);
        let is_clock = |&k: &usize| {
            date(self.sample[0].cell(k), Custom::USUAL)
                .is_some_and(|(_, grain)| grain == Grain::Clock)
        };
        let next = labels.columns().into_iter().max().map(|last| last + 1);
        let [hour, minute] = [2, 3].map(|k| self.counter(PARTS[k].0, &PARTS[k].1).filter(is_free));
        match (next.filter(is_free).filter(is_clock), hour, minute) {
            (Some(clock), ..) => labels.then(clock, " ", 0),
            (None, Some(hour), Some(minute)) if minute == hour + 1 => {
                labels.then(hour, " ", 2).then(minute, ":", 2)
            }
            (None, Some(hour), _) => labels.then(hour, " ", 2),
            _ => labels,
        }
    }

    /// The times in a `column`, with any other columns that belong to them and are not `taken`.
    pub fn times_from(&self, column: usize, taken: &[usize]) -> Labels {
        let suits = |date: &Labels| {
            let columns = date.columns();
            columns.contains(&column) && !columns.iter().any(|k| taken.contains(k))
        };
        self.with_time_of_day(
            self.spread_date().filter(suits).unwrap_or(Labels::times_in(column)),
            taken,
        )
    }

    /// Dates if there are any, else an index, else text. They are in none of the `taken` columns.
    pub fn labels(&self, taken: &[usize]) -> Option<Labels> {
        let free = || (0..self.kinds.len()).filter(|k| !taken.contains(k));
        let varying =
            |suits: &dyn Fn(usize) -> bool| free().find(|&k| suits(k) && !self.is_constant(k));
        let is_day = |k: usize| self.kinds[k] == Kind::Date && !self.holds_durations(k);
        let is_whole_day = |&k: &usize| is_day(k) && self.times_from(k, taken).pieces.len() > 1;
        let year = || {
            let parts = self.date_parts();
            parts.first().copied().filter(|_| !parts.iter().any(|k| taken.contains(k)))
        };
        let is_clock = |k: usize| self.kinds[k] == Kind::Date && !self.holds_laps(k);
        let is_timed = |k: usize| self.kinds[k] == Kind::Number && self.is_time(k);
        let is_worded = |k: usize| matches!(self.kinds[k], Kind::Text | Kind::Broken);
        let time = (free().find(is_whole_day))
            .or_else(|| varying(&is_day))
            .or_else(year)
            .or_else(|| {
                varying(&|k| self.cells(k).all(|cell| stamp(cell).is_some()) && self.is_time(k))
            })
            .or_else(|| varying(&is_clock))
            // Years come before a row number, which runs forwards whatever they do.
            .or_else(|| {
                varying(&|k| self.cells(k).all(|cell| is_calendar(cell)) && self.is_time(k))
            })
            .or_else(|| varying(&|k| is_timed(k) && self.names.of(k).is_some_and(names_age)))
            .or_else(|| varying(&|k| is_timed(k) && self.is_monotone(k) && !self.counts(k)));
        // So do labels that we cannot read, if their numbers fall.
        let falling = || varying(&|k| is_worded(k) && self.falls(k));
        let leading =
            || varying(&|k| self.is_index(k) || (k == 0 && self.is_monotone(k) && self.falls(k)));
        let timed = |column: Option<usize>| column.map(|column| self.times_from(column, taken));
        let untimed = |column: Option<usize>| {
            column.map(|column| Labels { are_times: false, ..Labels::times_in(column) })
        };
        (timed(time).or_else(|| untimed(falling())))
            .or_else(|| timed(varying(&is_timed)))
            .or_else(|| untimed(leading().or_else(|| varying(&is_worded))))
    }

    fn is_monotone(&self, column: usize) -> bool {
        let values: Vec<_> = self.cells(column).filter_map(Cell::value).collect();
        self.kinds[column] == Kind::Number
            && (values.is_sorted() || values.is_sorted_by(|a, b| a >= b))
    }

    fn falls(&self, column: usize) -> bool {
        let steps = self.cells(column).zip(self.cells(column).skip(1));
        first_fall(steps.map(|(from, to)| [&**from, to])).is_some()
    }
}

#[test]
fn dates_are_put_together() {
    for (text, label) in [
        ("x,day,month,year\n5.5,30,1,2001\n4.5,2,2,2001\n", "2001-01-30"),
        ("x;yyyy;mm;dd;hh\n5.5;2001;1;2;3\n4.5;2001;1;2;4\n", "2001-01-02 03:00"),
        ("x,year,month\n5.5,2001,Jan\n4.5,2001,Feb\n", "2001-Jan"),
        ("x,year,quarter\n5.5,2001,3\n4.5,2001,4\n", "2001-Q3"),
        ("x,year,period\n5.5,2001,M03\n4.5,2001,M04\n", "2001-M03"),
        ("x,date,hour\n5.5,2001-01-02,3\n4.5,2001-01-02,4\n", "2001-01-02 03:00"),
        ("x,site,who\n5.5,N,a\n4.5,N,b\n6.5,N,c\n", "a"),
    ] {
        let layout = Layout::of_text(text);
        assert_eq!(layout.labels(&[0]).unwrap().of(&layout.sample[0]).text, label);
    }
}
