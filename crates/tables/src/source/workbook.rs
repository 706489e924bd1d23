//! A sheet of a workbook, with the types that its cells have there.

use super::archive::{Merge, too_large, unreadable};
use crate::cell::typed::{Cell, Typed};
use crate::{options::MAX_BYTES, words::printable};
use calamine::{
    Data, Dimensions, ExcelDateTime, ExcelDateTimeType, Reader as _, SheetType, SheetVisible,
    Sheets,
};
use jiff::SignedDuration;
use jiff::civil::{self, DateTime};
use recwalk_message::{Message, Name, message, option, setting};
use std::collections::BTreeMap;
use std::io::Cursor;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The cells that are not empty, by their rows and columns from 0.
#[derive(Default)]
pub struct Sheet {
    pub rows: BTreeMap<u32, Vec<(u32, Cell<'static>)>>,
    /// What the user should know of the choice of this sheet.
    pub remarks: Vec<Message>,
    /// The bytes that it takes, with its empty cells.
    pub size: u64,
}

fn duration(seconds: f64) -> Cell<'static> {
    let milliseconds = (seconds.abs() * 1e3).round() as u64;
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, milliseconds / 1000);
    let clock = format!(
        "{sign}{:02}:{:02}:{:02}.{:03}",
        whole / 3600,
        whole / 60 % 60,
        whole % 60,
        milliseconds % 1000
    );
    let typed = Typed::Seconds((milliseconds as f64 / 1e3).copysign(seconds));
    Cell { text: clock.trim_end_matches(".000").to_owned().into(), typed }
}

fn dated(time: DateTime) -> Cell<'static> {
    let text = format!("{} {}", time.date(), time.time());
    Cell { text: text.trim_end_matches(" 00:00:00").to_owned().into(), typed: Typed::Date(time) }
}

/// A count of days, which is negative before 1900.
fn serial(time: &ExcelDateTime) -> Option<Cell<'static>> {
    const DAY: f64 = 86_400.0;
    let days = time.as_f64();
    if time.is_duration() || (0.0..1.0).contains(&days) {
        return Some(duration(days * DAY));
    }
    let origin = match days {
        _ if *time == ExcelDateTime::new(days, ExcelDateTimeType::DateTime, true) => {
            civil::date(1904, 1, 1)
        }
        // Spreadsheets count a 29 February 1900.
        1.0..60.0 => civil::date(1899, 12, 31),
        _ => civil::date(1899, 12, 30),
    };
    let since = SignedDuration::from_millis((days * DAY * 1e3).round() as i64);
    origin.at(0, 0, 0, 0).checked_add(since).ok().map(dated)
}

fn typed(data: &Data) -> Cell<'static> {
    let number = |x: f64| {
        let shown = format!("{x:.14e}").parse().unwrap_or(x);
        x.is_finite().then(|| Cell { text: shown.to_string().into(), typed: Typed::Number(x) })
    };
    let cell = match data {
        Data::Float(x) => number(*x),
        Data::Int(n) => number(*n as f64),
        Data::DateTime(time) => serial(time),
        Data::DateTimeIso(text) => text.parse().ok().map(dated),
        Data::DurationIso(text) => {
            text.parse().ok().map(|span: SignedDuration| duration(span.as_secs_f64()))
        }
        _ => None,
    };
    cell.unwrap_or_else(|| data.to_string().trim().replace(['\t', '\n', '\r'], " ").into())
}

/// A formula with no value, under its address such as B7.
fn unsaved((row, column): (u32, u32)) -> Cell<'static> {
    let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<_> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    let address = format!("{}{}", String::from_iter(letters.iter().rev()), u64::from(row) + 1);
    Cell { text: address.into(), typed: Typed::Unsaved }
}

/// The sentence on those of the `cells` that are formulas with no value.
pub fn of_unsaved<'c, 't: 'c>(cells: impl Iterator<Item = &'c Cell<'t>>) -> Option<String> {
    /// They fill the line that [`printable`] allows.
    const LISTED: usize = 40;
    let names: Vec<_> = cells
        .filter(|cell| cell.typed == Typed::Unsaved)
        .take(LISTED)
        .map(|cell| &**cell)
        .collect();
    let remedy = "open the workbook in a spreadsheet program, and save it again";
    (!names.is_empty()).then(|| {
        format!(
            "formulas have no saved value in the cells {}; {remedy}",
            printable(&names.join(", "))
        )
    })
}

impl Sheet {
    fn put(&mut self, (row, column): (u32, u32), cell: Cell<'static>) -> Result<(), Message> {
        if !cell.is_empty() {
            let cells = self.rows.entry(row).or_default();
            let gap = column.saturating_sub(cells.last().map_or(0, |last| last.0));
            self.size += u64::from(gap) + cell.len() as u64;
            let place = cells.partition_point(|other| other.0 < column);
            let is_taken = cells.get(place).is_some_and(|other| other.0 == column);
            cells.splice(place..place + usize::from(is_taken), [(column, cell)]);
        }
        if self.size > MAX_BYTES { Err(too_large().into()) } else { Ok(()) }
    }

    /// Each row that a merged cell spans has its value.
    fn fill(&mut self, (top, bottom, column): Merge) -> Result<(), Message> {
        let first =
            self.rows.get(&top).and_then(|cells| cells.iter().find(|cell| cell.0 == column));
        let Some((_, cell)) = first.filter(|_| top < bottom).cloned() else { return Ok(()) };
        let below: Vec<_> = self.rows.range(top + 1..=bottom).map(|(&row, _)| row).collect();
        below.into_iter().try_for_each(|row| self.put((row, column), cell.clone()))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell<'static>> {
        self.rows.values().flatten().map(|(_, cell)| cell)
    }

    fn read(workbook: &mut Workbook, name: &str, merges: &[Merge]) -> Result<Self, Message> {
        let mut sheet = Self::default();
        // The first two formats allow sheets that are far too large to be held as a rectangle.
        let merged = match workbook {
            Sheets::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(unreadable)?;
                while let Some(cell) =
                    cells.next_cell_with_formula_metadata().map_err(unreadable)?
                {
                    let data = Data::from(cell.value);
                    let is_unsaved = cell.formula.is_some() && data == Data::Empty;
                    sheet
                        .put(cell.pos, if is_unsaved { unsaved(cell.pos) } else { typed(&data) })?;
                }
                drop(cells);
                book.merge_cells_by_sheet_name(name).map_err(unreadable)?
            }
            Sheets::Xlsb(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(unreadable)?;
                while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                    sheet.put(cell.get_position(), typed(&cell.get_value().clone().into()))?;
                }
                drop(cells);
                book.merge_cells_by_sheet_name(name).map_err(unreadable)?
            }
            other => sheet.take_rectangle(other, name)?,
        };
        let merged = merged.iter().map(|cells| (cells.start.0, cells.end.0, cells.start.1));
        merged.chain(merges.iter().copied()).try_for_each(|merge| sheet.fill(merge))?;
        Ok(sheet)
    }

    fn take_rectangle(
        &mut self,
        workbook: &mut Workbook,
        name: &str,
    ) -> Result<Vec<Dimensions>, Message> {
        let place = |start: Option<(u32, u32)>, row, column| {
            start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
        };
        let values = workbook.worksheet_range(name).map_err(unreadable)?;
        values.used_cells().try_for_each(|(row, column, data)| {
            self.put(place(values.start(), row, column), typed(data))
        })?;
        if let Sheets::Xls(book) = workbook {
            return Ok(book.merge_cells_by_sheet_name(name).map_err(unreadable)?);
        }
        let formulas = workbook.worksheet_formula(name).map_err(unreadable)?;
        let places =
            formulas.used_cells().map(|(row, column, _)| place(formulas.start(), row, column));
        let mut empty =
            places.filter(|&place| values.get_value(place).is_none_or(|data| *data == Data::Empty));
        empty.try_for_each(|place| self.put(place, unsaved(place))).map(|()| Vec::new())
    }

    /// The sheet that is `wanted`, by name or by its number from 1, or else the only one in view that has numbers.
    pub fn of(bytes: &[u8], merges: &[Vec<Merge>], wanted: Option<&str>) -> Result<Self, Message> {
        /// A sheet of notes may have a year and a version.
        const LEAST_NUMBERS: usize = 3;
        let mut workbook =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
        let mut sheets = workbook.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        let mut read = |k: usize| {
            Self::read(&mut workbook, &sheets[k].name, merges.get(k).map_or(&[], |merges| merges))
        };
        let is_hidden = |k: usize| sheets[k].visible != SheetVisible::Visible;
        let title = |k: usize| sheets[k].name.clone() + if is_hidden(k) { " (hidden)" } else { "" };
        let listed = printable(&Vec::from_iter((0..sheets.len()).map(title)).join(", "));
        if let Some(wanted) = wanted {
            let none = || {
                message!(
                    "{} matches none of its sheets: {listed}",
                    setting(Name::Sheet, printable(wanted))
                )
            };
            return read(position(&sheets, wanted).ok_or_else(none)?);
        }
        let choice = message!("choose one with {}: {listed}", option(Name::Sheet));
        let (mut best, mut most, mut hidden) = (Self::default(), 0, 0);
        for k in 0..sheets.len() {
            let sheet = read(k)?;
            let numbers =
                sheet.cells().filter(|cell| cell.typed != Typed::Text || cell.is_number()).count();
            if is_hidden(k) {
                hidden = numbers.max(hidden);
            } else if numbers.min(most) >= LEAST_NUMBERS {
                return Err(message!("it has several sheets; {}", choice));
            } else if numbers > most {
                (best, most) = (sheet, numbers);
            }
        }
        if hidden > most && most < LEAST_NUMBERS {
            return Err(message!("its numbers are on a hidden sheet; {}", choice));
        }
        best.remarks.extend(
            (hidden >= LEAST_NUMBERS)
                .then(|| message!("a hidden sheet with numbers is left out; {}", choice)),
        );
        Ok(best)
    }
}

/// The place of the sheet that has the name `wanted`, or else that number from 1.
fn position(sheets: &[calamine::Sheet], wanted: &str) -> Option<usize> {
    let plain = |name: &str| name.trim().to_lowercase();
    let named = sheets.iter().position(|sheet| plain(&sheet.name) == plain(wanted));
    named.or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&k| k < sheets.len()))
}
