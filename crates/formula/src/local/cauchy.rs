//! Taylor coefficients from values on a circle.
//!
//! If |f| ≤ M for |z| ≤ R, then |cₖ| ≤ M/Rᵏ. The mean of f(z)/zᵏ over n points of the circle |z| = ρ is the sum
//! of cₖ₊ⱼₙ ρʲⁿ over j ≥ 0, and so is within 2M(ρ/R)ⁿ/Rᵏ of cₖ.

use crate::{Ball, ComplexBall};
use rayon::prelude::*;

/// The first `count` coefficients of f, which is analytic and at most `bound` for |z| ≤ `radius`.
pub fn coefficients(
    f: impl Fn(&ComplexBall) -> ComplexBall + Sync,
    radius: f64,
    bound: &Ball,
    count: usize,
    bits: u32,
) -> Vec<ComplexBall> {
    let n = count.max(2);
    let shrink = (bits + 8).div_ceil(n as u32);
    let working = bits + shrink * n as u32 + 2 * n.ilog2() + 16;
    let root = |k: usize| {
        let (sin, cos) = (Ball::pi(working) * (2 * k) / n).sin_cos();
        ComplexBall::from_parts(cos, sin)
    };
    let roots: Vec<_> = (0..n).map(root).collect();
    let small = Ball::new(radius, working) >> shrink as i32;
    let sample = recwalk_precision::stop::checked(|root: &ComplexBall| f(&(root * &small)));
    let samples: Vec<_> = roots.par_iter().map(sample).collect();

    let aliasing = (bound * 2) >> (shrink * n as u32) as i32;
    let coefficient = |k: usize| {
        let terms =
            samples.iter().enumerate().map(|(j, sample)| sample * &roots[(n - j * k % n) % n]);
        let mean = terms.fold(ComplexBall::new(0, working), |sum, term| sum + term) / n;
        (mean / small.pow(k)).widened(&(&aliasing / Ball::new(radius, 64).pow(k))).with_bits(bits)
    };
    (0..count).into_par_iter().map(coefficient).collect()
}

/// A bound on f for |z| ≤ `radius`, if it is analytic there.
pub fn bound_on_disc(
    f: impl Fn(&ComplexBall) -> ComplexBall,
    radius: &Ball,
    bits: u32,
) -> Option<Ball> {
    let image = ComplexBall::new(0, bits).widened(radius).analytic_image(false, f);
    image.is_finite().then(|| image.modulus_bound())
}

/// The radius R and the bound M of the disc on which M/Rⁿ, Cauchy's estimate of the coefficient n, is about least.
///
/// The widest disc on which f has a bound may be useless, as that bound can have millions of digits.
pub fn best_disc(
    f: impl Fn(&ComplexBall) -> ComplexBall,
    n: usize,
    bits: u32,
) -> Option<(f64, Ball)> {
    let estimate = |(r, bound): &(f64, Ball)| bound.size().log2() - n as f64 * r.log2();
    let mut discs = radii().filter_map(|r| Some((r, bound_on_disc(&f, &Ball::new(r, 64), bits)?)));
    let mut best = discs.next()?;
    for disc in discs {
        if estimate(&disc) >= estimate(&best) {
            break;
        }
        best = disc;
    }
    Some(best)
}

/// The radii on which a bound is sought, from 1 down: slowly at first, since a wide disc gives the best bounds.
pub fn radii() -> impl Iterator<Item = f64> {
    let next = |&r: &f64| {
        Some(if r > 0.2 { r * 0.75 } else { (r * r).max(r * 1e-20) }).filter(|&r| r > 1e-280)
    };
    std::iter::successors(Some(1.0), next)
}
