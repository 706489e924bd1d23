//! Numbers that publishers print for a missing value, such as −9999. They are told from values by being
//! all nines, or a limit of a machine type, and by lying apart from the rest.

use super::entries::Entry;
use super::numeral::Numeral;

/// The ends of 16 and 32 bits, and the fill values of netCDF and of climate models.
const LIMITS: [f64; 7] =
    [32767.0, 32768.0, 2_147_483_647.0, 2_147_483_648.0, 9.96921e36, 1e20, 1e30];

/// A series this long that is never negative shows that it cannot be.
const LONG: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Look {
    /// So many nines, not counting zeros at the end of the fraction.
    Nines(usize),
    Limit,
}

fn look(cell: &str, value: f64) -> Option<Look> {
    if LIMITS.iter().any(|limit| (value.abs() - limit).abs() < 1e-12 * limit) {
        return Some(Look::Limit);
    }
    // Most cells fail this, and need not be parsed again.
    if cell.bytes().find(|byte| (b'1'..=b'9').contains(byte)).is_some_and(|digit| digit != b'9') {
        return None;
    }
    let numeral = Numeral::any(cell)?;
    let nines = numeral.digits.trim_matches('0');
    let zeros = numeral.digits.len() - numeral.digits.trim_end_matches('0').len();
    // Zeros before the decimal mark, as in 9900, make an ordinary round number.
    let is_round = zeros > 0 && (1..10).contains(&(numeral.exponent + zeros as i32));
    let is_nines = !nines.is_empty() && !is_round && nines.bytes().all(|digit| digit == b'9');
    is_nines.then_some(Look::Nines(if value.abs() < 1.0 { 1 } else { nines.len() }))
}

/// Whether a cell is like −999, whatever the other values are.
pub fn is_suspect(cell: &str) -> bool {
    cell.starts_with("-99")
}

/// The values that look like no marker.
struct Rest {
    count: usize,
    low: f64,
    high: f64,
    /// Nine steps in ten are at most this.
    usual_step: f64,
}

impl Rest {
    fn of(values: &[f64]) -> Self {
        let mut steps: Vec<_> = values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        let rank = 9 * steps.len() / 10;
        Self {
            count: values.len(),
            low: values.iter().copied().fold(f64::INFINITY, f64::min),
            high: values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            usual_step: if steps.len() < LONG {
                f64::INFINITY
            } else {
                *steps.select_nth_unstable_by(rank, f64::total_cmp).1
            },
        }
    }

    /// `jump` is the distance from the ordinary value before or after, whichever is less.
    fn excludes(&self, value: f64, look: Look, jump: f64) -> bool {
        let range = self.high - self.low;
        let outside = (self.low - value).max(value - self.high);
        let breaks_sign = value < 0.0 && self.low >= 0.0;
        match look {
            _ if self.count == 0 => false,
            Look::Limit => {
                outside > 10.0 * range && value.abs() > 10.0 * self.high.abs().max(self.low.abs())
            }
            // A walk may step just below 0.
            Look::Nines(1) => {
                breaks_sign
                    && self.count >= LONG
                    && outside > self.usual_step
                    && jump > 3.0 * self.usual_step
            }
            Look::Nines(_) if value > 0.0 => {
                value >= 99.0 && outside > range && value > 2.0 * self.high
            }
            Look::Nines(nines) => {
                let is_isolated = nines > 2 && jump > 8.0 * self.usual_step;
                breaks_sign
                    || outside > range / 4.0 && jump > range.min(2.0 * self.usual_step) / 2.0
                    || is_isolated
            }
        }
    }
}

/// The places of the markers among the `entries`, whose numbers are `values`.
pub fn find(entries: &[Entry], values: impl Iterator<Item = f64>) -> Vec<usize> {
    let mut suspects = Vec::new();
    let mut ordinary = Vec::new();
    for (place, (entry, value)) in entries.iter().zip(values).enumerate() {
        match look(entry.value, value) {
            Some(look) => suspects.push((place, value, look, ordinary.len())),
            None => ordinary.push(value),
        }
    }
    let rest = Rest::of(&ordinary);
    let is_marker = |&(_, value, look, next): &(usize, f64, Look, usize)| {
        let neighbours = &ordinary[next.saturating_sub(1)..ordinary.len().min(next + 1)];
        let jump = neighbours.iter().map(|x| (x - value).abs()).fold(f64::INFINITY, f64::min);
        rest.excludes(value, look, jump)
    };
    suspects.into_iter().filter(is_marker).map(|suspect| suspect.0).collect()
}

#[test]
fn markers_lie_apart_from_the_values() {
    let wave: Vec<_> = (0..60).map(|k| (k * 50 - 1500).to_string()).collect();
    let long = format!("{} -999 {}", wave[..50].join(" "), wave[50..].join(" "));
    for (text, places) in [
        ("3.1 -99.90 2.2 -999 4", vec![1, 3]),
        ("-20 35 99.9 12", vec![2]),
        ("5 9.96921e36 7 -32768", vec![1, 3]),
        (&long, vec![50]),
        ("-97 -98 -99 -98 -60", vec![]),
        ("98 99 97 99.99 9900 9.99", vec![]),
        ("3 5 -9 2 -0.99", vec![]),
    ] {
        let entry = |value| Entry { line: 1, series: 0, time: 0, value };
        let entries: Vec<_> = text.split(' ').map(entry).collect();
        assert_eq!(
            find(&entries, text.split(' ').map(|cell| cell.parse().unwrap())),
            places,
            "{text}"
        );
    }
}
