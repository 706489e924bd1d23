//! Finding the table: its shape and its first row, for one way to split the text.

use super::{alignment::Alignment, header::Names};
use crate::cell::{
    dates::{circa, is_calendar},
    numeral::Numeral,
    typed::{Cell, Kind},
};
use crate::source::{delimited::Dialect, page::Page, row::Row};
use crate::{options::Separator, words::names_time};

/// The rows that are looked at.
const SAMPLE: usize = 2000;

/// Of wide rows fewer are: those that start within this many bytes.
const SAMPLE_BYTES: usize = 4_000_000;

pub struct Layout<'a> {
    pub page: Page<'a>,
    pub dialect: Dialect,
    /// What most cells of each column are.
    pub kinds: Vec<Kind>,
    /// The titles, comments and headers.
    pub above: Vec<Row<'a>>,
    /// The first rows of data; never empty.
    pub sample: Vec<Row<'a>>,
    pub names: Names,
    pub alignment: Option<Alignment>,
}

/// The value that occurs most often; of several, the one that occurs last.
fn commonest<T: Copy + PartialEq>(values: impl Iterator<Item = T>) -> Option<T> {
    let mut counts: Vec<(T, usize, usize)> = Vec::new();
    for (at, value) in values.enumerate() {
        match counts.iter_mut().find(|entry| entry.0 == value) {
            Some(entry) => *entry = (value, entry.1 + 1, at),
            None => counts.push((value, 1, at)),
        }
    }
    counts.into_iter().max_by_key(|entry| (entry.1, entry.2)).map(|entry| entry.0)
}

fn kinds_of(row: &Row, dialect: Dialect) -> Vec<Kind> {
    row.cells.iter().map(|cell| dialect.kind(cell)).collect()
}

/// What most cells are in each of `width` columns.
fn column_kinds(rows: &[Vec<Kind>], width: usize) -> Vec<Kind> {
    let of_column = |column: usize| {
        let cells = rows.iter().filter_map(|kinds| kinds.get(column).copied());
        commonest(cells.filter(|kind| *kind != Kind::Empty)).unwrap_or(Kind::Empty)
    };
    (0..width).map(of_column).collect()
}

/// Whether a row has years that follow each other, as the header of a table that runs sideways does.
pub fn lists_years(row: &Row) -> bool {
    let year = |cell: &str| cell.parse::<u32>().ok().filter(|year| (1500..2200).contains(year));
    let years: Vec<_> = row.cells.iter().map(|cell| year(cell)).collect();
    years
        .windows(3)
        .any(|run| run[0].is_some_and(|first| run[1..] == [Some(first + 1), Some(first + 2)]))
}

/// Whether a row gives the width and type of each column, as "5s 20d 14n" does in the format RDB.
fn lists_formats(row: &Row) -> bool {
    let is_format = |cell: &str| {
        cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok())
    };
    row.cells.len() > 1 && row.cells.iter().all(|cell| is_format(cell))
}

impl<'a> Layout<'a> {
    /// `None` if this dialect yields no column of numbers.
    pub fn new(page: Page<'a>, dialect: Dialect) -> Option<Self> {
        let mut bytes = 0;
        let is_early = |row: &Row| {
            bytes += row.text.len().max(row.cells.len());
            bytes < SAMPLE_BYTES
        };
        let above: Vec<Row> = page.rows(dialect).take(SAMPLE).take_while(is_early).collect();
        let table = above.iter().filter(|row| !row.comment).map(|row| kinds_of(row, dialect));
        let numeric: Vec<_> = table.filter(|kinds| kinds.contains(&Kind::Number)).collect();
        let kinds = column_kinds(&numeric, commonest(numeric.iter().map(Vec::len))?);
        kinds.contains(&Kind::Number).then_some(())?;
        let mut layout = Self {
            page,
            dialect,
            kinds,
            above,
            sample: Vec::new(),
            names: Names::default(),
            alignment: None,
        };
        let rest = layout.above.split_off(layout.first_row()?);
        layout.sample =
            rest.into_iter().map(|row| layout.admitted(row)).filter(|row| !row.comment).collect();
        if layout.is_spaced() {
            layout.alignment = Alignment::of(&layout.sample, layout.kinds.len());
        }
        layout.names = Names::find(
            &layout.above,
            &layout.sample[0],
            layout.kinds.len(),
            layout.is_spaced(),
            layout.alignment.as_ref(),
        );
        Some(layout)
    }

    /// The columns of a program have their names, and no other rows than those of data.
    pub fn of_columns(page: Page<'a>) -> Self {
        let (columns, dialect) = (page.given(), Dialect::new(Separator::Tab));
        let sample: Vec<_> =
            page.rows(dialect).take(SAMPLE.min(SAMPLE_BYTES / columns.len()).max(1)).collect();
        let kinds = column_kinds(
            &sample.iter().map(|row| kinds_of(row, dialect)).collect::<Vec<_>>(),
            columns.len(),
        );
        let chief = columns.iter().map(|column| column.name.clone()).collect();
        let names = Names { chief, all: Vec::new(), are_sure: true };
        Self { page, dialect, kinds, above: Vec::new(), sample, names, alignment: None }
    }

    pub fn is_spaced(&self) -> bool {
        self.dialect.is_spaced()
    }

    /// The most cells that a row may have.
    pub fn width(&self) -> usize {
        self.names.width().max(self.kinds.len())
    }

    /// The cells that a row must have between spaces: all but the words at the end.
    pub fn least_width(&self) -> usize {
        self.kinds.iter().rposition(|kind| *kind != Kind::Text).map_or(0, |last| last + 1)
    }

    /// The cells that hold words where their column holds numbers or dates.
    pub fn stray_words(&self, row: &Row) -> usize {
        let is_stray = |(kind, cell): &(&Kind, &Cell)| kind.is_data() && cell.kind() == Kind::Text;
        self.kinds.iter().zip(&row.cells).filter(is_stray).count()
    }

    /// Whether a row has a number, and no word in the place of one.
    fn is_numeric(&self, row: &Row) -> bool {
        let has_number = |k: usize| {
            self.kinds[k] == Kind::Number && self.dialect.kind(row.cell(k)) == Kind::Number
        };
        !row.comment && self.stray_words(row) == 0 && (0..self.kinds.len()).any(has_number)
    }

    /// Whether it also has the table's shape, beyond doubt.
    fn is_plain_data(&self, row: &Row) -> bool {
        (!self.is_spaced() || row.cells.len() >= self.least_width())
            && (!self.kinds[0].is_data() || row.cell(0).kind().is_data())
            && self.is_numeric(row)
    }

    /// A row whose value is missing or mistyped must count as data, and fail later.
    fn may_be_data(&self, row: &Row) -> bool {
        let (width, cells) = (self.kinds.len(), row.cells.len());
        let kind = |column: usize| row.cell(column).kind();
        if row.comment {
            return !row.text.starts_with("# ") && !self.admitted(row.clone()).comment;
        }
        if lists_formats(row) {
            return false;
        }
        if !self.kinds[0].is_data() {
            let names_dates = |k: usize| self.kinds[k] == Kind::Date && kind(k) == Kind::Text;
            return cells >= width
                && !(1..width).any(names_dates)
                && (1..width).any(|k| self.kinds[k].is_data() && kind(k) != Kind::Text);
        }
        let words = self.stray_words(row);
        let is_title =
            self.is_spaced() && (words > usize::from(cells == width) || 2 * cells < width);
        !is_title && (!matches!(kind(0), Kind::Text | Kind::Empty) || circa(row.cell(0)).is_some())
    }

    /// Whether a row has a label in words, and in place of its numbers nothing or the like of "about 3".
    fn lacks_only_values(&self, row: &Row) -> bool {
        let is_spoilt = |cell: &str| {
            cell.is_empty() || cell.split(' ').any(|word| Numeral::any(word).is_some())
        };
        let mut values = (1..self.kinds.len()).filter(|&k| self.kinds[k] == Kind::Number);
        !row.comment
            && !self.kinds[0].is_data()
            && !row.cell(0).is_empty()
            && values.all(|k| is_spoilt(row.cell(k)))
    }

    /// The first plain row, or the first of the rows just above it that may be data too.
    fn first_row(&self) -> Option<usize> {
        let rows = &self.above;
        let is_header = |k: usize| {
            lists_years(&rows[k]) && rows.get(k + 1).is_some_and(|next| !lists_years(next))
        };
        let plain = (0..rows.len()).find(|&k| self.is_plain_data(&rows[k]) && !is_header(k));
        let plain = plain.or_else(|| rows.iter().position(|row| self.may_be_data(row)))?;
        let is_under_header = |k: usize| {
            k > 0
                && rows[k - 1].line + 1 == rows[k].line
                && rows[k - 1].cells.len() >= self.kinds.len()
        };
        // The first column may be a series that starts late, unless it tells the time.
        let is_timed = self.kinds[0] != Kind::Number
            || rows[..plain].iter().any(|row| names_time(row.cell(0), 0))
            || (is_calendar(rows[plain].cell(0)) && !rows[plain].cell(0).contains('.'));
        let starts_late = |row: &Row| !is_timed && row.cell(0).is_empty() && self.is_numeric(row);
        let is_data = |&k: &usize| {
            let is_doubtful = self.may_be_data(&rows[k])
                || (is_under_header(k)
                    && (self.lacks_only_values(&rows[k]) || starts_late(&rows[k])));
            is_doubtful && !is_header(k)
        };
        let run = (0..plain).rev().take_while(|k| rows[*k].comment || is_data(k));
        Some(run.filter(is_data).last().unwrap_or(plain))
    }

    /// Among labels that are words, a row with the table's shape is data even if it starts with `#`.
    pub fn admitted(&self, row: Row<'a>) -> Row<'a> {
        if !row.comment || self.kinds[0].is_data() {
            return row;
        }
        let fits = |row: &Row| {
            (self.kinds.len()..=self.width()).contains(&row.cells.len()) && self.is_plain_data(row)
        };
        self.dialect.literally(&row).filter(fits).unwrap_or(row)
    }
}

#[test]
fn the_table_starts_below_titles_and_above_doubtful_rows() {
    use crate::source::page::Source;
    for (text, separator, line) in [
        ("2001 TO 2003\n\na b c\n2001 5 6\n2002 4 3\n", Separator::Space, 4),
        ("c. 1850,50\nc. 1860,70\n1870,60\n1880,65\n1890,61\n", Separator::Comma, 1),
        ("d,x\n2001,NA\n# moved\n2002,4\n2003,5\n", Separator::Comma, 2),
        ("who,x\na,\nb,5\nc,3\n", Separator::Comma, 2),
        ("who,x\n#1,4\nb,5\nc,3\n", Separator::Comma, 2),
    ] {
        let layout =
            Layout::new(Page::new(Source::Text(text), 0), Dialect::new(separator)).unwrap();
        assert_eq!(layout.sample[0].line, line, "{text}");
    }
}
