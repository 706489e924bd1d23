//! The error and gamma functions of a series of balls.

use crate::error::checked_length;
use crate::{Ball, Coefficient, ComplexBall, Error, Result, Series};

/// [`Ball`] or [`ComplexBall`]: the coefficients that have the error and gamma functions.
pub trait BallCoefficient: Coefficient + Lifted {}

impl<T: Coefficient + Lifted> BallCoefficient for T {}

/// The functions are those of complex balls, of which a real series takes the real values.
pub trait Lifted: Sized {
    fn lifted(&self) -> ComplexBall;
    fn lowered(z: ComplexBall) -> Option<Self>;
}

impl Lifted for Ball {
    fn lifted(&self) -> ComplexBall {
        self.into()
    }
    fn lowered(z: ComplexBall) -> Option<Self> {
        (z.imag().is_zero() || !z.is_finite()).then(|| z.real().clone())
    }
}

impl Lifted for ComplexBall {
    fn lifted(&self) -> ComplexBall {
        self.clone()
    }
    fn lowered(z: ComplexBall) -> Option<Self> {
        Some(z)
    }
}

/// Γ and ψ are followed through their poles down to minus this, at a product for each.
const MAX_POLE: u32 = 1 << 16;

impl<T: BallCoefficient> Series<T> {
    /// erf f = (2/√π) ∫ f′ exp(−f²).
    ///
    /// # Errors
    /// If f has a pole or an unknown constant term, or a coefficient overflows.
    ///
    /// ```
    /// use recwalk_series::{Ball, Series};
    /// let erf = Series::<Ball>::new([Ball::new(0, 99), Ball::new(1, 99)], 4).erf()?;
    /// assert!((erf.coefficient(3).unwrap() * Ball::pi(99).sqrt() * 3u32 + 2u32).contains_zero());
    /// # Ok::<(), recwalk_series::Error>(())
    /// ```
    pub fn erf(&self) -> Result<Self> {
        (self.gaussian_area(&(self * self))? + self.of_constant(ComplexBall::erf)?).finite()
    }

    /// erfc f = 1 − erf f, without the cancellation.
    ///
    /// # Errors
    /// As for [`erf`](Self::erf).
    pub fn erfc(&self) -> Result<Self> {
        (-self.gaussian_area(&(self * self))? + self.of_constant(ComplexBall::erfc)?).finite()
    }

    /// erfcx f = exp(f²) erfc f. For a large f(0), each term loses the bits of f(0)² again.
    ///
    /// # Errors
    /// As for [`erf`](Self::erf).
    pub fn erfcx(&self) -> Result<Self> {
        let first = self.of_constant(ComplexBall::erfcx)?;
        let rise = (self * self).increment();
        ((-self.gaussian_area(&rise)? + first) * rise.exp()?).finite()
    }

    /// Γ(f). It has a pole if f(0) is exactly 0 or a negative whole number.
    ///
    /// # Errors
    /// As for [`erf`](Self::erf), and if f(0) may be a pole of Γ without being exactly that.
    ///
    /// # Cost
    /// n values of Hurwitz's zeta function, and a composition.
    pub fn gamma(&self) -> Result<Self> {
        if let Some((moved, factors)) = self.past_pole()? {
            return moved.gamma()? / factors;
        }
        let rise = self.of_increment_by(self.digamma_terms()?.integral()?)?;
        (rise.exp()? * self.of_constant(ComplexBall::gamma)?).finite()
    }

    /// ln Γ(f), on the branch of [`ComplexBall::ln_gamma`].
    ///
    /// # Errors
    /// As for [`erf`](Self::erf), at a pole of Γ, and for real balls if f(0) is negative.
    pub fn ln_gamma(&self) -> Result<Self> {
        if self.past_pole()?.is_some() {
            return Err(Error::NotASeries("at a pole of the gamma function it contains ln z"));
        }
        let rise = self.of_increment_by(self.digamma_terms()?.integral()?)?;
        (rise + self.of_constant(ComplexBall::ln_gamma)?).finite()
    }

    /// ψ(f) = Γ′(f)/Γ(f).
    ///
    /// # Errors
    /// As for [`gamma`](Self::gamma).
    pub fn digamma(&self) -> Result<Self> {
        let Some(count) = self.poles_to_pass()? else {
            return self.of_increment_by(self.digamma_terms()?);
        };
        let moved = self.plus_whole(count).digamma()?;
        (0..count).try_fold(moved, |sum, k| Ok(sum - self.plus_whole(k).inverse()?))
    }

    fn of_constant(&self, f: fn(&ComplexBall) -> ComplexBall) -> Result<T> {
        T::lowered(f(&self.constant_term()?.lifted()))
            .ok_or(Error::OutsideField("special function"))
    }

    /// f − f(0), whose constant term is exactly 0.
    fn increment(&self) -> Self {
        let rest = (1..self.order.min(self.valuation.saturating_add(self.stored())))
            .filter_map(|k| self.coefficient(k));
        Self::new(std::iter::once(T::ratio(0, 1, self.bits)).chain(rest), self.order)
    }

    fn stored(&self) -> i64 {
        crate::block::Block::length(&self.block) as i64
    }

    /// `taylor` of f − f(0).
    fn of_increment_by(&self, taylor: Self) -> Result<Self> {
        Ok(taylor.compose(&self.increment())?.truncate(self.order))
    }

    /// (2/√π) ∫ f′ exp(−`exponent`).
    fn gaussian_area(&self, exponent: &Self) -> Result<Self> {
        let factor = self.of_constant(|z| (2 / Ball::pi(z.bits()).sqrt()).into())?;
        Ok((self.derivative() * (-exponent).truncate(self.order).exp()?).integral()? * factor)
    }

    /// ψ(a + z) = ψ(a) + ζ(2, a) z − ζ(3, a) z² + …, with a = f(0).
    fn digamma_terms(&self) -> Result<Self> {
        let (a, length) = (self.constant_term()?.lifted(), checked_length(self.order)?);
        let values = a.hurwitz_values(length - 1).into_iter().enumerate();
        let later = values.map(|(k, zeta)| if k % 2 == 0 { zeta } else { -zeta });
        let terms: Option<Vec<T>> =
            std::iter::once(a.digamma()).chain(later).map(T::lowered).collect();
        Self::new(terms.ok_or(Error::OutsideField("special function"))?, self.order).finite()
    }

    fn plus_whole(&self, k: u32) -> Self {
        self + T::ratio(k.into(), 1, self.bits.max(32))
    }

    /// m + 1, if f(0) is exactly the pole −m.
    fn poles_to_pass(&self) -> Result<Option<u32>> {
        let pole = self.constant_term()?.as_fraction().filter(|x| x.is_integer() && *x <= 0);
        let count = |x: crate::rug::Rational| {
            (1u32 - x).numer().to_u32().filter(|&count| count <= MAX_POLE).ok_or(Error::TooLarge)
        };
        pole.map(count).transpose()
    }

    /// f + m + 1 and f (f + 1) ⋯ (f + m), if f(0) is exactly the pole −m.
    fn past_pole(&self) -> Result<Option<(Self, Self)>> {
        let rising =
            |count: u32| (1..count).fold(self.clone(), |product, k| product * self.plus_whole(k));
        Ok(self.poles_to_pass()?.map(|count| (self.plus_whole(count), rising(count))))
    }
}
