//! The ranges of v = 1/r that share one prepared inversion.

use crate::rug::{Complex, Float, Rational};
use crate::{Error, Result};
use recwalk_bromwich::Prepared;
use std::sync::Arc;

/// The least v of line 0. From here on the kinks near v are smooth enough for 24 digits.
pub const LEAST_V: u32 = 10;

/// One line serves the v within this factor.
pub const RATIO: f64 = 2.2;

/// Which line serves `v`.
pub fn level(v: &Rational) -> i32 {
    (v.to_f64() / f64::from(LEAST_V)).log(RATIO).floor() as i32
}

/// The least v of that line.
pub fn least(level: i32) -> f64 {
    f64::from(LEAST_V) * RATIO.powi(level)
}

/// The hyperbola for the times from 4^`power` to 4 times that. `terms` gives the factors of the delays 1, 2, ….
pub fn hyperbola(
    power: i32,
    digits: u32,
    terms: impl Fn(&Complex) -> Vec<Complex> + Sync,
) -> Result<Prepared> {
    let first = Rational::from(1) << (2 * power);
    Prepared::on_hyperbola(&first, 4.0, digits, terms).map_err(Error::from)
}

/// S(v) and S′(v) without the term that has no delay. `tile(power, count)` is a [`hyperbola`] with at least
/// `count` terms.
pub fn over_delays(
    v: &Rational,
    bits: u32,
    tile: impl Fn(i32, u32) -> Result<Arc<Prepared>>,
) -> Result<Vec<Float>> {
    let after_first_delay = v.clone() - 1u32;
    let mut sums = vec![Float::new(bits); 2];
    for (power, last) in Prepared::tiles(&after_first_delay) {
        let parts = tile(power, last + 1)?.at(&after_first_delay);
        sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
    }
    Ok(sums)
}
