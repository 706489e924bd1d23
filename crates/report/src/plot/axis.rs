//! An axis that shows (x − offset)/unit, for values that are huge, tiny or nearly equal.

use recwalk_precision::format_exact;
use recwalk_precision::rug::{Float, Rational, ops::Pow};

/// Values that share more digits than this get an offset, so that ticks stay short and distinct.
const SHARED_DIGITS: i32 = 6;

/// Values beyond 10 to plus or minus this get a unit, so that sums and ticks stay well inside doubles.
const PLAIN_DIGITS: i32 = 9;

/// The offset and the unit that suit some values.
#[derive(Default)]
pub struct Axis {
    offset: Rational,
    /// The unit is 10 to this.
    exponent: i32,
}

/// ⌊log₁₀ `x`⌋, for x > 0.
fn decade(x: &Rational) -> i32 {
    Float::with_val(64, x).log10().to_f64().floor() as i32
}

fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

impl Axis {
    /// For exact `values`.
    pub fn around(mut values: impl Iterator<Item = Rational>) -> Self {
        let Some(mut low) = values.next() else { return Self::default() };
        let mut high = low.clone();
        for value in values {
            if value < low {
                low = value;
            } else if value > high {
                high = value;
            }
        }
        let span = high.clone() - &low;
        let mut offset = Rational::new();
        if !span.is_zero() && span.clone() * power_of_ten(SHARED_DIGITS) < low.clone().abs() {
            let round = power_of_ten(decade(&span) + 1);
            offset = (low.clone() / &round).floor() * round;
        }
        let size = (low - &offset).abs().max((high - &offset).abs());
        let exponent = if size.is_zero() { 0 } else { decade(&size) };
        Self { offset, exponent: if exponent.abs() > PLAIN_DIGITS { exponent } else { 0 } }
    }

    /// For finite `values`.
    pub(super) fn around_doubles(values: impl Iterator<Item = f64> + Clone) -> Self {
        let ends = [values.clone().reduce(f64::min), values.reduce(f64::max)];
        Self::around(ends.into_iter().flatten().filter_map(Rational::from_f64))
    }

    /// Where `value` is drawn.
    pub fn place(&self, value: Rational) -> f64 {
        let shifted = value - &self.offset;
        if self.exponent == 0 { shifted } else { shifted / power_of_ten(self.exponent) }.to_f64()
    }

    pub(super) fn place_double(&self, value: f64) -> f64 {
        Rational::from_f64(value).map_or(0.0, |value| self.place(value))
    }

    /// The length that a difference has on the axis; 0 for one that is not finite.
    pub(super) fn length(&self, difference: f64) -> f64 {
        Rational::from_f64(difference).map_or(0.0, |length| self.place(length + &self.offset))
    }

    /// The `name` of the values, with the offset and the unit.
    pub fn label(&self, name: &str) -> String {
        let mut label = name.to_owned();
        if !self.offset.is_zero() {
            let sign = if self.offset.is_positive() { '−' } else { '+' };
            label += &format!(" {sign} {}", format_exact(&self.offset.clone().abs()));
        }
        if self.exponent != 0 {
            label += &format!(", in units of 1e{}", self.exponent);
        }
        label
    }
}
