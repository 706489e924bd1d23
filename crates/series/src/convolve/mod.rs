//! Products of integer polynomials: schoolbook, or Kronecker substitution into a four-prime transform.

mod digits;
mod field;
mod transform;
mod words;

pub use words::{Words, as_words};

use crate::rug::Integer;
use crate::tuning::prefer_fast;
use digits::{Packed, digit_count};
use field::{Lanes, MAX_LENGTH, Portable, Residue};
use rayon::prelude::*;
use std::cell::Cell;
use std::ops::Range;
use transform::{PARALLEL, Transform, both};

/// The coefficients cₖ = Σ aᵢ bₖ₋ᵢ for k in `range`, exactly.
///
/// # Cost
/// Quasi-linear in the bits of the result. A `range` that leaves out either end costs less, and so
/// does a square. Long products use threads, and vector instructions chosen at run time. Each
/// thread keeps up to 64 MiB of scratch space between calls.
///
/// ```
/// use recwalk_series::{convolve, rug::Integer};
/// let row = [1, 2, 1].map(Integer::from);
/// assert_eq!(convolve(&row, &row, 1..4), [4, 6, 4]);
/// ```
pub fn convolve(a: &[Integer], b: &[Integer], range: Range<usize>) -> Vec<Integer> {
    recwalk_precision::stop::checkpoint();
    let mut out = vec![Integer::new(); range.len()];
    let ((a_zeros, a), (b_zeros, b)) = (trimmed(a), trimmed(b));
    let zeros = a_zeros + b_zeros;
    let start = range.start.saturating_sub(zeros);
    let end = range.end.saturating_sub(zeros).min((a.len() + b.len()).saturating_sub(1));
    if !a.is_empty() && !b.is_empty() && start < end {
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        fill(a, b, start, &mut out[start + zeros - range.start..][..end - start]);
    }
    out
}

/// The count of leading zeros, and what lies between them and the trailing ones.
fn trimmed(x: &[Integer]) -> (usize, &[Integer]) {
    let end = x.iter().rposition(|c| !c.is_zero()).map_or(0, |k| k + 1);
    let start = x[..end].iter().take_while(|c| c.is_zero()).count();
    (start, &x[start..end])
}

/// Roughly the nanoseconds in which a term becomes a word, and a word an integer.
const WORD_TERM: f64 = 15.0;

fn fill(a: &[Integer], b: &[Integer], start: usize, out: &mut [Integer]) {
    let range = start..start + out.len();
    let plain_cost = schoolbook_cost(a, b, range.clone());
    if prefer_fast(plain_cost > WORD_TERM * (a.len() + b.len()) as f64)
        && let Some((x, y)) = as_words(a.iter()).zip(as_words(b.iter()))
        && let Some(words) = Words::new(&x, if std::ptr::eq(a, b) { &x } else { &y })
    {
        return out.iter_mut().zip(words.product(range)).for_each(|(c, word)| *c = word.into());
    }
    let layout = Layout::new(a, b, range.clone());
    if !prefer_fast(layout.cost() < plain_cost) {
        return schoolbook(a, b, start, out);
    }
    if layout.length > MAX_LENGTH {
        let (long, short) = if a.len() > b.len() { (a, b) } else { (b, a) };
        let (low, high) = long.split_at(long.len() / 2);
        let high = convolve(
            high,
            short,
            start.saturating_sub(low.len())..range.end.saturating_sub(low.len()),
        );
        out.swap_with_slice(&mut convolve(low, short, range));
        return out.iter_mut().rev().zip(high.iter().rev()).for_each(|(x, y)| *x += y);
    }
    layout.fastest(a, b, start, out);
}

fn schoolbook(a: &[Integer], b: &[Integer], start: usize, out: &mut [Integer]) {
    let (a, b) = if nonzero(a) <= nonzero(b) { (a, b) } else { (b, a) };
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        let sums = out.iter_mut().skip(i.saturating_sub(start));
        sums.zip(b.iter().skip(start.saturating_sub(i))).for_each(|(sum, y)| *sum += x * y);
    }
}

fn nonzero(x: &[Integer]) -> usize {
    x.iter().filter(|c| !c.is_zero()).count()
}

/// Roughly, in nanoseconds.
fn schoolbook_cost(a: &[Integer], b: &[Integer], range: Range<usize>) -> f64 {
    /// The cost of a call of GMP, and of one product of words.
    const CALL: f64 = 15.0;
    const WORD: f64 = 0.5;
    /// Between the 1/2 of a truncated product and the 1 of a whole one.
    const PAIRS_THAT_MEET: f64 = 0.7;
    let words = |x: &[Integer]| {
        1.0 + x.iter().map(|c| c.as_limbs().len()).sum::<usize>() as f64 / x.len() as f64
    };
    let pairs = nonzero(a).min(nonzero(b)) as f64 * range.len().min(a.len().max(b.len())) as f64;
    let (small, large) = (words(a).min(words(b)), words(a).max(words(b)));
    // From about 22 words on GMP uses Karatsuba's and Toom's methods, of exponent near 1.55.
    let word_products = large * small.min(4.0 * small.powf(0.55));
    PAIRS_THAT_MEET * pairs * (CALL + WORD * word_products)
}

/// Where the digits of the coefficients go in a transform.
struct Layout {
    /// Entries for each coefficient: enough for every product that lands below the end of the range.
    /// Products further up overflow their slots, but only upwards.
    slot: usize,
    /// The power of two modulo which the product may wrap, onto coefficients below the range.
    length: usize,
    /// The values that determine the product.
    count: usize,
}

impl Layout {
    fn new(a: &[Integer], b: &[Integer], range: Range<usize>) -> Self {
        let widest_so_far = |widest: &mut usize, x| {
            *widest = digit_count(x).max(*widest);
            Some(*widest)
        };
        let widest: Vec<_> = b.iter().scan(1, widest_so_far).collect();
        let width = |(i, x): (usize, _)| {
            digit_count(x).max(1) + widest[(range.end - 1 - i).min(b.len() - 1)] - 1
        };
        let slot = a.iter().enumerate().map(width).max().unwrap_or(1);
        Self::with_slot(slot, a.len() + b.len(), range)
    }

    /// For so many `terms` in both factors together.
    fn with_slot(slot: usize, terms: usize, range: Range<usize>) -> Self {
        let total = terms * slot - 1;
        let length = (total - range.start * slot).max(range.end * slot).next_power_of_two();
        Self { slot, length, count: total.next_multiple_of((length / 32).max(1)).min(length) }
    }

    /// Roughly, in nanoseconds.
    fn cost(&self) -> f64 {
        /// The cost of setting up, of packing and unpacking an entry, and of its share in one layer
        /// of the three transforms.
        const SETUP: f64 = 1500.0;
        const ENTRY: f64 = 20.0;
        const LAYER: f64 = 1.1;
        SETUP + self.count as f64 * (ENTRY + LAYER * f64::from(self.length.ilog2()))
    }

    /// [`multiply`](Self::multiply), with the widest vectors that the processor has.
    fn fastest<N: Packed>(&self, a: &[N], b: &[N], start: usize, out: &mut [N::Product]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx512) = pulp::x86::V4::try_new() {
            return self.multiply(avx512, a, b, start, out);
        } else if let Some(avx2) = pulp::x86::V3::try_new() {
            return self.multiply(avx2, a, b, start, out);
        }
        self.multiply(Portable, a, b, start, out);
    }

    fn multiply<N: Packed>(
        &self,
        lanes: impl Lanes,
        a: &[N],
        b: &[N],
        start: usize,
        out: &mut [N::Product],
    ) {
        thread_local! {
            /// Fresh pages would cost as much as the transform itself.
            static SCRATCH: Cell<Vec<Residue>> = const { Cell::new(Vec::new()) };
        }
        const KEPT: usize = (64 << 20) / size_of::<Residue>() + 1;
        let Self { length, count, .. } = *self;
        let transform = Transform::new(lanes);
        let evaluate = |numbers, x: &mut [Residue]| self.evaluate(transform, numbers, x);

        let square = std::ptr::eq(a, b);
        let mut scratch = SCRATCH.take();
        scratch.clear();
        let needed = if square { length } else { 2 * length };
        scratch.reserve_exact(needed + 1);
        scratch.resize(needed + 1, Residue::default());
        // Two residues fill a line of the cache.
        let skipped = scratch.as_ptr().align_offset(2 * size_of::<Residue>()).min(1);
        let (x, y) = scratch[skipped..][..needed].split_at_mut(length);
        if square {
            evaluate(a, x);
        } else {
            both(length, || evaluate(a, x), || evaluate(b, y));
        }
        lanes.enter(
            #[inline(always)]
            || {
                for (k, x) in x[..count].iter_mut().enumerate() {
                    *x = transform.mul(if square { *x } else { y[k] }, transform.reduce(*x));
                }
            },
        );
        self.interpolate::<_, N>(transform, x, start, out);
        if scratch.capacity() <= KEPT {
            SCRATCH.set(scratch);
        }
    }

    /// The coefficients that are worth a thread.
    fn batch(&self) -> usize {
        PARALLEL.div_ceil(self.slot)
    }

    /// Fills `x` with the values of the polynomial `numbers`.
    fn evaluate<L: Lanes, N: Packed>(
        &self,
        transform: Transform<L>,
        numbers: &[N],
        x: &mut [Residue],
    ) {
        let batch = self.batch();
        let pack = |(numbers, x)| N::pack(transform, numbers, self.slot, x);
        if numbers.len() > batch {
            numbers.par_chunks(batch).zip(x.par_chunks_mut(batch * self.slot)).for_each(pack);
        } else {
            pack((numbers, &mut *x));
        }
        transform.forward(x, 0, self.count, numbers.len() * self.slot);
    }

    /// From the values `x`, the coefficients from `start` on.
    fn interpolate<L: Lanes, N: Packed>(
        &self,
        transform: Transform<L>,
        x: &mut [Residue],
        start: usize,
        out: &mut [N::Product],
    ) {
        x[self.count..].fill(Residue::default());
        transform.inverse(x, 0, self.count);
        let batch = self.batch();
        let x = &x[start * self.slot..];
        let unpack = |(x, out)| N::unpack(transform, x, self.slot, self.length, out);
        if out.len() > batch {
            x.par_chunks(batch * self.slot).zip(out.par_chunks_mut(batch)).for_each(unpack);
        } else {
            unpack((x, out));
        }
    }
}

#[cfg(test)]
mod tests;
