//! The test set of Bailey, Jeyabalan and Li, with its closed forms.

use recwalk_precision::{pi, sqrt_pi};
use recwalk_quad::{Real, rug::Float};

pub struct Problem {
    pub f: fn(Float) -> Float,
    pub range: (Real, Real),
    pub value: fn(u32) -> Float,
}

pub fn num(bits: u32, x: impl Into<f64>) -> Float {
    Float::with_val(bits, x.into())
}

pub fn problem(
    f: fn(Float) -> Float,
    a: impl Into<Real>,
    b: impl Into<Real>,
    value: fn(u32) -> Float,
) -> Problem {
    Problem { f, range: (a.into(), b.into()), value }
}

/// Integrals 1 to 14.
pub fn bailey() -> Vec<Problem> {
    let (half_pi, inf) = (&Real::pi_times((1, 2)), f64::INFINITY);
    let ahmed = |t: Float| {
        let square = t.square();
        let root = (square.clone() + 2u32).sqrt();
        root.clone().atan() / ((square + 1u32) * root)
    };
    vec![
        problem(|t| (t.clone() + 1u32).ln() * t, 0, 1, |p| num(p, 0.25)),
        problem(
            |t| t.clone().atan() * t.square(),
            0,
            1,
            |p| (pi(p) - 2u32 + num(p, 4).ln()) / 12u32,
        ),
        problem(|t| t.clone().exp() * t.cos(), 0, half_pi, |p| (pi(p) / 2u32).exp_m1() / 2u32),
        problem(ahmed, 0, 1, |p| pi(p).square() * 5u32 / 96u32),
        problem(|t| t.clone().sqrt() * t.ln(), 0, 1, |p| num(p, -4) / 9u32),
        problem(|t| (1u32 - t.square()).sqrt(), 0, 1, |p| pi(p) / 4u32),
        problem(
            |t| t.clone().sqrt() / (1u32 - t.square()).sqrt(),
            0,
            1,
            |p| sqrt_pi(p) * 2u32 * num(p, 0.75).gamma() / num(p, 0.25).gamma(),
        ),
        problem(|t| t.ln().square(), 0, 1, |p| num(p, 2)),
        problem(|t| t.cos().ln(), 0, half_pi, |p| -pi(p) * num(p, 2).ln() / 2u32),
        problem(|t| t.tan().sqrt(), 0, half_pi, |p| pi(p) / num(p, 2).sqrt()),
        problem(|t| (t.square() + 1u32).recip(), 0, inf, |p| pi(p) / 2u32),
        problem(|t| (-t.clone()).exp() / t.sqrt(), 0, inf, sqrt_pi),
        problem(|t| (-t.square() / 2u32).exp(), 0, inf, |p| (pi(p) / 2u32).sqrt()),
        problem(|t| (-t.clone()).exp() * t.cos(), 0, inf, |p| num(p, 0.5)),
    ]
}
