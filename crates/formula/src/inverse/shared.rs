//! The inverses of one transform at many times, from samples that they share.

use super::ratio::split;
use super::{contour, far};
use crate::ComplexBall;
use crate::balls::Compiled;
use crate::germ::Scale;
use crate::program::Formula;
use crate::rug::Rational;
use recwalk_bromwich::Range;
use std::collections::BTreeMap;

/// One range costs as much as about so many inversions.
const LEAST_TIMES: usize = 6;

/// The bits by which the inverse may lie below the bound on its transform, before it needs a contour of its own.
const MARGIN: u32 = 40;

/// A singularity further out than this over the time makes a contour long, and may be better removed.
const MAX_REACH: f64 = 2_000.0;

pub struct Shared {
    ranges: BTreeMap<i32, Range>,
    is_real: bool,
}

fn power(t: &Formula) -> Option<(i32, &Rational)> {
    let t = t
        .as_fraction()
        .filter(|t| t.numer().significant_bits().max(t.denom().significant_bits()) < 1_000)?;
    Some((Range::power_of(t)?, t))
}

impl Shared {
    /// For a transform that has no delay and is not rational, and for those of the `times` that are fractions and lie close.
    pub fn new(transform: &Formula, times: &[Formula], bits: u32) -> Option<Self> {
        let mut counts = BTreeMap::<i32, usize>::new();
        for (power, _) in times.iter().filter_map(power) {
            *counts.entry(power).or_default() += 1;
        }
        counts.retain(|_, count| *count >= LEAST_TIMES);
        let is_rational = || matches!(split(transform, 64), Some((_, None)));
        if counts.is_empty() || transform.variables.len() != 1 || is_rational() {
            return None;
        }
        let transform = far::with_short_cuts(transform);
        let (compiled, far) =
            (Compiled::new(&transform).ok()?, far::bound(&transform, &Scale::new(1, 0)).ok()?);
        let sample = |s: &ComplexBall| compiled.at(s);
        let is_near = |power: &i32| far.radius * 4f64.powi(*power) < MAX_REACH;
        let range =
            |power: i32| Some((power, Range::new(power, bits + MARGIN, sample, &far).ok()?));
        let ranges = counts.into_keys().filter(is_near).map_while(range).collect();
        Some(Self { ranges, is_real: contour::is_real(&compiled, far.radius) })
    }

    pub fn at(&self, t: &Formula) -> Option<ComplexBall> {
        let (power, t) = power(t)?;
        let [f, _] = self.ranges.get(&power)?.at(t);
        Some(if self.is_real { f.real().into() } else { f }).filter(ComplexBall::is_finite)
    }
}
