//! Which columns label the rows.

use super::cells::Kind;
use super::dates::month;
use super::header::is_among;
use super::layout::Layout;
use super::rows::Row;
use std::borrow::Cow;
use std::ops::RangeInclusive;

const YEARS: &str = "year yr yyyy yy jahr année año";

/// The parts of a date after its year: their names, their range, and what goes before each in a label.
const PARTS: [(&str, RangeInclusive<u32>, char); 4] = [
    ("month mon mo mm mth monat mois mes", 1..=12, '-'),
    ("day dd dy da tag jour día", 1..=31, '-'),
    ("hour hh hr", 0..=24, ' '),
    ("minute min mi mm mn", 0..=59, ':'),
];

pub enum Labels {
    Column(usize),
    /// A date, and in the next column the time of day.
    DateAndTime(usize),
    /// The year, the month and so on.
    Parts(Vec<usize>),
}

impl Labels {
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Column(k) => vec![*k],
            Self::DateAndTime(k) => vec![*k, k + 1],
            Self::Parts(columns) => columns.clone(),
        }
    }

    pub fn kind(&self, layout: &Layout) -> Kind {
        if let Self::Column(k) = self { layout.kinds[*k] } else { Kind::Date }
    }

    pub fn of<'a>(&self, row: &Row<'a>) -> Cow<'a, str> {
        match self {
            Self::Column(k) => row.cells.get(*k).cloned().unwrap_or_default(),
            Self::DateAndTime(k) => format!("{} {}", row.cell(*k), row.cell(k + 1)).into(),
            Self::Parts(columns) => {
                let part =
                    |(&k, (_, _, before)): (&usize, _)| format!("{before}{:0>2}", row.cell(k));
                let later: String = columns[1..].iter().zip(PARTS).map(part).collect();
                let ends_with_hour = columns.len() == PARTS.len();
                format!(
                    "{}{later}{}",
                    row.cell(columns[0]),
                    if ends_with_hour { ":00" } else { "" }
                )
                .into()
            }
        }
    }
}

impl Layout<'_> {
    fn is_called(&self, column: usize, names: &str) -> bool {
        self.names.of(column).is_some_and(|name| is_among(&name.to_lowercase(), names))
    }

    /// The columns of a date that is spread over several; none if there is no such date.
    pub fn date_parts(&self) -> Vec<usize> {
        let columns = 0..self.kinds.len();
        let is_year = |&k: &usize| {
            self.cells(k).all(|cell| cell.len() == 4 && cell.parse::<u32>().is_ok())
                && (self.is_called(k, YEARS) || self.is_time(k))
        };
        let mut parts = Vec::from_iter(columns.clone().find(is_year));
        for (names, range, _) in PARTS {
            let Some(&latest) = parts.last() else { break };
            let is_part = |cell: &str| {
                cell.parse::<u32>().is_ok_and(|x| range.contains(&x))
                    || (parts.len() == 1 && month(&cell.to_lowercase()).is_some())
            };
            let fits = |&k: &usize| !parts.contains(&k) && self.cells(k).all(is_part);
            let named = columns.clone().filter(|&k| self.is_called(k, names)).find(fits);
            let next = Some(latest + 1).filter(|&k| self.may_continue(&parts, k)).filter(fits);
            let Some(column) = named.or(next) else { break };
            parts.push(column);
        }
        if parts.len() > 1 { parts } else { Vec::new() }
    }

    /// Whether a column with no name is needed to tell the rows apart, and leaves one for the values.
    fn may_continue(&self, parts: &[usize], column: usize) -> bool {
        let repeats = |pair: &[Row]| parts.iter().all(|&k| pair[0].cell(k) == pair[1].cell(k));
        (!self.names.are_sure || self.names.of(column).is_none())
            && self.kinds.iter().skip(column + 1).any(|kind| *kind == Kind::Number)
            && self.sample.windows(2).any(repeats)
    }

    /// Dates if there are any, else an index, else text.
    pub fn labels(&self, values: usize) -> Option<Labels> {
        let columns = || (0..self.kinds.len()).filter(|&k| k != values);
        let has_time = |&k: &usize| {
            self.kinds.get(k..k + 2) == Some(&[Kind::Date; 2])
                && self.sample[0].cell(k + 1).contains(':')
        };
        let varying = |suits: &dyn Fn(usize) -> bool| {
            columns().find(|&k| suits(k) && !self.is_constant(k)).map(Labels::Column)
        };
        let parts = || {
            Some(self.date_parts()).filter(|parts| !parts.is_empty() && !parts.contains(&values))
        };
        (columns().find(|&k| self.kinds[k] == Kind::Date).filter(has_time).map(Labels::DateAndTime))
            .or_else(|| varying(&|k| self.kinds[k] == Kind::Date))
            .or_else(|| parts().map(Labels::Parts))
            .or_else(|| varying(&|k| self.is_time(k)))
            .or_else(|| varying(&|k| matches!(self.kinds[k], Kind::Text | Kind::Broken)))
    }
}

#[test]
fn dates_are_put_together() {
    for (text, label) in [
        ("x,day,month,year\n5.5,30,1,2001\n4.5,2,2,2001\n", "2001-01-30"),
        ("x;yyyy;mm;dd;hh\n5.5;2001;1;2;3\n4.5;2001;1;2;4\n", "2001-01-02 03:00"),
        ("x,year,month\n5.5,2001,Jan\n4.5,2001,Feb\n", "2001-Jan"),
        ("x,site,who\n5.5,N,a\n4.5,N,b\n6.5,N,c\n", "a"),
    ] {
        let layout = Layout::find(text, None, 0).unwrap();
        assert_eq!(layout.labels(0).unwrap().of(&layout.sample[0]), label);
    }
}
