//! A p-value from the two tails of a null law.

/// Computed probabilities are good to this much, and no tail is put below it.
const RESOLUTION: f64 = 1e-10;

pub struct Tails {
    pub low: f64,
    pub high: f64,
    pub p_value: f64,
    pub p_error: f64,
    pub is_upper_bound: bool,
}

impl Tails {
    /// From the null's `shares` of values at most and at least the observed one. If those were counted in
    /// `samples`, the series is one more.
    pub fn new(shares: [f64; 2], samples: Option<u64>) -> Self {
        let size = samples.map_or(f64::INFINITY, |samples| samples as f64);
        let [low, high] =
            shares.map(|share| (share + (1.0 - share) / (size + 1.0)).clamp(RESOLUTION, 1.0));
        let smaller = low.min(high);
        Self {
            low,
            high,
            p_value: (2.0 * smaller).min(1.0),
            p_error: 2.0 * (smaller * (1.0 - smaller) / size).sqrt(),
            is_upper_bound: shares[0].min(shares[1]) < RESOLUTION,
        }
    }
}
