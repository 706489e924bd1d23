//! Complex results in which each part has its own relative accuracy.
//!
//! A computation with `target` bits keeps, for each part, the size to which that part's error is
//! relative. Where a part is much smaller than that, the computation is repeated with more bits.

use crate::rug::{Complex, Float, float::exp_min};
use recwalk_ball::elementary::scale_by_exp;
use recwalk_precision::{Magnitude, Scalar, Value};

/// The bits of cancellation that every attempt allows for, so that one in 256 is repeated.
const SLACK: u32 = 8;

/// A value whose part j is wrong by a few times 2^−target `scales[j]`.
pub struct Parts {
    pub value: Complex,
    pub scales: [Magnitude; 2],
}

fn sizes(z: &Complex) -> [Magnitude; 2] {
    [z.real(), z.imag()].map(Magnitude::of)
}

impl Parts {
    /// Of a value that is accurate in norm.
    pub fn in_norm(value: Complex) -> Self {
        Self { scales: [Magnitude::of(&value); 2], value }
    }

    /// Of parts that are each accurate.
    pub fn each(re: Float, im: Float) -> Self {
        let value = Complex::from((re, im));
        Self { scales: sizes(&value), value }
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let scales = [0, 1].map(|j| self.scales[j] + other.scales[j]);
        Self { value: self.value + other.value, scales }
    }

    /// `n − self`.
    pub fn subtracted_from(self, n: u32) -> Self {
        let scales = [self.scales[0] + Magnitude::of_f64(n.into()), self.scales[1]];
        Self { value: n - self.value, scales }
    }

    /// Four products, since three would let a large part swamp a small one.
    pub fn times(&self, other: &Self) -> Self {
        let bits = self.value.prec().0;
        let (a, b) = (self.value.real(), self.value.imag());
        let (c, d) = (other.value.real(), other.value.imag());
        let value = (a.times(c, bits) - b.times(d, bits), a.times(d, bits) + b.times(c, bits));
        let ([a, b], [c, d]) = (self.scales, other.scales);
        Self { value: value.into(), scales: [a * c + b * d, a * d + b * c] }
    }

    pub fn inverse(self) -> Self {
        let modulus = self.value.real().clone().hypot(self.value.imag());
        let size = Magnitude::of(&modulus);
        // A part has its own error, and its share of that of the modulus.
        let doubt = self.scales[0].max(self.scales[1]) / size;
        let parts = sizes(&self.value);
        let scales = [0, 1].map(|j| (self.scales[j] + parts[j] * doubt) / size / size);
        Self { value: self.value.conj() / &modulus / &modulus, scales }
    }

    /// Times exp(`exponent`), which need not be within the range of floats itself.
    pub fn times_exp(mut self, exponent: &Float) -> Self {
        scale_by_exp(&mut self.value, exponent);
        let growth = Magnitude::exp(exponent.to_f64());
        for (scale, part) in self.scales.iter_mut().zip(self.value.parts()) {
            // What overflowed has no digits to lose.
            let is_settled = scale.is_zero() || part.is_infinite();
            *scale = if is_settled { Magnitude::ZERO } else { *scale * growth };
        }
        self
    }

    /// The most bits by which a part lies below its scale.
    fn lost_bits(&self, target: u32) -> u32 {
        let underflow = Magnitude::power_of_two(exp_min()) << target;
        let pairs = self.scales.into_iter().zip(sizes(&self.value));
        let in_range = pairs.filter(|(scale, _)| scale.is_finite() && *scale > underflow);
        in_range.map(|(scale, size)| scale.whole_bits_above(size)).max().unwrap_or(0)
    }
}

/// Whether a term of relative size `small` has a square that is negligible at `target` bits.
pub fn is_first_order(small: Magnitude, target: u32) -> bool {
    small * small < Magnitude::ONE >> (target + 4)
}

/// `attempt(target)` with rising targets, until both parts have `bits` bits.
pub fn settle(bits: u32, expected_loss: u32, attempt: impl Fn(u32) -> Parts) -> Complex {
    let mut extra = expected_loss;
    loop {
        let target = bits + 2 * SLACK + extra;
        let parts = attempt(target);
        let lost = parts.lost_bits(target);
        if lost <= extra + SLACK {
            return parts.value.with_bits(bits);
        }
        extra = (extra + SLACK).max(lost.min(2 * extra + bits));
    }
}
