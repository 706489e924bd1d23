//! Powers, exponentials and quotients for a polynomial with few and short terms, by recurrences on integers.

use super::Fractions;
use crate::rug::{Assign, Complete, Integer, ops::Pow};
use crate::tuning::prefer_fast;

/// A product by transforms takes about as long as this many passes over its words.
const PASSES: usize = 40;

/// The non-zero numerators from degree 1 up to, but not including, `n`.
struct Terms<'a>(Vec<(usize, &'a Integer)>);

impl<'a> Terms<'a> {
    /// `None` if a step over all of them would take more than so many passes.
    fn new(f: &'a Fractions, n: usize, passes: usize) -> Option<Self> {
        let terms: Vec<_> =
            f.numerators.iter().enumerate().take(n).skip(1).filter(|(_, x)| !x.is_zero()).collect();
        let words: usize = terms.iter().map(|(_, x)| x.as_limbs().len()).sum();
        (!prefer_fast(words > passes)).then_some(Self(terms))
    }

    fn up_to(&self, k: usize) -> impl Iterator<Item = (usize, &'a Integer)> {
        self.0.iter().copied().take_while(move |(j, _)| *j <= k)
    }

    /// Σ fⱼ gₖ₋ⱼ, for the next k.
    fn convolved(&self, g: &[Integer]) -> Integer {
        self.up_to(g.len()).fold(Integer::new(), |sum, (j, f)| sum + f * &g[g.len() - j])
    }
}

/// Miller's recurrence k f₀ gₖ = Σ ((p + 1)j − k) fⱼ gₖ₋ⱼ.
pub fn power(f: &Fractions, p: u32, n: usize) -> Option<Fractions> {
    // The whole power of the denominator must not dwarf the terms that are kept.
    if f.denominator != 1 && p as usize > n {
        return None;
    }
    // On numbers of a few words, each call of GMP costs more than its pass.
    const CALL_WORDS: f64 = 25.0;
    let sum_of_sizes =
        f.numerators.iter().take(n).fold(Integer::new(), |sum, x| sum + &*x.as_abs());
    let words = f64::from(p.min(n as u32)) * f64::from(sum_of_sizes.significant_bits()) / 64.0;
    // Squaring takes about a product for each bit of the exponent, up to its tenth.
    let passes = (PASSES * p.ilog2().min(10) as usize) as f64 * words / (words + CALL_WORDS);
    let terms = Terms::new(f, n, passes as usize / 2)?;
    let first = &f.numerators[0];
    let (mut g, mut factor) = (vec![Integer::from(first.pow(p))], Integer::new());
    for k in 1..n {
        let mut sum = Integer::new();
        for (j, f) in terms.up_to(k) {
            factor.assign(f * ((i64::from(p) + 1) * j as i64 - k as i64));
            sum += &factor * &g[k - j];
        }
        g.push(sum.div_exact(&Integer::from(first * k)));
    }
    Some(Fractions::reduced(g, (&f.denominator).pow(p).into()))
}

/// k gₖ = Σ rⱼ gₖ₋ⱼ for the `rate` r, where g₀ = 1. With d under r, all the terms are whole over (n − 1)! dⁿ⁻¹.
pub fn exponential(rate: &Fractions, n: usize) -> Option<Fractions> {
    let terms = Terms::new(rate, n, 2 * PASSES)
        .filter(|_| n > 0 && rate.denominator.significant_bits() < 64)?;
    /// For a later first term, that factorial would be far above the true denominator.
    const MAX_STEP: usize = 4;
    let step = Some(terms.0.first()?.0).filter(|&step| step <= MAX_STEP)?;
    let count = ((n - 1) / step) as u32;
    let denominator =
        Integer::factorial(n as u32 - 1).complete() * (&rate.denominator).pow(count).complete();
    let mut g = vec![denominator.clone()];
    for k in 1..n {
        g.push(terms.convolved(&g).div_exact(&Integer::from(&rate.denominator * k)));
    }
    Some(Fractions::reduced(g, denominator))
}

/// f₀ gₖ = aₖ − Σ fⱼ gₖ₋ⱼ, where all the terms are whole over f₀ⁿ.
pub fn quotient(a: &Fractions, f: &Fractions, n: usize) -> Option<Fractions> {
    let terms = Terms::new(f, n, PASSES)?;
    // A long numerator would take a long product for each term.
    let is_unit = f.numerators.first().is_some_and(|first| first.significant_bits() == 1);
    if !is_unit && a.numerators.iter().any(|a| a.as_limbs().len() > PASSES) {
        return None;
    }
    // A constant needs no power, and a long f₀ may have one far above the true denominator.
    let first = f.numerators.first().filter(|first| first.significant_bits() <= 16 && n > 0)?;
    let step = terms.0.first().map_or(n, |term| term.0);
    let scale = first.abs_ref().complete().pow(n.div_ceil(step) as u32);
    let (factor, mut g) = (Integer::from(&scale * &f.denominator), Vec::with_capacity(n));
    for k in 0..n {
        let mut sum = -terms.convolved(&g);
        a.numerators.get(k).into_iter().for_each(|a| sum += a * &factor);
        g.push(sum.div_exact(first));
    }
    Some(Fractions::reduced(g, scale * &a.denominator))
}
