//! The rule on the whole line, for a formula on balls.

use super::{BOUND_BITS, StripIntegrand, Trapezoid, cover};
use crate::{Ball, ComplexBall, Enclosure, Error};
use std::ops::Range;

/// The formula is shown to be analytic out to this many half-widths at most.
const MAX_SQUARES: u32 = 4096;

/// Re f(x) + Re f(−x), which is even and has the same integral over a half-line.
struct Folded<F, T> {
    f: F,
    half_width: f64,
    tail: T,
}

impl<F: Fn(&ComplexBall) -> ComplexBall + Sync, T: Fn(&Ball) -> Ball + Sync> StripIntegrand
    for Folded<F, T>
{
    fn half_width(&self) -> f64 {
        self.half_width
    }

    fn size(&self, z: &ComplexBall) -> Ball {
        let mirrored = [-z, z.conj(), -z.conj()];
        let size = |z: &ComplexBall| (self.f)(z).modulus_bound();
        mirrored.iter().fold(size(z), |sum, z| sum + size(z)) / 2
    }

    fn tail(&self, x: &Ball) -> Ball {
        (self.tail)(x) * 2
    }

    fn sum(&self, nodes: Range<u32>, per_unit: u32, bits: u32) -> Vec<Ball> {
        let term = |k: u32| {
            let x = ComplexBall::new(k, bits) / per_unit;
            ((self.f)(&x) + (self.f)(&-x)).real().clone() >> i32::from(k == 0)
        };
        vec![nodes.fold(Ball::new(0, bits), |sum, k| sum + term(k))]
    }
}

impl Trapezoid<'_> {
    /// ∫ Re f(x) dx over the whole line, with a proved bound.
    ///
    /// You vouch for `tail`. Where `tail(x)` is finite, `f` must be analytic at ±t + iy for t ≥ x and
    /// |y| ≤ `half_width`, and bounded there by a decreasing m(t) whose integral from x is `tail(x)`.
    /// Nearer in, `f` is shown to be analytic here.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `f` cannot be shown analytic and bounded on the strip.
    ///
    /// ```
    /// use recwalk_quad::{Ball, Trapezoid};
    /// // |exp(−z²)| ≤ exp(9 − t²) on the strip of half-width 3.
    /// let tail = |x: &Ball| (9 - x.square()).exp() / (2 * x);
    /// let area = Trapezoid::new(200).line(|z| (-z.square()).exp(), 3.0, tail)?;
    /// assert!(area.has_digits(60) && (Ball::from(&area).square() - Ball::pi(300)).contains_zero());
    /// # Ok::<(), recwalk_quad::Error>(())
    /// ```
    pub fn line(
        &self,
        f: impl Fn(&ComplexBall) -> ComplexBall + Sync,
        half_width: f64,
        tail: impl Fn(&Ball) -> Ball + Sync,
    ) -> Result<Enclosure, Error> {
        let unbounded = || {
            Error::Invalid("the integrand cannot be bounded on a strip of this half-width".into())
        };
        if !(half_width > 0.0 && half_width.is_finite()) {
            return Err(unbounded());
        }
        // Squares of side 2a, centred a apart, leave no gap to rounding.
        let is_analytic =
            |x: f64| cover((x, 0.0), half_width, |z| z.analytic_image(false, &f).is_finite());
        for k in 0.. {
            let x = f64::from(k) * half_width;
            if k == MAX_SQUARES || !is_analytic(x) || !is_analytic(-x) {
                return Err(unbounded());
            }
            if tail(&Ball::new(x, BOUND_BITS)).is_finite() {
                break;
            }
        }
        let area = self.half_line(&Folded { f, half_width, tail }).remove(0);
        if area.error.is_finite() { Ok(area) } else { Err(unbounded()) }
    }
}
