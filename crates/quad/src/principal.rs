//! Principal values: around each pole the integrand is replaced by its even part, in which the pole cancels.

use crate::job::Integrand;
use crate::real::Span;
use crate::rug::Float;
use crate::{Error, Real, Value};
use recwalk_precision::Magnitude;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The points within `radius` of a pole.
struct Fold {
    pole: Real,
    radius: Float,
}

pub struct Folds(Vec<Fold>);

impl Folds {
    /// Poles outside the range are ignored.
    pub fn new(poles: &[Real], break_points: &[Real], span: &Span) -> Result<Self, String> {
        let mut folds: Vec<Fold> = Vec::new();
        for pole in poles {
            let (above, below) = (pole.minus(&span.low, 53), span.high.minus(pole, 53));
            if above.is_zero() || below.is_zero() {
                return Err("a pole at an end of the range has no principal value".into());
            }
            if above < 0
                || below < 0
                || folds.iter().any(|fold| fold.pole.minus(pole, 53).is_zero())
            {
                continue;
            }
            let others = poles.iter().chain(break_points).map(|other| other.minus(pole, 53).abs());
            let own_scale = Float::with_val(53, pole.at(53).abs()).max(&Float::with_val(53, 1));
            let distances = others.filter(|gap| !gap.is_zero()).chain([above, below]);
            // A third, so that neighbouring folds stay apart.
            let radius = distances.fold(own_scale, |least, gap| least.min(&gap)) / 3u32;
            folds.push(Fold { pole: pole.clone(), radius });
        }
        Ok(Self(folds))
    }

    /// Each pole, and the two ends of its fold.
    pub fn break_points(&self) -> impl Iterator<Item = Real> {
        self.0.iter().flat_map(|Fold { pole, radius }| {
            let end = |sign: i32| {
                let (pole, offset) = (pole.clone(), radius.clone() * sign);
                let shared = pole.size().whole_bits_above(Magnitude::of(radius));
                Real::computed(move |bits| pole.plus(&offset, bits + shared + 64))
            };
            [end(-1), pole.clone(), end(1)]
        })
    }

    /// f(x), or inside a fold the mean of f at x and at its mirror image, which counts as one more sample.
    pub fn sample<V: Value>(
        &self,
        f: Integrand<V>,
        x: &Float,
        spent: &AtomicU64,
    ) -> Result<V, Error<V>> {
        recwalk_precision::stop::checkpoint();
        for Fold { pole, radius } in &self.0 {
            let offset = Float::with_val(x.prec(), x - &pole.at(2 * x.prec() + 64));
            if offset.cmp_abs(radius).is_some_and(|order| order.is_lt()) {
                // The two values are about 1/offset, and each feels its place to 1/offset².
                let scale = pole.size().max(Magnitude::of(radius));
                let bits =
                    x.prec() + 2 * scale.whole_bits_above(Magnitude::of(&offset)).min(1 << 20) + 16;
                let mut sum = f(&pole.plus(&offset, bits))?;
                spent.fetch_add(1, Relaxed);
                sum.accumulate(&f(&pole.plus(&-offset, bits))?);
                return Ok(sum.scaled(&Float::with_val(2, 0.5)));
            }
        }
        f(x)
    }
}
