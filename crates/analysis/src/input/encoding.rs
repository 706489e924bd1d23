//! Decoding: bytes to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text in UTF-8, UTF-16 or Windows-1252, with its line ends as `\n`.
pub fn decode(bytes: &[u8]) -> String {
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let head = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |offset: usize| {
        4 * head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if mostly_zero(1) => UTF_16LE,
        None if mostly_zero(0) => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        None => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    text.trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// The text of a table, or why the bytes hold none.
pub fn table_text(bytes: &[u8]) -> Result<String, String> {
    let text = decode(bytes);
    let markup = ["<?xml", "<html", "<!doctype"].iter().any(|tag| {
        text.trim_start().get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag))
    });
    if markup {
        Err("this is a document, not a table or workbook; save the table as CSV".into())
    } else if text.contains('\0') {
        Err("this is not a text file; unpack it or save it as CSV".into())
    } else {
        Ok(text)
    }
}

/// Text from the file without the control characters that a terminal or an SVG reader would act on.
/// Long text is cut, and ends in an ellipsis.
pub fn printable(text: &str) -> String {
    const LONGEST: usize = 120;
    let harmless = |c: char| {
        if c.is_control()
            || matches!(c, '\u{fffe}' | '\u{ffff}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            ' '
        } else {
            c
        }
    };
    let cut = text.chars().nth(LONGEST).map(|_| '…');
    text.chars().take(LONGEST).map(harmless).chain(cut).collect()
}

#[test]
fn text_is_decoded_and_made_harmless() {
    assert_eq!(decode(b"a\r\n\xe9\rb"), "a\né\nb");
    assert_eq!(decode(b"1\0\n\x002\0"), "1\n2");
    assert_eq!(printable("a\x1b[2J\u{9b}\u{2067}"), "a [2J  ");
    assert!(printable(&"x".repeat(121)).ends_with("x…"));
}
