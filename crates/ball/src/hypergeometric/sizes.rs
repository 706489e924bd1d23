//! Bounds on the sizes of the terms, in doubles. They say how many terms to take, and what the others add up to.

use crate::bound::Bound;
use crate::rectangle::Rectangle;

/// No series is followed further.
pub const MAX_TERMS: u64 = 2_000_000;

/// Far above the rounding of the few operations on doubles that make one factor.
const SLACK: f64 = 1e-9;

/// A parameter a, of which the sizes |a + k| are wanted.
pub struct Parameter<'a> {
    ball: &'a Rectangle,
    pub re: f64,
    pub im: f64,
    /// It also covers the rounding of `re` and `im`, and of sums with them.
    pub rad: f64,
}

impl<'a> Parameter<'a> {
    pub fn new(ball: &'a Rectangle) -> Self {
        let (re, im) = ball.rough();
        Self { ball, re, im, rad: ball.rad().to_f64() + (re.abs() + im.abs() + 1.0) * 1e-14 }
    }

    /// At least |a|.
    pub fn most(&self) -> f64 {
        (self.modulus(0) + self.rad) * (1.0 + SLACK)
    }

    #[inline]
    pub fn modulus(&self, k: u64) -> f64 {
        let re = self.re + k as f64;
        if self.im == 0.0 { re.abs() } else { (re * re + self.im * self.im).sqrt() }
    }

    /// Whether doubles cannot tell how small a + k is.
    #[inline]
    fn is_near_zero(&self, k: u64) -> bool {
        (self.re + k as f64).abs() + self.im.abs() < 1e-3 + 2.0 * self.rad
    }

    fn shifted(&self, k: u64) -> Rectangle {
        self.ball.lifted(64) + k
    }
}

/// The sizes |t₀|, |t₁|, … of a series, one after another.
pub struct Sizes<'a> {
    pub upper: Vec<Parameter<'a>>,
    pub lower: Vec<Parameter<'a>>,
    pub z: Bound,
    /// The index k.
    pub count: u64,
    /// At least |tₖ|.
    pub term: Bound,
    /// The largest of those so far.
    pub peak: Bound,
}

impl<'a> Sizes<'a> {
    pub fn new(upper: &[&'a Rectangle], lower: &[&'a Rectangle], z: &Rectangle) -> Self {
        let parameters =
            |all: &[&'a Rectangle]| all.iter().map(|&ball| Parameter::new(ball)).collect();
        let (upper, lower) = (parameters(upper), parameters(lower));
        Self { upper, lower, z: z.most(), count: 0, term: Bound::ONE, peak: Bound::ONE }
    }

    /// Goes on to the next term. A lower parameter that may be 0 makes it infinite, unless an upper one is.
    #[inline]
    pub fn advance(&mut self) {
        let k = self.count;
        let (mut top, mut bottom) = (1.0 + SLACK, 1.0);
        self.count += 1;
        for a in &self.upper {
            if !a.is_near_zero(k) {
                top *= a.modulus(k) + a.rad;
                continue;
            }
            self.term = self.term * a.shifted(k).most();
            if self.term.is_zero() {
                return;
            }
        }
        for b in &self.lower {
            if b.is_near_zero(k) {
                self.term = self.term / b.shifted(k).least();
            } else {
                bottom *= (b.modulus(k) - b.rad).max(0.0);
            }
        }
        self.term = self.term * self.z * Bound::new(top / bottom, 0);
        self.peak = self.peak.max(self.term);
    }
}
