//! Samples as doubles with a wide exponent, and one number that stands for a whole vector.

use crate::rug::Float;
use recwalk_precision::Magnitude;

/// `fraction`·2^`exponent`.
#[derive(Clone, Copy)]
pub struct Rough {
    fraction: f64,
    exponent: i64,
}

impl Rough {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: i64::MIN / 4 };

    pub fn of(x: &Float) -> Self {
        let (fraction, exponent) = x.to_f64_exp();
        if x.is_zero() { Self::ZERO } else { Self { fraction, exponent: exponent.into() } }
    }

    /// The product with a positive, normal double.
    pub fn times(self, factor: f64) -> Self {
        let shift = (factor.to_bits() >> 52) as i64 - 1023;
        Self {
            fraction: self.fraction * factor * power_of_two(-shift),
            exponent: self.exponent + shift,
        }
    }

    pub fn shifted(self, bits: i64) -> Self {
        Self { exponent: self.exponent + bits, ..self }
    }

    pub fn abs(self) -> Self {
        Self { fraction: self.fraction.abs(), ..self }
    }

    pub fn negated(self) -> Self {
        Self { fraction: -self.fraction, ..self }
    }

    pub fn size(self) -> Magnitude {
        Magnitude::power_of_two(self.exponent as f64 + self.fraction.abs().log2())
    }

    /// The values as doubles, in units of the returned size, which is about that of the largest.
    pub fn in_common_units(
        values: impl Iterator<Item = Self> + Clone,
    ) -> (impl Iterator<Item = f64>, Self) {
        let exponent = values.clone().map(|x| x.exponent).max().unwrap_or(0);
        (
            values.map(move |x| x.fraction * power_of_two(x.exponent - exponent)),
            Self { fraction: 1.0, exponent },
        )
    }

    pub fn sum(values: impl Iterator<Item = Self> + Clone) -> Self {
        let (doubles, unit) = Self::in_common_units(values);
        Self { fraction: doubles.sum(), ..unit }
    }
}

/// 2^`exponent` for an exponent up to 1,023; 0 below the normal doubles.
fn power_of_two(exponent: i64) -> f64 {
    if exponent < -1022 { 0.0 } else { f64::from_bits(((1023 + exponent) as u64) << 52) }
}

/// A sum of the parts of a value, in which each entry counts by its own scale and none cancels another.
pub struct Projection {
    shifts: Vec<i64>,
}

impl Projection {
    /// From the mass of each part. The parts of one entry share a scale.
    pub fn new(masses: &[Magnitude], parts_per_entry: usize) -> Self {
        let largest = Magnitude::largest(masses.iter().copied());
        let shift = |entry: &[Magnitude]| {
            let own = Magnitude::largest(entry.iter().copied());
            let bits = if own.is_zero() { 0 } else { own.bits_below(largest) as i64 };
            std::iter::repeat_n(bits, entry.len())
        };
        Self { shifts: masses.chunks(parts_per_entry).flat_map(shift).collect() }
    }

    /// The most that it multiplies an error by.
    pub fn gain(&self) -> Magnitude {
        Magnitude::power_of_two(self.shifts.iter().copied().max().unwrap_or(0) as f64)
            * (2 * self.shifts.len()) as f64
    }

    pub fn of(&self, parts: &[Rough]) -> Rough {
        /// The weights are 1 plus the fractional parts of its multiples.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        if let [only] = parts {
            return *only;
        }
        let weighted = |(k, (part, &shift)): (usize, (&Rough, &i64))| {
            part.times(1.0 + (k as f64 * GOLDEN).fract()).shifted(shift)
        };
        Rough::sum(parts.iter().zip(&self.shifts).enumerate().map(weighted))
    }
}
