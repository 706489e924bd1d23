//! One inversion: survey the transform, sum on a contour, and refine until the digits are reached.

use crate::contour::Sampled;
use crate::error::Outcome;
use crate::image::Transform;
use crate::refine::{DEEPEST, refine};
use crate::rug::{Complex, Float, Rational};
use crate::settings::{Method, Settings};
use crate::survey::{Region, survey};
use crate::{Error, Estimate, line};
use rayon::prelude::*;
use recwalk_precision::{Value, bits_for};

/// The most delays that may lie before t.
const MAX_DELAYS: usize = 10_000;

type Inverse = Estimate<Vec<Float>>;

/// A transform, with the time at which it is inverted and what the survey found.
struct Term<'a> {
    transform: Transform<'a>,
    t: Float,
    region: Region,
}

impl<'a> Term<'a> {
    fn new(settings: &Settings, transform: Transform<'a>, t: Float) -> Outcome<Self> {
        Ok(Self { region: survey(transform, &t, settings)?, transform, t })
    }

    fn attempt(&self, settings: &Settings, goal: f64) -> Outcome<Inverse> {
        let Self { transform, t, region } = self;
        let origin = settings.origin();
        match settings.method {
            Method::Line => line::attempt(transform, t, origin, region, goal),
            Method::Hyperbola => Ok(Sampled::new(transform, t, 1.0, origin, region, goal)?.at(t)),
        }
    }
}

pub fn invert(settings: &Settings, transform: Transform, t: &Float) -> Outcome<Inverse> {
    settings.check(t)?;
    invert_sum(settings, &[Term::new(settings, transform, t.clone())?])
}

pub fn invert_delayed(
    settings: &Settings,
    delays: impl Iterator<Item = Rational>,
    transform: &(dyn Fn(usize, &Complex) -> Vec<Complex> + Sync),
    t: &Float,
) -> Outcome<Inverse> {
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
    let transforms: Vec<_> =
        (0..delays.len()).map(|k| move |s: &Complex| transform(k, s)).collect();
    let mut terms = Vec::new();
    for (transform, delay) in transforms.iter().zip(&delays) {
        terms.push(Term::new(settings, transform, Float::with_val(bits, t - delay))?);
    }
    invert_sum(settings, &terms)
}

fn invert_sum(settings: &Settings, terms: &[Term]) -> Outcome<Inverse> {
    let mut sum = refine(settings, |goal| {
        let parts = terms.par_iter().map(|term| term.attempt(settings, goal));
        Ok(add(parts.collect::<Outcome<_>>()?))
    })?;
    sum.evaluations += terms.iter().map(|term| term.region.evaluations).sum::<u64>();
    Ok(sum)
}

fn add(parts: Vec<Inverse>) -> Inverse {
    let precisions = parts.iter().flat_map(|part| part.value.first()).map(Float::prec);
    let zero = Float::new(precisions.max().unwrap_or(53));
    let length = parts.iter().map(|part| part.value.len()).max().unwrap_or(0);
    let mut total = Estimate::new(vec![zero; length], Float::new(53));
    for part in parts {
        total.value.accumulate(&part.value);
        total.error += part.error;
        total.evaluations += part.evaluations;
    }
    total
}
