//! The circular and hyperbolic functions.
//!
//! Each costs a few products. Each is an error if f has a pole or an unknown constant term, or if the
//! type does not hold the function's value at that term: over the rationals it must be 0.

use crate::error::checked_length;
use crate::field::Function;
use crate::{Coefficient, Error, Result, Series, solve};

/// The sign of j², for the pair cos f + j sin f.
const CIRCULAR: i64 = -1;
const HYPERBOLIC: i64 = 1;

impl<T: Coefficient> Series<T> {
    /// sin f.
    ///
    /// # Errors
    /// If f has a pole or an unknown constant term, or over the rationals a non-zero one.
    pub fn sin(&self) -> Result<Self> {
        self.by_addition(
            CIRCULAR,
            self.at_constant(Function::Cos)?,
            self.at_constant(Function::Sin)?,
        )
    }

    /// cos f.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin).
    pub fn cos(&self) -> Result<Self> {
        self.by_addition(
            CIRCULAR,
            self.at_constant(Function::Sin)?.negated(),
            self.at_constant(Function::Cos)?,
        )
    }

    /// sinh f.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin).
    pub fn sinh(&self) -> Result<Self> {
        self.by_addition(
            HYPERBOLIC,
            self.at_constant(Function::Cosh)?,
            self.at_constant(Function::Sinh)?,
        )
    }

    /// cosh f.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin).
    pub fn cosh(&self) -> Result<Self> {
        self.by_addition(
            HYPERBOLIC,
            self.at_constant(Function::Sinh)?,
            self.at_constant(Function::Cosh)?,
        )
    }

    /// tan f.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin).
    ///
    /// ```
    /// use recwalk_series::{Series, rug::Rational};
    /// let tangent = Series::<Rational>::new([0, 1], 6).tan()?;
    /// assert_eq!(tangent.to_string(), "z + 1/3 z^3 + 2/15 z^5 + O(z^6)");
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn tan(&self) -> Result<Self> {
        self.tangent(CIRCULAR, Function::Tan, Function::Cos)
    }

    /// tanh f.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin).
    pub fn tanh(&self) -> Result<Self> {
        self.tangent(HYPERBOLIC, Function::Tanh, Function::Cosh)
    }

    pub(crate) fn constant_term(&self) -> Result<T> {
        let constant = self.coefficient(0).ok_or(Error::TooFewTerms)?;
        if self.valuation < 0 {
            return Err(Error::NotASeries("the argument has a pole"));
        }
        Ok(constant)
    }

    pub(crate) fn at_constant(&self, function: Function) -> Result<T> {
        self.constant_term()?.apply(function).ok_or(Error::OutsideField("trigonometric function"))
    }

    /// The sine and the cosine of f − f(0).
    fn of_increment(&self, sign: i64) -> Result<[Self; 2]> {
        let pair = solve::sine_and_cosine::<T>(
            &self.dense(),
            sign,
            checked_length(self.order)?,
            self.bits,
        );
        Ok(pair.map(|block| Self::from_block(block, 0, self.order, self.bits)))
    }

    fn by_addition(&self, sign: i64, of_sine: T, of_cosine: T) -> Result<Self> {
        let [sine, cosine] = self.of_increment(sign)?;
        (sine * of_sine + cosine * of_cosine).finite()
    }

    /// tan(a + h) = tan a + sin h/(cos² a (cos h − tan a sin h)), in which nothing cancels for a large a.
    fn tangent(&self, sign: i64, tangent: Function, cosine: Function) -> Result<Self> {
        let (tan_a, cos_a) = (self.at_constant(tangent)?, self.at_constant(cosine)?);
        let secant = T::ratio(1, 1, self.bits).over(&cos_a);
        let [sin_h, cos_h] = self.of_increment(sign)?;
        let divisor = cos_h + &sin_h * tan_a.times(&T::ratio(sign, 1, 2));
        ((sin_h / divisor)? * secant.times(&secant) + tan_a).finite()
    }
}
