//! The test set of Bailey, Jeyabalan and Li, with its closed forms.

use recwalk_precision::{pi, sqrt_pi};
use recwalk_quad::{Real, rug::Float};
use recwalk_special as special;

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

/// exp, ln, cos, tan and atan: those of `recwalk-special` if `FAST`, and otherwise MPFR's.
macro_rules! functions {
    ($($name:ident = $fast:expr),*) => {$(
        fn $name<const FAST: bool>(x: Float) -> Float {
            if FAST { $fast(&x) } else { x.$name() }
        }
    )*};
}
functions!(
    exp = special::exp,
    ln = special::ln,
    cos = special::cos,
    atan = special::atan,
    tan = tangent
);

fn tangent(x: &Float) -> Float {
    let (sin, cos) = special::sin_cos(x);
    sin / cos
}

/// Integrals 1 to 14.
pub fn bailey<const FAST: bool>() -> Vec<Problem> {
    let (half_pi, inf) = (&Real::pi_times((1, 2)), f64::INFINITY);
    let ahmed = |t: Float| {
        let square = t.square();
        let root = (square.clone() + 2u32).sqrt();
        atan::<FAST>(root.clone()) / ((square + 1u32) * root)
    };
    vec![
        problem(|t| ln::<FAST>(t.clone() + 1u32) * t, 0, 1, |p| num(p, 0.25)),
        problem(
            |t| atan::<FAST>(t.clone()) * t.square(),
            0,
            1,
            |p| (pi(p) - 2u32 + num(p, 4).ln()) / 12u32,
        ),
        problem(
            |t| exp::<FAST>(t.clone()) * cos::<FAST>(t),
            0,
            half_pi,
            |p| (pi(p) / 2u32).exp_m1() / 2u32,
        ),
        problem(ahmed, 0, 1, |p| pi(p).square() * 5u32 / 96u32),
        problem(|t| t.clone().sqrt() * ln::<FAST>(t), 0, 1, |p| num(p, -4) / 9u32),
        problem(|t| (1u32 - t.square()).sqrt(), 0, 1, |p| pi(p) / 4u32),
        problem(
            |t| t.clone().sqrt() / (1u32 - t.square()).sqrt(),
            0,
            1,
            |p| sqrt_pi(p) * 2u32 * num(p, 0.75).gamma() / num(p, 0.25).gamma(),
        ),
        problem(|t| ln::<FAST>(t).square(), 0, 1, |p| num(p, 2)),
        problem(|t| ln::<FAST>(cos::<FAST>(t)), 0, half_pi, |p| -pi(p) * num(p, 2).ln() / 2u32),
        problem(|t| tan::<FAST>(t).sqrt(), 0, half_pi, |p| pi(p) / num(p, 2).sqrt()),
        problem(|t| (t.square() + 1u32).recip(), 0, inf, |p| pi(p) / 2u32),
        problem(|t| exp::<FAST>(-t.clone()) / t.sqrt(), 0, inf, sqrt_pi),
        problem(|t| exp::<FAST>(-t.square() / 2u32), 0, inf, |p| (pi(p) / 2u32).sqrt()),
        problem(|t| exp::<FAST>(-t.clone()) * cos::<FAST>(t), 0, inf, |p| num(p, 0.5)),
    ]
}
