//! From the bytes of a file to its text or its sheet: through gzip, or out of a workbook.

use super::{
    archive::{inspect, measure, too_large},
    encoding::table_text,
    workbook::Sheet,
};
use crate::options::MAX_BYTES;
use flate2::read::MultiGzDecoder;
use recwalk_message::{Message, Name, message, option};
use std::io::{self, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

fn gunzipped(bytes: &[u8]) -> Result<Vec<u8>, Message> {
    let damaged = |error: io::Error| format!("this gzip file is damaged or cut short ({error})");
    let size = measure(MultiGzDecoder::new(bytes), MAX_BYTES).map_err(damaged)?;
    if size > MAX_BYTES {
        return Err(too_large().into());
    }
    let mut plain = Vec::with_capacity(size as usize);
    MultiGzDecoder::new(bytes).read_to_end(&mut plain).map_err(damaged)?;
    Ok(plain)
}

pub enum Content {
    Text(String),
    Sheet(Sheet),
}

impl Content {
    pub fn of(bytes: Vec<u8>, sheet: Option<&str>) -> Result<Self, Message> {
        let bytes = if bytes.starts_with(GZIP) { gunzipped(&bytes)? } else { bytes };
        if bytes.starts_with(ZIP) {
            Sheet::of(&bytes, &inspect(&bytes)?, sheet).map(Self::Sheet)
        } else if bytes.starts_with(COMPOUND_FILE) {
            Sheet::of(&bytes, &[], sheet).map(Self::Sheet)
        } else if sheet.is_some() {
            Err(message!("it is no workbook, so leave out {}", option(Name::Sheet)))
        } else {
            Ok(Self::Text(table_text(&bytes)?))
        }
    }
}
