//! The top of a product by AVX-512 IFMA, which multiplies eight pairs of 52-bit digits at once.
//!
//! Column c of the product sums the low halves of aᵢ b_(c−i) and the high halves of column c − 1. The columns below c₀ are
//! left out. With at most 2¹¹ digits in a factor they add up to less than 2^(52c₀ + 64), so the limbs that start 16 bits
//! higher are exact unless those 16 bits are all ones.
#![allow(unsafe_code)]

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_alignr_epi64, _mm512_and_si512, _mm512_cmpgt_epu64_mask,
    _mm512_loadu_si512, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64, _mm512_maskz_loadu_epi8,
    _mm512_maskz_permutexvar_epi8, _mm512_or_si512, _mm512_permutexvar_epi8, _mm512_set_epi64,
    _mm512_set1_epi64, _mm512_setzero_si512, _mm512_sllv_epi64, _mm512_srli_epi64,
    _mm512_srlv_epi64, _mm512_storeu_si512,
};
use std::mem::MaybeUninit;

/// The longest factor has fewer than 2¹¹ digits, so a column fits in a lane.
const MAX_LIMBS: usize = super::MAX_VECTOR_LIMBS;
const _: () = assert!(64 * MAX_LIMBS <= 52 * 8 * 250);

const MASK: u64 = (1 << 52) - 1;

/// The vectors of columns that are summed side by side, which hides the latency of a product.
const WIDTH: usize = 4;

/// Byte j of digit k comes from byte ⌊6.5k⌋ + j of the limbs.
const SPREAD: [u8; 64] = {
    let (mut bytes, mut k) = ([0; 64], 0);
    while k < 64 {
        bytes[k] = (k / 8 * 13 / 2 + k % 8) as u8;
        k += 1;
    }
    bytes
};

/// The way back for the digits of one `parity`: the source of each byte, and which bytes have one.
const fn gathering(parity: usize) -> ([u8; 64], u64) {
    let (mut bytes, mut mask, mut k) = ([0; 64], 0, 0);
    while k < 64 {
        if k / 8 % 2 == parity && k % 8 < 7 {
            bytes[SPREAD[k] as usize] = k as u8;
            mask |= 1 << SPREAD[k];
        }
        k += 1;
    }
    (bytes, mask)
}

/// Sets `top` to the highest limbs of a·b, and says whether it has. It declines what it cannot do exactly.
pub fn multiply_high(top: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let longer = a.len().max(b.len());
    let is_fit = !a.is_empty() && !b.is_empty() && top.len() <= a.len() + b.len();
    // SAFETY: the processor has the instructions. The room is for the digits of a factor and the zeros around them.
    is_fit
        && recwalk_precision::has_ifma()
        && match longer {
            ..=150 => unsafe { with_room::<36>(top, a, b) },
            151..=MAX_LIMBS => unsafe { with_room::<260>(top, a, b) },
            _ => false,
        }
}

fn digit_count(limbs: usize) -> usize {
    (64 * limbs).div_ceil(52)
}

/// Writes the digits of `limbs` from about digit `first` on, in whole vectors.
///
/// # Safety
/// `digits` has room for them.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
unsafe fn spread(digits: *mut __m512i, limbs: &[u64], first: usize) {
    let (source, bytes) = (limbs.as_ptr().cast::<i8>(), 8 * limbs.len());
    let (shifts, mask) = (_mm512_set_epi64(4, 0, 4, 0, 4, 0, 4, 0), _mm512_set1_epi64(MASK as i64));
    for k in first / 8..bytes.div_ceil(52) {
        let present = (1u64 << (bytes - 52 * k).min(52)) - 1;
        // SAFETY: the mask keeps the load within `limbs`.
        unsafe {
            let packed = _mm512_maskz_loadu_epi8(present, source.add(52 * k));
            let placed =
                _mm512_permutexvar_epi8(_mm512_loadu_si512(SPREAD.as_ptr().cast()), packed);
            digits.add(k).write(_mm512_and_si512(_mm512_srlv_epi64(placed, shifts), mask));
        }
    }
}

/// The low and the high halves of the columns from `column` on, over the `rows` i.
///
/// # Safety
/// a has those rows, and b the digits from `column` − i on for each.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
unsafe fn columns(
    a: *const u64,
    b: *const u64,
    column: usize,
    rows: std::ops::Range<usize>,
) -> [[__m512i; WIDTH]; 2] {
    let (mut low, mut high) = ([_mm512_setzero_si512(); WIDTH], [_mm512_setzero_si512(); WIDTH]);
    for i in rows {
        // SAFETY: as the caller promises.
        unsafe {
            let x = _mm512_set1_epi64(a.add(i).read() as i64);
            for k in 0..WIDTH {
                let y = _mm512_loadu_si512(b.add(column + 8 * k).sub(i).cast());
                low[k] = _mm512_madd52lo_epu64(low[k], x, y);
                high[k] = _mm512_madd52hi_epu64(high[k], x, y);
            }
        }
    }
    [low, high]
}

/// Turns columns into limbs, eight at a time.
struct Packer {
    high: __m512i,
    overflow: __m512i,
    /// What is left over once each lane has passed its overflow on.
    carry: u64,
}

impl Packer {
    /// The next 52 bytes, and some that are 0.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn bytes(&mut self, low: __m512i, high: __m512i) -> __m512i {
        let mask = _mm512_set1_epi64(MASK as i64);
        let sums = _mm512_add_epi64(low, _mm512_alignr_epi64::<7>(high, self.high));
        let overflow = _mm512_srli_epi64::<52>(sums);
        let from_below = _mm512_alignr_epi64::<7>(overflow, self.overflow);
        let mut digits = _mm512_add_epi64(_mm512_and_si512(sums, mask), from_below);
        (self.high, self.overflow) = (high, overflow);
        if self.carry != 0 || _mm512_cmpgt_epu64_mask(digits, mask) != 0 {
            digits = self.settled(digits);
        }
        let placed = _mm512_sllv_epi64(digits, _mm512_set_epi64(4, 0, 4, 0, 4, 0, 4, 0));
        let gathered = |(sources, present): ([u8; 64], u64)| {
            _mm512_maskz_permutexvar_epi8(present, bytemuck::cast(sources), placed)
        };
        _mm512_or_si512(gathered(const { gathering(0) }), gathered(const { gathering(1) }))
    }

    /// A second carry needs a run of 40 ones.
    #[cold]
    fn settled(&mut self, digits: __m512i) -> __m512i {
        let mut lanes: [u64; 8] = bytemuck::cast(digits);
        for lane in &mut lanes {
            let sum = *lane + self.carry;
            (*lane, self.carry) = (sum & MASK, sum >> 52);
        }
        bytemuck::cast(lanes)
    }
}

/// # Safety
/// Each factor has at most `ROOM` − 2·`WIDTH` − 1 vectors of digits, and `top` is no longer than both.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma")]
unsafe fn with_room<const ROOM: usize>(top: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (in_a, in_b) = (digit_count(a.len()), digit_count(b.len()));
    let dropped = a.len() + b.len() - top.len();
    // An even column starts on a byte.
    let first = ((64 * dropped).saturating_sub(64 + 16) / 52) & !1;
    let mut room = MaybeUninit::<[[__m512i; ROOM]; 4]>::uninit();
    let zero = _mm512_setzero_si512();
    // SAFETY: the columns read the digits that are spread here, and at most `WIDTH` vectors of zeros on either side of b.
    // The product takes 52 bytes for each 64 of its factors' digits, and all of it is written before it is read.
    unsafe {
        let of_a = room.as_mut_ptr().cast::<__m512i>();
        let (of_b, product) = (of_a.add(ROOM + WIDTH), of_a.add(2 * ROOM).cast::<u8>());
        for k in 0..WIDTH {
            of_b.sub(k + 1).write(zero);
            of_b.add(in_b.div_ceil(8) + k).write(zero);
        }
        spread(of_a, a, (first + 1).saturating_sub(in_b));
        spread(of_b, b, (first + 1).saturating_sub(in_a));
        let (mut packer, mut end) = (Packer { high: zero, overflow: zero, carry: 0 }, product);
        for column in (first..in_a + in_b).step_by(8 * WIDTH) {
            let rows = (column + 1).saturating_sub(in_b)..in_a.min(column + 8 * WIDTH);
            let [low, high] = columns(of_a.cast(), of_b.cast(), column, rows);
            for k in 0..WIDTH {
                _mm512_storeu_si512(end.cast(), packer.bytes(low[k], high[k]));
                end = end.add(52);
            }
        }
        let kept = product.add(8 * dropped - first * 13 / 2);
        std::ptr::copy_nonoverlapping(kept, top.as_mut_ptr().cast(), 8 * top.len());
        first == 0 || kept.sub(2).cast::<u16>().read_unaligned() != u16::MAX
    }
}
