//! Hints, budgets and the choice of method.

use crate::settings::{Method, Settings};
use crate::{Error, Estimate, Real, Value, driver, nodes::Tables, rug::Float};
use std::{convert::Infallible, sync::Arc};

/// An integrator with its settings. It keeps the nodes it computes, and its clones share them.
///
/// ```
/// use recwalk_quad::{Quadrature, rug::{Float, Rational}};
/// let third = Rational::from((1, 3));
/// let kinked = |x: &Float| (x.clone() - &third).abs();
/// let area = Quadrature::new(30).break_points([&third]).integrate(kinked, 0, 1)?;
/// assert!((area.value - Rational::from((5, 18))).abs() <= area.error);
/// # Ok::<(), recwalk_quad::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Quadrature {
    settings: Settings,
    tables: Arc<Tables>,
}

impl Quadrature {
    /// Aims for an error of at most 10^−`digits` of the result; of each entry, for a vector.
    pub fn new(digits: u32) -> Self {
        Self { settings: Settings::new(digits), tables: Arc::default() }
    }

    /// Chooses the rule.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Cuts the range at kinks, jumps, singularities or narrow peaks. The order does not matter,
    /// and points outside the range are ignored.
    pub fn break_points(mut self, points: impl IntoIterator<Item = impl Into<Real>>) -> Self {
        self.settings.break_points = points.into_iter().map(Into::into).collect();
        self
    }

    /// Says that towards infinity the integrand is a slowly decaying amplitude times a wave that
    /// changes sign every `half_period`: π for sin x or J₀(x). The phase does not matter.
    pub fn oscillating(mut self, half_period: impl Into<Real>) -> Self {
        self.settings.half_period = Some(half_period.into());
        self
    }

    /// Also accepts any result whose error is at most `tolerance`.
    pub fn absolute_tolerance(mut self, tolerance: impl Into<Real>) -> Self {
        self.settings.absolute_tolerance = tolerance.into();
        self
    }

    /// Limits the number of samples. The default is 200,000 + 1,500 × digits for each piece of the range.
    pub fn budget(mut self, evaluations: u64) -> Self {
        self.settings.budget = Some(evaluations);
        self
    }

    /// As [`integrate`](crate::integrate), with these settings.
    ///
    /// # Errors
    /// See [`Error`].
    pub fn integrate<V: Value>(
        &self,
        f: impl Fn(&Float) -> V + Sync,
        a: impl Into<Real>,
        b: impl Into<Real>,
    ) -> Result<Estimate<V>, Error<V>> {
        self.try_integrate(|x| Ok::<V, Infallible>(f(x)), a, b)
    }

    /// Integrates a function that can fail.
    ///
    /// # Errors
    /// See [`Error`]; the function's own error comes back as [`Error::Integrand`].
    pub fn try_integrate<V: Value, E: Into<Box<dyn std::error::Error + Send + Sync>>>(
        &self,
        f: impl Fn(&Float) -> Result<V, E> + Sync,
        a: impl Into<Real>,
        b: impl Into<Real>,
    ) -> Result<Estimate<V>, Error<V>> {
        let f = |x: &Float| f(x).map_err(|e| Error::Integrand { at: x.clone(), source: e.into() });
        driver::integrate(&self.settings, &self.tables, &f, a.into(), b.into())
    }
}

impl std::fmt::Debug for Quadrature {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Quadrature")
            .field("digits", &self.settings.digits)
            .field("method", &self.settings.method)
            .finish_non_exhaustive()
    }
}
