//! One of the pooled series.

use crate::input::Series;
use crate::{Doubt, Error, Options, Result, doubts};
use recwalk_walks::Increments;

/// A series as it is tested.
pub struct Track<'a> {
    pub times: &'a [usize],
    pub increments: Increments,
    pub doubts: Option<Vec<Doubt>>,
}

pub fn track<'a>(series: &'a Series, options: &Options, is_checked: bool) -> Result<Track<'a>> {
    let Series { name, values, times, .. } = series;
    if times.len() != values.len() || !times.is_sorted_by(|a, b| a < b) {
        return Err(Error::Invalid(format!(
            "{name}: the times must rise, and be as many as the values"
        )));
    }
    let increments = options
        .raw_increments(values)
        .map_err(|error| Error::Invalid(format!("{name}: {error}")))?;
    let own_times = times.iter().map(|&row| options.time(row)).collect();
    let own = Options { times: Some(own_times), jumps: None, drift: None, ..*options };
    let increments = own.treated(increments);
    let doubts = is_checked.then(|| doubts::find(values, &increments, &own));
    Ok(Track { times, increments, doubts })
}
