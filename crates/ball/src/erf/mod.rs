//! The error functions: the value at the midpoint, and a bound on the derivative over the ball.

mod series;
mod steps;

pub use steps::ErfcxSteps;

use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;
use series::Point;

/// At least 2/√π.
fn two_over_sqrt_pi() -> Bound {
    Bound::new(std::f64::consts::FRAC_2_SQRT_PI.next_up(), 0)
}

impl Ball {
    fn through_point(
        &self,
        f: impl Fn(&Point) -> Rectangle,
        slope: fn(&Rectangle) -> Bound,
    ) -> Self {
        self.monotone(|x| Rectangle::from(x).through_point(&f, slope).re)
    }

    /// erf x.
    #[must_use]
    pub fn erf(&self) -> Self {
        self.through_point(Point::erf, slope_of_erf)
    }

    /// erfc x = 1 − erf x, without the cancellation.
    #[must_use]
    pub fn erfc(&self) -> Self {
        self.through_point(Point::erfc, slope_of_erf)
    }

    /// erfcx x = exp(x²) erfc x.
    #[must_use]
    pub fn erfcx(&self) -> Self {
        self.through_point(Point::erfcx, slope_of_erfcx)
    }
}

impl Rectangle {
    fn through_point(&self, f: impl Fn(&Point) -> Self, slope: fn(&Self) -> Bound) -> Self {
        if !self.is_finite() {
            return self.clone();
        }
        self.by_slope(f(&Point::new(self.point())).with_bits(self.bits()), || slope(self))
    }

    /// erf z.
    pub fn erf(&self) -> Self {
        self.by_kind(Ball::erf, || self.through_point(Point::erf, slope_of_erf))
    }

    /// erfc z = 1 − erf z, without the cancellation.
    pub fn erfc(&self) -> Self {
        self.by_kind(Ball::erfc, || self.through_point(Point::erfc, slope_of_erf))
    }

    /// erfcx z = exp(z²) erfc z.
    pub fn erfcx(&self) -> Self {
        self.by_kind(Ball::erfcx, || self.through_point(Point::erfcx, slope_of_erfcx))
    }
}

/// At least the largest |exp(`sign`·z²)|.
fn gaussian(z: &Rectangle, sign: i32) -> Bound {
    let exponent = (z.re.square() - z.im.square()) * sign;
    Ball::new(exponent.upper(), 64).exp().most()
}

/// erf′ z = (2/√π) exp(−z²).
fn slope_of_erf(z: &Rectangle) -> Bound {
    two_over_sqrt_pi() * gaussian(z, -1)
}

/// For Re z ≥ 0, erfcx′ z = −(4/√π) ∫₀^∞ t exp(−t² − 2zt) dt is at most 2/√π in size, and at most
/// 2/(√π |z|²) as the path turns by up to π/4. To the left, erfcx z = 2 exp(z²) − erfcx(−z).
fn slope_of_erfcx(z: &Rectangle) -> Bound {
    let to_the_right = two_over_sqrt_pi() / z.least().times_down(z.least()).max(Bound::ONE);
    if z.re.lower() >= 0 { to_the_right } else { to_the_right + ((z.most() * gaussian(z, 1)) << 2) }
}
