//! The inverses of the circular and hyperbolic functions, each as the integral of its derivative.

use crate::field::Function;
use crate::{Coefficient, Error, Result, Series};

impl<T: Coefficient> Series<T> {
    /// The principal atan f = ∫ f′/(1 + f²). On a cut it continues from the right.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin), and at the branch points f(0) = ±i.
    pub fn atan(&self) -> Result<Self> {
        let constant = self.at_constant(Function::Atan)?;
        self.by_slope(&self.regular(self * self + self.one())?, constant)
    }

    /// The principal atanh f = ∫ f′/(1 − f²). On a cut it continues from above.
    ///
    /// # Errors
    /// As for [`sin`](Self::sin), and at the branch points f(0) = ±1.
    pub fn atanh(&self) -> Result<Self> {
        self.by_slope(&self.one_less_square()?, self.at_constant(Function::Atanh)?)
    }

    /// The principal asin f = ∫ f′/√(1 − f²). On a cut it continues from above.
    ///
    /// # Errors
    /// As for [`atanh`](Self::atanh).
    pub fn asin(&self) -> Result<Self> {
        let (first, root) = (self.constant_term()?, self.cosine_of_arcsine()?);
        let tangent_of_half = first.over(&root.leading()?.plus(&T::ratio(1, 1, self.bits)));
        let half = tangent_of_half.apply(Function::Atan).ok_or(Error::OutsideField("arcsine"))?;
        self.by_slope(&root, half.plus(&half))
    }

    /// The principal acos f = π/2 − asin f.
    ///
    /// # Errors
    /// As for [`atanh`](Self::atanh), and always over the rationals.
    pub fn acos(&self) -> Result<Self> {
        self.by_slope(&-self.cosine_of_arcsine()?, self.at_constant(Function::Acos)?)
    }

    /// The principal asinh f = ∫ f′/√(1 + f²). On a cut it continues from the right.
    ///
    /// # Errors
    /// As for [`atan`](Self::atan).
    pub fn asinh(&self) -> Result<Self> {
        let first = self.constant_term()?;
        let radicand = self.regular(self * self + self.one())?;
        let root = radicand.sqrt()?;
        // Just right of the cut below −i, the radicand lies just below the negative axis.
        let is_on_cut = radicand.leading()?.negated().is_on_positive_axis();
        let is_on_lower_cut = is_on_cut && first.times(&root.leading()?).is_on_positive_axis();
        let root = if is_on_lower_cut { -root } else { root };
        self.by_slope(&root, self.at_constant(Function::Asinh)?)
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

    /// √(1 − f²), on the side of the cuts that the arcsine takes.
    fn cosine_of_arcsine(&self) -> Result<Self> {
        let root = self.one_less_square()?.sqrt()?;
        // Just above the cut beyond 1, the radicand lies just below the negative axis.
        let is_beyond_one =
            self.constant_term()?.plus(&T::ratio(-1, 1, self.bits)).is_on_positive_axis();
        Ok(if is_beyond_one { -root } else { root })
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
