//! The settings of an inversion, and its entry points.

use crate::driver::{self, Sum};
use crate::error::Outcome;
use crate::image::{Image, Transform};
use crate::rug::{Complex, Float, Rational};
use crate::settings::{Method, Settings};
use crate::{ComplexBall, Enclosure, Error, Estimate, FarBound, batch, enclose};
use rayon::prelude::*;
use recwalk_precision::work::Hook;
use std::ops::ControlFlow;

/// An inversion with its settings.
///
/// ```
/// use recwalk_bromwich::{Inversion, rug::{Complex, Float}};
/// let sine = Inversion::new(30).abscissa(0.0).height(1.0);
/// let f = sine.invert(|s: &Complex| (s.clone().square() + 1u32).recip(), &Float::with_val(53, 200))?;
/// assert_eq!(f.value.to_f64(), 200f64.sin());
/// # Ok::<(), recwalk_bromwich::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Inversion {
    pub(crate) settings: Settings,
}

type Answer<V> = Result<Estimate<<V as Image>::Original>, Error<<V as Image>::Original>>;

fn answer<V: Image>(outcome: Outcome<Estimate<Vec<Float>>>) -> Answer<V> {
    let convert = |x: Estimate<Vec<Float>>| {
        Estimate::new(V::original(x.value), x.error).with_evaluations(x.evaluations)
    };
    outcome.map(convert).map_err(|error| error.map(convert))
}

impl Inversion {
    /// Aims for `digits` significant digits in each entry of the value.
    pub fn new(digits: u32) -> Self {
        Self { settings: Settings::new(digits) }
    }

    /// Chooses the method.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Promises that no singularity has a real part above `abscissa`.
    pub fn abscissa(mut self, abscissa: f64) -> Self {
        self.settings.abscissa = Some(abscissa);
        self
    }

    /// Promises that no pole or branch point has |Im s| above `height`.
    /// Together with the abscissa, this turns off the check by Cauchy's theorem.
    pub fn height(mut self, height: f64) -> Self {
        self.settings.height = Some(height);
        self
    }

    /// Also accepts a value whose absolute error is at most `tolerance`.
    pub fn absolute_tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = tolerance;
        self
    }

    /// Calls `hook` every few samples, from any thread, with the number taken so far for the time at hand.
    /// If it breaks, the result is [`Error::Cancelled`].
    ///
    /// ```
    /// use recwalk_bromwich::{Error, Inversion, rug::{Complex, Float}};
    /// use std::ops::ControlFlow::{Break, Continue};
    /// let hasty = Inversion::new(500).progress(|samples| if samples < 99 { Continue(()) } else { Break(()) });
    /// let f = hasty.invert(|s: &Complex| s.clone().recip(), &Float::with_val(53, 1));
    /// assert!(matches!(f, Err(Error::Cancelled)));
    /// ```
    pub fn progress(
        mut self,
        hook: impl Fn(u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.settings.hook = Hook::new(hook);
        self
    }

    /// f(t), as in [`invert`](crate::invert).
    ///
    /// # Errors
    /// See [`Error`].
    pub fn invert<V: Image>(
        &self,
        transform: impl Fn(&Complex) -> V + Sync,
        t: &Float,
    ) -> Answer<V> {
        answer::<V>(driver::invert(&self.settings, &|s| transform(s).entries(), t))
    }

    /// f(t), as in [`invert_complex`](crate::invert_complex).
    ///
    /// # Errors
    /// See [`Error`].
    pub fn invert_complex<V: Image>(
        &self,
        transform: impl Fn(&Complex) -> V + Sync,
        t: &Float,
    ) -> Result<Estimate<V>, Error<V>> {
        let join = |f: Estimate<Vec<Float>>| {
            let entries =
                f.value.chunks(2).map(|parts| Complex::from((parts[0].clone(), parts[1].clone())));
            Estimate::new(V::from_entries(entries.collect()), f.error)
                .with_evaluations(f.evaluations)
        };
        let entries = |_, s: &Complex| transform(s).entries();
        let sum = Sum::new(&self.settings, std::iter::once(Rational::new()), &entries, t);
        sum.and_then(|sum| sum.complex()).map(join).map_err(|error| error.map(join))
    }

    /// f(t), as in [`enclose`](crate::enclose). It takes the absolute tolerance, and believes no hint.
    ///
    /// # Errors
    /// As for [`enclose`](crate::enclose).
    pub fn enclose(
        &self,
        transform: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        t: &Float,
    ) -> Result<Enclosure, Error> {
        let real = |f: Estimate<Complex>| {
            Estimate::new(f.value.into_real_imag().0, f.error).with_evaluations(f.evaluations)
        };
        enclose::enclose(&self.settings, &transform, None, t)
            .map(|f| real(f).proved())
            .map_err(|error| error.map(real))
    }

    /// f(t) as in [`enclose`](crate::enclose), with the bound `far` in the place of its assumption about large |s|.
    /// F is then bounded on balls only out to the radius of that bound, and f may be complex.
    ///
    /// # Errors
    /// As for [`enclose`](crate::enclose).
    ///
    /// ```
    /// use recwalk_bromwich::{Ball, ComplexBall, FarBound, Inversion, rug::Float};
    /// // From |s| = 2 on, 1/|s + 1| is at most 1, and so at most |s|/2.
    /// let far = FarBound::new(2.0, Ball::new(0.5, 53));
    /// let f = Inversion::new(30).enclose_bounded(|s: &ComplexBall| (s + 1).recip(), &far, &Float::with_val(53, 1))?;
    /// assert!((f.value.real().to_f64() - (-1f64).exp()).abs() < 1e-15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn enclose_bounded(
        &self,
        transform: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        far: &FarBound,
        t: &Float,
    ) -> Result<Enclosure<Complex>, Error<Complex>> {
        enclose::enclose(&self.settings, &transform, Some(far), t).map(Estimate::proved)
    }

    /// The inverse of Σ exp(−τₖs) Fₖ(s), term by term. `delays` yields τ₀ ≤ τ₁ ≤ … and may be
    /// endless; `transform(k, s)` is Fₖ. Before the first delay the value is zero, or an empty vector.
    ///
    /// # Errors
    /// See [`Error`]. It is [`Error::Invalid`] if t equals a delay, where f may jump, if the delays
    /// fall, or if more than 10,000 lie before t.
    ///
    /// ```
    /// use recwalk_bromwich::{Inversion, rug::{Complex, Float}};
    /// let staircase = Inversion::new(20).invert_delayed(0.., |_, s: &Complex| s.clone().recip(), &Float::with_val(53, 2.5))?;
    /// assert_eq!(staircase.value.to_f64(), 3.0);
    /// # Ok::<(), recwalk_bromwich::Error>(())
    /// ```
    pub fn invert_delayed<V: Image>(
        &self,
        delays: impl IntoIterator<Item = impl Into<Rational>>,
        transform: impl Fn(usize, &Complex) -> V + Sync,
        t: &Float,
    ) -> Answer<V> {
        let delays = delays.into_iter().map(Into::into);
        let terms = |k: usize, s: &Complex| transform(k, s).entries();
        answer::<V>(Sum::new(&self.settings, delays, &terms, t).and_then(|sum| sum.real()))
    }

    /// f at each of `times`, on threads. With [`Method::Hyperbola`] the times between two powers
    /// of 4 share their samples. No result depends on the other times.
    pub fn invert_many<V: Image>(
        &self,
        transform: impl Fn(&Complex) -> V + Sync,
        times: &[Float],
    ) -> Vec<Answer<V>> {
        if self.settings.method == Method::Line {
            return times.par_iter().map(|t| self.invert(&transform, t)).collect();
        }
        let transform: Transform = &|s| transform(s).entries();
        batch::invert(&self.settings, transform, times).into_iter().map(answer::<V>).collect()
    }
}
