//! Hurwitz's zeta function, by the Euler-Maclaurin formula.
//!
//! With σ = Re s and the coefficients cₖ of Stirling's series,
//!
//! ```text
//! Σ (x + k)⁻ˢ = x⁻ˢ [x/(s − 1) + 1/2 + Σ cₖ (s)₂ₖ₋₁/((2k − 2)! x²ᵏ⁻¹)] + R,   k = 1, …, M,
//! |R| ≤ 4 |(s)₂ₘ| (Re x)^(1 − σ − 2M)/((2π)²ᴹ (σ + 2M − 1)),
//! ```
//!
//! if x or s is real: theorem 1 of Johansson, *Rigorous high-precision computation of the Hurwitz zeta
//! function and its derivatives* (arXiv:1309.2877).

use super::function::PARAMETER;
use super::{GUARD, bernoulli};
use crate::bound::Bound;
use crate::disc::{Disc, Running};
use crate::rectangle::Rectangle;
use crate::rug::Float;
use std::f64::consts::TAU;

/// The terms of the formula for one s and one x.
pub struct Tail {
    /// log₂ of the size of each term, roughly.
    sizes: Vec<f64>,
    /// At least |R|.
    pub rest: Bound,
}

impl Tail {
    /// `None` if the terms rise before |R| is below 2^`tolerance`. `x` is at most Re x, and at least 1.
    pub fn new(s: &Rectangle, x: f64, tolerance: f64) -> Option<Self> {
        /// In bits, far above the rounding of all the logarithms.
        const MARGIN: f64 = 0.01;
        let ((re, im), rad) = (s.rough(), s.rad().to_f64() + 1e-9);
        let factor = |k: f64| ((re + k).hypot(im) + rad) / (TAU * x);
        let (mut size, mut sizes) = (2.0 + (1.0 - (re - rad)) * x.log2(), Vec::new());
        loop {
            let k = 2.0 * sizes.len() as f64;
            let (step, decay) = (factor(k) * factor(k + 1.0), re - rad + k + 1.0);
            sizes.push(size + factor(k).log2());
            size += step.log2();
            if decay >= 1.0 && size + MARGIN < tolerance {
                return Some(Self {
                    sizes,
                    rest: Bound::power_of_two((size + MARGIN).ceil() as i64),
                });
            } else if step >= 1.0 && decay >= 1.0 {
                return None;
            }
        }
    }

    /// The bracket, where a term of the size 2^`tolerance` needs no bits.
    pub fn bracket(&self, s: &Rectangle, x: &Rectangle, tolerance: f64) -> Rectangle {
        let bits = s.bits();
        let coefficients = bernoulli::coefficients(self.sizes.len(), bits);
        let inverse_square = x.square().recip();
        let whole_square = x.as_whole().and_then(|n| n.unsigned_abs().checked_pow(2));
        let [linear, quadratic, step] =
            [s, &s.square(), &inverse_square].map(|x| Disc::new(x, bits));
        let (mut sum, mut factor) = (Disc::whole(0, 64), Disc::whole(0, 64));
        let (mut spare, mut largest) = (Float::new(64), f64::NEG_INFINITY);
        for (j, &size) in self.sizes.iter().enumerate().rev() {
            largest = largest.max(size);
            let own =
                ((largest - tolerance).max(0.0) as u32 + 2 * GUARD).next_multiple_of(64).min(bits);
            // From term k = j + 1 to the next, the factor is (s + 2k − 1)(s + 2k)/((2k − 1) 2k x²).
            let k = j as u64 + 1;
            sum.set_bits(own);
            factor.set_bits(own);
            factor.assign(&quadratic);
            factor.add_multiple(&linear, 4 * k - 1, &mut spare);
            factor.add_whole((2 * k * (2 * k - 1)) as i64);
            sum.multiply_by(&factor);
            match whole_square.and_then(|square| square.checked_mul(2 * k * (2 * k - 1))) {
                Some(divisor) => sum.divide(divisor),
                None => {
                    sum.divide(2 * k * (2 * k - 1));
                    sum.multiply_by(&step);
                }
            }
            sum.add_real(&coefficients[j]);
        }
        sum.into_rectangle() * s / x + x * (s - 1).recip() + 0.5
    }
}

/// ζ(2, a), ζ(3, a), …: so many of them, each to about the bits of `a` beside its largest term.
pub fn hurwitz_values(a: &Rectangle, length: usize) -> Vec<Rectangle> {
    let (goal, (re, im)) = (a.bits(), a.rough());
    let bits = goal + GUARD + 2 * (length + 1).ilog2();
    if a.most() > PARAMETER && !a.re.is_positive() || a.rad() > Bound::ONE {
        return vec![a.unknown(); length];
    }
    // The bound on R sees only Re x, so that must be as large as the imaginary part too.
    let least =
        0.3 * f64::from(goal) + 0.5 * length as f64 + im.abs().min(PARAMETER.to_f64()) + 4.0;
    let shift = (least - re).max(0.0) as u64;
    let mut sums = vec![Disc::whole(0, bits); length];
    let a = a.lifted(bits);
    let mut add_powers = |x: &Rectangle, factor: &dyn Fn(usize, &Disc) -> Option<Disc>| {
        let inverse = Disc::new(&x.recip(), bits);
        let mut power = inverse.clone();
        for (k, sum) in sums.iter_mut().enumerate() {
            power.multiply_by(&inverse);
            sum.add(factor(k, &power).as_ref().unwrap_or(&power));
        }
    };
    (0..shift).for_each(|k| add_powers(&(&a + k), &|_, _| None));
    let x = &a + shift;
    let low = x.re.least().to_f64() * (1.0 - 1e-12);
    add_powers(&x, &|k, power| {
        let s = Rectangle::new(k as u64 + 2, bits);
        let tolerance = -f64::from(goal) - (k + 2) as f64 * low.log2();
        let value = Tail::new(&s, low.min(1e300), tolerance).map_or(a.unknown(), |tail| {
            (power.clone().into_rectangle() * tail.bracket(&s, &x, tolerance))
                .plus_error(tail.rest, x.is_real())
        });
        Some(Disc::new(&value, bits))
    });
    sums.into_iter().map(|sum| sum.into_rectangle().with_bits(goal)).collect()
}
