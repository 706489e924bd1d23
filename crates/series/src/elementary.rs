//! Inverse, exponential and logarithm.

use crate::block::Block;
use crate::error::checked_length;
use crate::operators::untilted;
use crate::{Coefficient, Error, Result, Series, solve};

impl<T: Coefficient> Series<T> {
    /// 1/f, to as many terms as f has from its valuation on.
    ///
    /// # Errors
    /// If no known term is non-zero, or the first is a ball that holds zero.
    pub fn inverse(&self) -> Result<Self> {
        self.one() / self
    }

    pub(crate) fn one(&self) -> Self {
        Self::constant(T::ratio(1, 1, self.bits))
    }

    /// exp f.
    ///
    /// # Errors
    /// If f has a pole or an unknown constant term, or over the rationals a non-zero one.
    pub fn exp(&self) -> Result<Self> {
        let constant = self.coefficient(0).ok_or(Error::TooFewTerms)?;
        if self.valuation < 0 {
            return Err(Error::NotASeries("the exponential of a pole is an essential singularity"));
        }
        let factor = constant.exponential().ok_or(Error::OutsideField("exponential"))?;
        let n = checked_length(self.order)?;
        // A short polynomial goes by a recurrence, which no scale makes cheaper.
        let s = if self.block.length() > T::SHORT { self.block.tilt() } else { 0 };
        let block = solve::exponential::<T>(&self.dense().dilated(s), n, self.bits);
        Self::from_block(untilted::<T>(block, s).scaled(&factor), 0, self.order, self.bits).finite()
    }

    /// ln f, with the principal logarithm of the constant term.
    ///
    /// # Errors
    /// Unless the valuation is 0 and the type holds that logarithm: over the rationals, f(0) = 1.
    pub fn log(&self) -> Result<Self> {
        if self.valuation().ok_or(Error::TooFewTerms)? != 0 {
            return Err(Error::NotASeries(
                "it contains ln z; shift the series so that it starts with a constant",
            ));
        }
        let constant = self.leading()?.logarithm().ok_or(Error::OutsideField("logarithm"))?;
        let n = checked_length(self.order)?;
        let s = self.block.tilt();
        let block = untilted::<T>(solve::logarithm::<T>(&self.block.dilated(s), n), s);
        Self::from_block(block.sum(&Block::from_terms(vec![constant]), 0), 0, self.order, self.bits)
            .finite()
    }

    /// The first coefficient, which is known not to be zero.
    pub(crate) fn leading(&self) -> Result<T> {
        self.valuation().ok_or(Error::DivisionByZero)?;
        let first = self.block.term(0);
        match first.magnitude().is_finite() {
            false if !T::EXACT => Err(Error::Overflow),
            _ if first.may_vanish() => Err(Error::MayBeZero),
            _ => Ok(first),
        }
    }

    /// The series, unless a coefficient has left the range of its type.
    pub(crate) fn finite(self) -> Result<Self> {
        let is_finite = T::EXACT
            || (0..self.block.length()).all(|k| self.block.term(k).magnitude().is_finite());
        if is_finite { Ok(self) } else { Err(Error::Overflow) }
    }

    /// The coefficients from z⁰ on, of a series with no pole.
    pub(crate) fn dense(&self) -> T::Block {
        T::Block::from_terms(Vec::new()).sum(&self.block, self.valuation as usize)
    }
}
