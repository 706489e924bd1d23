//! Rows of cells, from the bytes of a file or the columns of a program.

pub mod archive;
pub mod delimited;
pub mod encoding;
pub mod page;
pub mod row;
pub mod unpack;
pub mod workbook;
