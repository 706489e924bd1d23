//! Inverse, powers, exponential and logarithm.

use crate::block::Block;
use crate::error::{check_growth, checked_length};
use crate::operators::untilted;
use crate::rug::Rational;
use crate::{Coefficient, Error, Result, Series, solve};

impl<T: Coefficient> Series<T> {
    /// 1/f, to as many terms as f has from its valuation on.
    ///
    /// # Errors
    /// If no known term is non-zero.
    pub fn inverse(&self) -> Result<Self> {
        self.one() / self
    }

    /// √f, the same as `pow((1, 2))`.
    ///
    /// # Errors
    /// Those of [`pow`](Self::pow).
    pub fn sqrt(&self) -> Result<Self> {
        self.pow((1, 2))
    }

    /// f to an integer or fractional power: `pow(3)`, `pow((-1, 2))`. The leading coefficient takes
    /// its principal power, or for real types its real one.
    ///
    /// # Errors
    /// If that power lies outside the type (√2 over the rationals), if the result has fractional
    /// powers of z, or if the exponent is negative or fractional and no known term is non-zero.
    pub fn pow(&self, exponent: impl Into<Rational>) -> Result<Self> {
        let exponent = exponent.into();
        let (p, q) =
            exponent.numer().to_i32().zip(exponent.denom().to_u32()).ok_or(Error::TooLarge)?;
        let start = self.valuation.checked_mul(p.into()).ok_or(Error::TooLarge)?;
        if q == 1 {
            let base = if p < 0 { &self.inverse()? } else { self };
            return base.whole_power(p.unsigned_abs());
        }
        self.valuation().ok_or(if p < 0 { Error::DivisionByZero } else { Error::TooFewTerms })?;
        if start % i64::from(q) != 0 {
            return Err(Error::NotASeries("it starts with a fractional power of z"));
        }
        let first = self.block.term(0);
        let n = checked_length(self.known())?;
        check_growth(first.height(), f64::from(p) / f64::from(q), n)?;
        let factor = first.power(p, q).ok_or(Error::OutsideField("root"))?;
        let monic = self.block.clone().scaled(&T::ratio(1, 1, self.bits).over(&first));
        let s = monic.tilt();
        let block = untilted::<T>(solve::power::<T>(&monic.dilated(s), (p, q), n, self.bits), s);
        Ok(Self::from_block(block.scaled(&factor), 0, n as i64, self.bits)
            .shift(start / i64::from(q)))
    }

    fn one(&self) -> Self {
        Self::constant(T::ratio(1, 1, self.bits))
    }

    fn whole_power(&self, p: u32) -> Result<Self> {
        let degree = (self.block.length() as i64 - 1).saturating_mul(p.into());
        let n = checked_length(self.known().min(degree.saturating_add(1)))?;
        // The term k has a binomial coefficient, near (ep/k)ᵏ, beside that power of the first.
        let spread = if T::EXACT { (f64::from(p) / n.max(1) as f64 + 1.0).log2() } else { 0.0 };
        check_growth(self.block.term(0).height(), p.into(), n)?;
        check_growth(spread / 2.0, n as f64, n)?;
        Ok(match p {
            0 => self.one().truncate(self.known().max(1)),
            1 => self.clone(),
            _ => {
                let root = self.whole_power(p / 2)?;
                if p.is_multiple_of(2) { &root * &root } else { &root * &root * self }
            }
        })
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
        let s = self.block.tilt();
        let block = solve::exponential::<T>(&self.dense().dilated(s), n, self.bits);
        Ok(Self::from_block(untilted::<T>(block, s).scaled(&factor), 0, self.order, self.bits))
    }

    /// ln f, with the principal logarithm of the constant term.
    ///
    /// # Errors
    /// Unless the valuation is 0 and the type holds that logarithm: over the rationals, f(0) = 1.
    pub fn log(&self) -> Result<Self> {
        if self.valuation().ok_or(Error::TooFewTerms)? != 0 {
            return Err(Error::NotASeries("it contains ln z"));
        }
        let constant = self.block.term(0).logarithm().ok_or(Error::OutsideField("logarithm"))?;
        let n = checked_length(self.order)?;
        let s = self.block.tilt();
        let block = untilted::<T>(solve::logarithm::<T>(&self.block.dilated(s), n), s);
        Ok(Self::from_block(
            block.sum(&Block::from_terms(vec![constant]), 0),
            0,
            self.order,
            self.bits,
        ))
    }

    /// The coefficients from z⁰ on, of a series with no pole.
    pub(crate) fn dense(&self) -> T::Block {
        T::Block::from_terms(Vec::new()).sum(&self.block, self.valuation as usize)
    }
}
