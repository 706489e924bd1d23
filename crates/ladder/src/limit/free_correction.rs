//! What turns a trapezoid sum into (1.12), Q = ∫ dx/D(x) with D = 1 + √(πx) eˣ erf √x.
//!
//! D has a zero at x₀ = −0.854…, which would more than double the number of nodes, so its pole is
//! taken out: ψ = 1/D − C e⁻ˣ/(x − x₀). In u = √x the integrand 2u ψ(u²) is odd, and the whole
//! Euler-Maclaurin series at 0 is needed.

use crate::rug::{Complex, Float, Integer};
use recwalk_precision::{Magnitude, Value, pi};
use recwalk_special::{in_norm::erf, tangent_numbers};
use std::f64::consts::{E, TAU};

/// A lower bound for √|x| at the next zeros of D. It sets how many terms are taken.
const NEXT_POLE: f64 = 2.7;

pub struct FreeCorrection {
    pole: Float,
    /// C = exp(x₀)/D′(x₀) = −2x₀ exp(x₀).
    strength: Float,
}

impl FreeCorrection {
    pub fn new(bits: u32) -> Self {
        let pole = real_zero(bits);
        Self { strength: pole.clone().exp() * &pole * -2i32, pole }
    }

    /// C/(x − x₀).
    pub fn pole_at(&self, x: Float) -> Float {
        &self.strength / (x - &self.pole)
    }

    /// What to add to the sums with steps 1/`per_unit` and 2/`per_unit`, the second to half the
    /// `goal` in bits, and the size of the first one's error.
    pub fn corrections(&self, per_unit: u32, goal: u32) -> ([Float; 2], Magnitude) {
        let least_term = (TAU * NEXT_POLE * f64::from(per_unit) / 2.0) as u32;
        let gain =
            |k: u32| f64::from(2 * k) * (2.0 * E * f64::from(least_term) / f64::from(2 * k)).log2();
        let terms = (4..least_term).find(|&k| gain(k) > f64::from(goal + 120)).unwrap_or(least_term)
            as usize;
        let (psi, tangent) = rayon::join(|| self.taylor(terms), || tangent_numbers(terms));

        // The pole term integrates to C exp(−x₀) E₁(−x₀).
        let of_pole = self.pole.clone().eint() * &self.pole * 2u32;
        let mut sums = [of_pole.clone(), of_pole];
        let mut power = Float::with_val(self.pole.prec(), 2);
        let mut sizes = Vec::new();
        for (n, (psi, tangent)) in (1u32..).zip(psi.into_iter().zip(tangent)) {
            // −2ψₙ₋₁ ζ(1 − 2n) h²ⁿ, where ζ(1 − 2n) = (−1/4)ⁿ Tₙ/(4ⁿ − 1).
            power /= -4 * i64::from(per_unit).pow(2);
            let term = psi * tangent * &power / ((Integer::from(1) << (2 * n)) - 1u32);
            sizes.push(Magnitude::of(&term));
            sums[0] -= &term;
            if n as usize <= terms.div_ceil(2) {
                sums[1] -= term << (2 * n);
            }
        }
        // The terms oscillate, so three are taken, and 2⁸ times them for all that follow.
        (sums, sizes.into_iter().rev().take(3).sum::<Magnitude>() << 8)
    }

    /// The Taylor coefficients of ψ.
    fn taylor(&self, terms: usize) -> Vec<Float> {
        let bits = self.pole.prec();
        // D = Σ (2x)ʲ/(2j−1)!!, so Horner's rule inverts it with divisions by words alone.
        let mut inverse = vec![Float::with_val(bits, 1)];
        for k in 1..terms {
            let (mut sum, mut divisor) = (Float::new(bits), 1u64);
            let mut scratch = sum.clone();
            for (j, earlier) in (1..=k as u64).rev().zip(&inverse) {
                crate::rug::Assign::assign(&mut scratch, earlier * divisor);
                sum += &scratch;
                sum <<= 1u32;
                divisor = divisor.checked_mul(2 * j - 1).unwrap_or_else(|| {
                    sum /= divisor;
                    2 * j - 1
                });
            }
            inverse.push(-sum / divisor);
        }
        let (mut exponential, mut of_pole) = (self.strength.clone(), Float::new(bits));
        for (k, coefficient) in (1i32..).zip(&mut inverse) {
            of_pole = (of_pole - &exponential) / &self.pole;
            *coefficient -= &of_pole;
            exponential /= -k;
        }
        inverse
    }
}

/// x₀, by Newton's method with D′ = 1 + (D − 1)(1 + 1/(2x)).
pub fn real_zero(bits: u32) -> Float {
    let newton = |x: Float| {
        let root = Complex::with_val(x.prec(), &x).sqrt();
        let excess = (erf(&root) * root).real().clone() * pi(x.prec()).sqrt() * x.clone().exp();
        let slope = (0.5f64 / x.clone() + 1u32) * &excess + 1u32;
        x - (excess + 1u32) / slope
    };
    if bits <= 64 {
        return (0..8).fold(Float::with_val(72, -1), |x, _| newton(x));
    }
    newton(real_zero(bits / 2 + 8).with_bits(bits))
}
