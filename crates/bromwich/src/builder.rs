//! The settings of an inversion, and its entry points.

use crate::contour::Sampled;
use crate::error::Outcome;
use crate::image::{Image, Transform};
use crate::refine::refine;
use crate::rug::{Complex, Float, Rational};
use crate::survey::{Region, survey};
use crate::{Error, Estimate, line};
use rayon::prelude::*;
use recwalk_precision::{Value, bits_for, magnitude};
use std::collections::HashMap;

/// The most digits that can be asked for.
pub const MAX_DIGITS: u32 = 10_000;

/// The most delays that may lie before t.
const MAX_DELAYS: usize = 10_000;

/// Where the transform is sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// On a vertical line, with an accelerated sum. It never crosses a branch cut.
    #[default]
    Line,
    /// On a hyperbola that opens to the left. It needs fewer bits, and times within a factor of 4
    /// share their samples. F must be analytic wherever the hints do not say otherwise.
    Hyperbola,
}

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
    pub(crate) digits: u32,
    pub(crate) method: Method,
    pub(crate) abscissa: Option<f64>,
    pub(crate) height: Option<f64>,
    pub(crate) tolerance: f64,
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
        Self { digits, method: Method::default(), abscissa: None, height: None, tolerance: 0.0 }
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Promises that no singularity has a real part above `abscissa`.
    pub fn abscissa(self, abscissa: f64) -> Self {
        Self { abscissa: Some(abscissa), ..self }
    }

    /// Promises that no pole or branch point has |Im s| above `height`.
    /// Together with the abscissa, this turns off the check by Cauchy's theorem.
    pub fn height(self, height: f64) -> Self {
        Self { height: Some(height), ..self }
    }

    /// Also accepts a value whose absolute error is at most `tolerance`.
    pub fn absolute_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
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
        answer::<V>(
            self.check(t).and_then(|()| self.sum(&[(t.clone(), &|s| transform(s).entries())])),
        )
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
        answer::<V>(self.check(t).and_then(|()| {
            let delays: Vec<Rational> = delays
                .into_iter()
                .map(Into::into)
                .take_while(|delay| delay <= t)
                .take(MAX_DELAYS + 1)
                .collect();
            if delays.len() > MAX_DELAYS
                || !delays.is_sorted()
                || delays.last().is_some_and(|delay| delay == t)
            {
                return Err(Error::Invalid(format!(
                    "the delays must rise, differ from t, and number at most {MAX_DELAYS} before it"
                )));
            }
            // Enough for the highest goal that is ever tried.
            let bits = 2 * bits_for(self.digits) + 2200;
            let transform = &transform;
            let terms: Vec<_> =
                (0..delays.len()).map(|k| move |s: &Complex| transform(k, s).entries()).collect();
            let times = delays.iter().map(|delay| Float::with_val(bits, t - delay));
            self.sum(&times.zip(terms.iter().map(|term| term as Transform)).collect::<Vec<_>>())
        }))
    }

    /// f at each of `times`, on threads. With [`Method::Hyperbola`] the times between two powers
    /// of 4 share their samples. No result depends on the other times.
    pub fn invert_many<V: Image>(
        &self,
        transform: impl Fn(&Complex) -> V + Sync,
        times: &[Float],
    ) -> Vec<Answer<V>> {
        if self.method == Method::Line {
            return times.par_iter().map(|t| self.invert(&transform, t)).collect();
        }
        let transform: Transform = &|s| transform(s).entries();
        let mut windows: HashMap<i32, Vec<usize>> = HashMap::new();
        for (k, t) in times.iter().enumerate() {
            windows
                .entry(t.get_exp().map_or(0, |exponent| (exponent - 1).div_euclid(2)))
                .or_default()
                .push(k);
        }
        let window = |(power, members): (i32, Vec<usize>)| {
            let first = Float::with_val(2, 1) << (2 * power);
            let region = std::cell::LazyCell::new(|| {
                survey(transform, &(first.clone() << 2u32), self.abscissa, self.height)
            });
            let mut rungs = HashMap::new();
            let mut one = |t: &Float| {
                self.check(t)?;
                let region = region.clone()?;
                refine(self.digits, self.tolerance.log2(), |goal| {
                    let new = || {
                        Sampled::new(
                            transform,
                            &first,
                            4.0,
                            self.abscissa.unwrap_or(0.0),
                            &region,
                            goal,
                        )
                    };
                    Ok(rungs
                        .entry(goal as u64)
                        .or_insert_with(new)
                        .as_ref()
                        .map_err(Error::clone)?
                        .at(t))
                })
            };
            members.into_iter().map(|k| (k, answer::<V>(one(&times[k])))).collect::<Vec<_>>()
        };
        let mut answers: Vec<_> = windows.into_par_iter().flat_map_iter(window).collect();
        answers.sort_by_key(|(k, _)| *k);
        answers.into_iter().map(|(_, answer)| answer).collect()
    }

    pub(crate) fn check<V>(&self, t: &Float) -> Result<(), Error<V>> {
        let nonnegative = |x: f64| x.is_finite() && x >= 0.0;
        let reason = if !(1..=MAX_DIGITS).contains(&self.digits) {
            format!("digits must be from 1 to {MAX_DIGITS}")
        } else if !(t.is_normal() && *t > 0) {
            "t must be positive and finite: the transform determines f only there".into()
        } else if Float::with_val(53, t * self.abscissa.unwrap_or(0.0))
            .abs()
            .partial_cmp(&1e8)
            .is_none_or(|order| order.is_gt())
        {
            "the abscissa times t must lie between -1e8 and 1e8".into()
        } else if !(nonnegative(self.height.unwrap_or(0.0)) && nonnegative(self.tolerance)) {
            "the height and the tolerance must be finite and not negative".into()
        } else {
            return Ok(());
        };
        Err(Error::Invalid(reason))
    }

    /// The sum of several inverses, each at its own time.
    fn sum(&self, terms: &[(Float, Transform)]) -> Outcome<Estimate<Vec<Float>>> {
        let regions = terms
            .iter()
            .map(|(t, transform)| survey(transform, t, self.abscissa, self.height))
            .collect::<Outcome<Vec<Region>>>()?;
        let abscissa = self.abscissa.unwrap_or(0.0);
        let mut sum = refine(self.digits, self.tolerance.log2(), |goal| {
            let one = |((t, transform), region): (&(Float, Transform), &Region)| match self.method {
                Method::Line => line::attempt(transform, t, abscissa, region, goal),
                Method::Hyperbola => {
                    Ok(Sampled::new(transform, t, 1.0, abscissa, region, goal)?.at(t))
                }
            };
            let parts = terms.par_iter().zip(&regions).map(one).collect::<Outcome<Vec<_>>>()?;
            let bits = parts
                .iter()
                .flat_map(|part| part.value.first())
                .map(Float::prec)
                .max()
                .unwrap_or(53);
            let length = parts.iter().map(|part| part.value.len()).max().unwrap_or(0);
            let mut total =
                Estimate::new(vec![Float::new(bits); length], magnitude::to_float(magnitude::ZERO));
            for part in parts {
                total.value.accumulate(&part.value);
                total.error += part.error;
                total.evaluations += part.evaluations;
            }
            Ok(total)
        })?;
        sum.evaluations += regions.iter().map(|region| region.evaluations).sum::<u64>();
        Ok(sum)
    }
}
