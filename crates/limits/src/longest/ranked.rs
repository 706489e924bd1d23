//! The limits for the K-th longest age, with proved bounds. docs/proofs.md has the proof.
//!
//! Each age above the cap gets the weight w. With L(x) = 1/√π − x erfcx x, d = exp(−u²) L(u) and
//! E = u + (1 − w)d, the limits are the coefficients of wᴷ⁻¹ in the integrals over u > 0 of
//!
//! ```text
//! bridge, Q:    4 exp(−u²) L(E)
//! bridge, λ:    [4u − 8u² L(E)/(L(u) (u + E))]/(1 − w)
//! free, both:   (2/√π) u exp(−u²)/E
//! ```

use crate::rug::Complex;
use crate::{Error, Estimate, Result};
use recwalk_ball::{Ball, ComplexBall};
use recwalk_precision::{Magnitude, bits_for};
use recwalk_quad::{Envelope, Quadrature};
use std::f64::consts::LN_2;

/// The most digits of a limit for a rank above 1.
pub const MAX_RANKED_DIGITS: u32 = 1_000;

/// A limit as n → ∞, with r the ranked age over n.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RankedLimit {
    /// Q of the bridge.
    LastOfBridge,
    /// ⟨rᵖ⟩ of the bridge.
    MomentOfBridge(u32),
    /// ⟨rᵖ⟩ of the free walk. The mean is also its Q.
    MomentOfFree(u32),
}

use RankedLimit::*;

/// L(x), which is completely monotone on the real line.
fn big_l(x: &Ball) -> Ball {
    Ball::pi(x.bits()).sqrt().recip() - x * x.erfcx()
}

impl RankedLimit {
    fn power(self) -> u32 {
        match self {
            LastOfBridge => 1,
            MomentOfBridge(p) | MomentOfFree(p) => p,
        }
    }

    /// The coefficient of w^(`rank` − 1), without the factor u²ᵖ⁻² of a moment.
    fn integrand(self, u: &ComplexBall, rank: u32) -> ComplexBall {
        let c = Ball::pi(u.bits()).sqrt().recip();
        let (gaussian, l_of_u) = ((-u.square()).exp(), &c - u * u.erfcx());
        let d = &gaussian * &l_of_u;
        let e = u + &d;
        if let MomentOfFree(_) = self {
            return (d / &e).pow(rank - 1) * gaussian * u * c * 2 / e;
        }
        // The Taylor terms in w of erfcx E and of L(E) = −erfcx′(E)/2, and those of L(E)/(u + E).
        let mut erfcx = e.erfcx();
        let mut l = c - &e * &erfcx;
        let over_sum = (u + &e).recip();
        let mut quotient = &l * &over_sum;
        let mut sum = quotient.clone();
        for j in 1..rank {
            let next = &d * &l * 2 / j;
            (l, erfcx) = (&d * &erfcx - &e * &next, next);
            quotient = (&d * quotient + &l) * &over_sum;
            sum += &quotient;
        }
        if self == LastOfBridge { gaussian * l * 4 } else { u * 4 - u.square() * sum * 8 / l_of_u }
    }

    /// At least the integrand within `radius` of a real `centre`, by Cauchy's estimate on |w| = 1/2.
    fn bound(self, centre: f64, radius: f64, rank: u32) -> Ball {
        const BITS: u32 = 96;
        let around = |middle: Ball, radius: Ball| ComplexBall::from(middle).widened(&radius);
        let (centre, radius) = (Ball::new(centre, BITS), Ball::new(radius, BITS));
        // The Taylor coefficients of L alternate, so it strays farthest from its value at the left of a disc.
        let l_of_u = around(big_l(&centre), big_l(&(&centre - &radius)) - big_l(&centre));
        let u = around(centre, radius);
        let gaussian = (-u.square()).exp();
        let e = &u + around(Ball::new(1, BITS), Ball::new(0.5, BITS)) * &gaussian * &l_of_u;
        let l_of_e = big_l(&Ball::new(e.real().lower(), BITS));
        let (size, over) = (u.modulus_bound(), |z: &ComplexBall| z.recip().modulus_bound());
        let bound = match self {
            LastOfBridge => gaussian.modulus_bound() * l_of_e * 4,
            MomentOfBridge(_) => {
                &size * 8 + size.square() * l_of_e * over(&l_of_u) * over(&(u + e)) * 16
            }
            MomentOfFree(_) => &size * gaussian.modulus_bound() * over(&e) * 2,
        };
        (bound << (rank - 1) as i32) * size.pow(2 * self.power() - 2)
    }

    /// The integral to within about 2^−`places`.
    fn integral(self, rank: u32, places: u32, rule: &Quadrature) -> Result<Ball> {
        /// The disc of a panel, over the half of its length.
        const ROOM: f64 = 1.625;
        let tolerance = Magnitude::ONE >> places;
        let rule = rule.clone().absolute_tolerance(tolerance.to_float());
        let power = 2 * self.power() - 2;
        // For u ≥ 1 each integrand is at most 5 exp(−Ku²), and from u² = p on it falls at least like exp(−2u).
        let beyond =
            |u: f64| Ball::new(u, 64).pow(power) * (-Ball::new(u, 64).square() * rank).exp() * 2.5;
        let (mut sum, mut start) = (Ball::new(0, places), 0.0f64);
        while start * start < f64::from(self.power()) || beyond(start).size() > tolerance {
            let last = (f64::from(places) * LN_2 / f64::from(rank)).sqrt().max(1.0);
            let longest = (start.min(last) / 8.0 + 0.25).log2().floor().exp2();
            let bounded = |half: f64| (half, self.bound(start + half, ROOM * half, rank));
            let halves = std::iter::successors(Some(longest), |half| Some(half / 2.0)).take(12);
            let unbounded = || Error::Inaccurate("an integrand has no bound".into());
            let (half, bound) =
                halves.map(bounded).find(|(_, bound)| bound.is_finite()).ok_or_else(unbounded)?;
            let integrand = |v: &ComplexBall| {
                recwalk_precision::stop::checkpoint();
                let u = v + Ball::new(start + half, 53);
                self.integrand(&u, rank) * u.pow(power)
            };
            let panel = rule.enclose_graded(
                integrand,
                &Envelope::on_disc(ROOM * half, bound),
                -half,
                half,
            )?;
            sum += ComplexBall::from(&panel).real();
            start += 2.0 * half;
        }
        Ok(sum.widened(&beyond(start)))
    }

    /// Its value for a `rank`, with a proved error of at most 10^−`digits` of it.
    ///
    /// # Errors
    /// If the bound does not get that small.
    pub fn value(self, rank: u32, digits: u32) -> Result<Estimate> {
        let p = self.power();
        // The ranked age is about n/K².
        let smallness = 2 * p * (rank.ilog2() + 1);
        // The last age of a bridge is rarely short, as it must undo the whole climb: Q loses under 3 bits a rank.
        let places =
            bits_for(digits) + smallness + 16 + if self == LastOfBridge { 3 * rank } else { 0 };
        let rule = Quadrature::new(places * 3 / 10 + 2);
        let integral = self.integral(rank, places, &rule)?;
        let p_th = Ball::new(p, places);
        let value = match self {
            LastOfBridge => integral,
            MomentOfBridge(_) => integral * Ball::pi(places).sqrt() * p / 2 / (p_th + 0.5).gamma(),
            MomentOfFree(_) => integral / p_th.gamma(),
        };
        Some(value.to_estimate()).filter(|value| value.has_digits(digits)).ok_or_else(|| {
            Error::Inaccurate(format!("a limit for the rank {rank} did not reach {digits} digits"))
        })
    }
}

/// The transform, in x = u², of the sum over all delays of the limit law.
pub fn transform(is_bridge: bool, rank: u32, x: &Complex) -> Complex {
    let u = ComplexBall::new(x, x.prec().0 + 2 * rank + 64).sqrt();
    let value = if is_bridge {
        MomentOfBridge(1).integrand(&u, rank) / u.square() / -8
    } else {
        MomentOfFree(1).integrand(&u, rank) / u.pow(3) / -2
    };
    value.midpoint()
}
