//! Sums of series whose term ratio is a small fraction times the argument.

use crate::{Magnitude, Scalar, Summand};
use rug::Float;

/// Fewer bits than this save no time.
const ONE_LIMB: u32 = 64;

/// Σ tₖ over k < `terms`, where t₀ = 1, tₖ = tₖ₋₁ w p/q and (p, q) = `ratio(k)`, q > 0.
///
/// The error is at most a few times `terms` · 2^−`bits` · max |tₖ|.
///
/// # Cost
/// About 2√`terms` full products, by rectangular splitting; the rest is linear in `bits`.
///
/// ```
/// use recwalk_precision::{hypergeometric, rug::Float};
/// let e = hypergeometric(&Float::with_val(100, 1), 30, 100, |k| (1, k));
/// assert_eq!(e.to_f64(), std::f64::consts::E);
/// ```
pub fn hypergeometric<T: Scalar>(
    w: &T,
    terms: u64,
    bits: u32,
    ratio: impl Fn(u64) -> (i64, u64),
) -> T {
    let bits = bits.max(1);
    let width = (terms / 2).isqrt().max(1);
    let mut powers = vec![T::whole(1, bits), w.clone().with_bits(bits)];
    for k in 2..=width as usize {
        powers.push(powers[k / 2].product(&powers[k - k / 2], bits));
    }
    let row_bits = row_bits(w.rough_size(), terms, width, bits, &ratio);

    // Horner's rule from the last term. The sum so far is `sum / denominator`, so that one
    // division serves as many terms as fit in a word.
    let mut sum = T::whole(0, ONE_LIMB);
    let mut denominator = 1u64;
    let mut scratch = Float::new(bits);
    for (row, &bits) in row_bits.iter().enumerate().rev() {
        crate::stop::checkpoint();
        sum = sum.product(&powers[width as usize], bits);
        let start = row as u64 * width;
        for k in (start..terms.min(start + width)).rev() {
            let (p, q) = if k + 1 < terms { ratio(k + 1) } else { (1, 1) };
            if denominator.checked_mul(q).is_none() {
                sum.divide(denominator);
                denominator = 1;
            }
            denominator *= q;
            sum.multiply(p);
            sum.add_multiple(&powers[(k - start) as usize], denominator, &mut scratch);
        }
    }
    sum.divide(denominator);
    sum.with_bits(bits)
}

/// The bits that each row of `width` terms needs: fewer once all later terms are small.
pub fn row_bits(
    w: Magnitude,
    terms: u64,
    width: u64,
    bits: u32,
    ratio: impl Fn(u64) -> (i64, u64),
) -> Vec<u32> {
    if bits <= 3 * ONE_LIMB {
        return vec![bits.max(ONE_LIMB); terms.div_ceil(width).max(1) as usize];
    }
    let mut largest = vec![Magnitude::ZERO; terms.div_ceil(width).max(1) as usize];
    largest[0] = Magnitude::ONE;
    let mut term = Magnitude::ONE;
    for k in 1..terms {
        let (p, q) = ratio(k);
        term = term * (w * (p.unsigned_abs() as f64 / q as f64));
        let row = &mut largest[(k / width) as usize];
        *row = row.max(term);
    }
    for row in (1..largest.len()).rev() {
        largest[row - 1] = largest[row - 1].max(largest[row]);
    }
    let needed = |row: &Magnitude| largest[0].bits_below(*row << bits).ceil() as u32;
    largest.iter().map(|row| needed(row).max(ONE_LIMB)).collect()
}
