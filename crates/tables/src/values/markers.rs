//! Numbers that publishers print for a missing value. A marker is a value that no measurement would hit by
//! chance, and that lies apart from the rest. The less likely the chance, the nearer it may lie.

/// So many steps show what is usual.
const LONG: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Look {
    /// So many nines, at least two, as in −99.9.
    Nines(i32),
    /// 0, −1, −9, the end of a type of integers, or an extreme that repeats exactly.
    Neat,
    /// An extreme near the end of a type of floats.
    Vast,
}

fn look(value: f64) -> Option<Look> {
    let size = value.abs();
    let ends_integers = |bits: i32| size == 2f64.powi(bits) || size + 1.0 == 2f64.powi(bits);
    if [0.0, -1.0, -9.0].contains(&value)
        || (size > 3e4 && [15, 16, 31, 32].into_iter().any(ends_integers))
    {
        return Some(Look::Neat);
    }
    let ceiling = 10f64.powf(size.log10().ceil());
    let shortfall =
        Some(1.0 - size / ceiling).filter(|share| size > 9.0 && (1e-15..0.011).contains(share))?;
    let nines = -shortfall.log10().round() as i32;
    // It may have been a float of 32 bits.
    let is_exact = (shortfall - 0.1f64.powi(nines)).abs() < f64::min(1e-7, shortfall / 100.0);
    // Zeros before the decimal mark, as in 9900, make an ordinary round number.
    let is_round = shortfall * ceiling > 2.0 && size < 1e8;
    (is_exact && !is_round).then_some(Look::Nines(nines))
}

/// The values that look like no marker.
struct Rest {
    distinct: usize,
    low: f64,
    high: f64,
    /// Nine changes in ten are at most this.
    usual_step: f64,
}

impl Rest {
    fn of(values: &[f64]) -> Self {
        let mut steps: Vec<_> = values
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .filter(|step| *step > 0.0)
            .collect();
        let rank = 9 * steps.len() / 10;
        let mut sorted = values.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        sorted.dedup();
        Self {
            distinct: sorted.len(),
            low: sorted.first().copied().unwrap_or(f64::NAN),
            high: sorted.last().copied().unwrap_or(f64::NAN),
            usual_step: if steps.len() < LONG {
                f64::INFINITY
            } else {
                *steps.select_nth_unstable_by(rank, f64::total_cmp).1
            },
        }
    }

    /// `neighbours` are the ordinary values before and after.
    fn excludes(&self, value: f64, look: Look, neighbours: &[f64]) -> bool {
        let (range, outside) = (self.high - self.low, (self.low - value).max(value - self.high));
        let jump = neighbours.iter().map(|x| (x - value).abs()).fold(f64::INFINITY, f64::min);
        let breaks_sign = value < 0.0 && self.low >= 0.0;
        let is_spike = jump > self.usual_step * if breaks_sign { 3.0 } else { 8.0 };
        // A few values say little of their range.
        let is_far =
            self.distinct > 1 && outside > range * (3.0 + 100.0 / (self.distinct as f64).powi(2));
        match look {
            Look::Vast => outside > 1e6 * self.high.abs().max(self.low.abs()),
            // A walk may start or end with a leap.
            Look::Neat => {
                is_far || (outside > self.usual_step && is_spike && neighbours.len() == 2)
            }
            Look::Nines(_) if value > 0.0 => {
                value >= 99.0 && outside > range && value > 2.0 * self.high
            }
            Look::Nines(nines) => {
                let is_outside =
                    outside > range / 4.0 && jump > range.min(2.0 * self.usual_step) / 2.0;
                breaks_sign || is_outside || (nines > 2 && is_spike)
            }
        }
    }
}

/// The places of the markers among the `values` of one series.
pub fn find_markers(values: &[f64]) -> Vec<usize> {
    /// Fill values such as 10²⁰ start here.
    const VAST: f64 = 1e19;
    let mut looks: Vec<_> = values.iter().copied().map(look).collect();
    let ordinary = |looks: &[Option<Look>]| {
        Vec::from_iter(values.iter().zip(looks).filter(|pair| pair.1.is_none()).map(|pair| *pair.0))
    };
    let plain = ordinary(&looks);
    for extreme in
        [f64::min, f64::max].into_iter().filter_map(|pick| plain.iter().copied().reduce(pick))
    {
        let places: Vec<_> = (0..values.len()).filter(|&k| values[k] == extreme).collect();
        let look = if extreme.abs() >= VAST {
            Some(Look::Vast)
        } else {
            (places.len() > 1).then_some(Look::Neat)
        };
        // What most values are is the rest.
        places
            .iter()
            .filter(|_| 2 * places.len() < plain.len() || look == Some(Look::Vast))
            .for_each(|&k| looks[k] = look);
    }
    let ordinary = ordinary(&looks);
    let (rest, mut next) = (Rest::of(&ordinary), 0usize);
    let mut places = Vec::new();
    for (place, look) in looks.iter().enumerate() {
        let neighbours = &ordinary[next.saturating_sub(1)..ordinary.len().min(next + 1)];
        places.extend(
            look.filter(|&look| rest.excludes(values[place], look, neighbours)).map(|_| place),
        );
        next += usize::from(look.is_none());
    }
    places
}
