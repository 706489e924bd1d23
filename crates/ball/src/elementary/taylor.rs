//! Short Taylor series whose coefficients are words over one denominator.

use super::fixed::Fixed;

/// The most terms of a series: 20! is the last factorial that fits in a word.
const MAX_TERMS: usize = 21;

/// Σ (`numerators[k]`/`numerators[0]`) yᵏ. No coefficient, kept or cut off, exceeds 1 in size.
pub struct Taylor {
    numerators: [i64; MAX_TERMS],
    terms: usize,
}

const fn factorial(n: usize) -> i64 {
    if n == 0 { 1 } else { n as i64 * factorial(n - 1) }
}

/// exp y.
pub const EXP: Taylor = {
    let mut numerators = [0; MAX_TERMS];
    let mut k = 0;
    while k < MAX_TERMS {
        numerators[k] = factorial(MAX_TERMS - 1) / factorial(k);
        k += 1;
    }
    Taylor { numerators, terms: MAX_TERMS }
};

/// tan(x)/x in y = x², from tan′ = 1 + tan².
pub const TAN: Taylor = {
    const TERMS: usize = 10;
    let denominator = factorial(2 * TERMS - 1);
    let mut numerators = [0; MAX_TERMS];
    numerators[0] = denominator;
    let mut k = 1;
    while k < TERMS {
        let (mut square, mut j) = (0, 0);
        while j < k {
            square += numerators[j] as i128 * numerators[k - 1 - j] as i128;
            j += 1;
        }
        numerators[k] = (square / (denominator as i128 * (2 * k as i128 + 1))) as i64;
        k += 1;
    }
    Taylor { numerators, terms: TERMS }
};

/// Σ (`sign`·y)ᵏ/(2k + 1).
const fn odd_reciprocals(sign: i64) -> Taylor {
    /// The least common multiple of 1, 3, …, 41.
    const DENOMINATOR: i64 = 27 * 25 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41;
    let mut numerators = [0; MAX_TERMS];
    let mut k = 0;
    while k < MAX_TERMS {
        numerators[k] = sign.pow(k as u32) * DENOMINATOR / (2 * k as i64 + 1);
        k += 1;
    }
    Taylor { numerators, terms: MAX_TERMS }
}

/// atanh(x)/x in y = x².
pub const ATANH: Taylor = odd_reciprocals(1);

/// atan(x)/x in y = x².
pub const ATAN: Taylor = odd_reciprocals(-1);

impl Taylor {
    /// The sum at a small `y`, within 64 units, by rectangular splitting. `None` if `y` is too large.
    ///
    /// The terms cut off add under 2 units. A power of y is off by under 4, so the terms of the first
    /// row are off by under 16 together, and its product and the division add under 5. The next row
    /// has fewer places, but a factor y^`width` that makes its unit smaller: with the six rows that
    /// there can be, each adding under 8 units as its coefficients sum to under 1, the sum is under 64.
    pub fn at<const C: usize>(&self, y: &Fixed<C>) -> Option<Fixed<C>> {
        let places = y.places();
        let zeros = (64 * places).checked_sub(y.significant_bits() as usize)?;
        let terms = (64 * places).div_ceil(zeros.max(1));
        if terms > self.terms {
            return None;
        }
        // An even width keeps each row of an alternating series positive.
        let width = if terms > 6 { 4 } else { 2 };
        let square = y.times(y);
        let higher = (width == 4).then(|| [square.times(y), square.times(&square)]);
        let power = |k: usize| match &higher {
            Some(higher) if k > 2 => &higher[k - 3],
            _ if k == 2 => &square,
            _ => y,
        };

        let mut sum = Fixed::whole(0, 0);
        for (row, numerators) in self.numerators[..terms].chunks(width).enumerate().rev() {
            sum.set_places(places - row * width * zeros / 64);
            sum = sum.times(power(width));
            sum.add_whole(numerators[0]);
            for (k, &numerator) in numerators.iter().enumerate().skip(1) {
                sum.add_multiple(power(k), numerator);
            }
        }
        sum.divide_by_word(self.numerators[0] as u64);
        Some(sum)
    }

    /// x times the sum at x², within 8 units more than x is off.
    pub fn odd_at<const C: usize>(&self, x: &Fixed<C>) -> Option<Fixed<C>> {
        Some(self.at(&x.times(x))?.times(x))
    }
}
