//! Numbers as text.

use recwalk::Decimal;
use recwalk::rug::Float;

pub use recwalk_precision::format_exact as show;

/// A double, rounded.
pub fn significant(x: f64, digits: u32) -> String {
    Decimal::from_float(&Float::with_val(53, x), digits)
        .map_or_else(|| x.to_string(), |x| x.to_string())
}
