//! What an end of a run of smooth terms adds to its sum, from the differences of M terms there.
//!
//! With z = 1, interpolation at k, …, k + M − 1 gives ∫ g from k to k + 1 = Σ Gₙ Δⁿg(k) over n < M, for Gregory's Gₙ.
//! With any other z, summation by parts gives (1 − z) Σ zᵏg = [−zᵏg] + z Σ zᵏ Δg, which is used M times.
//! Either way a run is the difference of two ends, and each of its terms leaves at most Aᴹ max |g⁽ᴹ⁾| on [k, k + M].

use crate::rug::Integer;
use crate::{Ball, ComplexBall};
use recwalk_precision::stop::checkpoint;

/// Each further difference is smaller by at least so many bits, and needs as many fewer.
const FALL: u32 = 2;

/// Δⁿg at the first of the `samples`, for each n.
fn differences(mut samples: Vec<ComplexBall>) -> Vec<ComplexBall> {
    for order in 1..samples.len() {
        checkpoint();
        for k in (order..samples.len()).rev() {
            let (before, rest) = samples.split_at_mut(k);
            rest[0] -= &before[k - 1];
        }
    }
    samples
}

/// G₁, G₂, …, from x/ln(1 + x) = Σ Gₙxⁿ. Their moduli satisfy |Gₙ| = 1/(n + 1) − Σ |Gⱼ|/(n + 1 − j) over 0 < j < n.
fn gregory(count: u32, bits: u32) -> Vec<Ball> {
    // The errors of that recurrence grow less than twofold a step.
    let reciprocals: Vec<_> =
        (0..count + 2).map(|n| Ball::new(n.max(1), bits + 64).recip()).collect();
    let mut moduli: Vec<Ball> = Vec::new();
    for n in 1..=count as usize {
        checkpoint();
        let own = (bits + 64).saturating_sub((FALL - 1) * n as u32).max(64);
        let earlier = moduli.iter().zip(reciprocals[..=n].iter().rev());
        moduli.push(
            earlier.fold(reciprocals[n + 1].with_bits(own), |sum, (g, share)| {
                sum - g.times(share, own)
            }),
        );
    }
    moduli.into_iter().enumerate().map(|(k, size)| if k % 2 == 0 { size } else { -size }).collect()
}

/// The rule for the ends.
pub enum Ends {
    /// G₁ to G_(M−1).
    Gregory(Vec<Ball>),
    /// θ, for z = exp(iθ).
    Euler(Ball),
}

/// exp(iθk), to about `bits` bits if θ has those of k besides.
pub fn turn(theta: &Ball, k: &Integer, bits: u32) -> ComplexBall {
    let (sin, cos) = theta.times(k, bits + k.significant_bits()).sin_cos();
    ComplexBall::from_parts(cos, sin).with_bits(bits)
}

impl Ends {
    pub fn gregory(order: u32, bits: u32) -> Self {
        Self::Gregory(gregory(order - 1, bits))
    }

    /// What a run gains from starting at k, and loses from ending before it. The `samples` are g(k), …, g(k + M − 1).
    pub fn at(&self, k: &Integer, samples: Vec<ComplexBall>) -> ComplexBall {
        let bits = samples[0].bits();
        let (differences, zero) = (differences(samples), ComplexBall::new(0, bits));
        match self {
            Self::Gregory(weights) => {
                differences.into_iter().zip(weights).fold(zero, |sum, (d, g)| sum + d * g)
            }
            Self::Euler(theta) => {
                let z = turn(theta, &1.into(), bits);
                let over_gap = (1 - &z).recip();
                let ratio = z * &over_gap;
                differences.into_iter().rfold(zero, |sum, d| sum * &ratio + d)
                    * over_gap
                    * turn(theta, k, bits)
            }
        }
    }
}
