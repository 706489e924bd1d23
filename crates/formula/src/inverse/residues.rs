//! The part of an inverse that comes from the poles of a rational factor.
//!
//! A pole p of the order m has the principal part Σ aₖ/(s − p)ᵏ⁺¹ over k < m, and so adds exp(pt) Σ aₖ tᵏ/k!. The aₖ are the Taylor
//! coefficients of (s − p)ᵐ F at p, in falling order.

use super::ratio::{Polynomial, Ratio};
use super::roots::{are_apart, roots};
use crate::balls::Compiled;
use crate::local::cauchy;
use crate::{Ball, ComplexBall};
use recwalk_series::Series;

/// Up to this degree, multiple roots are looked for exactly before they are missed numerically.
const QUICKLY_REFINED: usize = 40;

/// The poles of a rational function, with their orders.
pub struct Poles {
    ratio: Ratio,
    pub all: Vec<(ComplexBall, usize)>,
}

pub struct PrincipalPart {
    pub pole: ComplexBall,
    /// a₀, a₁, ...
    coefficients: Vec<ComplexBall>,
}

impl PrincipalPart {
    pub fn at(&self, s: &ComplexBall) -> ComplexBall {
        let inverse = (s - self.pole.with_bits(s.bits())).recip();
        self.coefficients
            .iter()
            .rfold(ComplexBall::new(0, s.bits()), |sum, a| (sum + a.with_bits(s.bits())) * &inverse)
    }

    /// At least its modulus, at this `distance` from the pole or further.
    pub fn bound_beyond(&self, distance: f64) -> Ball {
        self.coefficients
            .iter()
            .rfold(Ball::new(0, 64), |sum, a| (sum + a.modulus_bound()) / distance)
    }

    pub fn inverse(&self, t: &ComplexBall) -> ComplexBall {
        let terms = self.coefficients.iter().enumerate();
        terms.rfold(ComplexBall::new(0, t.bits()), |sum, (k, a)| sum * t / (k + 1) + a)
            * (&self.pole * t).exp()
    }
}

/// The first `count` Taylor coefficients at z, by Horner's rule.
fn shifted(polynomial: &Polynomial, z: &ComplexBall, count: usize) -> Series<ComplexBall> {
    let mut terms = vec![ComplexBall::new(0, z.bits()); count.min(polynomial.0.len())];
    for c in polynomial.0.iter().rev() {
        let mut carry = c.ball(z.bits());
        for term in &mut terms {
            carry = std::mem::replace(term, &*term * z + carry);
        }
    }
    Series::new(terms, count as i64)
}

/// The same of a `function` that is analytic at z.
fn taylor(function: &Compiled, z: &ComplexBall, count: usize) -> Option<Series<ComplexBall>> {
    let f = |offset: &ComplexBall| function.at(&(offset + z.with_bits(offset.bits())));
    if count == 1 {
        return Some(Series::new([function.at(z)], 1));
    }
    let (radius, bound) = cauchy::best_disc(f, count, 128)?;
    Some(Series::new(cauchy::coefficients(f, radius, &bound, count, z.bits()), count as i64))
}

impl Poles {
    /// `None` if they cannot be told apart at `bits` bits.
    pub fn of(ratio: &Ratio, bits: u32) -> Option<Self> {
        let of = |ratio: Ratio| {
            let mut all = Vec::new();
            for (factor, power) in ratio.factors.iter().filter(|(_, power)| *power < 0) {
                all.extend(
                    roots(factor, bits)?
                        .into_iter()
                        .map(|root| (root, power.unsigned_abs() as usize)),
                );
            }
            are_apart(&all.iter().map(|(pole, _)| pole.clone()).collect::<Vec<_>>())
                .then_some(Self { ratio, all })
        };
        let is_large = ratio.factors.iter().any(|(factor, _)| factor.degree() > QUICKLY_REFINED);
        is_large.then(|| of(ratio.clone())).flatten().or_else(|| of(ratio.refined()))
    }

    /// That of the pole `j` of the ratio times a `rest`, which is analytic there.
    pub fn principal_part(&self, j: usize, rest: Option<&Compiled>) -> Option<PrincipalPart> {
        let (pole, order) = &self.all[j];
        let (bits, length) = (pole.bits(), *order as i64);
        let mut series = Series::new([self.ratio.scale.ball(bits)], length);
        for (factor, power) in self.ratio.factors.iter().filter(|(_, power)| *power > 0) {
            series = series * shifted(factor, pole, *order).pow(*power).ok()?;
        }
        for (_, (other, power)) in self.all.iter().enumerate().filter(|&(k, _)| k != j) {
            series = series * negative_power(&(pole - other), *power, *order);
        }
        if let Some(rest) = rest {
            series = series * taylor(rest, pole, *order)?;
        }
        let coefficients =
            (0..length).rev().map(|k| series.coefficient(k)).collect::<Option<_>>()?;
        Some(PrincipalPart { pole: pole.clone(), coefficients })
    }
}

/// (`gap` + w)^−`power`, to `count` terms in w.
fn negative_power(gap: &ComplexBall, power: usize, count: usize) -> Series<ComplexBall> {
    let inverse = gap.recip();
    let mut terms = vec![inverse.pow(power)];
    for k in 1..count {
        terms.push(&terms[k - 1] * &inverse * (-Ball::new(power + k - 1, gap.bits()) / k));
    }
    Series::new(terms, count as i64)
}
