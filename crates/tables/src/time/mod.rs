//! The order of the rows in time.

pub mod axis;
pub mod groups;
pub mod moments;
pub mod order;
pub mod timeline;
