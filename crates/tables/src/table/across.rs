//! Tables in which each row continues the one above, such as years by months.

use super::layout::Layout;
use crate::cell::typed::Kind;
use crate::words::{is_among, month};
use recwalk_message::{Message, Name, message, option};

/// Names of a column that sums up its row.
const SUMMARIES: &str = "ann annual total sum mean average avg year yearly min max j-d d-n jahr";

fn lower_name(layout: &Layout, column: usize) -> String {
    layout.names.of(column).unwrap_or("").to_lowercase()
}

/// The columns that are named as the months or the quarters, if all of those are there.
fn named_parts(layout: &Layout) -> Option<Vec<usize>> {
    let find = |count: i64, names: &dyn Fn(&str, i64) -> bool| {
        let column = |part| (0..layout.width()).find(|&k| names(&lower_name(layout, k), part));
        (1..=count).map(column).collect::<Option<Vec<_>>>()
    };
    find(12, &|name, part| month(name.trim_end_matches('.')) == Some(part))
        .or_else(|| find(4, &|name, part| name == format!("q{part}")))
}

/// Whether the columns of `values` look like the parts of a year.
pub fn runs_across(layout: &Layout, values: &[usize]) -> bool {
    named_parts(layout).is_some() || (matches!(values.len(), 12 | 13) && !layout.names.are_sure)
}

/// The columns that follow each other in time.
pub fn columns_across(layout: &Layout, taken: &[usize]) -> Result<Vec<usize>, Message> {
    if let Some(parts) = named_parts(layout) {
        return Ok(parts);
    }
    let date = layout.date_parts();
    let is_part = |&k: &usize| {
        let is_summary = layout.names.are_sure && is_among(&lower_name(layout, k), SUMMARIES);
        let is_other = taken.contains(&k) || date.contains(&k) || layout.kinds[k] == Kind::Text;
        !is_summary && !is_other && !layout.is_time(k)
    };
    let parts: Vec<_> = (0..layout.kinds.len()).filter(is_part).collect();
    match parts.len() {
        0 => Err(message!(
            "its numbers all look like times; name each column with {}",
            option(Name::Column)
        )),
        13 => Err(message!(
            "it has 13 columns of values, so one may sum up the year; name each that counts with {}: {}",
            option(Name::Column),
            layout.list(parts.iter().copied())
        )),
        _ => Ok(parts),
    }
}
