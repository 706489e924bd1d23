//! Quotient, square root and exponential of polynomials, modulo zⁿ.
//!
//! Rationals and balls use Newton's iteration. In floating point its intermediate results cancel and ruin
//! small coefficients, so floats evaluate the schoolbook recurrence, in blocks if it is long.

use crate::block::Block;
use crate::field::{Field, zero};
use crate::list::product;
use crate::rug::Rational;
use crate::tuning::prefer_fast;
use std::ops::Range;

type Poly<T> = <T as Field>::Block;

/// For balls it keeps the radii from growing as the series of absolute values does. But where `f` is a
/// short polynomial the recurrence is both faster and tighter.
fn use_newton<T: Field>(f: &Poly<T>, n: usize) -> bool {
    let is_long = if T::EXACT { n > T::SHORT } else { n.min(f.length()) > 3 * T::SHORT };
    T::TRACKED && n > 1 && prefer_fast(is_long)
}

pub fn one<T: Field>(bits: u32) -> Poly<T> {
    Block::from_terms(vec![T::ratio(1, 1, bits)])
}

/// cₖ = `next`(k, Σ_{j≥1} aⱼ cₖ₋ⱼ) for k < `n`.
fn recur<T: Field>(a: &Poly<T>, n: usize, next: &impl Fn(usize, T) -> T) -> Poly<T> {
    let [c] = recur_together(a, n, &|k, [sum]| [next(k, sum)]);
    c
}

/// The same for several sequences, each of whose terms depends on the sums of all.
fn recur_together<T: Field, const N: usize>(
    a: &Poly<T>,
    n: usize,
    next: &impl Fn(usize, [T; N]) -> [T; N],
) -> [Poly<T>; N] {
    /// On entry `c[range]` holds the part of each sum that is due to terms before `range`.
    fn fill<T: Field, const N: usize>(
        a: &[T],
        all: &mut [Vec<T>; N],
        range: Range<usize>,
        next: &impl Fn(usize, [T; N]) -> [T; N],
    ) {
        let Range { start, end } = range;
        if T::EXACT || range.len() < 2 || !prefer_fast(range.len().min(a.len()) > 2 * T::SHORT) {
            for k in range {
                let sums = all.each_ref().map(|c| {
                    let mut sum = c[k].clone();
                    a.iter()
                        .skip(1)
                        .zip(c[start..k].iter().rev())
                        .for_each(|(a, c)| sum.add_product(a, c));
                    sum
                });
                all.iter_mut().zip(next(k, sums)).for_each(|(c, term)| c[k] = term);
            }
            return;
        }
        let middle = start.midpoint(end);
        fill(a, all, start..middle, next);
        for c in all.iter_mut() {
            let carried = product(a, &c[start..middle], middle - start..end - start);
            c[middle..].iter_mut().zip(carried).for_each(|(sum, more)| *sum = sum.plus(&more));
        }
        fill(a, all, middle..end, next);
    }
    let mut all = std::array::from_fn(|_| vec![zero(); n]);
    fill(&a.terms(n), &mut all, 0..n, next);
    all.map(Block::from_terms)
}

/// a/f, where f₀ ≠ 0.
pub fn quotient<T: Field>(a: &Poly<T>, f: &Poly<T>, n: usize) -> Poly<T> {
    if let Some(quotient) = a.quotient_by_recurrence(f, n) {
        return quotient;
    }
    if !use_newton::<T>(f, n) {
        let first = f.term(0);
        return recur(f, n, &|k, sum: T| a.term(k).plus(&sum.negated()).over(&first));
    }
    let m = n.div_ceil(2);
    let inverse = quotient::<T>(&one::<T>(1), &f.window(0..m), m);
    quotient_by_inverse::<T>(a, f, &inverse, n)
}

/// a/f by the step of Karp and Markstein, which needs the `inverse` of f to half the length only.
fn quotient_by_inverse<T: Field>(a: &Poly<T>, f: &Poly<T>, inverse: &Poly<T>, n: usize) -> Poly<T> {
    let m = n.div_ceil(2);
    let low = a.window(0..m).product(inverse, 0..m);
    let residual = f.product(&low, m..n).negated().sum(&a.window(m..n), 0);
    low.sum(&inverse.product(&residual, 0..n - m), m)
}

/// Whether a recurrence, with one step for each term of `f`, beats the products of Newton's iteration.
fn is_polynomial<T: Field>(f: &Poly<T>) -> bool {
    !prefer_fast(f.length() > 4)
}

/// (sin f, cos f) for a `sign` of −1, and (sinh f, cosh f) for 1, where f₀ = 0.
pub fn sine_and_cosine<T: Field>(f: &Poly<T>, sign: i64, n: usize, bits: u32) -> [Poly<T>; 2] {
    let rate = f.window(0..n).weighted(|k| (k, 1));
    if !use_newton::<T>(&rate, n) || is_polynomial::<T>(&rate) {
        return recur_together(&rate, n, &|k, [of_sine, of_cosine]: [T; 2]| match k as i64 {
            0 => [zero(), T::ratio(1, 1, bits)],
            k => [
                of_cosine.over(&T::ratio(k, 1, bits.max(32))),
                of_sine.over(&T::ratio(sign * k, 1, bits.max(32))),
            ],
        });
    }
    // The step of the exponential for E = c + js with j² = `sign`, whose inverse is c − js.
    let m = n.div_ceil(2);
    let signed = |x: Poly<T>| if sign < 0 { x.negated() } else { x };
    let times = |[s, c]: [&Poly<T>; 2], [y, x]: [&Poly<T>; 2]| {
        let product = |a: &Poly<T>, b| a.product(b, 0..n - m);
        [product(s, x).sum(&product(c, y), 0), signed(product(s, y)).sum(&product(c, x), 0)]
    };
    let [s, c] = sine_and_cosine::<T>(f, sign, m, bits);
    let residual = [&rate.product(&c, m..n), &signed(rate.product(&s, m..n))];
    let [y, x] = times([&s.clone().negated(), &c], residual)
        .map(|part| part.weighted(|k| (1, k + m as i64)));
    let [high_s, high_c] = times([&s, &c], [&y, &x]);
    [s.sum(&high_s, m), c.sum(&high_c, m)]
}

/// exp f, where f₀ = 0, from g′ = f′g.
pub fn exponential<T: Field>(f: &Poly<T>, n: usize, bits: u32) -> Poly<T> {
    let rate = f.window(0..n).weighted(|k| (k, 1));
    rate.exponential_by_recurrence(n)
        .unwrap_or_else(|| exponential_and_inverse::<T>(&rate, n, 0, bits).0)
}

/// g modulo zⁿ, where zg′ = `rate`·g, and 1/g to at least `wanted` ≤ ⌈n/2⌉ terms.
fn exponential_and_inverse<T: Field>(
    rate: &Poly<T>,
    n: usize,
    wanted: usize,
    bits: u32,
) -> (Poly<T>, Poly<T>) {
    if !use_newton::<T>(rate, n) || is_polynomial::<T>(rate) {
        let term = |k: usize, sum: T| match k as i64 {
            0 => T::ratio(1, 1, bits),
            k => sum.over(&T::ratio(k, 1, bits.max(32))),
        };
        return (recur(rate, n, &term), recur(&rate.window(0..wanted).negated(), wanted, &term));
    }
    let m = n.div_ceil(2);
    let known = m.div_ceil(2);
    let (low, mut inverse) = exponential_and_inverse::<T>(&rate.window(0..m), m, known, bits);
    // f − ln g = ∫ (f′g − g′)/g, and the numerator starts at zᵐ⁻¹.
    let gap = quotient_by_inverse::<T>(&rate.product(&low, m..n), &low, &inverse, n - m);
    let high = low.product(&gap.weighted(|k| (1, k + m as i64)), 0..n - m);
    if wanted > known {
        let residual = low.product(&inverse, known..wanted).negated();
        let more = inverse.product(&residual, 0..wanted - known);
        inverse = inverse.sum(&more, known);
    }
    (low.sum(&high, m), inverse)
}

/// ln(f/f₀) = ∫ f′/f.
pub fn logarithm<T: Field>(f: &Poly<T>, n: usize) -> Poly<T> {
    quotient::<T>(&f.window(0..n).weighted(|k| (k, 1)), f, n).weighted(|k| (1, k.max(1)))
}

/// fᵃ, where f₀ = 1.
pub fn power<T: Field>(f: &Poly<T>, a: &T, n: usize, bits: u32) -> Poly<T> {
    /// The recurrence below takes this many steps for each term, about what exp(ln f) takes.
    const FEW_TERMS: usize = 16;
    if !prefer_fast(f.length() > FEW_TERMS) {
        return power_by_recurrence::<T>(&f.terms(n), a, n, bits);
    }
    if a.as_fraction().is_some_and(|a| a == Rational::from((1, 2))) && use_newton::<T>(f, n) {
        let m = n.div_ceil(2);
        let low = power::<T>(&f.window(0..m), a, m, bits);
        let residual = low.product(&low, m..n).negated().sum(&f.window(m..n), 0);
        let high = quotient::<T>(&residual, &low, n - m).scaled(a);
        return low.sum(&high, m);
    }
    exponential::<T>(&logarithm::<T>(f, n).scaled(a), n, bits)
}

/// From f g′ = a f′g, in O(n) steps for each term of f.
fn power_by_recurrence<T: Field>(f: &[T], a: &T, n: usize, bits: u32) -> Poly<T> {
    let whole = |k: i64| T::ratio(k, 1, bits.max(32));
    let mut g = vec![T::ratio(1, 1, bits)];
    for k in 1..n as i64 {
        let mut sum: T = zero();
        for ((j, f), g) in (1..).zip(&f[1..]).zip(g.iter().rev()) {
            sum.add_product(&a.times(&whole(j)).plus(&whole(j - k)).times(f), g);
        }
        g.push(sum.over(&whole(k)));
    }
    Block::from_terms(g)
}
