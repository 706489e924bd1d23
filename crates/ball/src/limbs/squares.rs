//! A polynomial with long coefficients at 32 small squares, by Horner's rule with several terms to a step.

use crate::rug::Integer;

/// m runs from 1 to this.
pub const POINTS: u32 = 32;

/// A square is m²/2^this.
const SHIFT: u32 = 12;

/// The terms of a step. Their weights fit in the 52 bits of a vector digit.
const BATCH: usize = 4;

/// 2^(`SHIFT`·`BATCH`) times the powers of the square, from 0 to `BATCH`.
fn weights(m: u32) -> [u64; BATCH + 1] {
    std::array::from_fn(|j| u64::from(m * m).pow(j as u32) << (SHIFT * (BATCH - j) as u32))
}

/// Σ `coefficients[j]` (m/64)²ʲ for each m, less under one for each batch. No coefficient is negative.
pub fn at_squares(coefficients: &[Integer]) -> Vec<Integer> {
    #[cfg(target_arch = "x86_64")]
    if recwalk_precision::has_ifma() {
        // SAFETY: the processor has the instructions.
        return unsafe { lanes::at_squares(coefficients) };
    }
    (1..=POINTS).map(|m| at_square(coefficients, m)).collect()
}

fn at_square(coefficients: &[Integer], m: u32) -> Integer {
    let (weights, mut sum) = (weights(m), Integer::new());
    for batch in coefficients.chunks(BATCH).rev() {
        sum *= weights[BATCH];
        batch.iter().zip(weights).skip(1).for_each(|(c, weight)| sum += c * weight);
        sum >>= SHIFT * BATCH as u32;
        sum += &batch[0];
    }
    sum
}

/// The same with one m in each lane. A digit has the 48 bits by which a step shifts.
#[cfg(target_arch = "x86_64")]
mod lanes {
    use super::{BATCH, Integer, POINTS, SHIFT, weights};
    use crate::rug::integer::Order;
    use bytemuck::cast;
    use std::arch::x86_64::{
        __m512i, _mm512_add_epi64, _mm512_and_si512, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64,
        _mm512_set1_epi64, _mm512_setzero_si512, _mm512_slli_epi64, _mm512_srli_epi64,
    };

    const DIGIT: u32 = SHIFT * BATCH as u32;
    const MASK: u64 = (1 << DIGIT) - 1;
    const BYTES: usize = DIGIT as usize / 8;
    const VECTORS: usize = POINTS as usize / 8;

    /// Sets column `j` of `digits` to those of x, which they have room for.
    fn spread(digits: &mut [[u64; BATCH]], j: usize, x: &Integer, bytes: &mut Vec<u8>) {
        bytes.clear();
        bytes.extend_from_slice(bytemuck::cast_slice(x.as_limbs()));
        bytes.resize(BYTES * digits.len() + 8, 0);
        for (digit, word) in digits.iter_mut().zip(bytes.windows(8).step_by(BYTES)) {
            digit[j] = u64::from_le_bytes(word.try_into().expect("a window has 8 bytes")) & MASK;
        }
    }

    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn at_squares(coefficients: &[Integer]) -> Vec<Integer> {
        let (zero, mask) = (_mm512_setzero_si512(), _mm512_set1_epi64(MASK as i64));
        let of_vector = |v: usize, j: usize| -> __m512i {
            cast::<[u64; 8], _>(std::array::from_fn(|lane| weights((8 * v + lane + 1) as u32)[j]))
        };
        let weights: [[_; BATCH + 1]; VECTORS] =
            std::array::from_fn(|v| std::array::from_fn(|j| of_vector(v, j)));
        let (mut sum, mut digits, mut bytes) = (vec![[zero; VECTORS]; 2], Vec::new(), Vec::new());
        for batch in coefficients.chunks(BATCH).rev() {
            // The sum is under twice the largest coefficient, and the shift needs a digit more.
            let longest = batch.iter().map(Integer::significant_bits).max().unwrap_or(0);
            sum.resize(sum.len().max((longest + 1).div_ceil(DIGIT) as usize + 1), [zero; VECTORS]);
            digits.clear();
            digits.resize(sum.len(), [0; BATCH]);
            (0..).zip(batch).for_each(|(j, c)| spread(&mut digits, j, c, &mut bytes));
            let mut carries = [zero; VECTORS];
            for (i, digit) in digits.iter().enumerate() {
                let digit = digit.map(|x| _mm512_set1_epi64(x as i64));
                for v in 0..VECTORS {
                    let (mut low, mut high) = (zero, zero);
                    for (j, x) in (1..).zip([digit[1], digit[2], digit[3], sum[i][v]]) {
                        low = _mm512_madd52lo_epu64(low, x, weights[v][j]);
                        high = _mm512_madd52hi_epu64(high, x, weights[v][j]);
                    }
                    let column = _mm512_add_epi64(low, carries[v]);
                    // The first coefficient has the weight of a whole digit.
                    let higher =
                        _mm512_add_epi64(_mm512_slli_epi64::<{ 52 - DIGIT }>(high), digit[0]);
                    carries[v] = _mm512_add_epi64(_mm512_srli_epi64::<DIGIT>(column), higher);
                    if i > 0 {
                        sum[i - 1][v] = _mm512_and_si512(column, mask);
                    }
                }
            }
        }
        let of_lane = |m: usize| {
            let digit =
                |all: &[__m512i; VECTORS]| bytemuck::cast_slice::<_, u64>(all)[m].to_le_bytes();
            let mut limbs = vec![0u64; (BYTES * sum.len()).div_ceil(8)];
            for (place, all) in
                bytemuck::cast_slice_mut::<_, u8>(&mut limbs).chunks_exact_mut(BYTES).zip(&sum)
            {
                place.copy_from_slice(&digit(all)[..BYTES]);
            }
            Integer::from_digits(&limbs, Order::Lsf)
        };
        (0..POINTS as usize).map(of_lane).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs of ones bring out the carries.
    #[test]
    fn lanes_agree_with_words() {
        for (count, step) in [(1, 7), (4, 48), (5, 47), (23, 96), (50, 1), (61, 131)] {
            let ones =
                |j: u32| (Integer::from(1) << (step * (count - j) * u32::from(j % 7 != 5))) - 1;
            let mixed = |j: u32| Integer::from(Integer::u_pow_u(3, step * (j % 9)));
            for coefficients in
                [Vec::from_iter((0..count).map(ones)), (0..count).map(mixed).collect()]
            {
                let plain: Vec<_> = (1..=POINTS).map(|m| at_square(&coefficients, m)).collect();
                assert_eq!(at_squares(&coefficients), plain);
            }
        }
    }
}
