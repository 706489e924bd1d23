//! The error functions at an exact point, by the convergent and the asymptotic series.

use crate::Ball;
use crate::hypergeometric::{Asymptotic, Terms};
use crate::rectangle::Rectangle;
use recwalk_precision::Magnitude;
use std::f64::consts::LOG2_E;

/// For a few roundings, and the powers of |z| that the sizes leave out.
const GUARD: u32 = 12;

/// z² gets at most this many bits more than z. Beyond that its exponential is a wide ball.
const MAX_SQUARE_BITS: u32 = 1 << 17;

/// An exact argument ±z, with z in the right half-plane.
pub struct Point {
    z: Rectangle,
    is_left: bool,
    bits: u32,
    /// exp |z|² in bits: the largest term of the convergent series, and one over the least asymptotic one.
    peak: f64,
}

impl Point {
    pub fn new(argument: Rectangle) -> Self {
        let is_left = argument.re.is_negative();
        let z = if is_left { -argument } else { argument };
        let peak = (z.most() * z.most()).to_f64() * LOG2_E;
        Self { is_left, bits: z.bits() + GUARD, peak, z }
    }

    pub fn erf(&self) -> Rectangle {
        let erf = match self.asymptotic() {
            Some(erfcx) => 1 - erfcx * self.gaussian(-1, self.bits),
            // On the real axis no term cancels.
            None if self.z.is_real() => self.convergent(self.bits) * self.gaussian(-1, self.bits),
            None => self.convergent(self.raised(2.0)) * self.gaussian(-1, self.bits),
        };
        if self.is_left { -erf } else { erf }
    }

    pub fn erfc(&self) -> Rectangle {
        let erfc = self.erfcx_to_the_right() * self.gaussian(-1, self.bits);
        if self.is_left { 2 - erfc } else { erfc }
    }

    pub fn erfcx(&self) -> Rectangle {
        let erfcx = self.erfcx_to_the_right();
        if self.is_left { (self.gaussian(1, self.bits) << 1) - erfcx } else { erfcx }
    }

    fn erfcx_to_the_right(&self) -> Rectangle {
        self.erfcx_with(|bits| self.gaussian(1, bits))
    }

    /// To the right, where `growth` gives exp(z²) to so many bits.
    pub fn erfcx_with(&self, growth: impl FnOnce(u32) -> Rectangle) -> Rectangle {
        let bits = self.raised(1.0);
        self.asymptotic().unwrap_or_else(|| growth(bits) - self.convergent(bits))
    }

    /// The bits for a cancellation by so many peaks. The asymptotic series takes over long before the cap.
    fn raised(&self, peaks: f64) -> u32 {
        self.bits + (peaks * self.peak.min(2.0 * f64::from(self.bits) + 64.0)) as u32
    }

    /// exp(`sign`·z²).
    fn gaussian(&self, sign: i32, bits: u32) -> Rectangle {
        let whole_bits = (self.z.size() * self.z.size()).whole_bits_above(Magnitude::ONE);
        (self.z.with_bits(bits + whole_bits.min(MAX_SQUARE_BITS)).square() * sign).exp()
    }

    /// exp(z²) erf z = (2z/√π) Σ z²ᵏ/(3/2)ₖ: DLMF 7.6.2.
    fn convergent(&self, bits: u32) -> Rectangle {
        let square = self.z.with_bits(bits + GUARD).square();
        let sum = Terms { upper: &[], lower: &[&Rectangle::new(1.5, 2)], z: &square }.sum(bits);
        (sum * &self.z / Ball::pi(bits).sqrt()) << 1
    }

    /// erfcx z = U*(1/2, 1/2, z²)/(z√π): DLMF 7.11.5.
    fn asymptotic(&self) -> Option<Rectangle> {
        if self.peak < f64::from(self.bits) {
            return None;
        }
        let z = self.z.with_bits(self.bits + GUARD);
        let inverse = z.recip();
        let series = if z.most().exponent() > i64::from(self.bits) {
            // z² may overflow. The bound of the series with one term is below 8/|z|².
            Rectangle::new(1, self.bits)
                .plus_error((inverse.most() * inverse.most()) << 3, z.is_real())
        } else {
            Asymptotic { a: &Rectangle::new(0.5, 2), c: &Rectangle::new(1, 2) }
                .at(&z.square(), self.bits)?
        };
        Some(series * inverse / Ball::pi(self.bits).sqrt())
    }
}
