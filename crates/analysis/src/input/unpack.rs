//! From the bytes of a file to the text of a table: through gzip, and out of a workbook.

use super::rows::Separator;
use super::{MAX_BYTES, encoding, workbook};
use flate2::read::MultiGzDecoder;
use recwalk_report::option;
use std::io::{self, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub fn too_large() -> String {
    format!("it expands to more than the limit of {} MB", MAX_BYTES / 1_000_000)
}

/// The size of what `packed` expands to, or some size above `most`. It takes no memory.
pub fn measure(packed: impl Read, most: u64) -> io::Result<u64> {
    io::copy(&mut packed.take(most + 1), &mut io::sink())
}

fn gunzipped(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let damaged = |error: io::Error| format!("this gzip file is damaged or cut short ({error})");
    let size = measure(MultiGzDecoder::new(bytes), MAX_BYTES).map_err(damaged)?;
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut plain = Vec::with_capacity(size as usize);
    MultiGzDecoder::new(bytes).read_to_end(&mut plain).map_err(damaged)?;
    Ok(plain)
}

/// The text, and its separator if that is known.
pub fn text(bytes: Vec<u8>, sheet: Option<&str>) -> Result<(String, Option<Separator>), String> {
    let bytes = if bytes.starts_with(GZIP) { gunzipped(&bytes)? } else { bytes };
    if bytes.starts_with(ZIP) {
        workbook::check_archive(&bytes)?;
    } else if !bytes.starts_with(COMPOUND_FILE) {
        return match sheet {
            Some(_) => Err(format!("it is no workbook, so leave out {}", option("sheet"))),
            None => Ok((encoding::table_text(&bytes)?, None)),
        };
    }
    Ok((workbook::sheet_text(&bytes, sheet)?, Some(Separator::Tab)))
}
