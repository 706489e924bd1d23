//! The special functions of balls.
//!
//! Each is a *formula* in ball arithmetic, which is right on any ball but may lose bits. [`function`] gets
//! those back, and minds the cuts and the mark of analyticity.

mod airy;
mod bernoulli;
mod bessel;
mod function;
mod gamma;
mod gauss;
mod hurwitz;
mod incomplete;
mod integrals;
mod interpolate;
mod kummer;
mod lambert;
mod polylog;
mod removable;
mod rising;
mod stirling;
mod taylor;
mod theta;
mod tricomi;
mod zeta;

pub use airy::{AIRY_AI, AIRY_AI_PRIME, AIRY_BI, AIRY_BI_PRIME, airy_ai_zero};
pub use bernoulli::tangent_numbers;
pub use bessel::{BESSEL_I, BESSEL_J, BESSEL_K, BESSEL_Y};
pub use gamma::{BETA, BINOMIAL, DIGAMMA, GAMMA, LN_GAMMA, RECIP_GAMMA, RISING};
pub use gauss::{ELLIPE, ELLIPK, HYP2F1};
pub use hurwitz::hurwitz_values;
pub use incomplete::{EXPINT, LOWER_GAMMA, UPPER_GAMMA};
pub use integrals::{CI, EI, SI};
pub use kummer::HYP1F1;
pub use lambert::lambert_w;
pub use polylog::{HURWITZ, POLYGAMMA, POLYLOG};
pub use theta::JTHETA;
pub use tricomi::{HERMITE, HYPERU, LAGUERRE};
pub use zeta::ZETA;

use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;
use std::f64::consts::LOG2_E;

/// Bits beyond its goal with which a formula works, for its few dozen roundings.
const GUARD: u32 = 16;

/// The `goal`, raised for a cancellation by exp(`exponent`). `None` if that is out of reach.
fn raised(goal: u32, exponent: f64) -> Option<u32> {
    /// A series that loses this many bits beside those of its goal takes about a second.
    const MOST_LOST: f64 = 65_536.0;
    /// A goal below this is that of a bound, of which a proof asks for thousands. A value may take longer.
    const LEAST_OF_A_VALUE: u32 = 40;
    let most_lost = if goal < LEAST_OF_A_VALUE { MOST_LOST } else { 4.0 * MOST_LOST };
    let lost = (exponent * LOG2_E).max(0.0);
    (lost < most_lost + 2.0 * f64::from(goal)).then(|| goal + lost as u32)
}

/// The sign of `x`, or a ball that holds both signs if it may have either. That of 0 is 1.
fn side(x: &Ball) -> Ball {
    match () {
        () if x.is_positive() || x.is_zero() => Ball::new(1, 2),
        () if x.is_negative() => Ball::new(-1, 2),
        () => Ball::ZERO.plus_radius(Bound::ONE),
    }
}

/// A small exact number.
fn exact(x: f64) -> Rectangle {
    Ball::new(x, 53).into()
}

fn pi(bits: u32) -> Rectangle {
    Ball::pi(bits).into()
}

impl Rectangle {
    /// The whole number that is nearest to the midpoint, and the ball less that.
    fn less_nearest_whole(&self) -> (Ball, Self) {
        let whole = Ball::from_parts(self.re.midpoint().round(), Bound::ZERO);
        let rest = self - &whole;
        (whole, rest)
    }

    /// (sin πz, cos πz), to the last bit beside their zeros.
    fn sin_cos_pi(&self) -> (Self, Self) {
        let (halves, rest) = (self.clone() << 1).less_nearest_whole();
        let (sin, cos) = ((rest * Ball::pi(self.bits())) >> 1).sin_cos();
        match (((halves.midpoint() >> 2u32).fract().to_f64() * 4.0) as i32).rem_euclid(4) {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        }
    }

    /// exp(±iπz), with the sign of `x`.
    fn half_turns(&self, x: &Ball) -> Self {
        // The sum of a cosine and a sine would cancel for a large Im z.
        if !self.is_real() && side(x).is_exact() {
            return (self * side(x) * Ball::pi(self.bits())).times_i().exp();
        }
        let (sin, cos) = self.sin_cos_pi();
        cos + (sin * side(x)).times_i()
    }
}
