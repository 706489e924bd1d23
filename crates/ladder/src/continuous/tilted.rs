//! The far tails of the Gaussian bridge's laws, to their own relative accuracy.
//!
//! Many records, or only short ages, need a climb that the last age can hardly undo, and the integral over
//! q cancels. On the line q + iθ through its saddle point it does not. There kₘ is the Faddeeva function
//! w(√(m/2) (q + iθ))/2.

use super::rows::Pair;
use crate::Estimate;
use crate::converge::compare;
use crate::renewal::Row;
use crate::rug::Float;
use errorfunctions::ComplexErrorFunctions;
use recwalk_series::num_complex::Complex64;
use std::ops::Range;

/// The steps in u of two runs, with q = sinh(u)/√n. A bell in q errs by exp(−π²/2h).
const STEPS: [f64; 2] = [0.09, 0.07];

/// Both runs share the rounding of w, which is 10⁻¹⁴ or less and enters once for each record.
const ROUNDING: f64 = 1e-14;

/// exp Σ kₘ zᵐ/m, where k₀ is not used.
fn exponential(k: &[Complex64]) -> Vec<Complex64> {
    let mut e = vec![Complex64::ONE];
    for m in 1..k.len() {
        e.push(k[1..].iter().zip(e.iter().rev()).map(|(k, e)| k * e).sum::<Complex64>() / m as f64);
    }
    e
}

/// exp(x), or 0 where it would lead to subnormal numbers, which are slow.
fn damping(x: f64) -> f64 {
    if x < -300.0 { 0.0 } else { x.exp() }
}

/// The weights of the ages up to `most`, at q + iθ.
struct Weights {
    /// f_ℓ, from ℓ = 1.
    first_passage: Vec<Complex64>,
    /// gₐ exp(−aθ²/2), from a = 0, where it is left out: a bridge does not end on a record.
    last_piece: Vec<Complex64>,
}

impl Weights {
    fn new(q: f64, theta: f64, most: usize) -> Self {
        let steps = || (0..=most).map(|m| m as f64);
        let above: Vec<_> =
            steps().map(|m| (Complex64::new(q, theta) * (m / 2.0).sqrt()).w() / 2.0).collect();
        let below = |(m, k): (f64, &Complex64)| {
            Complex64::cis(-m * q * theta) * damping(-m * q * q / 2.0)
                - k * damping(-m * theta * theta / 2.0)
        };
        let mut last_piece = exponential(&steps().zip(&above).map(below).collect::<Vec<_>>());
        last_piece[0] = Complex64::ZERO;
        let one_minus_f = exponential(&above.iter().map(|k| -k).collect::<Vec<_>>());
        Self { first_passage: one_minus_f[1..].iter().map(|x| -x).collect(), last_piece }
    }
}

/// The θ at which `log_size` is least, well within the width of that minimum.
fn saddle(n: usize, log_size: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (-(n as f64).ln() / 2.0, (n as f64).ln() / 2.0 + 1.0);
    while high - low > 0.01 / (n as f64).sqrt() {
        let third = (high - low) / 3.0;
        if log_size((low + third).exp()) < log_size((high - third).exp()) {
            high -= third
        } else {
            low += third
        }
    }
    low.exp()
}

/// exp(`log_scales`) ∫ Re `integrand` dq, over the same integral for all paths.
fn integrate(
    n: usize,
    log_scales: &[Float],
    integrand: impl Fn(f64) -> Vec<Complex64>,
) -> Vec<Estimate> {
    /// By here even a power of q as slow as q⁻⁴ has died out.
    const LAST_Q: f64 = 1e6;
    let scaled = |sums: &[f64]| -> Vec<Float> {
        let all_paths = std::f64::consts::FRAC_PI_2.sqrt();
        let scale = |(sum, scale): (&f64, &Float)| scale.clone().exp() * (sum / all_paths);
        sums.iter().zip(log_scales).map(scale).collect()
    };
    let [(coarse, _), (fine, sizes)] = STEPS.map(|step| {
        let (mut sums, mut sizes) = (vec![0.0; log_scales.len()], vec![0.0; log_scales.len()]);
        for u in (0..).map(|k| step * (f64::from(k) + 0.5)) {
            let q = u.sinh() / (n as f64).sqrt();
            let mut is_spent = true;
            for ((sum, size), value) in sums.iter_mut().zip(&mut sizes).zip(integrand(q)) {
                let term = value * step * u.cosh();
                *sum += term.re;
                *size += term.norm();
                is_spent &= term.norm() <= 1e-17 * *size;
            }
            if is_spent || q > LAST_Q {
                break;
            }
        }
        (scaled(&sums), scaled(&sizes))
    });
    let mut estimates = compare(&coarse, &fine);
    // Rounding is relative to the terms, which may cancel.
    estimates.iter_mut().zip(sizes).for_each(|(x, size)| x.error += size * (ROUNDING * n as f64));
    estimates
}

fn wide(x: f64) -> Float {
    Float::with_val(96, x)
}

fn row(terms: impl Iterator<Item = Complex64>) -> Pair<Vec<f64>> {
    let (re, im) = terms.map(|z| (z.re, z.im)).unzip();
    Pair(re, im)
}

/// Pr(R = m) for the m in `records`, which span at most about √n and start from 5 or more.
///
/// The variable z is scaled by exp(−θ²/2), which keeps g of order 1, and f/z by its sum.
pub fn record_law(n: usize, records: Range<usize>) -> Vec<Estimate> {
    // The steps that are left when each record has taken one.
    let spare = |m: usize| n + 1 - m;
    let length = spare(records.start) + 1;
    let scaled = |weights: &Weights, theta: f64| -> Vec<Complex64> {
        weights
            .first_passage
            .iter()
            .enumerate()
            .map(|(k, f)| f * damping(-(k as f64) * theta * theta / 2.0))
            .collect()
    };
    let mass =
        |theta: f64| scaled(&Weights::new(0.0, theta, length), theta).iter().sum::<Complex64>().re;
    let log_size = |m: usize, theta: f64, mass: f64| {
        wide(theta).square() * spare(m) / 2u32 + wide(mass).ln() * (m - 1)
    };
    let middle = records.start.midpoint(records.end - 1);
    let theta = saddle(n, |theta| log_size(middle, theta, mass(theta)).to_f64());
    let mass = mass(theta);

    let log_scales: Vec<_> = records.clone().map(|m| log_size(m, theta, mass)).collect();
    integrate(n, &log_scales, |q| {
        let weights = Weights::new(q, theta, length);
        let f = row(scaled(&weights, theta).into_iter().map(|f| f / mass));
        let mut paths = row(weights.last_piece.into_iter());
        let mut square = f.clone();
        for bit in 0..=(records.start - 1).ilog2() {
            if (records.start - 1) >> bit & 1 == 1 {
                paths = paths.product(&square, 0..length);
            }
            square = square.product(&square, 0..length);
        }
        let value = |m: usize| {
            let value = Complex64::new(paths.0[spare(m)], paths.1[spare(m)]);
            paths = paths.product(&f, 0..spare(m));
            value
        };
        records.clone().map(value).collect()
    })
}

/// Pr(ℓ_max ≤ `cap`), for a cap of at most n/4.
///
/// The variable z is scaled by the ρ at which f up to the cap sums to 1.
pub fn ages_at_most(n: usize, cap: usize) -> Estimate {
    let log_rho = |theta: f64| {
        let f = Weights::new(0.0, theta, cap).first_passage;
        // Newton's method on the logarithm of the sum, which is convex, from a bound above.
        let start =
            (1..).zip(&f).map(|(age, f)| -f.re.ln() / f64::from(age)).fold(f64::INFINITY, f64::min);
        (0..12).fold(start, |x, _| {
            let terms = (1..).map(f64::from).zip(&f).map(|(age, f)| (f.re * (age * x).exp(), age));
            let (sum, slope) = terms
                .fold((0.0, 0.0), |(sum, slope), (term, age)| (sum + term, slope + term * age));
            x - sum.ln() * sum / slope
        })
    };
    let log_size =
        |theta: f64, log_rho: f64| wide(theta).square() * cap / 2u32 - wide(log_rho) * (n - cap);
    let theta = saddle(n, |theta| log_size(theta, log_rho(theta)).to_f64());
    let log_rho = log_rho(theta);

    let integrand = |q: f64| {
        let Weights { first_passage, last_piece } = Weights::new(q, theta, cap);
        let h: Vec<_> =
            (1..).zip(first_passage).map(|(age, f)| f * (f64::from(age) * log_rho).exp()).collect();
        let mut record_at = vec![Complex64::ONE];
        for _ in 1..n {
            let next: Complex64 = h.iter().zip(record_at.iter().rev()).map(|(h, u)| h * u).sum();
            record_at.push(if next.l1_norm() < 1e-150 { Complex64::ZERO } else { next });
        }
        let shorter = |age: usize| damping(-((cap - age) as f64) * (theta * theta / 2.0 + log_rho));
        vec![(1..=cap).map(|age| last_piece[age] * shorter(age) * record_at[n - age]).sum()]
    };
    integrate(n, &[log_size(theta, log_rho)], integrand).remove(0)
}
