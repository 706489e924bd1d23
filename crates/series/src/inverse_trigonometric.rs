//! The inverses of the circular and hyperbolic functions, each as the integral of its derivative.
//!
//! On a cut each continues from the side on which the root in its derivative is the principal one.

use crate::field::Function;
use crate::{Coefficient, Error, Result, Series};

impl<T: Coefficient> Series<T> {
    /// The principal atan f = ∫ f′/(1 + f²). It continues from the right above i, and from the left below −i.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin), and at the branch points f(0) = ±i.
    pub fn atan(&self) -> Result<Self> {
        let constant = self.at_constant(Function::Atan)?;
        self.by_slope(&self.regular(self * self + self.one())?, constant)
    }

    /// The principal atanh f = ∫ f′/(1 − f²). It continues from below beyond 1, and from above beyond −1.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin), and at the branch points f(0) = ±1.
    pub fn atanh(&self) -> Result<Self> {
        self.by_slope(&self.one_less_square()?, self.at_constant(Function::Atanh)?)
    }

    /// The principal asin f = ∫ f′/√(1 − f²), with the sides of [`atanh`](Self::atanh).
    ///
    /// # Errors
    /// As for [`atanh`](Self::atanh).
    pub fn asin(&self) -> Result<Self> {
        let (first, root) = (self.constant_term()?, self.one_less_square()?.sqrt()?);
        let tangent_of_half = first.over(&root.leading()?.plus(&T::ratio(1, 1, self.bits)));
        let half = tangent_of_half.apply(Function::Atan).ok_or(Error::OutsideField("arcsine"))?;
        self.by_slope(&root, half.plus(&half))
    }

    /// The principal acos f = π/2 − asin f.
    ///
    /// # Errors
    /// As for [`atanh`](Self::atanh), and always over the rationals.
    pub fn acos(&self) -> Result<Self> {
        self.by_slope(&-self.one_less_square()?.sqrt()?, self.at_constant(Function::Acos)?)
    }

    /// The principal asinh f = ∫ f′/√(1 + f²), with the sides of [`atan`](Self::atan).
    ///
    /// # Errors
    /// As for [`atan`](Self::atan).
    pub fn asinh(&self) -> Result<Self> {
        let constant = self.at_constant(Function::Asinh)?;
        self.by_slope(&self.regular(self * self + self.one())?.sqrt()?, constant)
    }

    /// The principal acosh f = ∫ f′/(√(f − 1) √(f + 1)). On the cut it continues from above.
    ///
    /// # Errors
    /// As for [`acos`](Self::acos).
    pub fn acosh(&self) -> Result<Self> {
        let constant = self.at_constant(Function::Acosh)?;
        let [below, above] =
            [self - self.one(), self + self.one()].map(|f| self.regular(f)?.sqrt());
        self.by_slope(&(below? * above?), constant)
    }

    fn one_less_square(&self) -> Result<Self> {
        self.constant_term()?;
        self.regular((self.one() - self) * (self.one() + self))
    }

    /// `radicand`, which must not vanish at 0.
    fn regular(&self, radicand: Self) -> Result<Self> {
        if radicand.valuation != 0 {
            return Err(Error::NotASeries("the constant term is a branch point"));
        }
        Ok(radicand.truncate(self.order))
    }

    /// `constant` + ∫ f′/`divisor`.
    fn by_slope(&self, divisor: &Self, constant: T) -> Result<Self> {
        ((self.derivative() / divisor)?.integral()? + constant).finite()
    }
}
