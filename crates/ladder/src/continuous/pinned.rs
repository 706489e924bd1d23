//! Gaussian bridges that end at some X ≠ 0.
//!
//! The integrands of [`waves`](super::waves) gain a factor exp(−iqX). They are entire, with
//! kₙ(q) = erfcx(−iq√(n/2))/2, so the contour may start at the saddle point q = −iX/n of the sum over all
//! paths, and leave it on a ray along which that factor decays.

use super::job::{Job, Wave};
use super::rows::Arithmetic;
use super::waves::over_nodes;
use crate::rug::{Complex, Float};
use crate::{Progress, Result, converge};
use recwalk_special::in_norm::erfcx;
use std::f64::consts::{FRAC_PI_8, TAU};

/// Midway between the real axis, where exp(−iqX) stops decaying, and the diagonal, where p̂ does.
const ANGLE: f64 = FRAC_PI_8;

/// The share of that angle which the trapezoid rule in the logarithm of the distance relies on.
const STRIP: f64 = 0.85;

/// The values of `job` for one length and unit variance, with an error near exp(−`goal`).
pub fn integrate<R: Arithmetic>(
    end: &Float,
    job: Job,
    goal: f64,
    progress: Progress,
) -> Result<Vec<Float>> {
    let (n, distance) = (job.most(), end.to_f64().abs());
    let step = (TAU * STRIP * ANGLE / goal).min(job.longest_step(goal));
    // Near the saddle point the terms are geometric to second order.
    let left = -goal / 2.0 - ((n as f64).sqrt() + distance).ln() - 2.0;
    let of_bell = (2.0 * (goal + 5.0) / (n as f64 * (2.0 * ANGLE).cos())).sqrt();
    let right = ((goal + 5.0) / (distance * ANGLE.sin())).max(of_bell).ln();
    let bits = converge::bits(goal + distance * distance / (4 * n) as f64 + right.max(0.0));

    let end = Float::with_val(bits, end);
    let saddle = Complex::with_val(bits, (0, -end.clone() / n as u32));
    // z is scaled so that p̂ is 1 at the saddle point.
    let log_scale = saddle.clone().square() / 2u32;
    let node = |k: usize| {
        let log_distance = Float::with_val(bits, step) * k as u32 + left;
        let log_offset = Complex::with_val(bits, (log_distance, -ANGLE.copysign(end.to_f64())));
        let offset = log_offset.clone().exp();
        let q = offset.clone() + &saddle;
        let above = |m: usize, _: &Complex| {
            let argument = q.clone().mul_i(true) * (Float::with_val(bits, m) / 2u32).sqrt();
            erfcx(&argument) * (log_scale.real().clone() * m as u32).exp() / 2u32
        };
        let p = (log_scale.clone() - q.clone().square() / 2u32).exp();
        let (log_weight, angle) = (log_offset + offset.mul_i(true) * &end).into_real_imag();
        let tail =
            if k == 0 { -Float::with_val(bits, -step).exp_m1() } else { Float::with_val(2, 1) };
        Ok((Wave::<R>::new(p, &angle, n, above), log_weight.exp() / tail))
    };
    over_nodes(((right - left) / step) as usize + 2, job, progress, node)
}
