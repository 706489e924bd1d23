//! What must be known of a workbook's archive before it is opened: its size, and the merged cells of OpenDocument.

use crate::options::{MAX_BYTES, MAX_CELLS};
use std::fmt::Display;
use std::io::{self, Cursor, Read};

/// The first and the last row of merged cells, and their first column, all from 0.
pub type Merge = (u32, u32, u32);

pub fn too_large() -> String {
    format!("it expands to more than the limit of {} MB", MAX_BYTES / 1_000_000)
}

pub fn unreadable(_: impl Display) -> String {
    "this is a damaged workbook, or an archive or document that is none; unpack it, or save the table as CSV".into()
}

/// The size of what `packed` expands to, or some size above `most`. It takes no memory.
pub fn measure(packed: impl Read, most: u64) -> io::Result<u64> {
    io::copy(&mut packed.take(most + 1), &mut io::sink())
}

/// Refuses an archive that would fill the memory. The sizes that it states are not trusted.
/// Of OpenDocument it gives the merged cells of each sheet.
pub fn inspect(bytes: &[u8]) -> Result<Vec<Vec<Merge>>, String> {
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
    content
        .split("<table:table ")
        .skip(1)
        .try_fold((Vec::new(), 0.0), |(mut merges, share), sheet| {
            let (of_sheet, more) = outline(sheet);
            merges.push(of_sheet);
            if share + more > 1.0 { Err(too_large()) } else { Ok((merges, share + more)) }
        })
        .map(|(merges, _)| merges)
}

/// The merged cells of a `sheet`, and its share of the limits. A run of equal rows or cells is written once, with its length.
fn outline(sheet: &str) -> (Vec<Merge>, f64) {
    let (mut merges, mut bytes, mut height, mut width) = (Vec::new(), 0.0, 0.0, 0.0f64);
    let (mut rows, mut copies, mut columns) = (0.0, 1.0, 0.0);
    for element in sheet.split("<table:") {
        let tag = element.split('>').next().unwrap_or("");
        let count = |attribute: &str| {
            let quoted =
                tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            quoted.and_then(|count| count.parse::<f64>().ok()).unwrap_or(1.0).max(1.0)
        };
        match tag.split([' ', '\n', '\t', '\r', '/']).next() {
            Some("table-row") => {
                (copies, columns, rows) = (count("-repeated="), 0.0, rows + count("-repeated="))
            }
            Some("table-cell" | "covered-table-cell") => {
                let (top, span) = (rows - copies, count("rows-spanned="));
                merges.extend((span > 1.0).then_some((
                    top as u32,
                    (top + span - 1.0) as u32,
                    columns as u32,
                )));
                columns += count("-repeated=");
                if element.contains("office:value") || element.contains("table:formula") {
                    bytes += copies * count("-repeated=") * element.len() as f64;
                    (height, width) = (rows, width.max(columns));
                }
            }
            _ => {}
        }
    }
    (merges, f64::max(bytes / MAX_BYTES as f64, height * width / MAX_CELLS as f64))
}

#[test]
fn runs_of_cells_are_counted_before_they_are_made() {
    let sheet = |rows: u32, cell: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="999"{cell}/>"#
        )
    };
    assert!(outline(&sheet(1_000_000, "")).1 <= 1.0);
    assert!(outline(&sheet(9, " office:value=\"1\"")).1 <= 1.0);
    assert!(outline(&sheet(1_000_000, " office:value=\"1\"")).1 > 1.0);
}
