//! Products whose coefficients are so small that several fit in one digit of the transform. Each factor
//! is packed into one integer, its value at z = 2^width.

use super::convolve;
use crate::rug::{Assign, Integer, integer::Order};

/// A field lies within two words. Wider ones would save little, as a digit has 84 bits.
const WIDEST: u32 = 63;

/// Roughly, in nanoseconds: a few allocations, and for each term its packing and its share of the product.
pub fn cost(a: &[Integer], b: &[Integer]) -> f64 {
    1000.0 + 40.0 * (a.len() + b.len()) as f64
}

/// The bits that hold any coefficient of the product with its sign, if they are few.
pub fn width(a: &[Integer], b: &[Integer]) -> Option<u32> {
    // By the inequality of Cauchy and Schwarz no coefficient exceeds the product of the norms.
    let norm = |x: &[Integer]| {
        let square = |c: &Integer| match c.as_limbs() {
            [] => Some(0.0),
            [limb] => Some((*limb as f64).powi(2)),
            _ => None,
        };
        x.iter().map(square).sum::<Option<f64>>().map(f64::sqrt)
    };
    // One bit is the sign, and one covers the rounding of the norms.
    let width = (norm(a)?.max(1.0) * norm(b)?.max(1.0)).log2().ceil() as u32 + 2;
    (a.len().min(b.len()) > 1 && width <= WIDEST).then_some(width)
}

/// Writes the coefficients from `start` on.
pub fn fill(a: &[Integer], b: &[Integer], width: u32, start: usize, out: &mut [Integer]) {
    let x = [packed(a, width)];
    let product = if std::ptr::eq(a, b) {
        convolve(&x, &x, 0..1)
    } else {
        convolve(&x, &[packed(b, width)], 0..1)
    };
    let sign = if product[0].is_negative() { -1 } else { 1 };
    let words = product[0].to_digits::<u64>(Order::Lsf);
    let bits_from = |bit: usize| {
        let word = |k: usize| u128::from(words.get(k).copied().unwrap_or(0));
        ((word(bit / 64) | word(bit / 64 + 1) << 64) >> (bit % 64)) as u64
    };
    for (k, out) in (start..).zip(out) {
        let bit = k * width as usize;
        let field = (bits_from(bit) << (64 - width)) as i64 >> (64 - width);
        // If the fields below add up to a negative number, they borrowed one from this.
        let borrowed = if k == 0 { 0 } else { bits_from(bit - 1) & 1 };
        let coefficient = sign * (field + borrowed as i64);
        if coefficient != 0 {
            out.assign(coefficient);
        }
    }
}

/// Σ xₖ 2^(k·`width`), where each xₖ fits in its field.
fn packed(x: &[Integer], width: u32) -> Integer {
    let words = (x.len() * width as usize).div_ceil(64) + 1;
    let mut by_sign = [vec![0u64; words], vec![0u64; words]];
    for (k, c) in x.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let bit = k * width as usize;
        let field = u128::from(c.to_i64_wrapping().unsigned_abs()) << (bit % 64);
        let words = &mut by_sign[usize::from(c.is_negative())];
        words[bit / 64] |= field as u64;
        words[bit / 64 + 1] |= (field >> 64) as u64;
    }
    let [positive, negative] = by_sign.map(|words| Integer::from_digits(&words, Order::Lsf));
    positive - negative
}
