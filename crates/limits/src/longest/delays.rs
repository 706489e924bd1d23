//! The limit law of r = ℓ_max/n as a finite sum over delays, with v = 1/r.
//!
//! The transforms of (4.44) and of the free walk are power series in ε = exp(−x). Their
//! coefficients Cₖ(x) are tame, and term k is inverted at the time v − k > 0. With u = √x,
//! δ = 1/(√π u) − erfcx u and F = 1 + εδ,
//!
//! ```text
//! bridge:     Σ Cₖ εᵏ = I/u = ε [F erfcx(uF) − 1/(√π u)] / (u (1 − F²))
//! free walk:  Σ Cₖ εᵏ = erf(u)/(x F)
//! ```
//!
//! All is in balls. docs/proofs.md has the bounds on the Cₖ.

use super::kept::Kept;
use crate::Result;
use crate::rug::{Integer, Rational};
use recwalk_ball::{Ball, ComplexBall};
use recwalk_bromwich::{Prepared, Range};

/// What a contour is made for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    /// It serves the times from 4^`power` to 4 times that.
    power: i32,
    bits: u32,
    /// The first and the last k that it carries.
    first: u32,
    last: u32,
}

/// Keeps the samples of every contour it has used.
pub struct Delays {
    bridge: bool,
    rank: u32,
    samples: Kept<Key, Range>,
}

/// C₁ to C_`count` at x.
///
/// The recurrence for the derivatives of erfcx loses relative accuracy where x is large, but the powers of δ shrink faster.
fn coefficients(bridge: bool, x: &ComplexBall, count: u32) -> Vec<ComplexBall> {
    let u = x.sqrt();
    let (erfcx, over_u) = (u.erfcx(), u.recip());
    let pole = &over_u / Ball::pi(x.bits()).sqrt();
    let minus_delta = &erfcx - &pole;
    if !bridge {
        let first = -pole * over_u.square();
        return std::iter::successors(Some(first), |c| Some(c * &minus_delta))
            .take(count as usize)
            .collect();
    }
    // In η = εδ: erfcx(u(1 + η)) = Σ eₖηᵏ, and I = −[(1 + η) Σ eₖηᵏ − 1/(√π u)] / (δ (2 + η)).
    let twice_x = x.clone() << 1;
    let (mut e_before, mut e) = (erfcx, &twice_x * &minus_delta);
    let (mut quotient, mut power) = (minus_delta.clone() >> 1, -over_u);
    let next = |k: u32| {
        let numerator = &e_before + &e;
        quotient = (&numerator - &quotient) >> 1;
        let coefficient = &quotient * &power;
        e_before = std::mem::replace(&mut e, &twice_x * numerator / (k + 1));
        power = -(&power * &minus_delta);
        coefficient
    };
    (1..=count).map(next).collect()
}

/// At least their moduli, for |x| ≥ `nearest`: the same recurrence, on |eₖ| ≤ |u|ᵏ/Γ(1 + k/2) and |δ| ≤ min(1, 3/2|x|)/(√π |u|).
fn bounds(bridge: bool, nearest: &Ball, count: u32) -> Vec<Ball> {
    let (u, root_pi) = (nearest.sqrt(), Ball::pi(64).sqrt());
    let delta = (1.5 / nearest).min(1) / (&u * &root_pi);
    if !bridge {
        return std::iter::successors(Some((&u * &root_pi * nearest).recip()), |c| {
            Some(c * &delta)
        })
        .take(count as usize)
        .collect();
    }
    let (mut e_before, mut e) = (Ball::new(1, 64), &u * 2 / root_pi);
    let (mut quotient, mut power) = (delta.clone() >> 1, u.recip());
    let next = |k: u32| {
        quotient = (&e_before + &e + &quotient) >> 1;
        let bound = &quotient * &power;
        let e_after = &e_before * nearest * 2 / (k + 1);
        e_before = std::mem::replace(&mut e, e_after);
        power *= &delta;
        bound
    };
    (1..=count).map(next).collect()
}

/// The term with k delays is ± the k-th binomial moment of the number of long ages. These weights, from k = 1 on, turn them
/// into the chance that there are fewer than `rank`.
pub fn weights(rank: u32) -> impl Iterator<Item = Integer> {
    (0..).map(move |k| {
        Integer::from(Integer::binomial_u(k, rank - 1)) * if rank % 2 == 1 { 1 } else { -1 }
    })
}

impl Delays {
    pub fn new(bridge: bool, rank: u32) -> Self {
        Self { bridge, rank, samples: Kept::new() }
    }

    fn range(&self, Key { power, bits, first, last }: Key) -> Range {
        let skipped = first as usize - 1;
        let weights: Vec<_> = weights(self.rank).take(last as usize).skip(skipped).collect();
        let terms = |x: &ComplexBall| {
            let terms = coefficients(self.bridge, x, last).split_off(skipped);
            match self.rank {
                1 => terms,
                _ => terms.into_iter().zip(&weights).map(|(term, weight)| term * weight).collect(),
            }
        };
        let bounds = |nearest: &Ball| {
            let bounds = bounds(self.bridge, nearest, last).split_off(skipped);
            bounds.iter().zip(&weights).map(|(bound, weight)| (bound * weight).abs()).collect()
        };
        // The derivative at a short time t is a sum of terms of the size 1/t².
        Range::of_delays(power, bits + 4 * power.min(0).unsigned_abs(), terms, bounds)
    }

    /// S(v) = Σ_{1 ≤ k < v} L⁻¹[Cₖ](v − k) and S′(v), to about so many binary `places`, on contours that also serve all v
    /// from `least_v` to `most_v`.
    pub fn sums(
        &self,
        v: &Rational,
        [least_v, most_v]: [u32; 2],
        places: u32,
    ) -> Result<[Ball; 2]> {
        let least_v = least_v.min(v.clone().floor().numer().to_u32_wrapping());
        let mut sums = [(); 2].map(|()| Ball::new(0, places + 64));
        for (power, own_last) in Prepared::tiles(&(v.clone() - 1u32)) {
            let shortest = 1 << (2 * power.max(0));
            let first = least_v.saturating_sub(4 * shortest).max(1);
            let last = most_v.saturating_sub(shortest).max(own_last + 1);
            let key = Key { power, bits: places, first, last };
            let parts = self.samples.get_or(key, || Ok(self.range(key)))?.at(&(v.clone() - first));
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part.real());
        }
        Ok(sums)
    }
}
