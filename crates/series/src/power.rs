//! Powers: whole, fractional, by a coefficient and by a series.

use crate::block::Block;
use crate::error::{check_growth, checked_length};
use crate::operators::untilted;
use crate::rug::Rational;
use crate::{Coefficient, Error, Result, Series, solve};

impl<T: Coefficient> Series<T> {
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
        let as_coefficient = || T::ratio(1, 1, self.bits + 32).scaled_by(&exponent);
        let Some((p, q)) = exponent.numer().to_i32().zip(exponent.denom().to_u32()) else {
            return if exponent.is_integer() {
                Err(Error::TooLarge)
            } else {
                self.general_power(&as_coefficient())
            };
        };
        let start = self.valuation.checked_mul(p.into()).ok_or(Error::TooLarge)?;
        if q == 1 {
            let base = if p < 0 { &self.inverse()? } else { self };
            return base.whole_power(p.unsigned_abs())?.finite();
        }
        self.valuation().ok_or(if p < 0 { Error::DivisionByZero } else { Error::TooFewTerms })?;
        let first = self.leading()?;
        if start % i64::from(q) != 0 {
            return Err(FRACTIONAL);
        }
        check_growth(first.height(), f64::from(p) / f64::from(q), checked_length(self.known())?)?;
        let factor = first.power(p, q).ok_or(Error::OutsideField("root"))?;
        Ok(self
            .monic_power(&T::ratio(p.into(), q.into(), self.bits), &factor)?
            .shift(start / i64::from(q)))
    }

    /// f to a power of the coefficients' type, such as the `f64` 0.3 or a complex number.
    ///
    /// # Errors
    /// Those of [`pow`](Self::pow). Unless the exponent is exactly a short fraction, f must start with a
    /// constant whose logarithm the type holds.
    ///
    /// ```
    /// let f = recwalk_series::Series::<f64>::new([1.0, 1.0], 3).powf(&0.3)?;
    /// assert_eq!(format!("{f:.3}"), "1.000 + 0.300 z - 0.105 z^2 + O(z^3)");
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn powf(&self, exponent: &T) -> Result<Self> {
        let base = Self::from_block(
            self.block.clone(),
            self.valuation,
            self.order,
            self.bits.max(exponent.bits()),
        );
        exponent
            .as_fraction()
            .map_or_else(|| base.general_power(exponent), |fraction| base.pow(fraction))
    }

    /// fᵍ = exp(g ln f).
    ///
    /// # Errors
    /// Those of [`log`](Self::log) and [`exp`](Self::exp).
    pub fn pow_series(&self, exponent: &Self) -> Result<Self> {
        (self.log()? * exponent).exp()
    }

    fn general_power(&self, exponent: &T) -> Result<Self> {
        if self.valuation().ok_or(Error::TooFewTerms)? != 0 {
            return Err(FRACTIONAL);
        }
        let n = checked_length(self.known())?;
        check_growth(exponent.height(), n as f64, n)?;
        let logarithm = self.leading()?.logarithm();
        let factor = logarithm.and_then(|ln| ln.times(exponent).exponential());
        self.monic_power(exponent, &factor.ok_or(Error::OutsideField("power"))?)
    }

    /// `factor` times the power of f over its leading term.
    fn monic_power(&self, exponent: &T, factor: &T) -> Result<Self> {
        let n = checked_length(self.known())?;
        let monic = self.block.clone().scaled(&T::ratio(1, 1, self.bits).over(&self.leading()?));
        let s = monic.tilt();
        let block = untilted::<T>(solve::power::<T>(&monic.dilated(s), exponent, n, self.bits), s);
        Self::from_block(block.scaled(factor), 0, n as i64, self.bits).finite()
    }

    fn whole_power(&self, p: u32) -> Result<Self> {
        let degree = (self.block.length() as i64 - 1).saturating_mul(p.into());
        let n = checked_length(self.known().min(degree.saturating_add(1)))?;
        // The term k has a binomial coefficient, near (ep/k)ᵏ, beside that power of the first.
        let spread = if T::EXACT { (f64::from(p) / n.max(1) as f64 + 1.0).log2() } else { 0.0 };
        check_growth(self.block.term(0).height(), p.into(), n)?;
        check_growth(spread / 2.0, n as f64, n)?;
        if let Some(block) = (p > 2 && self.block.length() > 0)
            .then(|| self.block.power_by_recurrence(p, n))
            .flatten()
        {
            let start = self.valuation.saturating_mul(p.into());
            return Ok(Self::from_block(
                block,
                start,
                start.saturating_add(self.known()),
                self.bits,
            ));
        }
        Ok(self.by_squaring(p))
    }

    fn by_squaring(&self, p: u32) -> Self {
        match p {
            0 => self.one().truncate(self.known().max(1)),
            1 => self.clone(),
            _ => {
                let root = self.by_squaring(p / 2);
                if p.is_multiple_of(2) { &root * &root } else { &root * &root * self }
            }
        }
    }
}

const FRACTIONAL: Error = Error::NotASeries(
    "it starts with a fractional power of z; shift the series so that it starts with a constant",
);
