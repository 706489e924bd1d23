//! Quotient, square root and exponential of polynomials, modulo zⁿ.
//!
//! Exact types use Newton's iteration. In floating point its intermediate results cancel and ruin
//! small coefficients, so floats evaluate the schoolbook recurrence, in blocks if it is long.

use crate::block::Block;
use crate::field::{Field, zero};
use crate::list::product;
use crate::tuning::prefer_fast;
use std::ops::Range;

type Poly<T> = <T as Field>::Block;

fn use_newton<T: Field>(n: usize) -> bool {
    T::EXACT && n > 1 && prefer_fast(n > T::SHORT)
}

pub fn one<T: Field>(bits: u32) -> Poly<T> {
    Block::from_terms(vec![T::ratio(1, 1, bits)])
}

/// cₖ = `next`(k, Σ_{j≥1} aⱼ cₖ₋ⱼ) for k < `n`.
fn recur<T: Field>(a: &Poly<T>, n: usize, next: &impl Fn(usize, T) -> T) -> Poly<T> {
    /// On entry `c[range]` holds the part of each sum that is due to terms before `range`.
    fn fill<T: Field>(a: &[T], c: &mut [T], range: Range<usize>, next: &impl Fn(usize, T) -> T) {
        let Range { start, end } = range;
        if T::EXACT || range.len() < 2 || !prefer_fast(range.len().min(a.len()) > 2 * T::SHORT) {
            for k in range {
                let earlier = a.iter().skip(1).zip(c[start..k].iter().rev());
                c[k] = next(k, earlier.fold(c[k].clone(), |sum, (a, c)| sum.plus(&a.times(c))));
            }
            return;
        }
        let middle = start.midpoint(end);
        fill(a, c, start..middle, next);
        let carried = product(a, &c[start..middle], middle - start..end - start);
        c[middle..].iter_mut().zip(carried).for_each(|(sum, more)| *sum = sum.plus(&more));
        fill(a, c, middle..end, next);
    }
    let mut c = vec![zero(); n];
    fill(&a.terms(n), &mut c, 0..n, next);
    Block::from_terms(c)
}

/// a/f, where f₀ ≠ 0.
pub fn quotient<T: Field>(a: &Poly<T>, f: &Poly<T>, n: usize) -> Poly<T> {
    if !use_newton::<T>(n) {
        let first = f.term(0);
        return recur(f, n, &|k, sum: T| a.term(k).plus(&sum.negated()).over(&first));
    }
    // Karp and Markstein: the inverse is needed to half the length only.
    let m = n.div_ceil(2);
    let inverse = quotient::<T>(&one::<T>(1), &f.window(0..m), m);
    let low = a.window(0..m).product(&inverse, 0..m);
    let residual = f.product(&low, m..n).negated().sum(&a.window(m..n), 0);
    low.sum(&inverse.product(&residual, 0..n - m), m)
}

/// exp f, where f₀ = 0, from g′ = f′g.
pub fn exponential<T: Field>(f: &Poly<T>, n: usize, bits: u32) -> Poly<T> {
    fn from_rate<T: Field>(rate: &Poly<T>, n: usize, bits: u32) -> Poly<T> {
        if !use_newton::<T>(n) {
            return recur(rate, n, &|k, sum: T| {
                if k == 0 {
                    T::ratio(1, 1, bits)
                } else {
                    sum.over(&T::ratio(k as i64, 1, bits.max(32)))
                }
            });
        }
        let m = n.div_ceil(2);
        let low = from_rate::<T>(&rate.window(0..m), m, bits);
        // f − ln g = ∫ (f′g − g′)/g, and the numerator starts at zᵐ⁻¹.
        let gap =
            quotient::<T>(&rate.product(&low, m..n), &low, n - m).weighted(|k| (1, k + m as i64));
        let high = low.product(&gap, 0..n - m);
        low.sum(&high, m)
    }
    from_rate::<T>(&f.window(0..n).weighted(|k| (k, 1)), n, bits)
}

/// ln(f/f₀) = ∫ f′/f.
pub fn logarithm<T: Field>(f: &Poly<T>, n: usize) -> Poly<T> {
    quotient::<T>(&f.window(0..n).weighted(|k| (k, 1)), f, n).weighted(|k| (1, k.max(1)))
}

/// f^(p/q), where f₀ = 1.
pub fn power<T: Field>(f: &Poly<T>, (p, q): (i32, u32), n: usize, bits: u32) -> Poly<T> {
    if (p, q) == (1, 2) && use_newton::<T>(n) {
        let m = n.div_ceil(2);
        let low = power::<T>(&f.window(0..m), (p, q), m, bits);
        let residual = low.product(&low, m..n).negated().sum(&f.window(m..n), 0);
        let high = quotient::<T>(&residual, &low, n - m).scaled(&T::ratio(1, 2, bits));
        return low.sum(&high, m);
    }
    /// The recurrence below takes this many steps for each term, about what exp(ln f) takes.
    const FEW_TERMS: usize = 16;
    if f.length() > FEW_TERMS && prefer_fast(true) {
        return exponential::<T>(
            &logarithm::<T>(f, n).scaled(&T::ratio(p.into(), q.into(), bits)),
            n,
            bits,
        );
    }
    power_by_recurrence::<T>(&f.terms(n), p.into(), q.into(), n, bits)
}

/// From f g′ = (p/q) f′g, in O(n) steps for each term of f.
fn power_by_recurrence<T: Field>(f: &[T], p: i64, q: i64, n: usize, bits: u32) -> Poly<T> {
    let mut g = vec![T::ratio(1, 1, bits)];
    for k in 1..n as i64 {
        let term = |((j, f), g): ((i64, &T), &T)| {
            T::ratio(p * j - q * (k - j), q * k, bits).times(f).times(g)
        };
        g.push(
            (1..).zip(&f[1..]).zip(g.iter().rev()).map(term).fold(zero(), |sum: T, x| sum.plus(&x)),
        );
    }
    Block::from_terms(g)
}
