//! Printing: the digits that all points share, and a radius that covers the rest.

use crate::rug::{Float, float::Round};
use crate::{Ball, ComplexBall};
use recwalk_precision::{Decimal, Magnitude, bits_for};
use std::fmt;

impl Ball {
    /// The most digits, up to `most`, to which every point rounds alike.
    fn shared_digits(&self, most: u32) -> Option<(Decimal, u32)> {
        let estimate = self.to_estimate();
        let known = Magnitude::of(&estimate.error).bits_below(Magnitude::of(&*self.mid));
        let known = (known * std::f64::consts::LOG10_2 + 1.0) as u32;
        let rounded = |digits| Some((Decimal::from_estimate(&estimate, digits)?, digits));
        (1..=known.min(most)).rev().find_map(rounded)
    }
}

impl fmt::Display for Ball {
    /// Writes `value ± radius`, or the value alone if it is exact. A precision limits the digits.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return write!(f, "indeterminate");
        }
        let held = (f64::from(self.bits()) * std::f64::consts::LOG10_2) as u32 + 1;
        let most = f.precision().map_or(held, |digits| digits.max(1) as u32);
        let (text, digits) =
            self.shared_digits(most).map_or(("0".into(), 1), |(x, n)| (x.to_string(), n));
        let printed = Float::parse(&text).map_err(|_| fmt::Error)?;
        let gap = Ball::new(printed, self.bits().max(bits_for(digits)) + 64) - self;
        if gap.is_zero() {
            let is_plain_fraction = text.contains('.') && !text.contains('e');
            let text = if is_plain_fraction {
                text.trim_end_matches('0').trim_end_matches('.')
            } else {
                &text
            };
            return write!(f, "{text}");
        }
        let radius = Decimal::from_float_towards(&gap.most().to_float(), 2, Round::Up);
        write!(f, "{text} ± {}", radius.map_or("∞".into(), |radius| radius.to_string()))
    }
}

impl fmt::Display for ComplexBall {
    /// Writes `(real) + (imag)i`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let z = self.read();
        if z.is_real() || !z.is_finite() {
            return z.re.fmt(f);
        }
        write!(f, "(")?;
        z.re.fmt(f)?;
        write!(f, ") + (")?;
        z.im.fmt(f)?;
        write!(f, ")i")
    }
}
