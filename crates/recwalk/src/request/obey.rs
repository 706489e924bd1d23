//! What the limit laws obey. An estimate that does not has an error larger than it states.

use super::Result;
use crate::Decimal;
use crate::rug::Rational;
use std::ops::RangeInclusive;

/// Where a probability lies, or a share of the walk.
pub const SHARE: RangeInclusive<f64> = 0.0..=1.0;

/// Where a density lies, or a moment.
pub const POSITIVE: RangeInclusive<f64> = 0.0..=f64::INFINITY;

fn failed(what: String) -> Result<()> {
    Err(crate::Error::Inaccurate(format!("the estimate fails a check: {what}")).into())
}

/// Checks that the `values` of `name` lie in a `range`. Its ends have one digit, so rounding does not cross them.
pub fn within<'a>(
    name: &str,
    values: impl IntoIterator<Item = &'a Decimal>,
    range: RangeInclusive<f64>,
) -> Result<()> {
    let outside = values.into_iter().find(|x| !range.contains(&x.to_f64()));
    outside.map_or(Ok(()), |x| failed(format!("{name} is {x}")))
}

/// Checks that `name` never falls as its argument rises. Rounding keeps that order.
pub fn rising<'a>(name: &str, points: impl Iterator<Item = (Rational, &'a Decimal)>) -> Result<()> {
    let mut points: Vec<_> = points.collect();
    points.sort_by(|a, b| a.0.cmp(&b.0));
    let fall = points.windows(2).find(|pair| pair[0].1.to_f64() > pair[1].1.to_f64());
    fall.map_or(Ok(()), |pair| {
        failed(format!("{name} has {} and {} out of order", pair[0].1, pair[1].1))
    })
}

#[test]
fn values_out_of_range_or_out_of_order_are_refused() {
    let [half, two] = [(1, 2), (2, 1)].map(|x| Decimal::from_rational(&x.into(), 3));
    assert!(within("it", [&half], SHARE).is_ok() && within("it", [&half, &two], SHARE).is_err());
    let curve = |at: [u32; 2]| rising("it", at.map(Rational::from).into_iter().zip([&half, &two]));
    assert!(curve([1, 2]).is_ok() && curve([2, 1]).is_err());
}
