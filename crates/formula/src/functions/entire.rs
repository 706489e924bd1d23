//! The power series through which the special functions are expanded at their singular points.

use super::asymptotic::by_ratios;
use super::definition::Entire;
use super::further;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::local::cauchy;
use crate::program::{Algebra, Operator};
use crate::rug::{Integer, Rational};
use crate::{Ball, ComplexBall};

/// A whole order is at most this, as its factorial is computed.
const MAX_ORDER: u32 = 10_000;

fn order(n: &Number) -> Outcome<u32> {
    n.as_whole()
        .and_then(|n| u32::try_from(n).ok())
        .filter(|&n| n <= MAX_ORDER)
        .ok_or(Fault::TooLarge)
}

fn factorial(n: u32) -> Integer {
    Integer::factorial(n).into()
}

impl Entire {
    /// The disc on which `bound` holds.
    pub const RADIUS: f64 = 0.5;

    /// The first `n` coefficients.
    pub fn coefficients(self, parameters: &[&Number], n: usize, bits: u32) -> Outcome<Vec<Number>> {
        let whole = |k: i64| Number::fraction(k, bits);
        let shifted = |index: usize, k: i64| parameters[index] + &whole(k);
        match self {
            Self::Kummer => by_ratios(n, bits, |k| match shifted(0, k) {
                top if top.is_zero() => Ok(top),
                top => top.over(&(&shifted(1, k) * &whole(k + 1))),
            }),
            Self::Gauss => by_ratios(n, bits, |k| match &shifted(0, k) * &shifted(1, k) {
                top if top.is_zero() => Ok(top),
                top => top.over(&(&shifted(2, k) * &whole(k + 1))),
            }),
            Self::Slope => further::slope(parameters, n, bits),
            Self::Polylog => (0..n as i64)
                .map(|k| if k == 0 { Ok(whole(0)) } else { whole(k).power(&-parameters[0]) })
                .collect(),
            Self::Zetas => further::zetas(parameters[0], n, bits),
            Self::Tree => Ok(further::tree(n as u32, bits)),
            Self::Branch => Ok(further::branch(n, bits)),
            Self::Theta => further::theta(parameters[0], parameters[1], n, bits),
            Self::Limiting => by_ratios(n, bits, |k| (&shifted(0, k) * &whole(k + 1)).recip()),
            Self::ExponentialSum => {
                let terms = by_ratios(n, bits, |k| whole(-k - 1).recip())?;
                let term = |(k, term): (i64, Number)| match &whole(k + 1) - parameters[0] {
                    gap if gap.is_zero() => Ok(gap),
                    gap => term.over(&gap),
                };
                (0..).zip(terms).map(term).collect()
            }
            Self::BesselSum => Ok(bessel_sum(order(parameters[0])?, n as u32, bits)),
            Self::Stieltjes => {
                let regular = |x: &ComplexBall| (x + 1).zeta() - x.recip();
                let balls = cauchy::coefficients(regular, Self::RADIUS, &self.bound(&[])?, n, bits);
                let later = balls.iter().skip(1).map(|c| Number::inexact(c.real().into()));
                Ok([Number::euler(bits)].into_iter().chain(later).collect())
            }
        }
    }

    /// The series up to the power −a, by Horner's scheme in any algebra, into which `known` takes a number.
    pub fn polynomial<A: Algebra>(
        self,
        algebra: &A,
        parameters: &[&Number],
        x: &A::Value,
        known: impl Fn(Number) -> A::Value,
    ) -> Outcome<A::Value> {
        let count = order(&-parameters[0])? as usize + 1;
        let coefficients = self.coefficients(parameters, count, parameters[0].bits())?;
        coefficients.into_iter().try_rfold(algebra.fraction(&0.into()), |sum, c| {
            algebra.binary(Operator::Add, &algebra.binary(Operator::Multiply, &sum, x)?, &known(c))
        })
    }

    /// A bound for |x| ≤ `RADIUS`.
    pub fn bound(self, parameters: &[&Number]) -> Outcome<Ball> {
        let number = |x: u32| Ball::new(x, 64);
        Ok(match self {
            Self::Kummer => {
                let disc = ComplexBall::new(0, 64).widened(&Ball::new(Self::RADIUS, 64));
                let [a, b] = [0, 1].map(|k| parameters[k].ball(parameters[k].bits()));
                disc.hyp1f1(a, b).modulus_bound()
            }
            Self::Limiting => {
                // The nearest of 0, −1, −2, ... is one of the two around Re a, and |(a)ₖ| is at least its distance to the k.
                let a = parameters[0].ball(parameters[0].bits());
                let below = a.real().centre().floor().min(-1);
                let distance = (&a - &below).modulus().min((&a - &below - 1).modulus());
                // Only two factors can be below 1, and the greater of those is at least 1/2.
                number(4) / distance.min(1)
            }
            Self::Gauss => {
                let disc = ComplexBall::new(0, 64).widened(&Ball::new(Self::RADIUS, 64));
                let [a, b, c] = [0, 1, 2].map(|k| parameters[k].ball(parameters[k].bits()));
                disc.hyp2f1(a, b, c).modulus_bound()
            }
            Self::Slope => further::slope_bound(parameters),
            // With n ≥ −Re a, kⁿ 2^(−k/2) is at most (3n)ⁿ.
            Self::Polylog => {
                let n = (-parameters[0].ball(64).real()).max(1);
                (&n * 3).pow(&n) * 3
            }
            Self::Zetas => further::zetas_bound(parameters[0])?,
            // Σ nⁿ⁻¹/n! 8⁻ⁿ is below 1/6.
            Self::Tree => number(1),
            // 1 − (1 − v) eᵛ = x²/2 has just its two small roots in |v| < 1, by Rouché's theorem: the left side is over 1/4 on the edge.
            Self::Branch => number(2),
            // 2 Σ 2^(−k²) exp((2k + 1)y), whose largest term is at most exp(y + 1.45y²).
            Self::Theta => {
                let y = parameters[1].ball(64).imag().abs();
                (y.square() * 1.45 + y).exp() * 8
            }
            // The terms are at most |x|ᵏ/k!.
            Self::ExponentialSum => number(2),
            // The two sums are at most n! e^|x| and 4e^|x|, as |ψ(m)| ≤ m.
            Self::BesselSum => (Ball::new(factorial(order(parameters[0])?), 64) + 4) * 2,
            // ζ(s) − 1/(s − 1) = 1 − s ∫ {t} t^(−s−1) dt from 1 on, which is at most 1 + |s|/Re s.
            Self::Stieltjes => number(4),
        })
    }
}

fn bessel_sum(n: u32, count: u32, bits: u32) -> Vec<Number> {
    let twice_euler = &Number::euler(bits) * &Number::fraction(2, bits);
    let sign = |k: u32| if k.is_multiple_of(2) { 1 } else { -1 };
    let finite = |k: u32| Number::fraction((factorial(n - k - 1) * sign(k), factorial(k)), bits);
    let mut all: Vec<_> = (0..n.min(count)).map(finite).collect();
    let mut harmonic: Rational = (1..=n).map(|j| Rational::from((1, j))).sum();
    let mut weight = Rational::from((sign(n), factorial(n)));
    for k in 1..=count.saturating_sub(n) {
        let digammas = &Number::fraction(&harmonic, bits) - &twice_euler;
        all.push(&digammas * &Number::fraction(&weight, bits));
        harmonic += Rational::from((1, k)) + Rational::from((1, n + k));
        weight /= k * (n + k);
    }
    all
}
