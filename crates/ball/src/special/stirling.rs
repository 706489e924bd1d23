//! Stirling's series for ln Γ and ψ in the right half-plane.
//!
//! Cut off before term n, they are off by at most that term times sec(θ/2) to the power 2n, or for ψ 2n + 1,
//! where θ = arg z: DLMF 5.11(ii).

use super::bernoulli;
use crate::bound::Bound;
use crate::disc::{Running, with_discs};
use crate::rectangle::Rectangle;

/// An argument that has been moved far enough to the right.
pub struct Stirling {
    /// How far, an even number.
    pub shift: u64,
    /// The argument after that.
    pub z: Rectangle,
    /// The exponents of the terms that are taken, over the first.
    sizes: Vec<i64>,
    /// At least |z| times what is left out of ln Γ.
    rest: Bound,
    goal: u32,
}

impl Stirling {
    /// For an error of about 2^−`goal`.
    pub fn new(z: &Rectangle, goal: u32) -> Self {
        /// The series reaches the goal from |z| = 0.11 of its bits. Further out it is shorter, and the product
        /// that leads there is cheaper than its terms. Their cost grows faster, for the Bernoulli numbers.
        const SHARE: f64 = 0.25;
        let least = f64::from(goal) * SHARE * (f64::from(goal) / 8192.0).max(1.0).sqrt() + 2.0;
        let (re, height) = (z.rough().0 - z.re.rad.to_f64(), z.im.least().to_f64());
        let wanted = (least * least - height * height).max(1.0).sqrt();
        let shift = (((wanted - re).ceil().max(0.0)) as u64).next_multiple_of(2);
        let z = z + shift;

        // sec²(θ/2) = 2/(1 + cos θ).
        let cosine = z.re.least().to_f64() / z.most().to_f64();
        let secant_squared =
            Bound::new(2.001 / (1.0 + if cosine <= 1.0 { cosine } else { 0.0 }), 0);
        let step = secant_squared / z.least().times_down(z.least());
        let (mut rest, mut sizes) =
            (bernoulli::first() * secant_squared, Vec::with_capacity(goal as usize / 4));
        let mut size = Bound::ONE;
        while rest > Bound::power_of_two(-i64::from(goal)) {
            let ratio = bernoulli::ratio(sizes.len() as u64 + 1) * step;
            if ratio >= Bound::ONE {
                break;
            }
            sizes.push(size.exponent());
            (size, rest) = (size * ratio / secant_squared, rest * ratio);
        }
        Self { shift, z, sizes, rest, goal }
    }

    /// Σ cₖ `weight(k)` w^(k − 1), by Horner's rule.
    fn sum(&self, w: &Rectangle, weight: fn(i64) -> i64) -> Rectangle {
        let bits = self.goal + super::GUARD;
        with_discs!(bits, self.sizes.len() + 4, |D| self.sum_in::<D>(w, weight, bits))
    }

    fn sum_in<D: Running>(&self, w: &Rectangle, weight: fn(i64) -> i64, bits: u32) -> Rectangle {
        let coefficients = bernoulli::coefficients(self.sizes.len(), bits);
        let (w, mut sum) = (D::of(w, bits), D::whole(0, 64));
        for (k, &size) in self.sizes.iter().enumerate().rev() {
            let own = bits - ((-size).clamp(0, bits.saturating_sub(64).into()) as u32 & !63);
            sum.set_bits(own);
            sum.multiply_by(&w);
            match weight(k as i64 + 1) {
                1 => sum.add_real(&coefficients[k]),
                weight => sum.add_real(&coefficients[k].times(weight, own)),
            }
        }
        sum.into_disc(bits).into_rectangle()
    }

    /// ln Γ(z) − ln √(2π) = (z − 1/2) ln z − z + Σ cₖ/z²ᵏ⁻¹.
    pub fn ln_gamma_less_constant(&self) -> Rectangle {
        let (z, inverse) = (&self.z, self.z.recip());
        let series = self.sum(&inverse.square(), |_| 1) * &inverse;
        let leading = |z: &Rectangle| (z - 0.5) * z.ln() - z;
        // On a wide ball its three terms would each add their spread, where the derivative has less.
        let leading = if z.is_wide() {
            let middle = z.point();
            leading(&middle) + (z - middle) * (z.ln() - (inverse >> 1))
        } else {
            leading(z)
        };
        (leading + series).plus_error(self.rest / z.least(), z.is_real())
    }

    /// ψ(z) = ln z − 1/(2z) − Σ (2k − 1) cₖ/z²ᵏ.
    pub fn digamma(&self) -> Rectangle {
        let (z, inverse) = (&self.z, self.z.recip());
        let w = inverse.square();
        let series = self.sum(&w, |k| 2 * k - 1) * w;
        // The further secant is at most √2.
        let rest = self.rest * Bound::of_whole(3 * self.sizes.len() as u64 + 2)
            / z.least().times_down(z.least());
        (z.ln() - (inverse >> 1) - series).plus_error(rest, z.is_real())
    }
}
