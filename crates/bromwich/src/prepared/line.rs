//! The midpoint rule on a vertical line, for a range of times.

use crate::rug::{Complex, Float, Rational};
use rayon::prelude::*;
use recwalk_precision::{Scalar, Value, pi, stop::checked};
use recwalk_special::{erfc, exp};
use std::f64::consts::{LOG2_E, TAU};

/// The kinks of f within this share of t must be too smooth to count.
const SMOOTH: f64 = 0.7;

/// A vertical line with a window, for [`Prepared::on_line`](super::Prepared::on_line).
///
/// The window is flat where the transform has its peak or its first singularities, and then falls like a
/// Gaussian. So only f from 0.3t to 1.7t counts, and not the kinks at earlier times, which would stall the
/// plain sum. The peak of F must fall at least like exp(−t y²/4) at the height y.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WindowedLine {
    /// Re s.
    pub abscissa: f64,
    /// The distance in t of the aliases, which add f(t ± `period`) exp(∓`abscissa`·`period`).
    pub period: f64,
    /// The least time that it serves.
    pub first: f64,
    /// The window is flat enough for an error of exp(−`goal`).
    pub goal: f64,
    /// It is followed down to exp(−`depth`).
    pub depth: f64,
    /// The precision of the nodes.
    pub bits: u32,
}

/// The nodes, each with its weighted sample.
pub struct Samples(Vec<(Complex, Complex)>);

impl WindowedLine {
    /// With a `depth` equal to the `goal`, and a word more than the bits of that.
    pub fn new(abscissa: f64, period: f64, first: f64, goal: f64) -> Self {
        let bits = ((goal * LOG2_E) as u32).saturating_add(64);
        Self { abscissa, period, first, goal, depth: goal, bits }
    }

    pub(super) fn sample(&self, transform: impl Fn(&Complex) -> Complex + Sync) -> Samples {
        let width = 2.0 * self.depth.sqrt() / (SMOOTH * self.first);
        let flank = width * self.depth.sqrt();
        let middle = flank + 2.0 * (self.goal / self.first).sqrt();
        let step = pi(self.bits) * 2u32 / self.period;
        let node = |k: u32| {
            let height = step.clone() * (f64::from(k) + 0.5);
            let weight = erfc(&((height.clone() - middle) / width)) / self.period;
            let s = Complex::from((Float::with_val(self.bits, self.abscissa), height));
            let sample = transform(&s).with_bits(self.bits).scaled(&weight);
            (s, sample)
        };
        let count = ((middle + flank) * self.period / TAU) as u32;
        Samples((0..count.max(1)).into_par_iter().map(checked(node)).collect())
    }
}

impl Samples {
    pub fn at(&self, t: &Rational) -> [Float; 2] {
        let first = &self.0[0].0;
        let bits = first.prec().0;
        let mut growth = exp(&(first.clone() * t));
        // The first node is half a step high.
        let turn = exp(&Complex::with_val(bits, (0, first.imag().clone() * t * 2u32)));
        let mut sums = [Float::new(bits), Float::new(bits)];
        for (s, sample) in &self.0 {
            let term = growth.times(sample, bits);
            sums[0] += term.real();
            sums[1] += term.times(s, bits).real();
            growth = growth.times(&turn, bits);
        }
        sums
    }
}
