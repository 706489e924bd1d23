//! Composition and reversion, each in about 2√n products by baby steps and giant steps.

use crate::block::Block;
use crate::error::checked_length;
use crate::operators::untilted;
use crate::tuning::prefer_fast;
use crate::{Coefficient, Error, Result, Series, solve};

/// The number of baby steps for `n` powers. With one, both methods are the schoolbook ones.
fn baby_steps(n: usize) -> usize {
    if prefer_fast(n > 4) { n.isqrt() + 1 } else { 1 }
}

/// g⁰, …, gᵐ modulo zⁿ.
fn powers<T: Coefficient>(g: &T::Block, m: usize, n: usize, bits: u32) -> Vec<T::Block> {
    let mut powers = vec![solve::one::<T>(bits), g.window(0..n)];
    for k in 2..=m {
        let (a, b) = if k % 2 == 0 { (k / 2, k / 2) } else { (k - 1, 1) };
        powers.push(powers[a].product(&powers[b], 0..n));
    }
    powers
}

impl<T: Coefficient> Series<T> {
    /// f(g(z)), by Brent and Kung's method.
    ///
    /// # Errors
    /// Unless g(0) = 0, since otherwise every unknown term of f would count; or if f has a pole
    /// and g no known non-zero term.
    ///
    /// # Cost
    /// 2√n products of series and n²/2 products of coefficients.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let step = inner.valuation;
        if step < 1 {
            return Err(Error::NotASeries(
                "the inner series must vanish at 0; if the outer one is a polynomial, move it there with `polynomial_about`",
            ));
        }
        if self.valuation != 0 {
            let regular = self
                .clone()
                .shift(self.valuation.checked_neg().ok_or(Error::TooLarge)?)
                .compose(inner)?;
            return (regular * inner.pow(self.valuation)?).finite();
        }
        // The error of g enters through f′(g).
        let first_varying = self.terms().map(|(power, _)| power).find(|&power| power > 0);
        let from_inner =
            first_varying.map(|power| (power - 1).saturating_mul(step).saturating_add(inner.order));
        let order = self.order.saturating_mul(step).min(from_inner.unwrap_or(i64::MAX));
        let n = checked_length(order)?;
        let bits = self.bits.max(inner.bits);
        let s = inner.block.tilt();

        let used = self.block.length().min(n.div_ceil(step as usize));
        let m = baby_steps(used);
        let mut g = inner.truncate(order).dense().dilated(s).into_owned();
        g.raise_to(bits);
        let powers = powers::<T>(&g, m, n, bits);
        let horner = |sum: T::Block, first: usize| {
            let length = n - first * step as usize;
            let chunk = self.block.window(first..first + m).combination(&powers, length);
            chunk.sum(&sum.product(&powers[m], 0..length), 0)
        };
        let block = (0..used).step_by(m).rev().fold(Block::from_terms(Vec::new()), horner);
        Self::from_block(untilted::<T>(block, s), 0, order, bits).finite()
    }

    /// The g with f(g(z)) = z, to the order of f, from Lagrange's gₖ = [zᵏ⁻¹] (z/f)ᵏ / k.
    ///
    /// # Errors
    /// Unless the valuation is 1.
    ///
    /// # Cost
    /// As for [`compose`](Self::compose); about 4√d products for a rational polynomial of low degree d.
    pub fn revert(&self) -> Result<Self> {
        match self.valuation().ok_or(Error::TooFewTerms)? {
            1 => self.leading()?,
            0 => {
                return Err(Error::NotASeries(
                    "only a series of valuation 1 has an inverse function; subtract the constant term first",
                ));
            }
            _ => {
                return Err(Error::NotASeries(
                    "only a series of valuation 1 has an inverse function; first take the power that has it",
                ));
            }
        };
        let n = checked_length(self.known())?;
        // Newton's iteration takes about two compositions, which are short for a polynomial of low degree.
        if T::EXACT && n > 2 && prefer_fast(8 * self.block.length() < n) {
            return self.revert_by_newton();
        }
        let s = self.block.tilt();
        let ratio = solve::quotient::<T>(&solve::one::<T>(self.bits), &self.block.dilated(s), n);
        let m = baby_steps(n);
        let powers = powers::<T>(&ratio, m, n, self.bits);
        let mut giant = powers[0].clone();
        let mut terms = Vec::with_capacity(n);
        for k in 0..n {
            if k > 0 && k % m == 0 {
                giant = giant.product(&powers[m], 0..n);
            }
            let term = giant.product(&powers[k % m + 1], k..k + 1).term(0);
            terms.push(term.times(&T::ratio(1, k as i64 + 1, self.bits)));
        }
        Self::from_block(untilted::<T>(Block::from_terms(terms), s), 1, self.order, self.bits)
            .finite()
    }

    /// If f(g) = z + e, then g − g′e has twice the terms of g, less one.
    fn revert_by_newton(&self) -> Result<Self> {
        let half = self.truncate(self.order / 2 + 1).revert()?;
        let g = Self::from_block(half.block, 1, self.order, self.bits);
        let z = self.one().shift(1);
        let excess = self.compose(&g)? - z;
        Ok(&g - g.derivative() * excess)
    }
}
