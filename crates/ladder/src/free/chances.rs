//! The chance kₙ that a walk is above its start after n steps.

use super::inversion::Inversion;
use super::pieces::{Smooth, Table, table};
use crate::Result;
use crate::rug::{Integer, Rational};
use rayon::prelude::*;
use recwalk_ball::Ball;
use recwalk_precision::Magnitude;
use recwalk_precision::stop::checkpoint;
use recwalk_walks::{CharacteristicFunction, IntegerJumps};
use std::f64::consts::{LN_2, LOG2_E};

/// The law of a step. All but the first are a symmetric jump plus this drift.
#[derive(Clone, Debug, PartialEq)]
pub enum Steps {
    /// Integers.
    Integers(IntegerJumps),
    /// With this variance.
    Gaussian(u32, Rational),
    /// With no drift it stands for all symmetric continuous jumps.
    Cauchy(Rational),
    /// Density exp(−|η|)/2.
    Exponential(Rational),
    /// Any other, whose chances are estimated.
    Other(CharacteristicFunction, Rational),
}

impl Steps {
    /// Whether its chances have proved bounds.
    pub fn is_proved(&self) -> bool {
        !matches!(self, Self::Other(..))
    }
}

pub struct Chances {
    /// kₙ from n = 0, where it is not used, as multiples of 2^−`bits`.
    pub above: Vec<Integer>,
    pub bits: u32,
    /// A proved bound on their errors.
    pub error: Magnitude,
    /// An estimate of further errors. The bounds on later work would magnify it far beyond its effect.
    doubt: Magnitude,
}

impl Chances {
    /// Up to n = `most`, to `bits` places; if they are only estimated, of which `places` are right.
    pub fn new(steps: &Steps, most: usize, places: u32, bits: u32) -> Result<Self> {
        let proved = |at: &(dyn Fn(usize, u32) -> Ball + Sync), rate: f64| {
            // By Chernoff's bound the chance is below exp(−n·rate).
            let end = (f64::from(bits) * LN_2 / rate * 1.001 + 2.0).min(most as f64 + 1.0) as usize;
            let smooth =
                Smooth { at: &|n, places| Ok(at(n, places)), places: bits, is_bounded: true };
            smooth
                .over(1..end, bits)
                .map(|(tails, error)| (tails, error + (Magnitude::ONE >> bits)))
        };
        let ((mut against, error), drift) = match steps {
            Steps::Integers(jumps) => (of_integers(jumps, most, bits), None),
            Steps::Cauchy(c) => {
                let chance = Ball::new(c, bits + 8).atan() / Ball::pi(bits + 8) + 0.5;
                let (one, error) = table([chance].into_par_iter(), bits);
                ((vec![one[0].clone(); most], error), None)
            }
            Steps::Gaussian(variance, c) => {
                let rate = c.clone().square() / (2 * variance);
                (proved(&|n, places| gaussian_tail(&rate, n, places), rate.to_f64())?, Some(c))
            }
            Steps::Exponential(c) => {
                let size = c.clone().abs();
                // The best s in exp(−cs)/(1 − s²), for which 1 − s² is 2s/c.
                let s = size.to_f64() / (1.0 + size.to_f64().hypot(1.0));
                let rate = size.to_f64() * s + (-s * s).ln_1p();
                (proved(&|n, places| exponential_tail(&size, n, places), rate)?, Some(c))
            }
            Steps::Other(function, c) => {
                let inversion = Inversion::new(function, c.clone().abs(), most, places);
                let smooth = Smooth {
                    at: &|n, places| inversion.tail(n, places),
                    places,
                    is_bounded: false,
                };
                (smooth.over(1..most + 1, bits)?, Some(c))
            }
        };
        against.insert(0, Integer::new());
        against.resize(most + 1, Integer::new());
        let one = Integer::from(1) << bits;
        let is_mirrored = drift.is_some_and(Rational::is_positive);
        let above = |x: Integer| if is_mirrored { &one - x } else { x }.clamp(&0, &one);
        let (error, doubt) =
            if steps.is_proved() { (error, Magnitude::ZERO) } else { (Magnitude::ZERO, error) };
        Ok(Self { above: against.into_iter().map(above).collect(), bits, error, doubt })
    }

    /// The doubt in Σ kₙ/n, which is the relative one of the chance of a record.
    pub fn doubt_of_rates(&self) -> Ball {
        Ball::new((self.doubt * (2.0 + (self.above.len() as f64).ln())).to_float(), 53)
    }
}

/// erfc(√(n·`rate`))/2.
fn gaussian_tail(rate: &Rational, n: usize, places: u32) -> Ball {
    let exponent = rate.clone() * n;
    let bits = places.saturating_sub((exponent.to_f64() * LOG2_E) as u32) + 48;
    Ball::new(exponent, bits).sqrt().erfc() >> 1
}

/// The chance that n exponential jumps sum to more than x = n·`c`.
///
/// That sum is a difference of two gamma variables. If i of the n rises are spent on x, which has Poisson's
/// probability, the others outlast the n falls with the chance bᵢ that 2n − 1 − i coins show at least n heads.
fn exponential_tail(c: &Rational, n: usize, places: u32) -> Ball {
    let bits = places + 2 * (n + 2).ilog2() + 32;
    let x = Ball::new(c.clone() * n, bits + 16);
    let ln_factorial = |k: usize| Ball::new(k + 1, bits + 32).ln_gamma();
    // b₀ − b₁ = C(2n − 2, n − 1)/2²ⁿ⁻¹.
    let mut fall = (ln_factorial(2 * n - 2) - ln_factorial(n - 1) * 2).exp() >> (2 * n - 1) as i32;
    let (mut poisson, mut outlasts, mut sum) =
        ((-&x).exp(), Ball::new(0.5, bits), Ball::new(0, bits));
    for i in 1..=n {
        sum += &poisson * &outlasts;
        outlasts -= &fall;
        // The bᵢ fall, and Poisson's probabilities sum to 1.
        if i == n || outlasts.size() < Magnitude::ONE >> (places + 1) {
            break;
        }
        poisson = poisson * &x / i;
        fall = fall * (2 * (n - i)) / (2 * n - 1 - i);
    }
    sum.widened(&outlasts.abs())
}

/// kₙ from n = 1, by following the law of the position. Rounding only loses weight, so what is missing bounds the error.
fn of_integers(jumps: &IntegerJumps, most: usize, bits: u32) -> Table {
    let places = bits + 2 * (most + 2).ilog2() + 8;
    let (lowest, highest) = jumps.ends();
    let total: u64 = jumps.as_slice().iter().map(|pair| u64::from(pair.1)).sum();
    let (mut law, mut bottom) = (vec![Integer::from(1) << places], 0i64);
    let mut above = Vec::new();
    for _ in 0..most {
        checkpoint();
        let mut next = vec![Integer::new(); law.len() + (highest - lowest) as usize];
        for &(jump, weight) in jumps.as_slice() {
            next[(jump - lowest) as usize..]
                .iter_mut()
                .zip(&law)
                .for_each(|(sum, p)| *sum += p * weight);
        }
        next.iter_mut().for_each(|p| *p /= total);
        while next.pop_if(|p| p.is_zero()).is_some() {}
        let zeros = next.iter().take_while(|p| p.is_zero()).count();
        (law, bottom) = (next.split_off(zeros), bottom + i64::from(lowest) + zeros as i64);
        above.push(
            law.iter().skip((1 - bottom).max(0) as usize).sum::<Integer>() >> (places - bits),
        );
    }
    let missing = (Integer::from(1) << places) - law.iter().sum::<Integer>();
    (above, (Magnitude::ONE << missing.significant_bits() >> places) + (Magnitude::ONE >> bits))
}
