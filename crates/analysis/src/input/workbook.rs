//! A sheet of a workbook as text between tabs, with a line for each of its rows.

use super::MAX_BYTES;
use super::encoding::printable;
use super::grid::MAX_CELLS;
use super::numeral::Numeral;
use super::unpack::{measure, too_large};
use calamine::{Data, ExcelDateTime, Reader, Sheets};
use recwalk_report::{option, setting};
use std::fmt::Display;
use std::io::{Cursor, Read};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

fn unreadable(_: impl Display) -> String {
    "this is a damaged workbook, or an archive or document that is none; unpack it, or save the table as CSV".into()
}

/// Refuses an archive that would fill the memory. The sizes that it states are not trusted.
pub fn check_archive(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MAX_BYTES;
    for k in 0..archive.len() {
        let size = measure(archive.by_index(k).map_err(unreadable)?, room).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let mut content = String::new();
    if let Ok(mut file) = archive.by_name("content.xml") {
        file.read_to_string(&mut content).map_err(unreadable)?;
    }
    check_repeats(&content)
}

/// OpenDocument writes a run of equal rows or cells once, with its length.
fn check_repeats(content: &str) -> Result<(), String> {
    let repeats = |element: &str| {
        let tag = element.split('>').next().unwrap_or("");
        let count =
            tag.split_once("-repeated=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        count.and_then(|count| count.parse::<f64>().ok()).unwrap_or(1.0)
    };
    let (mut bytes, mut cells) = (0.0, 0.0);
    for sheet in content.split("<table:table ") {
        let (mut rows, mut height, mut width) = (0.0, 0.0, 0.0f64);
        for row in sheet.split("<table:table-row").skip(1) {
            let (copies, mut columns) = (repeats(row), 0.0);
            rows += copies;
            for cell in row.split("table-cell ").skip(1) {
                columns += repeats(cell);
                if cell.contains("office:value") {
                    bytes += copies * repeats(cell) * cell.len() as f64;
                    (height, width) = (rows, width.max(columns));
                }
            }
        }
        cells += height * width;
    }
    if bytes > MAX_BYTES as f64 || cells > MAX_CELLS as f64 { Err(too_large()) } else { Ok(()) }
}

/// To the 15 digits that a spreadsheet shows, so that values which look equal are.
fn number(x: f64) -> String {
    let text = format!("{x:.14e}").parse::<f64>().unwrap_or(x).to_string();
    // A point before three digits could also separate thousands.
    let is_unclear = text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3);
    if is_unclear { text + "0" } else { text }
}

fn clock(milliseconds: u64) -> String {
    let seconds = milliseconds / 1000;
    let whole = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if milliseconds.is_multiple_of(1000) {
        whole
    } else {
        format!("{whole}.{:03}", milliseconds % 1000)
    }
}

fn date_or_duration(time: &ExcelDateTime) -> String {
    const DAY: f64 = 86_400_000.0;
    let days = time.as_f64();
    if days < 0.0 {
        return number(days);
    } else if time.is_duration() || days < 1.0 {
        return clock((days * DAY).round() as u64);
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let seconds = 3600 * u64::from(hour) + 60 * u64::from(minute) + u64::from(second);
    match 1000 * seconds + u64::from(milli) {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

fn cell_text(cell: &Data) -> String {
    match cell {
        Data::Float(x) => number(*x),
        Data::DateTime(time) => date_or_duration(time),
        Data::DurationIso(text) => text.replace("PT", "").replace(['H', 'M'], ":").replace('S', ""),
        Data::String(text) if text.contains(['\t', '\n', '\r', '"']) => {
            format!("\"{}\"", text.replace('"', "\"\"").replace(['\t', '\n', '\r'], " "))
        }
        other => other.to_string(),
    }
}

/// Text that grows cell by cell.
#[derive(Default)]
struct Page {
    text: String,
    /// The row and column of the latest cell.
    at: (usize, usize),
    leftmost: Option<usize>,
    numbers: usize,
}

impl Page {
    fn put(&mut self, (row, column): (usize, usize), cell: &Data) -> Result<(), String> {
        let text = cell_text(cell);
        if text.is_empty() {
            return Ok(());
        } else if self.leftmost.is_some() && (row, column) <= self.at {
            return Err(unreadable("cells out of order"));
        }
        let lines = row - self.at.0;
        let tabs = if lines > 0 { column } else { column - self.at.1 };
        if (self.text.len() + lines + tabs + text.len()) as u64 > MAX_BYTES {
            return Err(too_large());
        }
        self.text.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n('\t', tabs)));
        self.text += &text;
        self.at = (row, column);
        self.leftmost = Some(self.leftmost.unwrap_or(column).min(column));
        self.numbers +=
            usize::from(matches!(cell, Data::DateTime(_)) || Numeral::any(&text).is_some());
        Ok(())
    }

    /// Without the empty columns at its left.
    fn finished(self) -> String {
        match self.leftmost.unwrap_or(0) {
            0 => self.text,
            margin => self
                .text
                .lines()
                .flat_map(|line| [line.get(margin..).unwrap_or(""), "\n"])
                .collect(),
        }
    }
}

fn page(workbook: &mut Workbook, name: &str) -> Result<Page, String> {
    let mut page = Page::default();
    // These two formats allow sheets that are far too large to be held as a rectangle.
    macro_rules! stream {
        ($book:expr) => {{
            let mut cells = $book.worksheet_cells_reader(name).map_err(unreadable)?;
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                let (row, column) = cell.get_position();
                page.put((row as usize, column as usize), &cell.get_value().clone().into())?;
            }
        }};
    }
    match workbook {
        Sheets::Xlsx(book) => stream!(book),
        Sheets::Xlsb(book) => stream!(book),
        other => {
            let range = other.worksheet_range(name).map_err(unreadable)?;
            let top = range.start().map_or(0, |(row, _)| row as usize);
            range
                .used_cells()
                .try_for_each(|(row, column, cell)| page.put((top + row, column), cell))?;
        }
    }
    Ok(page)
}

/// Of the sheet that is `wanted`, by name or by its number from 1, or else of the only one with numbers.
pub fn sheet_text(bytes: &[u8], wanted: Option<&str>) -> Result<String, String> {
    /// A sheet of notes may have a year and a version.
    const LEAST_NUMBERS: usize = 3;
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    let listed = || printable(&names.join(", "));
    if let Some(wanted) = wanted {
        let name =
            (names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase()))
                .or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?))
                .ok_or_else(|| {
                    format!(
                        "{} matches none of its sheets: {}",
                        setting("sheet", printable(wanted)),
                        listed()
                    )
                })?;
        return Ok(page(&mut workbook, name)?.finished());
    }
    let mut best = Page::default();
    for name in &names {
        let page = page(&mut workbook, name)?;
        if page.numbers.min(best.numbers) >= LEAST_NUMBERS {
            return Err(format!(
                "it has several sheets; choose one with {}: {}",
                option("sheet"),
                listed()
            ));
        } else if page.numbers > best.numbers {
            best = page;
        }
    }
    Ok(best.finished())
}

#[test]
fn runs_of_cells_are_counted_before_they_are_made() {
    let sheet = |rows: u32, cell: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="999"{cell}/>"#
        )
    };
    assert!(check_repeats(&sheet(1_000_000, "")).is_ok());
    assert!(check_repeats(&sheet(9, " office:value=\"1\"")).is_ok());
    assert!(check_repeats(&sheet(1_000_000, " office:value=\"1\"")).is_err());
}
