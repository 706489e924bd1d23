//! A jump or kink of f near t, as it shows high on the line.
//!
//! There F(s) exp(st) ≈ c exp(sδ)/sᵐ, for a break of the order m at the time t − δ.

use crate::Error;
use num_complex::Complex64;
use std::f64::consts::FRAC_PI_2;

/// A break nearer than this share of t is said to be at t.
const AT_T: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Break {
    /// |δ|/t.
    pub distance: f64,
    /// m, which is 1 for a jump and 2 for a kink.
    pub order: f64,
}

impl Break {
    /// From the logarithmic derivative in k of the term k = `centre`, at st = `line` + iπk/2.
    pub fn from_slope(slope: Complex64, centre: f64, line: f64) -> Self {
        let order = -slope.re * centre;
        let of_power = order * line / (FRAC_PI_2 * centre).powi(2);
        Self { distance: (slope.im / FRAC_PI_2 + of_power).abs(), order }
    }

    /// Whether two looks have seen the same break. Several breaks that beat against each other do not.
    pub fn agrees_with(self, other: Self) -> bool {
        (self.distance - other.distance).abs() <= AT_T + self.distance / 8.0
            && (self.order - other.order).abs() < 0.5
    }

    /// The error for a time `t` that is too near it.
    pub fn error<V>(self, t: f64) -> Error<V> {
        let distance = if self.distance < AT_T { 0.0 } else { self.distance * t };
        Error::NearBreak { distance, is_jump: self.order < 1.25 }
    }
}
