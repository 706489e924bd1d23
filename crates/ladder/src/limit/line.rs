//! The inverse transform S(v) by the midpoint rule on a vertical line, for a range of v.
//!
//! A window is flat where the transform has its peak or its first singularities, and then falls like a
//! Gaussian. So only S near v counts, and not the kinks at small v, which would stall the plain sum.

use crate::rug::{Complex, Float, Rational};
use rayon::prelude::*;
use recwalk_precision::{Scalar, Value, pi};
use recwalk_special::{erfc, exp};
use std::f64::consts::TAU;

/// The least v of line 0. From here on the kinks near v are smooth enough for 24 digits.
pub const LEAST_V: u32 = 10;

/// One line serves the v within this factor.
pub const RATIO: f64 = 2.2;

/// The kinks of S within this share of v are too smooth to count.
const SMOOTH: f64 = 0.7;

/// Which line serves `v`.
pub fn level(v: &Rational) -> i32 {
    (v.to_f64() / f64::from(LEAST_V)).log(RATIO).floor() as i32
}

/// The least v of that line.
pub fn least(level: i32) -> f64 {
    f64::from(LEAST_V) * RATIO.powi(level)
}

pub struct Line {
    pub level: i32,
    pub abscissa: f64,
    /// The distance in v of the aliases.
    pub period: f64,
    /// The window is flat enough for an error of exp(−`goal`), and is followed down to exp(−`depth`).
    pub goal: f64,
    pub depth: f64,
    pub bits: u32,
}

/// The nodes, each with its weighted sample.
pub struct Samples(Vec<(Complex, Complex)>);

impl Line {
    pub fn sample(&self, transform: impl Fn(&Complex) -> Complex + Sync) -> Samples {
        let least = least(self.level);
        let width = 2.0 * self.depth.sqrt() / (SMOOTH * least);
        let flank = width * self.depth.sqrt();
        // The peak falls like exp(−v y²/4), or faster.
        let middle = flank + 2.0 * (self.goal / least).sqrt();
        let step = pi(self.bits) * 2u32 / self.period;
        let node = |k: u32| {
            let height = step.clone() * (f64::from(k) + 0.5);
            let weight = erfc(&((height.clone() - middle) / width)) / self.period;
            let w = Complex::from((Float::with_val(self.bits, self.abscissa), height));
            let sample = transform(&w).with_bits(self.bits).scaled(&weight);
            (w, sample)
        };
        let count = ((middle + flank) * self.period / TAU) as u32;
        Samples((0..count).into_par_iter().map(node).collect())
    }
}

impl Samples {
    /// S(v) and S′(v).
    pub fn sums(&self, v: &Rational) -> Vec<Float> {
        let first = &self.0[0].0;
        let bits = first.prec().0;
        let mut growth = exp(&(first.clone() * v));
        // The first node is half a step high.
        let turn = exp(&Complex::with_val(bits, (0, first.imag().clone() * v * 2u32)));
        let mut sums = vec![Float::new(bits); 2];
        for (w, sample) in &self.0 {
            let term = growth.times(sample, bits);
            sums[0] += term.real();
            sums[1] += term.times(w, bits).real();
            growth = growth.times(&turn, bits);
        }
        sums
    }
}
