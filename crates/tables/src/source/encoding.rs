//! Decoding: bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// Text in UTF-8, in UTF-16 with its byte-order mark, or in the legacy encoding that suits it best. Its lines end in `\n`.
pub fn decode(bytes: &[u8]) -> String {
    /// The detector reads only a few megabytes a second, and so many lines beyond ASCII show an encoding.
    const LINES: usize = 500;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(LINES)
    {
        detector.feed(line, false);
    }
    // A table has few letters to go by, and a lone £ or µ is Western unless more says otherwise.
    let text = detector.guess(Some(b"uk"), Utf8Detection::Allow).decode(bytes).0;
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
        Err("this is not a text file, or is UTF-16 with no byte-order mark; unpack it, or save it as CSV in UTF-8".into())
    } else {
        Ok(text)
    }
}
