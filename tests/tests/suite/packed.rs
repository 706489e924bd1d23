//! Files that are packed by gzip, and workbooks.

use flate2::{Compression, write::GzEncoder};
use recwalk::analysis::input::Reader;
use std::io::{Cursor, Write};

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// With these sheets. A cell is its reference and its content; one that starts with `d` is a date.
fn workbook(sheets: &[(&str, &[(&str, &str)])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &str| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut links) = (String::new(), String::new());
    for (k, (name, cells)) in sheets.iter().enumerate() {
        let cell = |&(at, content): &(&str, &str)| match content.strip_prefix('d') {
            Some(days) if days.parse::<f64>().is_ok() => {
                format!(r#"<c r="{at}" s="1"><v>{days}</v></c>"#)
            }
            _ if content.parse::<f64>().is_ok() => format!(r#"<c r="{at}"><v>{content}</v></c>"#),
            _ => format!(r#"<c r="{at}" t="inlineStr"><is><t>{content}</t></is></c>"#),
        };
        let cells: String = cells.iter().map(cell).collect();
        add(
            &format!("xl/worksheets/sheet{k}.xml"),
            &format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        );
        listed += &format!(r#"<sheet name="{name}" sheetId="{k}" r:id="r{k}"/>"#);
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
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#,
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
