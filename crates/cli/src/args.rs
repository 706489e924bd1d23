//! Parsers for the values of flags.

use recwalk_precision::parse_exact;

/// A whole number from `low` to `high`, also written as `1e6` or `1_000_000`.
pub fn count<T: TryFrom<u64>>(low: u64, high: u64) -> impl Fn(&str) -> Result<T, String> + Clone {
    move |text| {
        let whole =
            parse_exact(text).ok().filter(|x| x.is_integer()).and_then(|x| x.numer().to_u64());
        let accepted = whole.filter(|n| (low..=high).contains(n)).and_then(|n| T::try_from(n).ok());
        accepted.ok_or_else(|| format!("expected a whole number from {low} to {high}"))
    }
}
