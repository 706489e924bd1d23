//! Sums of series whose term ratio is a small fraction times the argument.

use crate::Scalar;
use rug::{Assign, Float, ops::NegAssign};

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
    let width = (terms / 2).isqrt().max(1);
    let mut powers = vec![T::integer(1, bits), w.clone().with_bits(bits)];
    for k in 2..=width as usize {
        powers.push(powers[k / 2].times(&powers[k - k / 2], bits));
    }
    let row_bits = row_bits(w.size(), terms, width, bits, &ratio);

    // Horner's rule from the last term. The sum so far is `sum / denominator`, so that one
    // division serves as many terms as fit in a word.
    let (mut sum, mut denominator) = (T::integer(0, 64), 1u64);
    let mut scratch = Float::new(bits);
    for (row, &bits) in row_bits.iter().enumerate().rev() {
        sum = sum.times(&powers[width as usize], bits);
        scratch.set_prec(bits);
        let start = row as u64 * width;
        for k in (start..terms.min(start + width)).rev() {
            let (p, q) = if k + 1 < terms { ratio(k + 1) } else { (1, 1) };
            denominator = denominator.checked_mul(q).unwrap_or_else(|| {
                sum.parts_mut().for_each(|x| *x /= denominator);
                q
            });
            for (x, power) in sum.parts_mut().zip(powers[(k - start) as usize].parts()) {
                match p {
                    1 => {}
                    -1 => x.neg_assign(),
                    _ => *x *= p,
                }
                scratch.assign(power * denominator);
                *x += &scratch;
            }
        }
    }
    sum.parts_mut().for_each(|x| *x /= denominator);
    sum.with_bits(bits)
}

/// The bits that each row of `width` terms needs: fewer once all later terms are small.
fn row_bits(
    w_size: f64,
    terms: u64,
    width: u64,
    bits: u32,
    ratio: impl Fn(u64) -> (i64, u64),
) -> Vec<u32> {
    let mut largest = vec![f64::NEG_INFINITY; terms.div_ceil(width).max(1) as usize];
    largest[0] = 0.0;
    let mut size = 0.0;
    for k in 1..terms {
        let (p, q) = ratio(k);
        size += w_size + (p.unsigned_abs() as f64 / q as f64).log2();
        let row = &mut largest[(k / width) as usize];
        *row = row.max(size);
    }
    for row in (1..largest.len()).rev() {
        largest[row - 1] = largest[row - 1].max(largest[row]);
    }
    largest
        .iter()
        .map(|size| (f64::from(bits) + size - largest[0]).max(64.0).ceil() as u32)
        .collect()
}
