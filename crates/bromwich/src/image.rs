//! The values that a transform may have, and how it is sampled.

use crate::Error;
use crate::error::Outcome;
use crate::rug::{Complex, Float};
use rayon::prelude::*;
use recwalk_precision::{Magnitude, Value, work::Work};

/// The value of a transform: a [`Complex`], or a `Vec` of them for several transforms at once.
pub trait Image: Value {
    /// The value of its inverse: a [`Float`], or a `Vec` of them.
    type Original: Value;
    /// One number for each transform.
    fn entries(self) -> Vec<Complex>;
    /// The inverse with these `entries`.
    fn original(entries: Vec<Float>) -> Self::Original;
    /// The value with these `entries`.
    fn from_entries(entries: Vec<Complex>) -> Self;
}

impl Image for Complex {
    type Original = Float;
    fn entries(self) -> Vec<Complex> {
        vec![self]
    }
    fn original(mut entries: Vec<Float>) -> Float {
        entries.pop().unwrap_or_else(|| Float::new(53))
    }
    fn from_entries(mut entries: Vec<Complex>) -> Self {
        entries.pop().unwrap_or_else(|| Complex::new(53))
    }
}

impl Image for Vec<Complex> {
    type Original = Vec<Float>;
    fn entries(self) -> Vec<Complex> {
        self
    }
    fn original(entries: Vec<Float>) -> Vec<Float> {
        entries
    }
    fn from_entries(entries: Vec<Complex>) -> Self {
        entries
    }
}

pub type Transform<'a> = &'a (dyn Fn(&Complex) -> Vec<Complex> + Sync);

/// `transform` at `s`, counted. Once the work is cancelled it is NaN, which ends every stage.
pub fn counted(
    work: &Work,
    transform: impl Fn(&Complex) -> Vec<Complex>,
    s: &Complex,
) -> Vec<Complex> {
    if work.admit(s.prec().0).is_break() {
        vec![Complex::with_val(2, f64::NAN)]
    } else {
        transform(s)
    }
}

/// The transform at `point(0)` to `point(count − 1)`.
pub fn sample(
    transform: Transform,
    count: usize,
    point: impl Fn(usize) -> Complex + Sync,
) -> Outcome<Vec<Vec<Complex>>> {
    /// Fewer samples, at a microsecond or so each, are not worth waking a thread.
    const BATCH: usize = 24;
    let samples: Vec<_> =
        (0..count).into_par_iter().with_min_len(BATCH).map(|k| transform(&point(k))).collect();
    if let Some(k) = samples.iter().position(|entries| !entries.parts().all(Float::is_finite)) {
        return Err(Error::NotFinite { at: point(k) });
    }
    if samples.iter().any(|entries| entries.len() != samples[0].len()) {
        return Err(Error::Invalid(
            "the transform must always give a vector of the same length".into(),
        ));
    }
    Ok(samples)
}

/// An upper bound on every part, from the exponents alone.
pub fn largest<'a, V: Value>(values: impl IntoIterator<Item = &'a V>) -> Magnitude {
    let exponents = values.into_iter().flat_map(|value| value.parts().filter_map(Float::get_exp));
    exponents.max().map_or(Magnitude::ZERO, Magnitude::power_of_two)
}
