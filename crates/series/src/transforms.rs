//! A new centre for a polynomial, and the passage between ordinary and exponential generating functions.

use crate::block::Block;
use crate::error::{check_growth, checked_length};
use crate::rug::{Integer, Rational};
use crate::{Coefficient, Error, Result, Series};

/// p(z + c) = low(z + c) + (z + c)ᵐ high(z + c), where `squares[k]` is (z + c)^(2ᵏ).
fn shifted<T: Coefficient>(p: &T::Block, squares: &[T::Block]) -> T::Block {
    let n = p.length();
    if n < 2 {
        return p.clone();
    }
    let level = (n - 1).ilog2() as usize;
    let [low, high] =
        [0..1 << level, 1 << level..n].map(|part| shifted::<T>(&p.window(part), squares));
    high.product(&squares[level], 0..n).sum(&low, 0)
}

impl<T: Coefficient> Series<T> {
    /// p(`centre` + z), where p is the polynomial of the known terms. The order stays.
    ///
    /// Every unknown term would count in every coefficient, so this is for series that are polynomials.
    ///
    /// # Errors
    /// If there is a pole.
    ///
    /// ```
    /// let p = recwalk_series::Series::<f64>::new([1.0, 2.0, 3.0], 3).polynomial_about(&1.0)?;
    /// assert_eq!(p.to_string(), "6 + 8 z + 3 z^2 + O(z^3)");
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn polynomial_about(&self, centre: &T) -> Result<Self> {
        let n = self.stored_powers()?;
        check_growth(centre.height() + f64::from(u8::from(T::EXACT)), n as f64, n)?;
        let bits = self.bits.max(centre.bits());
        let mut linear: T::Block = Block::from_terms(vec![centre.clone(), T::ratio(1, 1, bits)]);
        linear.raise_to(bits);
        let square = |x: &T::Block| (2 * (x.length() - 1) < n).then(|| x.product(x, 0..n));
        let squares: Vec<_> = std::iter::successors(Some(linear), square).collect();
        Self::from_block(shifted::<T>(&self.dense(), &squares), 0, self.order, bits).finite()
    }

    /// Σ aₖzᵏ/k! from Σ aₖzᵏ.
    ///
    /// # Errors
    /// If there is a pole.
    pub fn to_exponential(&self) -> Result<Self> {
        self.with_factorials(|factorial| Rational::from((1, factorial)))
    }

    /// Σ k! aₖzᵏ from Σ aₖzᵏ, which undoes [`to_exponential`](Self::to_exponential).
    ///
    /// # Errors
    /// If there is a pole.
    pub fn to_ordinary(&self) -> Result<Self> {
        self.with_factorials(|factorial| factorial.into())
    }

    /// One more than the last power that is stored.
    fn stored_powers(&self) -> Result<usize> {
        if self.valuation < 0 {
            return Err(Error::NotASeries("it has a pole; shift it first"));
        }
        if self.block.length() == 0 {
            Ok(0)
        } else {
            checked_length(self.valuation.saturating_add(self.block.length() as i64))
        }
    }

    fn with_factorials(&self, factor: fn(&Integer) -> Rational) -> Result<Self> {
        let n = self.stored_powers()?;
        check_growth((n.max(1) as f64).log2() / 8.0, n as f64, n)?;
        let dense = self.dense();
        let mut factorial = Integer::from(1);
        let term = |k: usize| {
            factorial *= k.max(1);
            dense.term(k).scaled_by(&factor(&factorial))
        };
        Self::from_block(Block::from_terms((0..n).map(term).collect()), 0, self.order, self.bits)
            .finite()
    }
}
