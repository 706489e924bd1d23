//! Hints, budgets and the choice of method.

use crate::path::Path;
use crate::rug::{Complex, Float};
use crate::settings::{Method, Settings};
use crate::{
    ComplexBall, Enclosure, Envelope, Error, Estimate, Point, Real, Value, driver, enclose,
};
use recwalk_precision::work::Hook;
use std::{convert::Infallible, ops::ControlFlow};

/// An integrator with its settings. Nodes are kept for all integrators: see [`forget_nodes`](crate::forget_nodes).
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
}

impl Quadrature {
    /// Aims for an error of at most 10^−`digits` of the result; of each entry, for a vector.
    pub fn new(digits: u32) -> Self {
        Self { settings: Settings::new(digits) }
    }

    /// Asks for other digits.
    pub fn digits(mut self, digits: u32) -> Self {
        self.settings.digits = digits;
        self
    }

    /// Chooses the rule.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Cuts the range at kinks, jumps, singularities or narrow peaks, which saves looking for them. The order does not matter,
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

    /// Makes the survey see features as narrow as 1/`density` of the range. The default is 1,000 and the
    /// most 10⁶; 0 turns it off, for an integrand that is known to be smooth.
    pub fn survey(mut self, density: u32) -> Self {
        self.settings.survey = density;
        self
    }

    /// Takes the principal value at these simple poles. Those outside the range are ignored.
    pub fn principal_value(mut self, poles: impl IntoIterator<Item = impl Into<Real>>) -> Self {
        self.settings.poles = poles.into_iter().map(Into::into).collect();
        self
    }

    /// Limits the number of samples, the survey's included. By default a piece of the range gets its
    /// survey, 200,000 + 1,500 × digits more, and some for each kink or jump that is found in it.
    pub fn budget(mut self, evaluations: u64) -> Self {
        self.settings.budget = Some(evaluations);
        self
    }

    /// Calls `hook` every few samples, from any thread, with the number taken so far. If it breaks, the
    /// result is [`Error::Cancelled`].
    ///
    /// ```
    /// use recwalk_quad::{Error, Quadrature, rug::Float};
    /// use std::ops::ControlFlow::{Break, Continue};
    /// let hasty = Quadrature::new(30).progress(|samples| if samples < 99 { Continue(()) } else { Break(()) });
    /// assert!(matches!(hasty.integrate(Float::clone, 0, 1), Err(Error::Cancelled)));
    /// ```
    pub fn progress(
        mut self,
        hook: impl Fn(u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.settings.hook = Hook::new(hook);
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
        driver::integrate(&self.settings, &f, a.into(), b.into())
    }

    /// ∫ f(z) dz along the segments through `points`.
    ///
    /// Break points, poles and the places in errors are values of the parameter that is k at point k.
    ///
    /// # Errors
    /// See [`Error`].
    ///
    /// ```
    /// use recwalk_quad::{Quadrature, rug::Complex};
    /// let square = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)];
    /// let residue = Quadrature::new(30).integrate_path(|z: &Complex| z.clone().recip(), square)?;
    /// assert_eq!(residue.value.imag().to_f64(), std::f64::consts::TAU);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn integrate_path(
        &self,
        f: impl Fn(&Complex) -> Complex + Sync,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<Estimate<Complex>, Error<Complex>> {
        let path = Path::new(points).map_err(Error::Invalid)?;
        let segments = path.0.len() as u64 - 1;
        let mut rule = self.clone();
        rule.settings.break_points.extend((1..segments).map(Real::from));
        let along = |t: &Float| {
            let (z, slope) = path.at(t);
            if slope.is_zero() { slope } else { f(&z) * slope }
        };
        rule.integrate(along, 0, segments)
    }

    /// As [`enclose`](crate::enclose), with this budget and absolute tolerance. The default budget is
    /// 10⁶ + 300 × digits² samples.
    ///
    /// # Errors
    /// As for [`enclose`](crate::enclose).
    pub fn enclose(
        &self,
        f: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        a: impl Into<Point>,
        b: impl Into<Point>,
    ) -> Result<Enclosure<Complex>, Error<Complex>> {
        self.enclose_path(f, [a.into(), b.into()])
    }

    /// As [`enclose`](Self::enclose), along the segments through `points`.
    ///
    /// # Errors
    /// As for [`enclose`](crate::enclose).
    pub fn enclose_path(
        &self,
        f: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<Enclosure<Complex>, Error<Complex>> {
        enclose::enclose(&self.settings, &f, &Path::new(points).map_err(Error::Invalid)?)
            .map(Estimate::proved)
    }

    /// ∫ g(u) du with a proved bound, if the promise of the `envelope` holds. `to` may be infinite.
    ///
    /// A singular end or an algebraic tail takes this form under x = a ± e⁻ᵘ or x = eᵘ. `g` is called at exact
    /// real points only, and must compute at their bits; it gets more where it cancels.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the range lies inside the envelope. Otherwise as [`enclose`](crate::enclose).
    ///
    /// # Cost
    /// O(`digits` · log `digits`) samples.
    ///
    /// ```
    /// use recwalk_quad::{Ball, ComplexBall, Envelope, Quadrature};
    /// // ∫ dx/(√x (1 + x)) up to x = e⁻², where |1 + x| ≥ 1/2 for Re u ≥ 1.
    /// let g = |u: &ComplexBall| (-u / 2).exp() / ((-u).exp() + 1);
    /// let envelope = Envelope::on_wedge(1.0, Ball::new(2, 53), 0.5);
    /// let area = Quadrature::new(40).enclose_graded(g, &envelope, 2.0, f64::INFINITY)?;
    /// assert!((area.value.real().to_f64() - 2.0 * (-1f64).exp().atan()).abs() < 1e-15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn enclose_graded(
        &self,
        g: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        envelope: &Envelope,
        from: f64,
        to: f64,
    ) -> Result<Enclosure<Complex>, Error<Complex>> {
        enclose::enclose_graded(&self.settings, &g, envelope, [from, to]).map(Estimate::proved)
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
