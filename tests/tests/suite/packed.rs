//! Files that are packed by gzip, and workbooks.

use flate2::{Compression, write::GzEncoder};
use recwalk::analysis::input::{Dataset, Reader};
use std::io::{Cursor, Write};

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn cell(&(at, content): &(&str, &str)) -> String {
    match content.strip_prefix('d') {
        Some(days) if days.parse::<f64>().is_ok() => {
            format!(r#"<c r="{at}" s="1"><v>{days}</v></c>"#)
        }
        _ if content.starts_with("t-") => {
            format!(r#"<c r="{at}" s="2"><v>{}</v></c>"#, &content[1..])
        }
        _ if content.starts_with('=') => {
            format!(r#"<c r="{at}"><f>{}</f><v/></c>"#, &content[1..])
        }
        _ if content.parse::<f64>().is_ok() => format!(r#"<c r="{at}"><v>{content}</v></c>"#),
        _ => format!(r#"<c r="{at}" t="inlineStr"><is><t>{content}</t></is></c>"#),
    }
}

/// With these sheets. A cell is its reference and its content; one that starts with `d` is a date, with `t` a
/// duration, and with `=` a formula with no value. A range such as A2:A4 is merged. A sheet called Old is hidden.
fn workbook(sheets: &[(&str, &[(&str, &str)])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &str| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut links) = (String::new(), String::new());
    for (k, (name, cells)) in sheets.iter().enumerate() {
        let (merges, cells): (Vec<_>, Vec<_>) = cells.iter().partition(|(at, _)| at.contains(':'));
        let merges: String =
            merges.iter().map(|(at, _)| format!(r#"<mergeCell ref="{at}"/>"#)).collect();
        let cells: String = cells.iter().map(cell).collect();
        let state = if *name == "Old" { "hidden" } else { "visible" };
        add(
            &format!("xl/worksheets/sheet{k}.xml"),
            &format!(
                "<worksheet><sheetData><row>{cells}</row></sheetData><mergeCells>{merges}</mergeCells></worksheet>"
            ),
        );
        listed += &format!(r#"<sheet name="{name}" state="{state}" sheetId="{k}" r:id="r{k}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{k}" Type="{kind}/worksheet" Target="worksheets/sheet{k}.xml"/>"#
        );
    }
    add(
        "xl/workbook.xml",
        &format!(r#"<workbook xmlns:r="{kind}"><sheets>{listed}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{links}</Relationships>"));
    add(
        "_rels/.rels",
        &format!(
            r#"<Relationships><Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
        ),
    );
    add(
        "xl/styles.xml",
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>"#,
    );
    archive.finish().unwrap().into_inner()
}

const LEVELS: &[(&str, &str)] = &[
    ("B1", "Lake levels"),
    ("B3", "date"),
    ("C3", "level"),
    ("B4", "d36951"),
    ("C4", "950"),
    ("B5", "d36952"),
    ("C5", "1.125"),
    ("B6", "d36953.5"),
    ("C6", "0.30000000000000004"),
];

#[test]
fn a_workbook_and_gzip_give_the_series_of_the_text() {
    let text = b"date,level\n2001-03-01,950\n2001-03-02,1.125\n2001-03-03 12:00:00,0.3\n";
    let book = workbook(&[("Notes", &[("A1", "Made up")]), ("Levels", LEVELS)]);
    let read = |bytes: Vec<u8>| {
        let dataset = Reader::default().read(bytes).unwrap();
        (dataset.labels, dataset.series[0].name.clone(), dataset.series[0].values.clone())
    };
    for bytes in
        [gzipped(text), [gzipped(&text[..30]), gzipped(&text[30..])].concat(), gzipped(&book), book]
    {
        assert_eq!(read(bytes), read(text.into()));
    }
}

#[test]
fn one_of_several_sheets_is_asked_for() {
    let book = workbook(&[("North", LEVELS), ("South", &LEVELS[..7])]);
    let mut reader = Reader::default();
    assert!(reader.read(book.clone()).unwrap_err().to_string().ends_with("`sheet`: North, South"));
    for sheet in ["south", "2"] {
        reader.sheet = Some(sheet.into());
        assert_eq!(reader.read(book.clone()).unwrap().series[0].values.len(), 2);
    }
}

#[test]
fn what_is_damaged_or_too_large_is_refused() {
    let refusal = |bytes: &[u8]| Reader::default().read(bytes.into()).unwrap_err().to_string();
    let megabyte = gzipped(&[b'\n'; 1_000_000]);
    assert!(refusal(&megabyte.repeat(501)).contains("500 MB"));
    assert!(refusal(&megabyte[..megabyte.len() - 9]).contains("cut short"));
    let book = workbook(&[("Levels", LEVELS)]);
    assert!(refusal(&book[..book.len() / 2]).contains("damaged"));
    // As a rectangle this sheet would take 500 GB.
    let sparse = workbook(&[("Far", &[("A1", "1"), ("A2", "3"), ("XFD1048576", "x")])]);
    assert_eq!(Reader::default().read(sparse).unwrap().series[0].values, [1, 3]);
}

/// Of a sheet whose cells are listed as in "A1 year, A2 2001".
fn read_sheet(cells: &str) -> Result<Dataset, String> {
    let cells: Vec<_> =
        cells.split(", ").map(|cell| cell.split_once(' ').unwrap_or((cell, ""))).collect();
    Reader::default().read(workbook(&[("Data", &cells)])).map_err(|reason| reason.to_string())
}

#[test]
fn merged_cells_early_dates_and_negative_durations_are_read() {
    let merged = "A1 year, B1 month, C1 x, A2 2001, B2 11, C2 5, B3 12, C3 4, A4 2002, B4 1, C4 6, B5 2, C5 3, A2:A3, A4:A1048576";
    assert_eq!(
        read_sheet(merged).unwrap().labels.unwrap(),
        ["2001-11", "2001-12", "2002-01", "2002-02"]
    );
    let early = read_sheet("A1 d-942, B1 5, A2 d-1.75, B2 4, A3 d1, B3 6, A4 d61, B4 3").unwrap();
    assert_eq!(
        early.labels.unwrap(),
        ["1897-06-01", "1899-12-28 06:00:00", "1900-01-01", "1900-03-01"]
    );
    let gaps =
        read_sheet("A1 year, B1 gap, A2 2001, B2 d0.25, A3 2002, B3 t-0.125, A4 2003, B4 t-1.5");
    assert_eq!(gaps.unwrap().series[0].values, [21_600, -10_800, -129_600]);
}

#[test]
fn blanks_unsaved_formulas_and_hidden_sheets_are_named() {
    assert!(
        read_sheet("A1 x, A2 5, A3 4, A5 6")
            .unwrap_err()
            .starts_with("line 4: the value is missing")
    );
    let unsaved = read_sheet("A1 year, B1 x, A2 2001, B2 5, A3 2002, B3 4, A4 =A3+1, B4 =B3*2");
    assert!(unsaved.unwrap_err().contains("no saved value in the cells A4, B4"));
    let only_hidden = workbook(&[("Notes", &[("A1", "Made up")]), ("Old", LEVELS)]);
    assert!(
        Reader::default()
            .read(only_hidden)
            .unwrap_err()
            .to_string()
            .ends_with("Notes, Old (hidden)")
    );
    let beside =
        Reader::default().read(workbook(&[("Old", LEVELS), ("New", &LEVELS[..7])])).unwrap();
    assert!(
        beside.series[0].values.len() == 2
            && format!("{:?}", beside.notes).contains("hidden sheet")
    );
}
