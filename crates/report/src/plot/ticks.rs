//! The names of ticks.

use super::Scale;

/// A logarithmic axis of fewer decades has ticks between the powers of ten, and below `EVEN` it is drawn as a linear one.
const SHORT: f64 = 1.5;
pub const EVEN: f64 = 0.5;

/// `kuva` spaces its ticks evenly. So it gets one for about each pixel, and all but the round ones have this name and are removed.
const FINE: f64 = 0.002;
pub const UNUSED: &str = "\u{200b}";

/// `kuva` would round to three places, and give neighbouring ticks the same label.
fn number(value: f64, digits: usize) -> String {
    let tidy: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
    if tidy == 0.0 || (1e-4..1e7).contains(&tidy.abs()) {
        (tidy + 0.0).to_string()
    } else {
        format!("{tidy:e}")
    }
}

/// The distance of the ticks on an axis of this `span`, if it has a natural one.
pub fn step(scale: Scale, span: f64) -> Option<f64> {
    /// More would crowd the labels.
    const MOST: f64 = 6.0;
    match scale {
        Scale::Logarithmic if span > SHORT => Some((span / MOST).ceil()),
        Scale::Logarithmic => Some(FINE),
        Scale::Years if (0.2..MOST).contains(&span) => [1.0, 3.0, 6.0, 12.0]
            .map(|months| months / 12.0)
            .into_iter()
            .find(|step| span < MOST * step),
        _ => None,
    }
}

/// The name of the tick at this `place`, on an axis of this `span`. A month is a twelfth of a year, and has 31 days.
pub fn name(scale: Scale, span: f64, place: f64) -> String {
    let days = (place * 372.0).round() as i64;
    let (year, month, day) =
        (days.div_euclid(372), days.rem_euclid(372) / 31 + 1, days.rem_euclid(31) + 1);
    match scale {
        Scale::Linear => number(place, 10),
        Scale::Logarithmic if span > SHORT => number(10f64.powf(place), 2),
        Scale::Logarithmic => {
            let mantissas: &[f64] = if span > 1.0 {
                &[1.0, 2.0, 5.0, 10.0]
            } else {
                &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0]
            };
            let round =
                mantissas.iter().find(|m| (place - place.floor() - m.log10()).abs() < FINE / 2.0);
            round.map_or(UNUSED.into(), |m| number(m * 10f64.powf(place.floor()), 2))
        }
        Scale::Years if span >= 3.0 => number(place, 10),
        Scale::Years if span >= 0.2 => format!("{year}-{month:02}"),
        Scale::Years => format!("{year}-{month:02}-{day:02}"),
    }
}
