//! The roots of a monic polynomial p of degree n, each alone in a ball.
//!
//! For any distinct points zⱼ, with Wⱼ = p(zⱼ)/∏(zⱼ − zₖ), the roots are the eigenvalues of a matrix whose Gershgorin discs lie
//! within n|Wⱼ| of the zⱼ. If those discs are apart, each holds one root. Aberth's iteration finds the points.

use super::ratio::Polynomial;
use crate::rug::{Complex, Float};
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use std::f64::consts::TAU;

/// Points on the circles that the upper hull of the coefficients' sizes gives.
fn first_guesses(coefficients: &[Complex]) -> Vec<Complex> {
    let sizes: Vec<_> = coefficients.iter().map(|c| Magnitude::of(c).log2()).collect();
    let mut low = sizes.iter().position(|size| size.is_finite()).unwrap_or(0);
    let mut guesses = vec![Complex::new(64); low];
    while low + 1 < sizes.len() {
        let slope = |high: usize| (sizes[high] - sizes[low]) / (high - low) as f64;
        let high = (low + 1..sizes.len())
            .max_by(|&a, &b| slope(a).total_cmp(&slope(b)))
            .unwrap_or(low + 1);
        // At no round angle, so that no guess is the mirror image of another.
        let angle = |k: usize| TAU * k as f64 / (high - low) as f64 + 0.7 + low as f64;
        guesses.extend((low..high).map(|k| {
            Complex::with_val(64, (angle(k).cos(), angle(k).sin()))
                * Float::with_val(64, -slope(high)).exp2()
        }));
        low = high;
    }
    guesses
}

/// One sweep at `bits` bits. It says whether every point has moved by less than 2^−`settled` of its size.
fn sweep(coefficients: &[Complex], points: &mut [Complex], bits: u32, settled: u32) -> bool {
    let mut has_settled = true;
    for j in 0..points.len() {
        recwalk_precision::stop::checkpoint();
        points[j].set_prec(bits);
        let (mut value, mut slope) = (Complex::new(bits), Complex::new(bits));
        for c in coefficients.iter().rev() {
            slope = slope * &points[j] + &value;
            value = value * &points[j] + c;
        }
        let others = points.iter().enumerate().filter(|&(k, _)| k != j);
        let repulsion = others.fold(Complex::new(64), |sum, (_, z)| {
            sum + Complex::with_val(64, &points[j] - z).recip()
        });
        let step = value.clone() / (slope - value * repulsion);
        if Magnitude::of(&step).is_finite() {
            has_settled &= Magnitude::of(&step) <= Magnitude::of(&points[j]) >> settled;
            points[j] -= step;
        }
    }
    has_settled
}

fn enclosed(polynomial: &Polynomial, points: &[Complex], bits: u32) -> Option<Vec<ComplexBall>> {
    let coefficients: Vec<_> = polynomial.0.iter().map(|c| c.ball(bits)).collect();
    let centres: Vec<_> = points.iter().map(|z| ComplexBall::new(z, bits)).collect();
    let around = |(j, z): (usize, &ComplexBall)| {
        let value = coefficients.iter().rfold(ComplexBall::new(0, bits), |sum, c| sum * z + c);
        let gaps = centres
            .iter()
            .enumerate()
            .filter(|&(k, _)| k != j)
            .map(|(_, other)| (z - other).with_bits(64).modulus());
        z.widened(
            &(value.modulus_bound() * points.len()
                / gaps.fold(Ball::new(1, 64), |product, gap| product * gap)),
        )
    };
    Some(centres.iter().enumerate().map(around).collect::<Vec<_>>())
        .filter(|roots| are_apart(roots))
}

pub fn are_apart(balls: &[ComplexBall]) -> bool {
    (0..balls.len()).all(|j| {
        balls[j].is_finite() && balls[..j].iter().all(|other| !(&balls[j] - other).contains_zero())
    })
}

/// At `bits` bits, less what its condition costs; `None` if they cannot be told apart.
pub fn roots(polynomial: &Polynomial, bits: u32) -> Option<Vec<ComplexBall>> {
    /// Simple roots settle in a few sweeps, once they have been reached.
    const SWEEPS: usize = 60;
    if let [constant, _] = &polynomial.0[..] {
        return Some(vec![-constant.ball(bits)]);
    }
    let coefficients: Vec<_> = polynomial.0.iter().map(|c| c.ball(bits).midpoint()).collect();
    let mut points = first_guesses(&coefficients);
    let mut working = bits.min(128 + 2 * polynomial.degree() as u32);
    loop {
        (0..SWEEPS).find(|_| sweep(&coefficients, &mut points, working, working / 2));
        if working == bits {
            return enclosed(polynomial, &points, bits);
        }
        working = bits.min(4 * working);
    }
}
