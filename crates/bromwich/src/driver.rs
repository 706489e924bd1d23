//! One inversion: pick a route, sum, and refine until the digits are reached.

use crate::contour::Sampled;
use crate::error::{Outcome, not_real, unless_cancelled};
use crate::image::{Transform, counted};
use crate::look::{Look, look};
use crate::refine::{DEEPEST, refine};
use crate::route::{self, Route};
use crate::rug::{Complex, Float, Rational};
use crate::settings::{Method, Settings};
use crate::watch::Watch;
use crate::{Error, Estimate, line, window};
use num_complex::Complex64;
use rayon::prelude::*;
use recwalk_precision::{Magnitude, Value, bits_for, work::Work};

/// The most delays that may lie before t.
const MAX_DELAYS: usize = 10_000;

type Inverse = Estimate<Vec<Float>>;

/// The sum over k of the inverse of `transform(k, s)` at `times[k]`.
pub struct Sum<'a> {
    settings: &'a Settings,
    transform: &'a (dyn Fn(usize, &Complex) -> Vec<Complex> + Sync),
    times: Vec<Float>,
    work: Work,
}

/// A transform, with the time at which it is inverted and the route to its inverse.
struct Term<'a> {
    transform: Transform<'a>,
    t: &'a Float,
    route: Route,
}

impl Term<'_> {
    fn attempt(&self, settings: &Settings, goal: f64) -> Outcome<Inverse> {
        let Self { transform, t, route } = self;
        let origin = settings.origin();
        match (route, settings.method) {
            (Route::Contour(region), Method::Line) => {
                line::attempt(transform, t, origin, region, goal)
            }
            (Route::Contour(region), _) => {
                Ok(Sampled::new(transform, t, 1.0, origin, region, goal)?.at(t))
            }
            (Route::Window(scan), _) => window::attempt(transform, t, origin, scan, goal),
            (Route::Nothing(bound), _) => {
                let entries =
                    transform(&Complex::with_val(64, 10.0 / Float::with_val(64, *t) + origin))
                        .len();
                // Kept inside the range of floats.
                let bound = (*bound * Magnitude::exp(origin * t.to_f64()) / Magnitude::of(*t))
                    .max(Magnitude::ONE >> (1 << 29));
                Ok(Estimate::new(vec![Float::new(53); entries], bound.to_float()))
            }
        }
    }
}

impl<'a> Sum<'a> {
    /// For the transform Σ exp(−τₖs) Fₖ(s).
    pub fn new(
        settings: &'a Settings,
        delays: impl Iterator<Item = Rational>,
        transform: &'a (dyn Fn(usize, &Complex) -> Vec<Complex> + Sync),
        t: &Float,
    ) -> Outcome<Self> {
        settings.check(t)?;
        let delays: Vec<_> = delays.take_while(|delay| delay <= t).take(MAX_DELAYS + 1).collect();
        let ends_at_t = delays.last().is_some_and(|delay| delay == t);
        if delays.len() > MAX_DELAYS || !delays.is_sorted() || ends_at_t {
            return Err(Error::Invalid(format!(
                "the delays must rise, differ from t, and number at most {MAX_DELAYS} before it"
            )));
        }
        // Enough for the highest goal that is ever tried, and its guard.
        let bits = 2 * bits_for(settings.digits) + DEEPEST + 200;
        let since = |delay: &Rational| {
            if delay.is_zero() { t.clone() } else { Float::with_val(bits, t - delay) }
        };
        Ok(Self {
            settings,
            transform,
            times: delays.iter().map(since).collect(),
            work: Work::new(&settings.hook),
        })
    }

    /// A real f. If F is not real on the axis, f is found as a complex function and must then be real.
    pub fn real(&self) -> Outcome<Inverse> {
        let watch = Watch::new(false);
        let outcome = self.invert(&watch);
        if !watch.saw_imaginary() {
            return outcome;
        }
        let real_parts = |f: Inverse| {
            Estimate::new(f.value.into_iter().step_by(2).collect(), f.error)
                .with_evaluations(f.evaluations)
        };
        let f = self.complex().map_err(|error| error.map(real_parts))?;
        let is_real = |parts: &[Float]| {
            let unseen = (Magnitude::of(&parts[0]) >> bits_for(self.settings.digits))
                .max(self.settings.floor());
            Magnitude::of(&parts[1]) <= unseen
        };
        if f.value.chunks(2).all(is_real) { Ok(real_parts(f)) } else { Err(not_real()) }
    }

    /// The real and the imaginary part of each entry, in turn.
    pub fn complex(&self) -> Outcome<Inverse> {
        self.invert(&Watch::new(true))
    }

    fn invert(&self, watch: &Watch) -> Outcome<Inverse> {
        let transforms: Vec<_> = (0..self.times.len())
            .map(|k| {
                move |s: &Complex| {
                    watch.sample(|s| counted(&self.work, |s| (self.transform)(k, s), s), s)
                }
            })
            .collect();
        let by = |choose: fn(Look, &Float, &Settings) -> Outcome<Route>| {
            let mut terms = Vec::new();
            for (transform, t) in transforms.iter().zip(&self.times) {
                let look = |points: &[Complex64]| {
                    look(transform, t, self.settings.origin(), watch.group(), points)
                };
                terms.push(Term { transform, t, route: choose(&look, t, self.settings)? });
            }
            let has_contour = terms.iter().any(|term| matches!(term.route, Route::Contour(_)));
            Ok((self.sum(&terms, watch), has_contour))
        };
        let outcome = by(route::first_choice).and_then(|(outcome, has_contour)| match outcome {
            // A kink or a front that the survey was too coarse to see.
            Err(Error::NoConvergence { .. })
                if has_contour && self.settings.method == Method::Line =>
            {
                by(route::by_window).map_or(outcome, |(second, _)| second)
            }
            Err(Error::Cancellation { .. })
                if has_contour && self.settings.method == Method::Line =>
            {
                by(route::by_front).ok().and_then(|(second, _)| second.ok()).map_or(outcome, Ok)
            }
            other => other,
        });
        let with_count = |f: Inverse| f.with_evaluations(self.work.samples());
        unless_cancelled(&self.work, outcome.map(with_count).map_err(|error| error.map(with_count)))
    }

    fn sum(&self, terms: &[Term], watch: &Watch) -> Outcome<Inverse> {
        let attempt = |goal: f64| {
            let parts = terms.par_iter().map(|term| term.attempt(self.settings, goal));
            Ok(add(parts.collect::<Outcome<_>>()?))
        };
        let may_be_tiny = || terms.iter().all(|term| term.route.may_be_tiny());
        match refine(self.settings, watch, &self.work, may_be_tiny, attempt) {
            Err(Error::NoConvergence { best })
                if terms.iter().all(|term| matches!(term.route, Route::Nothing(_))) =>
            {
                Err(Error::Cancellation { best })
            }
            other => other,
        }
    }
}

fn add(parts: Vec<Inverse>) -> Inverse {
    let precisions = parts.iter().flat_map(|part| part.value.first()).map(Float::prec);
    let zero = Float::new(precisions.max().unwrap_or(53));
    let length = parts.iter().map(|part| part.value.len()).max().unwrap_or(0);
    let mut total = Estimate::new(vec![zero; length], Float::new(53));
    for part in parts {
        total.value.accumulate(&part.value);
        total.error += part.error;
    }
    total
}

/// A real f(t), with no delays given.
pub fn invert(settings: &Settings, transform: Transform, t: &Float) -> Outcome<Inverse> {
    Sum::new(settings, std::iter::once(Rational::new()), &|_, s| transform(s), t)?.real()
}
