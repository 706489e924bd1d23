//! The series type: construction, access, and what acts term by term.

use crate::block::Block;
use crate::error::check_growth;
use crate::field::zero;
use crate::{Coefficient, Error, Result};

/// Σ cₖ zᵏ + O(z^order), with finitely many negative powers.
///
/// Every operation works out how far its result is known. Storage is dense from the valuation to
/// the last term given, so a sum of series that start more than [`MAX_TERMS`](crate::MAX_TERMS)
/// apart is known only up to the later start. With balls and `rug` floats, all coefficients share the largest
/// precision among the inputs.
#[derive(Clone, Debug)]
pub struct Series<T: Coefficient> {
    /// The power of `block`'s first term, which is not zero; `order` if the block is empty.
    pub(crate) valuation: i64,
    pub(crate) order: i64,
    pub(crate) block: T::Block,
    pub(crate) bits: u32,
}

impl<T: Coefficient> Series<T> {
    /// c₀ + c₁z + … + O(z^`order`). Missing terms are zero, and terms from `order` on are dropped.
    ///
    /// ```
    /// use recwalk_series::{Series, rug::Rational};
    /// let f = Series::<Rational>::new([1, 0, -3], 5);
    /// assert_eq!(f.to_string(), "1 - 3 z^2 + O(z^5)");
    /// ```
    pub fn new<C: Into<T>>(coefficients: impl IntoIterator<Item = C>, order: i64) -> Self {
        let wanted = usize::try_from(order.max(0)).unwrap_or(usize::MAX);
        let terms: Vec<T> = coefficients.into_iter().take(wanted).map(Into::into).collect();
        let bits = terms.iter().map(T::bits).max().unwrap_or(53);
        Self::from_block(Block::from_terms(terms), 0, order, bits)
    }

    /// z^`start` `block` + O(z^`order`).
    pub(crate) fn from_block(mut block: T::Block, start: i64, order: i64, bits: u32) -> Self {
        let zeros = block.leading_zeros();
        let known = count(start, order);
        if zeros > 0 || known < block.length() {
            block = block.window(zeros..known);
        }
        block.raise_to(bits);
        let valuation = if block.length() == 0 { order } else { start + zeros as i64 };
        Self { valuation, order, block, bits }
    }

    /// The N of O(zᴺ): the first power whose coefficient is unknown.
    pub fn order(&self) -> i64 {
        self.order
    }

    /// The first power with a non-zero coefficient; `None` if every known one is zero.
    pub fn valuation(&self) -> Option<i64> {
        (self.valuation < self.order).then_some(self.valuation)
    }

    /// The coefficient of z^`power`; `None` if it is not known.
    pub fn coefficient(&self, power: i64) -> Option<T> {
        let mut value = if power < self.valuation {
            zero()
        } else {
            self.block.term(count(self.valuation, power))
        };
        value.raise_to(self.bits);
        (power < self.order).then_some(value)
    }

    /// The known non-zero terms, as (power, coefficient).
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (i64, T)> {
        let term = |k: usize| (self.valuation + k as i64, self.block.term(k));
        (0..self.block.length()).map(term).filter(|(_, c)| !c.vanishes())
    }

    /// Forgets the terms from z^`order` on.
    pub fn truncate(&self, order: i64) -> Self {
        let order = order.min(self.order);
        Self::from_block(
            self.block.window(0..count(self.valuation, order)),
            self.valuation,
            order,
            self.bits,
        )
    }

    /// The product with z^`power`.
    pub fn shift(self, power: i64) -> Self {
        let order = self.order.saturating_add(power);
        match self.valuation.checked_add(power) {
            Some(valuation) if order < i64::MAX => Self { valuation, order, ..self },
            Some(valuation) => Self::from_block(self.block, valuation, order, self.bits),
            // Powers past the range of `i64` are not known.
            None => {
                let order = if power < 0 { i64::MIN } else { order };
                Self::from_block(Block::from_terms(Vec::new()), order, order, self.bits)
            }
        }
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        let block = self.block.clone().weighted(|k| (self.valuation + k, 1));
        Self::from_block(block, self.valuation, self.order, self.bits).shift(-1)
    }

    /// The antiderivative with constant term zero.
    ///
    /// # Errors
    /// If the coefficient of 1/z is not zero, or not known.
    pub fn integral(&self) -> Result<Self> {
        if !self.coefficient(-1).ok_or(Error::TooFewTerms)?.vanishes() {
            return Err(Error::NotASeries("the integral of 1/z is a logarithm"));
        }
        let divisor = |k: i64| Some(self.valuation + k + 1).filter(|&d| d != 0).unwrap_or(1);
        let block = self.block.clone().weighted(|k| (1, divisor(k)));
        Self::from_block(block, self.valuation, self.order, self.bits).shift(1).finite()
    }

    /// The Hadamard product Σ aₖbₖ zᵏ.
    pub fn hadamard(&self, other: &Self) -> Self {
        let start = self.valuation.max(other.valuation);
        let [a, b] = [self, other].map(|f| f.block.window(count(f.valuation, start)..usize::MAX));
        Self::from_block(
            a.termwise(&b),
            start,
            self.order.min(other.order),
            self.bits.max(other.bits),
        )
    }

    /// The sum of the known terms at `z`. The series says nothing about the size of the rest.
    ///
    /// # Errors
    /// If `z` is zero and there is a pole, or the power of `z` at the valuation is too large.
    pub fn evaluate(&self, z: &T) -> Result<T> {
        if z.vanishes() {
            let constant = self.coefficient(0).ok_or(Error::TooFewTerms)?;
            return if self.valuation < 0 { Err(Error::DivisionByZero) } else { Ok(constant) };
        }
        let Some(valuation) = self.valuation() else { return Ok(T::ratio(0, 1, self.bits)) };
        let mut z = z.clone();
        z.raise_to(self.bits);
        check_growth(z.height(), valuation as f64, 1)?;
        let leading =
            valuation.try_into().ok().and_then(|power| z.power(power, 1)).ok_or(Error::TooLarge)?;
        let horner = |sum: T, k| sum.times(&z).plus(&self.block.term(k));
        let sum = (0..self.block.length()).rev().fold(zero(), horner).times(&leading);
        if T::EXACT || sum.magnitude().is_finite() { Ok(sum) } else { Err(Error::Overflow) }
    }
}

/// The number of powers from `start` up to, but not including, `end`.
pub fn count(start: i64, end: i64) -> usize {
    usize::try_from(end.saturating_sub(start).max(0)).unwrap_or(usize::MAX)
}

/// Equal orders and equal coefficients.
impl<T: Coefficient> PartialEq for Series<T> {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order && self.terms().eq(other.terms())
    }
}
