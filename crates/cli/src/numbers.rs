//! Numbers as text.

use recwalk::Decimal;
use recwalk::rug::{Float, Integer, Rational};

/// A fraction as a decimal where that ends, else as `p/q`.
pub fn show(x: &Rational) -> String {
    let (twos, fives) =
        (x.denom().find_one(0).unwrap_or(0), x.denom().clone().remove_factor(&5.into()).1);
    let scaled = x.clone() * Integer::from(Integer::u_pow_u(10, twos.max(fives)));
    if scaled.is_integer() {
        Decimal::from_rational(x, scaled.abs().to_string().len() as u32).to_string()
    } else {
        x.to_string()
    }
}

/// A double, rounded.
pub fn significant(x: f64, digits: u32) -> String {
    Decimal::from_float(&Float::with_val(53, x), digits)
        .map_or_else(|| x.to_string(), |x| x.to_string())
}
