//! What a caller promises of the terms far out.

use crate::rug::Integer;
use crate::{Ball, ComplexBall, Envelope, Quadrature};
use recwalk_precision::Magnitude;

/// The promise that g is analytic, with |g(x)| ≤ `bound`·|x|^`power`, for |x| ≥ `radius` and |arg x| ≤ π/4.
#[derive(Clone, Debug)]
pub struct Growth {
    radius: f64,
    bound: Ball,
    pub(super) power: f64,
    /// κ: the disc of the radius κx about a real x lies in the sector.
    pub(super) opening: f64,
}

impl Growth {
    /// The promise itself.
    pub fn new(radius: f64, bound: Ball, power: f64) -> Self {
        Self { radius, bound, power, opening: 0.6875 }
    }

    /// The same for |arg x| ≤ π/8 only.
    #[must_use]
    pub fn narrow(self) -> Self {
        Self { opening: 0.375, ..self }
    }

    /// From here on, those discs are beyond the radius.
    pub(super) fn start(&self) -> Option<Integer> {
        Integer::from_f64((self.radius.max(1.0) / (1.0 - self.opening) * 1.001).ceil())
            .filter(|_| self.power.is_finite())
    }

    /// At least |g| on the disc about x.
    fn on_disc(&self, x: &Ball) -> Ball {
        (x * (1.0 + self.opening.copysign(self.power))).pow(self.power) * &self.bound
    }

    /// At least Σ max |g⁽ᴹ⁾| over k ≥ `first`, by Cauchy's estimate. It is indeterminate unless that converges.
    pub(super) fn derivatives(&self, order: u32, first: &Integer) -> Ball {
        let (x, fall) = (Ball::new(first, 64), Ball::new(order, 64) - self.power - 1);
        let at_first = self.on_disc(&x) * Ball::new(Integer::from(Integer::factorial(order)), 64)
            / (&x * self.opening).pow(order);
        if fall.is_positive() { at_first * (x / fall + 1) } else { Ball::indeterminate(64) }
    }

    /// An x from which ∫ |g| is below the `tolerance`, and a bound on that integral.
    pub(super) fn cut_off(&self, from: &Integer, tolerance: Magnitude) -> Option<(Ball, Ball)> {
        let fall = Some(-1.0 - self.power).filter(|&fall| fall > 0.0)?;
        let exponent = Some(tolerance.bits_below(self.bound.size() / fall) / fall)
            .filter(|&bits| bits < 1e6)?;
        let x = Ball::new(1, 2) << (exponent as i32 + 1).max(from.significant_bits() as i32);
        let fall = -Ball::new(self.power, 128) - 1;
        Some((x.clone(), x.with_bits(64).pow(-&fall) * &self.bound / fall))
    }

    /// ∫ g between two points beyond the start, on panels in ln x. No ball needs to show that g is analytic.
    pub(super) fn integral(
        &self,
        g: super::survey::Term,
        ends: [&Ball; 2],
        rule: &Quadrature,
        bits: u32,
    ) -> ComplexBall {
        // A disc in ln x of this radius lies inside the one about x. A panel takes the middle half of it.
        let reach = self.opening.ln_1p() * 0.999;
        let [low, high] = ends.map(|end| end.with_bits(2 * bits + 64).ln());
        let count = ((&high - &low).abs().upper().to_f64() * 1.001 / reach).ceil().max(1.0) as u32;
        let length = (high - &low) / count;
        let panel = |k: u32| {
            let middle = (&length * (f64::from(k) + 0.5) + &low).exp();
            let in_logarithm = |v: &ComplexBall| {
                let x = (v * length.with_bits(v.bits())).exp() * middle.with_bits(v.bits());
                g(&x) * x
            };
            let x = middle.with_bits(64);
            let envelope = Envelope::on_disc(1.0, self.on_disc(&x) * x * 2);
            super::ball(rule.enclose_graded(in_logarithm, &envelope, -0.5, 0.5), bits)
        };
        (0..count).map(panel).fold(ComplexBall::new(0, bits), |sum, panel| sum + panel)
            * length.with_bits(bits + 32)
    }
}
