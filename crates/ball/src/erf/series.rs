//! The error functions at an exact point, by two series with bounds on what is cut off.

use crate::Ball;
use crate::bound::Bound;
use crate::hypergeometric::hypergeometric;
use crate::rectangle::Rectangle;
use recwalk_precision::Magnitude;
use std::f64::consts::LOG2_E;

/// For the rounding in thousands of terms, and the powers of |z| that the sizes leave out.
const GUARD: u32 = 24;

/// z² gets at most this many bits more than z. Beyond that its exponential is a wide ball.
const MAX_SQUARE_BITS: u32 = 1 << 17;

/// An exact argument ±z, with z in the right half-plane.
pub struct Point {
    z: Rectangle,
    is_left: bool,
    bits: u32,
    /// exp |z|² in bits: the largest term of the convergent series, and one over the least asymptotic one.
    peak: f64,
    /// Whether |arg z| may exceed π/4.
    is_steep: bool,
}

impl Point {
    pub fn new(argument: Rectangle) -> Self {
        let is_left = argument.re.is_negative();
        let z = if is_left { -argument } else { argument };
        let peak = (z.size() * z.size()).log2().exp2() * LOG2_E;
        Self { is_left, bits: z.bits() + GUARD, peak, is_steep: z.im.most() > z.re.least(), z }
    }

    pub fn erf(&self) -> Rectangle {
        let erf = if self.is_far() {
            1 - self.asymptotic() * self.gaussian(-1, self.bits)
        } else {
            // On the real axis no term cancels.
            let bits = self.bits + if self.z.is_real() { 0 } else { 2 * self.peak as u32 };
            self.convergent(bits) * self.gaussian(-1, bits)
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
        if self.is_far() {
            return self.asymptotic();
        }
        let bits = self.bits + self.peak as u32;
        self.gaussian(1, bits) - self.convergent(bits)
    }

    /// Whether the asymptotic series reaches the bits. Its bound for a steep z halves what it gains.
    fn is_far(&self) -> bool {
        self.peak > f64::from(self.bits) * if self.is_steep { 2.0 } else { 1.0 }
    }

    /// `sum` ± `rest`, which is real only if z is.
    fn with_rest(&self, sum: Rectangle, rest: Bound) -> Rectangle {
        let im = if self.z.is_real() { sum.im } else { sum.im.plus_radius(rest) };
        Rectangle::from_parts(sum.re.plus_radius(rest), im)
    }

    /// exp(`sign`·z²).
    fn gaussian(&self, sign: i32, bits: u32) -> Rectangle {
        let whole_bits = (self.z.size() * self.z.size()).whole_bits_above(Magnitude::ONE);
        (self.z.with_bits(bits + whole_bits.min(MAX_SQUARE_BITS)).square() * sign).exp()
    }

    /// exp(z²) erf z = (2z/√π) Σ (2z²)ᵏ/(2k + 1)!!.
    fn convergent(&self, bits: u32) -> Rectangle {
        let w = self.z.with_bits(bits).square() << 1;
        let tolerance = Bound::power_of_two(self.peak as i64 - i64::from(bits));
        let (size, mut terms, mut term) = (w.most(), 0, Bound::ONE);
        // Once the ratio is below 1/2, the terms left out sum to at most twice the first.
        while terms == 0 || term > tolerance || size > whole(terms) {
            terms += 1;
            term = term * size / whole(2 * terms + 1);
        }
        let sum = self.with_rest(hypergeometric(&w, terms, |k| (1, 2 * k + 1)), term << 1);
        (sum * &self.z / Ball::pi(bits).sqrt()) << 1
    }

    /// erfcx z = [Σ (2k − 1)!!/(−2z²)ᵏ + R]/(z√π), over k < n.
    ///
    /// In erfcx z = (2/√π) ∫₀^∞ exp(−t² − 2zt) dt, expand exp(−t²) on the ray where zt is real. Then
    /// |R| is at most term n. For a steep z the ray stops at arg t = ±π/4, which costs 2^(n + 1/2).
    fn asymptotic(&self) -> Rectangle {
        let inverse = self.z.with_bits(self.bits).recip();
        let w = -inverse.square() >> 1;
        let steepness = i32::from(self.is_steep);
        let (size, mut terms, mut rest) = (w.most() << steepness, 0, Bound::ONE << steepness);
        while rest > Bound::power_of_two(-i64::from(self.bits))
            && size * whole(2 * terms + 1) < Bound::ONE
        {
            rest = rest * size * whole(2 * terms + 1);
            terms += 1;
        }
        self.with_rest(hypergeometric(&w, terms, |k| (2 * k as i64 - 1, 1)), rest) * inverse
            / Ball::pi(self.bits).sqrt()
    }
}

fn whole(n: u64) -> Bound {
    Bound::new(n as f64, 0)
}
